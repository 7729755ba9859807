/* The one pass over an orbit that feeds the meters. */
#include "accumulator.h"

#include <stdlib.h>
#include <string.h>

/* A bounce in doubles is this share of a unit of work. */
static const double WORK_SHARE = 0.1;

void measurement_open(Measurement *measurement, InputSet wanted, const Workers *workers)
{
    measurement->workers = workers;
    measurement->count = meters_needed(wanted, measurement->meters);
    for (size_t i = 0; i < measurement->count; i++)
        measurement->states[i] = allocate(1, measurement->meters[i]->state_size + 1);
}

void measurement_close(Measurement *measurement)
{
    for (size_t i = 0; i < measurement->count; i++)
        free(measurement->states[i]);
}

double measurement_work(const Measurement *measurement, int64_t bounces)
{
    return WORK_SHARE * table_cost(measurement->subject.orbit->table) * (double)bounces;
}

void measurement_begin(Measurement *measurement, const Experiment *experiment, size_t ball,
                       const Orbit *orbit)
{
    Subject *subject = &measurement->subject;
    measurement->reader = orbit_reader(orbit);
    Bounce start = measurement->reader.last;
    *subject = (Subject){experiment, ball, orbit, start, start, start, 0};
    for (size_t i = 0; i < measurement->count; i++) {
        const Meter *meter = measurement->meters[i];
        memset(measurement->states[i], 0, meter->state_size);
        if (meter->begin)
            meter->begin(measurement->states[i], subject);
    }
    workers_expect(measurement->workers, measurement_work(measurement, orbit->shot->bounces));
}

bool measurement_read(Measurement *measurement, int64_t most)
{
    enum { BATCH = 256 };
    Subject *subject = &measurement->subject;
    OrbitReader *reader = &measurement->reader;
    Bounce batch[BATCH];
    size_t got = orbit_read(reader, batch, most < BATCH ? (size_t)most : BATCH);
    if (!got)
        return false;
    subject->first = subject->count ? subject->first : batch[0];
    for (size_t i = 0; i < measurement->count; i++)
        if (measurement->meters[i]->feed)
            measurement->meters[i]->feed(measurement->states[i], subject, batch, got);
    subject->count = reader->done;
    subject->before = reader->before;
    subject->last = reader->last;
    workers_advance(measurement->workers, measurement_work(measurement, (int64_t)got));
    return !reader->last.stop && reader->done < subject->orbit->shot->bounces;
}

void measurement_finish(Measurement *measurement, Facts *facts)
{
    const Subject *subject = &measurement->subject;
    orbit_reader_close(&measurement->reader);
    workers_expect(measurement->workers,
                   measurement_work(measurement, subject->count - subject->orbit->shot->bounces));
    *facts = facts_of_nothing();
    for (size_t i = 0; i < measurement->count; i++)
        measurement->meters[i]->finish(measurement->states[i], subject, facts);
}

Facts facts_of(const Ensemble *ensemble, size_t ball, const Workers *workers)
{
    Measurement measurement;
    Facts facts;
    measurement_open(&measurement, EVERY_INPUT, workers);
    measurement_begin(&measurement, ensemble->experiment, ball, ensemble->balls[ball].orbit);
    while (measurement_read(&measurement, MAX_BOUNCES))
        continue;
    measurement_finish(&measurement, &facts);
    measurement_close(&measurement);
    return facts;
}
