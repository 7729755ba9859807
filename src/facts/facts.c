/* The table of quantities, and the one pass that feeds their meters. */
#include "meter.h"

#include <stdlib.h>

/* In the order of `info`, where new ones go last. */
const Quantity QUANTITIES[] = {
    {"name", &METER_BALL, false},
    {"ball", &METER_BALL, false},
    {"bounces", &METER_PATH, false},
    {"stopped", &METER_PATH, false},
    {"length", &METER_PATH, false},
    {"kind", &METER_CAUSTIC, false},
    {"period", &METER_PERIOD, false},
    {"stability", &METER_PERIOD, false},
    {"true_bounces", &METER_PATH, false},
    {"precision_bits", &METER_BALL, false},
    {"caustic", &METER_CAUSTIC, false},
    {"area", &METER_TABLE, false},
    {"perimeter", &METER_TABLE, false},
    {"mean_free_path", &METER_PATH, false},
    {"lyapunov_per_bounce", &METER_CHAOS, false},
    {"lyapunov_per_length", &METER_CHAOS, false},
    {"lyapunov_per_bounce_error", &METER_CHAOS, false},
    {"lyapunov_per_length_error", &METER_CHAOS, false},
    {"first_hit", &METER_REFLECTION, false},
    {"v", &METER_REFLECTION, false},
    {"v_N", &METER_REFLECTION, false},
    {"v_T", &METER_REFLECTION, false},
    {"v_refl", &METER_REFLECTION, false},
    {"time", &METER_PATH, false},
    {"end", &METER_PATH, false},
    {"exit", &METER_EXIT, false},
    {"exit_angle", &METER_EXIT, false},
    {"caustic_a", &METER_CAUSTIC, true},
    {"caustic_b", &METER_CAUSTIC, true},
    {NULL, NULL, false},
};

_Static_assert(COUNT_OF(QUANTITIES) <= MOST_QUANTITIES, "Facts has a field for each quantity");

/* Each meter once, in the order of its first quantity. */
static size_t list_meters(const Meter *meters[MOST_QUANTITIES])
{
    size_t count = 0;
    for (const Quantity *quantity = QUANTITIES; quantity->name; quantity++) {
        size_t i = 0;
        while (i < count && meters[i] != quantity->meter)
            i++;
        meters[i] = quantity->meter;
        count += i == count;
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

Facts facts_of(const Ensemble *ensemble, size_t ball, const Workers *workers)
{
    Subject subject = {
        .experiment = ensemble->experiment, .ball = ball, .orbit = ensemble->balls[ball].orbit};
    subject.first = subject.last = shot_start(subject.orbit->shot);
    const Meter *meters[MOST_QUANTITIES];
    void *states[MOST_QUANTITIES];
    size_t count = list_meters(meters);
    for (size_t i = 0; i < count; i++) {
        states[i] = allocate(1, meters[i]->state_size + 1);
        if (meters[i]->begin)
            meters[i]->begin(states[i], &subject);
    }
    feed_meters(&subject, meters, states, count, workers);
    Facts facts = {0};
    for (size_t i = 0; QUANTITIES[i].name; i++)
        facts.fields[i] = (Field){.name = QUANTITIES[i].name, .number = NAN};
    for (size_t i = 0; i < count; i++) {
        meters[i]->finish(states[i], &subject, &facts);
        free(states[i]);
    }
    return facts;
}

void facts_report(const Ensemble *ensemble, const Facts *facts, size_t count, Messages *messages)
{
    const Meter *meters[MOST_QUANTITIES];
    for (size_t i = 0, meter_count = list_meters(meters); i < meter_count && count; i++)
        if (meters[i]->report)
            meters[i]->report(ensemble->experiment, facts, count, messages);
}
