/* The table of quantities, and the meters that they need. */
#include "accumulator.h"

#define ROW(word, of, kind) .name = (word), .accumulator = &ACCUMULATOR_##of, .type = (kind)
#define WORD(word, of) ROW(word, of, FACT_WORD)
#define VECTOR(word, of) ROW(word, of, FACT_VECTOR)
#define WHOLE(word, of, words) ROW(word, of, FACT_WHOLE), .title = (words)
#define NUMBER(word, of, words) ROW(word, of, FACT_NUMBER), .title = (words)

static const char BOUNCING[] = "an orbit of several bounces";
static const char CONIC[] = "a plain `circle` or `ellipse`";

/* In the order of `info`, where new ones go last. */
const Quantity QUANTITIES[] = {
    {WORD("name", BALL)},
    {WHOLE("ball", BALL, "ball")},
    {WHOLE("bounces", PATH, "bounces")},
    {WORD("stopped", PATH)},
    {NUMBER("length", PATH, "length of the path")},
    {WORD("kind", CAUSTIC)},
    {WHOLE("period", PERIOD, "period"), .only_for = "an orbit that closes"},
    {WORD("stability", PERIOD)},
    {WHOLE("true_bounces", PATH, "true bounces")},
    {WHOLE("precision_bits", BALL, "bits of precision")},
    {ROW("caustic", CAUSTIC, FACT_CAUSTIC)},
    {NUMBER("area", TABLE, "area"), .only_for = "a bounded table"},
    {NUMBER("perimeter", TABLE, "perimeter")},
    {NUMBER("mean_free_path", PATH, "mean free path"), .only_for = "an orbit with a whole chord"},
    {NUMBER("lyapunov_per_bounce", CHAOS, "Lyapunov exponent per bounce"), .only_for = BOUNCING},
    {NUMBER("lyapunov_per_length", CHAOS, "Lyapunov exponent per length"), .only_for = BOUNCING},
    {NUMBER("lyapunov_per_bounce_error", CHAOS, "error of the exponent per bounce"),
     .only_for = BOUNCING},
    {NUMBER("lyapunov_per_length_error", CHAOS, "error of the exponent per length"),
     .only_for = BOUNCING},
    {VECTOR("first_hit", REFLECTION)},
    {VECTOR("v", REFLECTION)},
    {VECTOR("v_N", REFLECTION)},
    {VECTOR("v_T", REFLECTION)},
    {VECTOR("v_refl", REFLECTION)},
    {NUMBER("time", PATH, "time")},
    {VECTOR("end", PATH)},
    {WHOLE("exit", EXIT, "exit"), .only_for = "a ball that leaves by a `door` or a `pocket`"},
    {NUMBER("exit_angle", EXIT, "exit angle"), .is_angle = true,
     .only_for = "a ball that leaves the table"},
    {NUMBER("caustic_a", CAUSTIC, "semi-axis a of the caustic"), .only_quoted = true,
     .only_for = CONIC},
    {NUMBER("caustic_b", CAUSTIC, "semi-axis b of the caustic"), .only_quoted = true,
     .only_for = CONIC},
    {.name = "cells", .type = FACT_WHOLE},
    {.name = "mean", .type = FACT_NUMBER},
    {.name = "chaotic_share", .type = FACT_NUMBER},
    {.name = NULL},
};

_Static_assert(COUNT_OF(QUANTITIES) <= MOST_QUANTITIES, "Facts has a field for each quantity");

int quantity_find(Span name)
{
    for (int i = 0; QUANTITIES[i].name; i++)
        if (QUANTITIES[i].accumulator && span_equals(name, QUANTITIES[i].name))
            return i;
    return -1;
}

InputSet quantities_of_chaos(void)
{
    InputSet set = 0;
    for (int i = 0; QUANTITIES[i].name; i++)
        set |= QUANTITIES[i].accumulator == &ACCUMULATOR_CHAOS ? input_bit(i) : 0;
    return set;
}

static bool is_among(const Accumulator *accumulator, const Accumulator *const *accumulators,
                     size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (accumulators[i] == accumulator)
            return true;
    return false;
}

/* Each once, in the order of its first quantity. */
size_t accumulators_needed(InputSet wanted, const Accumulator *accumulators[MOST_QUANTITIES])
{
    const Accumulator *asked[2 * MOST_QUANTITIES];
    size_t asked_count = 0;
    for (int i = 0; QUANTITIES[i].name; i++) {
        if ((wanted & input_bit(i)) && QUANTITIES[i].accumulator) {
            asked[asked_count++] = QUANTITIES[i].accumulator;
            asked[asked_count++] = QUANTITIES[i].accumulator->needs;
        }
    }
    size_t count = 0;
    for (const Quantity *quantity = QUANTITIES; quantity->name; quantity++)
        if (quantity->accumulator && is_among(quantity->accumulator, asked, asked_count) &&
            !is_among(quantity->accumulator, accumulators, count))
            accumulators[count++] = quantity->accumulator;
    return count;
}

Facts facts_of_nothing(void)
{
    Facts facts = {0};
    for (size_t i = 0; QUANTITIES[i].name; i++)
        facts.fields[i] = (Fact){.name = QUANTITIES[i].name, .number = NAN};
    return facts;
}

void facts_report(const Ensemble *ensemble, const Facts *facts, size_t count, Messages *messages)
{
    const Accumulator *accumulators[MOST_QUANTITIES];
    for (size_t i = 0, accumulator_count = accumulators_needed(EVERY_INPUT, accumulators);
         i < accumulator_count && count; i++)
        if (accumulators[i]->report)
            accumulators[i]->report(ensemble->experiment, facts, count, messages);
}
