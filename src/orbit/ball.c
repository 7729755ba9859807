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

static size_t run_anywhere(const Table *table, Bounce last, Bounce *out, size_t count)
{
    Vec2 p = last.point;
    Vec2 v = last.velocity;
    Hit hit = {.contact = last.contact};
    for (size_t i = 0; i < count; i++) {
        table_hit(table, p, v, hit.contact, &hit);
        if (stop_at(&hit)) {
            out[i] = (Bounce){hit.point, {0, 0}, hit.normal, hit.t, 0, hit.contact, stop_at(&hit)};
            return i + 1;
        }
        double kick = 2 * hit.curvature / greater(vec2_dot(v, hit.normal), 1e-16);
        p = hit.point;
        v = leaving_velocity(v, &hit);
        out[i] = (Bounce){p, v, hit.normal, hit.t, kick, hit.contact, STOP_NONE};
    }
    return count;
}

static inline Vec2 map(const Conic *conic, Vec2 a)
{
    return vec2(vec2_dot(conic->rows[0], a), vec2_dot(conic->rows[1], a));
}

/* From wall to wall of a lone ellipse. The next bounce waits for only two divisions: the unit
 * normal and the curvature are worked out beside that chain, not in it. */
static void run_in_conic(const Conic *conic, Bounce last, Bounce *out, size_t count)
{
    double determinant = vec2_cross(conic->rows[0], conic->rows[1]);
    Vec2 p = last.point;
    Vec2 v = last.velocity;
    Vec2 d = map(conic, vec2_sub(p, conic->center));
    for (size_t i = 0; i < count; i++) {
        Vec2 w = map(conic, v);
        /* The far root of a t^2 + 2 b t + c, to first order in c, which is only rounding. To a ball
         * that skims it is not small, and is taken as 0. */
        double a = vec2_dot(w, w);
        double b = vec2_dot(d, w);
        double ac = b * b > 1e-12 * a ? a * (vec2_dot(d, d) - 1) : 0;
        double t = b < 0 ? (ac - 4 * b * b) / (2 * a * b) : 0;
        p = vec2_along(p, v, t);
        d = map(conic, vec2_sub(p, conic->center));
        Vec2 gradient = vec2_along(vec2_scale(conic->rows[0], d.x), conic->rows[1], d.y);
        double across = vec2_dot(v, gradient);
        double square = vec2_dot(gradient, gradient);
        v = vec2_scale(v, 1.5 - vec2_dot(v, v) / 2);
        v = vec2_along(v, gradient, -2 * vec2_dot(v, gradient) / square);
        double kick =
            2 * determinant * determinant / (square * greater(across, 1e-16 * sqrt(square)));
        out[i] = (Bounce){
            p, v, vec2_scale(gradient, 1 / sqrt(square)), t, kick, last.contact, STOP_NONE};
    }
}

size_t ball_run(const Table *table, Bounce last, Bounce *out, size_t count)
{
    Conic conic;
    if (!table_sole_conic(table, &conic))
        return run_anywhere(table, last, out, count);
    size_t done = last.contact.walls[0] == NO_WALL && count ? run_anywhere(table, last, out, 1) : 0;
    if (done && out->stop)
        return done;
    run_in_conic(&conic, done ? *out : last, out + done, count - done);
    return count;
}
