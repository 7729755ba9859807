/* The search for every shot from a start to a target. */
#pragma once

#include "billiards/engine/experiment.h"

typedef ARRAY(Shot) Shots;
typedef ARRAY(double) Angles;

typedef enum {
    TARGET_SEARCHED,
    TARGET_EVERY_WAY, /* a whole range of directions gets there */
    TARGET_TOO_FINE   /* the shots are too many, or too close together, to be sure of all */
} TargetResult;

/* Each takes a shot with a target and no direction, whose `bounces` come before the target. */

/* target_scan.c: in doubles, directions near each that gets there, and perhaps some more. */
TargetResult target_scan(const Table *table, const Shot *shot, Angles *angles);
/* target.c: appends the shots, shortest first. */
TargetResult target_find(ExprPool *pool, const Table *table, const Shot *shot, Shots *shots);

/* How far the flight goes that ends with this bounce. */
static inline double flight_length(const Bounce *bounce)
{
    return bounce->stop && bounce->stop->is_endless ? INFINITY : bounce->length;
}
