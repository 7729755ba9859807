/* Converts a ball, as the user wrote it, to a shot on the table. */
#pragma once

#include "keys.h"

typedef struct {
    ExprVec p, v, target;
    Period period;
    Itinerary itinerary;
    ExprVec birkhoff;
    int64_t bounces, seed;
    const Expr *time;
    const Expr *speed; /* under gravity; else NULL */
    bool runs_to_time, takes_any_bounces;
    Span p_place, v_place, time_place, target_place;
} WrittenBall;

/* The energy |v|^2 / 2 - g . p that birkhoff_start takes. Here p is the ball's start or, if it has
 * none, the origin of the user's coordinates. */
double ball_energy(const Table *table, const WrittenBall *ball);
/* Returns false after an error, or if the ball lacks a start or a direction. */
bool shot_make(const Reading *reading, const Table *table, const WrittenBall *ball, Shot *shot,
               Request *request);

/* random_starts.c: reads `balls`. The entries for the start and the direction may be NULL. */
bool random_starts_read(const Reading *reading, const Entry *start, const Entry *direction);
bool random_starts_check(const Reading *reading, const Table *table, const WrittenBall *first);

/* period.c. If `period` is varied, `value` is its current value; otherwise value.x is NULL. */
bool period_read(const Reading *reading, Span text, Value value, Period *out);
bool itinerary_read(const Reading *reading, Span text, Itinerary *out);
