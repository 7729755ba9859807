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

/* target_scan.c: finds in doubles an approximate angle for each solution. Some may be spurious.
 * Lowers *soonest to the length at which some ball has made that many hits. */
TargetResult target_scan(const Table *table, const Shot *shot, Angles *angles, double *soonest);
/* target.c: appends the shots, shortest first. With `any_bounces`, they are all that arrive within
 * the time of the shot. */
TargetResult target_find(ExprPool *pool, const Table *table, const Shot *shot, bool any_bounces,
                         Shots *shots);

/* Whether this bounce is the end in a pocket that holds the target. */
static inline bool ends_at_target_pocket(const Table *table, const Shot *shot, const Bounce *bounce)
{
    const Opening *opening =
        bounce->stop ? table_opening_at(table, bounce->contact, bounce->point) : NULL;
    return opening && opening == table_pocket_around(table, exprvec_value(shot->target));
}

/* How far along the flight that ends with this bounce the target may lie. */
static inline double flight_reach(const Table *table, const Shot *shot, const Bounce *bounce)
{
    return (bounce->stop && bounce->stop->is_endless) || ends_at_target_pocket(table, shot, bounce)
               ? INFINITY
               : bounce->length;
}
