/* The bounce loop in doubles. */
#include "billiards/orbit.h"

Bounce shot_start(const Shot *shot)
{
    return (Bounce){.point = exprvec_value(shot->p),
                    .velocity = exprvec_value(shot->v),
                    .contact = shot->contact};
}

bool shot_closes_in_flight(const Shot *shot)
{
    return shot->period && shot->bounces && shot->bounces % shot->period == 0 &&
           shot->contact.walls[0] == NO_WALL;
}

/* In a corner of angle pi / n a ball's neighbours bounce n times. An even number of reflections
 * sends them straight back; an odd number acts as one wall across the bisector. */
static inline Vec2 leaving_velocity(Vec2 v, const Hit *hit)
{
    if (hit->order % 2 == 0)
        return vec2_scale(v, -1);
    /* Rounding may leave a skimming ball already on its way in. */
    if (vec2_dot(v, hit->normal) <= 0)
        return v;
    /* The last factor is 1 / |v| to first order, and keeps the speed from drifting. */
    return vec2_scale(reflect(v, hit->normal), 1.5 - vec2_dot(v, v) / 2);
}

size_t ball_run(const Table *table, Bounce last, Bounce *out, size_t count)
{
    Vec2 p = last.point;
    Vec2 v = last.velocity;
    Hit hit = {.contact = last.contact};
    for (size_t i = 0; i < count; i++) {
        table_hit(table, p, v, hit.contact, &hit);
        if (hit.pocket || hit.order == ORDER_STOP) {
            out[i] = (Bounce){hit.point,
                              {0, 0},
                              hit.normal,
                              hit.t,
                              0,
                              hit.contact,
                              hit.pocket ? STOP_POCKET : STOP_CORNER};
            return i + 1;
        }
        double kick = 2 * hit.curvature / greater(vec2_dot(v, hit.normal), 1e-16);
        p = hit.point;
        v = leaving_velocity(v, &hit);
        out[i] = (Bounce){p, v, hit.normal, hit.t, kick, hit.contact, STOP_NONE};
    }
    return count;
}
