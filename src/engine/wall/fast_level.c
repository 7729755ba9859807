/* The fast path for hits on a level wall. The strips find where the ray crosses the outline, and
 * from so near, one step of Newton's method on H nearly always reaches the last bit. */
#include "level_wall.h"

#include <float.h>

static bool passes_doubt(const LevelWall *wall, Vec2 p, Vec2 v, double to)
{
    EACH (const Box, doubt, wall->unresolved) {
        Interval range = {0, to};
        if (box_clip_ray(*doubt, p, v, &range.low, &range.high))
            return true;
    }
    return false;
}

/* Sets the normal and the curvature at `move` from the point of the jet, by Taylor's formula. */
static void take_normal(const Jet *h, Vec2 move, Hit *hit)
{
    Vec2 gradient =
        vec2(h->x + (h->xx * move.x + h->xy * move.y), h->y + (h->xy * move.x + h->yy * move.y));
    double shrink = 1 / vec2_length(gradient);
    Vec2 n = hit->normal = vec2_scale(gradient, shrink);
    hit->curvature = (h->xx * n.y * n.y - 2 * h->xy * n.x * n.y + h->yy * n.x * n.x) * shrink;
}

static bool refine_hit(const LevelWall *wall, Vec2 p, Vec2 v, const EdgeCrossing *crossing,
                       Hit *hit)
{
    enum { MOST_ROUNDS = 3 };
    /* In radians: the outline is parallel to the wall to better than this. */
    const double aligned = 1e-3;
    /* In 1 over the wall's size. The curvature affects only the tangent map, not the orbit. */
    const double same_curvature = 1e-7;
    double t = crossing->t;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Jet h;
        double steepness = tape_jets(wall->level.tape, vec2_along(p, v, t), &h, WITH_VALUE);
        /* Scaled first, because the square of the gradient may overflow. */
        double scale = 1 / (fabs(h.x) + fabs(h.y));
        double slope = h.x * v.x + h.y * v.y;
        double step = -h.value / slope;
        h = (Jet){0, h.x * scale, h.y * scale, h.xx * scale, h.xy * scale, h.yy * scale};
        double bend = fabs(h.xx) + fabs(h.xy) + fabs(h.yy);
        steepness += bend * bend;
        t += step;
        if (!(slope > 0 && fabs(t - crossing->t) < crossing->t_error / 2) ||
            !is_far_from_kinks(steepness, wall->size))
            return false;
        /* The next step would be below step^2 bend / (2 slope). */
        bool is_root = step * step * bend < DBL_EPSILON / 16 * wall->size * slope * scale;
        /* The curvature is that of the point before the step. */
        bool bends_alike = fabs(step) * steepness * wall->size < same_curvature;
        if (is_root && bends_alike && is_last_step(step, steepness + crossing->third_derivative)) {
            *hit = (Hit){.t = t, .point = vec2_along(p, v, t), .order = ORDER_SMOOTH};
            take_normal(&h, vec2_scale(v, step), hit);
            return fabs(vec2_dot(hit->normal, crossing->tangent)) <
                   aligned * vec2_cross(hit->normal, crossing->tangent);
        }
    }
    return false;
}

CrossingKind level_ordinary_hit(const LevelWall *wall, Vec2 p, Vec2 v, double to, Hit *hit)
{
    EdgeCrossing crossing;
    CrossingKind kind = strips_exit(&wall->strips, p, v, to, &crossing);
    if (kind == CROSSING_DOUBTFUL ||
        passes_doubt(wall, p, v, kind == CROSSING_SURE ? crossing.t + crossing.t_error : to))
        return CROSSING_DOUBTFUL;
    return kind == CROSSING_NONE || refine_hit(wall, p, v, &crossing, hit) ? kind
                                                                           : CROSSING_DOUBTFUL;
}
