/* What the loops in doubles and in MPFR, the rules and the fast path share. */
#pragma once

#include "billiards/orbit.h"

/* The ball as it comes to a wall, before that wall's rule. */
static inline Bounce arrive(const Table *table, const Hit *hit, Vec2 v)
{
    return (Bounce){.point = hit->point,
                    .velocity = v,
                    .normal = hit->normal,
                    .length = hit->t,
                    .jacobian = table->spec.flight->jacobian(table, hit->t),
                    .contact = hit->contact,
                    .stop = hit->order == ORDER_LOST ? &STOP_LOST : NULL};
}

static inline const Rule *rule_at(const Table *table, const Hit *hit)
{
    return table->walls.all.items[hit->contact.walls[0]].rule;
}

/* A ball that flies straight for a time t moves aside by t times its angle. */
static inline Jacobian drift(double time_in_sizes)
{
    return (Jacobian){{{1, 0}, {time_in_sizes, 1}}};
}

/* A mirror swaps left and right, and a curved one focuses a beam by 2 curvature / cos(angle). */
static inline Jacobian focus(double curvature_in_sizes, double cosine)
{
    /* Beyond this the square of the power would overflow. */
    const double strongest = 1e140;
    double power = clamp(2 * curvature_in_sizes / cosine, -strongest, strongest);
    return (Jacobian){{{-1, power}, {0, -1}}};
}

/* Doubles cannot tell a smaller cosine from 0. */
#define LEAST_COSINE 1e-16

/* 1 / |v| to first order, for a v whose length is 1 but for rounding. It keeps the speed from
 * drifting. */
static inline double speed_correction(Vec2 v)
{
    return 1.5 - vec2_dot(v, v) / 2;
}

/* finish.c. Whether a point so far along a flight is on it: past its start, and up to its end. */
bool flight_reaches(const Table *table, double distance, double length);
Bounce stop_in_flight(const Stop *stop, Vec2 point, double length);

/* The fast path: from wall to wall of a lone ellipse. */
bool ellipse_can_run(const Table *table);
void ellipse_run(const Table *table, Bounce last, Bounce *out, size_t count);
