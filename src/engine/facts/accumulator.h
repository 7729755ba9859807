/* An accumulator measures one or more quantities in a single pass over the bounces of an orbit. */
#pragma once

#include "billiards/engine/facts.h"

/* The ball that is being measured. */
typedef struct {
    const Experiment *experiment;
    size_t ball;
    const Orbit *orbit;
    Bounce first, before, last; /* the first and the last two hits so far; initially the start */
    int64_t count;
} MeasuredBall;

/* Only `finish` is required. Accumulators finish in the order of their first quantities in
 * QUANTITIES, and may read the facts that earlier ones have set. */
typedef struct Accumulator {
    const struct Accumulator *needs; /* another that must run along with it, or NULL */
    size_t state_size;               /* the state is initially zeroed */
    void (*begin)(void *state, const MeasuredBall *measured);
    void (*feed)(void *state, const MeasuredBall *measured, const Bounce *bounces, size_t count);
    /* Optional with `feed`: these let a SIMD kernel make ordinary bounces without calling it.
     * enter_lane copies the state into a lane, and returns the most bounces that the kernel may
     * make. leave_lane copies it back. */
    int64_t (*enter_lane)(const void *state, Lanes *lanes, int lane);
    void (*leave_lane)(void *state, const Lanes *lanes, int lane, int64_t bounces);
    void (*finish)(void *state, const MeasuredBall *measured, Facts *facts);
    void (*report)(const Experiment *experiment, const Facts *facts, size_t count,
                   Messages *messages);
} Accumulator;

extern const Accumulator ACCUMULATOR_BALL, ACCUMULATOR_PATH, ACCUMULATOR_CAUSTIC,
    ACCUMULATOR_PERIOD, ACCUMULATOR_TABLE, ACCUMULATOR_CHAOS, ACCUMULATOR_REFLECTION,
    ACCUMULATOR_EXIT;

/* The accumulators that a set of quantities needs, with their states. It is reused for each
 * ball. */
typedef struct {
    const Accumulator *accumulators[MOST_QUANTITIES];
    void *states[MOST_QUANTITIES];
    size_t count;
    const Workers *workers;
    MeasuredBall measured;
    OrbitReader reader;
} Measurement;

size_t accumulators_needed(InputSet wanted, const Accumulator *accumulators[MOST_QUANTITIES]);
void measurement_open(Measurement *measurement, InputSet wanted, const Workers *workers,
                      Arena *arena);
void measurement_begin(Measurement *measurement, const Experiment *experiment, size_t ball,
                       const Orbit *orbit);
double measurement_work(const Measurement *measurement, int64_t bounces); /* in progress units */
/* Feeds up to `most` bounces to the accumulators. Returns whether the orbit has more. */
bool measurement_read(Measurement *measurement, int64_t most);
Facts measurement_finish(Measurement *measurement);

Facts facts_of_nothing(void); /* all are null */
/* A value that is not finite, or a word that is NULL, makes the fact null. */
Fact *facts_set_number(Facts *facts, const char *name, double value);
void facts_set_whole(Facts *facts, const char *name, int64_t value);
Fact *facts_set_word(Facts *facts, const char *name, const char *word);
void facts_set_vector(Facts *facts, const char *name, Vec2 value);
double facts_number(const Facts *facts, const char *name); /* NaN if it is null */
void facts_set_exponent(Facts *facts, Exponent exponent);
