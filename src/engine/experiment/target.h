/* The search for every shot from a start to a target. */
#pragma once

#include "billiards/engine/experiment.h"

typedef ARRAY(Shot) Shots;
typedef ARRAY(double) Angles;

typedef enum {
    TARGET_SEARCHED,
    TARGET_EVERY_WAY, /* a whole range of directions reaches the target */
    TARGET_TOO_FINE   /* the shots are too many, or too close together, to be sure of finding all */
} TargetResult;

/* Both functions take a shot with a target and no direction. Its `bounces` is the number of hits
 * before the target. */

/* target_scan.c: finds in doubles an approximate angle for each solution. Some may be spurious. */
TargetResult target_scan(const Table *table, const Shot *shot, Angles *angles);
/* target.c: appends the shots, shortest first. */
TargetResult target_find(ExprPool *pool, const Table *table, const Shot *shot, Shots *shots);

/* The length of the flight that ends with this bounce; infinite if the ball never hits again. */
static inline double flight_length(const Bounce *bounce)
{
    return bounce->stop && bounce->stop->is_endless ? INFINITY : bounce->length;
}
