/* A meter measures one or more quantities as the bounces go by. */
#pragma once

#include "billiards/facts.h"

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
    void (*finish)(void *state, const Subject *subject, Facts *facts);
    void (*report)(const Experiment *experiment, const Facts *facts, size_t count,
                   Messages *messages);
} Meter;

extern const Meter METER_BALL, METER_PATH, METER_CAUSTIC, METER_PERIOD, METER_TABLE, METER_CHAOS,
    METER_REFLECTION, METER_EXIT;

Facts facts_of_nothing(void); /* all are null */
/* A value that is not finite, or a word that is NULL, is null. */
Field *facts_set_number(Facts *facts, const char *name, double value);
void facts_set_whole(Facts *facts, const char *name, int64_t value);
Field *facts_set_word(Facts *facts, const char *name, const char *word);
void facts_set_vector(Facts *facts, const char *name, Vec2 value);
double facts_number(const Facts *facts, const char *name); /* NaN if it is null */
void facts_set_exponent(Facts *facts, Exponent exponent);
