/* From a ball as the user wrote it to a shot on the table. */
#pragma once

#include "keys.h"

typedef struct {
    ExprVec p, v, target;
    Period period;
    int64_t bounces, seed;
    const Expr *time;
    const Expr *speed; /* under gravity; else NULL */
    bool runs_to_time;
    Span p_place, v_place, time_place, target_place;
} WrittenBall;

/* As for birkhoff_start: that of the ball at its start or, if it has none, at the user's origin. */
double ball_energy(const Table *table, const WrittenBall *ball);
/* False after an error, or if the ball lacks a start or a direction. */
bool shot_make(const Reading *reading, const Table *table, const WrittenBall *ball, Shot *shot,
               Request *request);

/* spread.c: reads `balls`, given the keys of the start and the direction, which may be NULL. */
bool random_starts_read(const Reading *reading, const Entry *start, const Entry *direction);
bool random_starts_check(const Reading *reading, const Table *table, const WrittenBall *first);

/* period.c. The value is that of a varied `period`; else its x is NULL. */
bool period_read(const Reading *reading, Span text, Value value, Period *out);
