/* The quantities that `info` prints and texts quote, measured in one pass over an orbit. */
#pragma once

#include "billiards/analysis.h"

typedef enum {
    FIELD_NULL,
    FIELD_WHOLE,
    FIELD_NUMBER,
    FIELD_WORD,
    FIELD_VECTOR,
    FIELD_CAUSTIC
} FieldType;

/* A value under the name that `info` and texts know it by. Points are in the user's coordinates. */
typedef struct {
    const char *name;
    FieldType type;
    double number; /* NaN if it is null */
    const char *word;
    Vec2 vector;
} Field;

typedef struct {
    const char *name;
    const struct Meter *meter;
    FieldType type;    /* unless it is null */
    const char *title; /* of a number, in words, for an axis or a colour bar */
    bool is_angle;
    bool only_quoted; /* `info` leaves it out */
} Quantity;

enum { MOST_QUANTITIES = 40 };

extern const Quantity QUANTITIES[]; /* ends at a NULL name */

int quantity_find(Span name); /* its index, or -1 */

typedef struct {
    Field fields[MOST_QUANTITIES]; /* in the order of QUANTITIES */
} Facts;

Facts facts_of(const Ensemble *ensemble, size_t ball, const Workers *workers);
/* Only the quantities with these indices are sure to be set. The ball is counted from 0. */
Facts facts_measure(const Experiment *experiment, size_t ball, const Orbit *orbit, InputSet wanted,
                    const Workers *workers);
const Field *facts_find(const Facts *facts, Span name); /* or NULL */
/* Notes what could not be settled, given the facts of the first `count` balls. */
void facts_report(const Ensemble *ensemble, const Facts *facts, size_t count, Messages *messages);

/* The first reflection, in table coordinates. All is NaN if the ball stops before one. */
typedef struct {
    Vec2 hit, v, normal, leaving; /* v is the velocity on arriving */
    double time;
} Reflection;

Reflection first_reflection(const Orbit *orbit);
