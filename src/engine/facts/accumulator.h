/* A meter measures one or more quantities as the bounces go by. */
#pragma once

#include "billiards/engine/facts.h"

/* The ball that is being measured. */
typedef struct {
    const Experiment *experiment;
    size_t ball;
    const Orbit *orbit;
    Bounce first, before, last; /* its hits so far; the start, while there are none */
    int64_t count;
} Subject;

/* Only `finish` is needed. Meters finish in the order of their first quantities, and may read what
 * earlier ones have set. */
typedef struct Meter {
    const struct Meter *needs; /* one whose quantities it reads, or NULL */
    size_t state_size;         /* the state begins as zeros */
    void (*begin)(void *state, const Subject *subject);
    void (*feed)(void *state, const Subject *subject, const Bounce *bounces, size_t count);
    /* One that has `feed` may also have these, so that it need not see every ordinary bounce. The
     * first puts its sums in a lane, and returns how many bounces it can go without a look. */
    int64_t (*enter_lane)(const void *state, Lanes *lanes, int lane);
    void (*leave_lane)(void *state, const Lanes *lanes, int lane, int64_t bounces);
    void (*finish)(void *state, const Subject *subject, Facts *facts);
    void (*report)(const Experiment *experiment, const Facts *facts, size_t count,
                   Messages *messages);
} Meter;

extern const Meter METER_BALL, METER_PATH, METER_CAUSTIC, METER_PERIOD, METER_TABLE, METER_CHAOS,
    METER_REFLECTION, METER_EXIT;

/* The meters that some quantities need, at work on one ball after another. */
typedef struct {
    const Meter *meters[MOST_QUANTITIES];
    void *states[MOST_QUANTITIES];
    size_t count;
    const Workers *workers;
    Subject subject;
    OrbitReader reader;
} Measurement;

size_t meters_needed(InputSet wanted, const Meter *meters[MOST_QUANTITIES]);
void measurement_open(Measurement *measurement, InputSet wanted, const Workers *workers);
void measurement_close(Measurement *measurement);
void measurement_begin(Measurement *measurement, const Experiment *experiment, size_t ball,
                       const Orbit *orbit);
double measurement_work(const Measurement *measurement, int64_t bounces); /* as Workers count it */
/* Feeds the meters with up to so many bounces. Returns whether the orbit has more. */
bool measurement_read(Measurement *measurement, int64_t most);
void measurement_finish(Measurement *measurement, Facts *facts);

Facts facts_of_nothing(void); /* all are null */
/* A value that is not finite, or a word that is NULL, is null. */
Field *facts_set_number(Facts *facts, const char *name, double value);
void facts_set_whole(Facts *facts, const char *name, int64_t value);
Field *facts_set_word(Facts *facts, const char *name, const char *word);
void facts_set_vector(Facts *facts, const char *name, Vec2 value);
double facts_number(const Facts *facts, const char *name); /* NaN if it is null */
void facts_set_exponent(Facts *facts, Exponent exponent);
