/* Reads an orbit once, and feeds its bounces to the accumulators. */
#include "accumulator.h"

#include <string.h>

void measurement_open(Measurement *measurement, InputSet wanted, const Workers *workers,
                      Arena *arena)
{
    measurement->workers = workers;
    measurement->count = accumulators_needed(wanted, measurement->accumulators);
    for (size_t i = 0; i < measurement->count; i++)
        measurement->states[i] = arena_allocate(arena, 1, measurement->accumulators[i]->state_size);
}

double measurement_work(const Measurement *measurement, int64_t bounces)
{
    const MeasuredBall *measured = &measurement->measured;
    return experiment_work_of(measured->experiment, measured->orbit->shot, bounces);
}

void measurement_begin(Measurement *measurement, const Experiment *experiment, size_t ball,
                       const Orbit *orbit)
{
    MeasuredBall *measured = &measurement->measured;
    measurement->reader = orbit_reader(orbit);
    Bounce start = measurement->reader.last;
    *measured = (MeasuredBall){experiment, ball, orbit, start, start, start, 0};
    for (size_t i = 0; i < measurement->count; i++) {
        const Accumulator *accumulator = measurement->accumulators[i];
        memset(measurement->states[i], 0, accumulator->state_size);
        if (accumulator->begin)
            accumulator->begin(measurement->states[i], measured);
    }
    workers_expect(measurement->workers, measurement_work(measurement, orbit->shot->bounces));
}

bool measurement_read(Measurement *measurement, int64_t most)
{
    enum { BATCH = 256 };
    MeasuredBall *measured = &measurement->measured;
    OrbitReader *reader = &measurement->reader;
    Bounce batch[BATCH];
    size_t got = orbit_read(reader, batch, most < BATCH ? (size_t)most : BATCH);
    if (!got)
        return false;
    measured->first = measured->count ? measured->first : batch[0];
    for (size_t i = 0; i < measurement->count; i++)
        if (measurement->accumulators[i]->feed)
            measurement->accumulators[i]->feed(measurement->states[i], measured, batch, got);
    measured->count = reader->done;
    measured->before = reader->before;
    measured->last = reader->last;
    workers_advance(measurement->workers, measurement_work(measurement, (int64_t)got));
    return !reader->last.stop && reader->done < measured->orbit->shot->bounces;
}

Facts measurement_finish(Measurement *measurement)
{
    const MeasuredBall *measured = &measurement->measured;
    orbit_reader_close(&measurement->reader);
    workers_advance(
        measurement->workers,
        measurement_work(measurement, measured->orbit->shot->bounces - measured->count));
    Facts facts = facts_of_nothing();
    for (size_t i = 0; i < measurement->count; i++)
        measurement->accumulators[i]->finish(measurement->states[i], measured, &facts);
    return facts;
}

Facts facts_of(const Ensemble *ensemble, size_t ball, const Workers *workers)
{
    SCOPED(arena_free) Arena arena = {0};
    Measurement measurement;
    measurement_open(&measurement, EVERY_INPUT, workers, &arena);
    measurement_begin(&measurement, ensemble->experiment, ball, ensemble->orbits[ball]);
    while (measurement_read(&measurement, MAX_BOUNCES))
        continue;
    return measurement_finish(&measurement);
}
