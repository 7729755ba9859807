/* The tangent maps and lengths of the flights in a field, which the fast path needs inline. */
#pragma once

#include "steps.h"

/* In a field of strength W, the transverse offset x of a perturbed orbit obeys x'' = -W^2 x. */
static inline Jacobian magnetic_jacobian(const Table *table, Vec2 from, Vec2 to, double time)
{
    /* In radians: for a smaller turn, the angle itself is a more accurate sine than the cross
     * product. */
    const double slight = 1e-5;
    double strength = table->field.x * table->size;
    double turn = table->field.x * time;
    double cosine = vec2_dot(from, to);
    double sine = fabs(turn) < slight ? turn : vec2_cross(from, to);
    return (Jacobian){{{cosine, -strength * sine}, {sine / strength, cosine}}};
}

/* A parabola, by its unit velocities and its speeds at the two ends. */
typedef struct {
    Vec2 directions[2];
    double speeds[2], time;
} Parabola;

/* At the same energy, a perturbed ball that starts lower starts faster. If it was displaced by m
 * and its velocity changed by w, it is displaced by m + t w after the time t. It is then moved
 * along its path until the displacement is at right angles to the velocity. */
static inline Jacobian gravity_jacobian(const Table *table, const Parabola *arc)
{
    Vec2 aside = vec2_left(arc->directions[0]);
    Vec2 to = arc->directions[1];
    double slowness = 1 / arc->speeds[1];
    double bend = vec2_cross(to, table->field) * slowness;
    Vec2 changes[] = {
        vec2_scale(arc->directions[0], vec2_dot(table->field, aside) / arc->speeds[0]),
        vec2_scale(aside, arc->speeds[0])};
    Jacobian map;
    for (int i = 0; i < 2; i++) {
        Vec2 moved = vec2_along(i ? vec2(0, 0) : aside, changes[i], arc->time);
        map.columns[i] = vec2(vec2_cross(to, moved),
                              (vec2_cross(to, changes[i]) - bend * vec2_dot(moved, to)) * slowness);
    }
    map.columns[0].y *= table->size;
    map.columns[1].x /= table->size;
    return map;
}

/* The arc length of a parabola. With w the downward speed, h the horizontal speed and s the total,
 * it is the change of (w s + h^2 log(w + s)) / 2|g|. On the way up, w + s is computed as h^2 / (s -
 * w) to avoid cancellation. */
static inline double gravity_length(Vec2 down, double strength, const Parabola *arc)
{
    /* If the velocity changes by less than this fraction, the formula suffers cancellation, while
     * Simpson's rule is accurate to rounding. */
    const double slight = 3e-3;
    const double *s = arc->speeds;
    if (strength * arc->time < slight * s[0]) {
        Vec2 sum = vec2_along(vec2_scale(arc->directions[0], s[0]), arc->directions[1], s[1]);
        return arc->time * (s[0] + 2 * vec2_length(sum) + s[1]) / 6;
    }
    double w[] = {s[0] * vec2_dot(arc->directions[0], down),
                  s[1] * vec2_dot(arc->directions[1], down)};
    double h = s[0] * vec2_cross(arc->directions[0], down);
    double far[] = {s[0] + fabs(w[0]), s[1] + fabs(w[1])};
    double above = (w[1] > 0 ? far[1] : 1) * (w[0] > 0 ? 1 : far[0]);
    double below = (w[1] > 0 ? 1 : far[1]) * (w[0] > 0 ? far[0] : 1);
    double bend = h * h * log(above / (below * ((w[0] > 0) == (w[1] > 0) ? 1 : h * h)));
    return (w[1] * s[1] - w[0] * s[0] + (isfinite(bend) ? bend : 0)) / (2 * strength);
}
