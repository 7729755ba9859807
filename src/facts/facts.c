/* The table of quantities, and the one pass that feeds their meters. */
#include "meter.h"

#include <stdlib.h>

#define ROW(word, of, kind) .name = (word), .meter = &METER_##of, .type = (kind)
#define WORD(word, of) ROW(word, of, FIELD_WORD)
#define VECTOR(word, of) ROW(word, of, FIELD_VECTOR)
#define WHOLE(word, of, words) ROW(word, of, FIELD_WHOLE), .title = (words)
#define NUMBER(word, of, words) ROW(word, of, FIELD_NUMBER), .title = (words)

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
    {ROW("caustic", CAUSTIC, FIELD_CAUSTIC)},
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
    {.name = "cells", .type = FIELD_WHOLE},
    {.name = "mean", .type = FIELD_NUMBER},
    {.name = "chaotic_share", .type = FIELD_NUMBER},
    {.name = NULL},
};

_Static_assert(COUNT_OF(QUANTITIES) <= MOST_QUANTITIES, "Facts has a field for each quantity");

int quantity_find(Span name)
{
    for (int i = 0; QUANTITIES[i].name; i++)
        if (QUANTITIES[i].meter && span_equals(name, QUANTITIES[i].name))
            return i;
    return -1;
}

static bool is_needed(const Meter *meter, InputSet wanted)
{
    for (int i = 0; QUANTITIES[i].name; i++)
        if ((wanted & input_bit(i)) && QUANTITIES[i].meter &&
            (QUANTITIES[i].meter == meter || QUANTITIES[i].meter->needs == meter))
            return true;
    return false;
}

/* Each meter that is needed, once, in the order of its first quantity. */
static size_t list_meters(InputSet wanted, const Meter *meters[MOST_QUANTITIES])
{
    size_t count = 0;
    for (const Quantity *quantity = QUANTITIES; quantity->name; quantity++) {
        size_t i = 0;
        while (i < count && meters[i] != quantity->meter)
            i++;
        meters[i] = quantity->meter;
        count += i == count && quantity->meter && is_needed(quantity->meter, wanted);
    }
    return count;
}

static void feed_meters(Subject *subject, const Meter **meters, void **states, size_t count,
                        const Workers *workers)
{
    /* A bounce in doubles is this share of a unit of work. */
    const double share = 0.1;
    enum { BATCH = 256 };
    int64_t asked = subject->orbit->shot->bounces;
    double work = share * table_cost(subject->orbit->table);
    workers_expect(workers, work * (double)asked);
    OrbitReader reader = orbit_reader(subject->orbit);
    Bounce batch[BATCH];
    for (size_t got; (got = orbit_read(&reader, batch, BATCH)) > 0;) {
        subject->first = subject->count ? subject->first : batch[0];
        for (size_t i = 0; i < count; i++)
            if (meters[i]->feed)
                meters[i]->feed(states[i], subject, batch, got);
        subject->count = reader.done;
        subject->before = reader.before;
        subject->last = reader.last;
        workers_advance(workers, work * (double)got);
    }
    orbit_reader_close(&reader);
    workers_expect(workers, work * (double)(reader.done - asked));
}

Facts facts_of_nothing(void)
{
    Facts facts = {0};
    for (size_t i = 0; QUANTITIES[i].name; i++)
        facts.fields[i] = (Field){.name = QUANTITIES[i].name, .number = NAN};
    return facts;
}

Facts facts_measure(const Experiment *experiment, size_t ball, const Orbit *orbit, InputSet wanted,
                    const Workers *workers)
{
    Subject subject = {.experiment = experiment, .ball = ball, .orbit = orbit};
    subject.first = subject.last = shot_start(subject.orbit->shot);
    const Meter *meters[MOST_QUANTITIES];
    void *states[MOST_QUANTITIES];
    size_t count = list_meters(wanted, meters);
    for (size_t i = 0; i < count; i++) {
        states[i] = allocate(1, meters[i]->state_size + 1);
        if (meters[i]->begin)
            meters[i]->begin(states[i], &subject);
    }
    feed_meters(&subject, meters, states, count, workers);
    Facts facts = facts_of_nothing();
    for (size_t i = 0; i < count; i++) {
        meters[i]->finish(states[i], &subject, &facts);
        free(states[i]);
    }
    return facts;
}

Facts facts_of(const Ensemble *ensemble, size_t ball, const Workers *workers)
{
    return facts_measure(ensemble->experiment, ball, ensemble->balls[ball].orbit, EVERY_INPUT,
                         workers);
}

void facts_report(const Ensemble *ensemble, const Facts *facts, size_t count, Messages *messages)
{
    const Meter *meters[MOST_QUANTITIES];
    for (size_t i = 0, meter_count = list_meters(EVERY_INPUT, meters); i < meter_count && count;
         i++)
        if (meters[i]->report)
            meters[i]->report(ensemble->experiment, facts, count, messages);
}
