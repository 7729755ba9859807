/* The table of all quantities, and the selection of the accumulators that measure them. */
#include "accumulator.h"

#define QUANTITY(word, of, kind) .name = (word), .accumulator = &ACCUMULATOR_##of, .type = (kind)
#define WORD(word, of) QUANTITY(word, of, FACT_WORD)
#define VECTOR(word, of) QUANTITY(word, of, FACT_VECTOR)
#define WHOLE(word, of, words) QUANTITY(word, of, FACT_WHOLE), .title = (words)
#define NUMBER(word, of, words) QUANTITY(word, of, FACT_NUMBER), .title = (words)

static const char FOR_LONG_ORBITS[] = "an orbit of several bounces";
static const char FOR_CONICS[] = "a plain `circle` or `ellipse`";

/* In the order in which `info` prints them. Add new quantities of a ball after the others. */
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
    {QUANTITY("caustic", CAUSTIC, FACT_CAUSTIC)},
    {NUMBER("area", TABLE, "area"), .only_for = "a bounded table"},
    {NUMBER("perimeter", TABLE, "perimeter")},
    {NUMBER("mean_free_path", PATH, "mean free path"), .only_for = "an orbit with a whole chord"},
    {NUMBER("lyapunov_per_bounce", CHAOS, "Lyapunov exponent per bounce"),
     .only_for = FOR_LONG_ORBITS},
    {NUMBER("lyapunov_per_length", CHAOS, "Lyapunov exponent per length"),
     .only_for = FOR_LONG_ORBITS},
    {NUMBER("lyapunov_per_bounce_error", CHAOS, "error of the exponent per bounce"),
     .only_for = FOR_LONG_ORBITS},
    {NUMBER("lyapunov_per_length_error", CHAOS, "error of the exponent per length"),
     .only_for = FOR_LONG_ORBITS},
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
    {NUMBER("caustic_a", CAUSTIC, "semi-axis a of the caustic"), .only_in_texts = true,
     .only_for = FOR_CONICS},
    {NUMBER("caustic_b", CAUSTIC, "semi-axis b of the caustic"), .only_in_texts = true,
     .only_for = FOR_CONICS},
    {.name = "itinerary", .type = FACT_LIST},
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

static InputSet quantities_of(const Accumulator *accumulator)
{
    InputSet set = 0;
    for (int i = 0; QUANTITIES[i].name; i++)
        set |= QUANTITIES[i].accumulator == accumulator ? input_bit(i) : 0;
    return set;
}

InputSet quantities_of_chaos(void)
{
    return quantities_of(&ACCUMULATOR_CHAOS);
}

/* Lists each needed accumulator once, in the order of its first quantity. Returns their number. */
size_t accumulators_needed(InputSet wanted, const Accumulator *accumulators[MOST_QUANTITIES])
{
    for (int i = 0; QUANTITIES[i].name; i++) {
        const Accumulator *accumulator = QUANTITIES[i].accumulator;
        if ((wanted & input_bit(i)) && accumulator && accumulator->needs)
            wanted |= quantities_of(accumulator->needs);
    }
    size_t count = 0;
    for (int i = 0; QUANTITIES[i].name; i++) {
        const Accumulator *accumulator = QUANTITIES[i].accumulator;
        if (accumulator && (wanted & quantities_of(accumulator))) {
            accumulators[count++] = accumulator;
            wanted &= ~quantities_of(accumulator);
        }
    }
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
    size_t accumulator_count = accumulators_needed(EVERY_INPUT, accumulators);
    for (size_t i = 0; i < accumulator_count && count; i++)
        if (accumulators[i]->report)
            accumulators[i]->report(ensemble->experiment, facts, count, messages);
}
