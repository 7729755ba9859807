/* Starts the tracing of a loop: casts rays to find a point of the wall, and walks round from
 * there. */
#include "tracer.h"

#include <stdlib.h>

enum { RAYS = 12 };

/* The distance at which a ray leaves the region, whatever its scale; infinity if it never does. A
 * doubtful range that does not end outside is a seam, or too thin to matter here. */
static double distance_to_wall(const Level *level, Vec2 p, Vec2 v)
{
    enum { GROWTH = 16 };
    double from = 0;
    double to = greater(SMALLEST_LENGTH / 1e3, 1e-14 * vec2_length(p));
    while (from < 10 * LARGEST_LENGTH) {
        Crossing crossing = level_cross(level, p, v, from, to);
        if (crossing.kind == CROSSING_SURE)
            return crossing.t;
        Vec2 end = vec2_along(p, v, crossing.high);
        if (crossing.kind == CROSSING_DOUBTFUL &&
            (level_enclose_point(level, end).low > 0 || isnan(level_value(level, end, NULL))))
            return level_root(level, p, v, crossing.low, crossing.high, crossing.high);
        from = crossing.high;
        to = from < to ? to : GROWTH * from;
    }
    return INFINITY;
}

/* The offsets are arbitrary, so that no ray runs into a corner of a symmetric table. */
static Vec2 ray_direction(int index)
{
    return vec2_polar(0.2371 + 2 * PI * index / RAYS + 0.0131 * index);
}

double trace_reach(const Level *level, Vec2 p)
{
    double reach = 0;
    for (int i = 0; i < RAYS && isfinite(reach); i++)
        reach = greater(reach, distance_to_wall(level, p, ray_direction(i)));
    return reach;
}

static Vec2 farthest_point(const Loop *loop, Vec2 direction)
{
    Vec2 best = loop->pieces.items[0].curve.p[0];
    EACH (const Piece, piece, loop->pieces)
        if (vec2_dot(vec2_sub(piece->curve.p[0], best), direction) > 0)
            best = piece->curve.p[0];
    return best;
}

/* The ray may first meet a smaller loop inside the wanted one. It then starts again behind that. */
static TraceResult trace_from_ray(Tracer *tracer, Vec2 p, Vec2 direction, double scale, bool hole)
{
    for (;;) {
        double distance = distance_to_wall(hole ? tracer->negated : tracer->level, p, direction);
        if (isinf(distance))
            return TRACE_OPEN;
        Loop loop = {.hole = hole};
        TraceResult result = walk_round(tracer, vec2_along(p, direction, distance),
                                        vec2_scale(direction, hole ? 1 : -1), scale, &loop);
        if (result == TRACE_DONE && (loop_signed_area(&loop) < 0) == hole) {
            if (hole)
                loop_reverse(&loop);
            loop_measure(&loop);
            PUSH(tracer->found.loops, loop);
            return result;
        }
        if (result == TRACE_DONE)
            p = vec2_along(farthest_point(&loop, direction), direction,
                           10 * OUTLINE_TOLERANCE * scale);
        free(loop.pieces.items);
        if (result != TRACE_DONE)
            return result;
    }
}

TraceResult trace_around(Tracer *tracer, Vec2 p, bool hole)
{
    /* A second start gets round one that happens to lie on a corner. */
    enum { TRIES = 2 };
    const Level *level = hole ? tracer->negated : tracer->level;
    double lengths[RAYS];
    double reach = 0;
    for (int i = 0; i < RAYS; i++) {
        lengths[i] = distance_to_wall(level, p, ray_direction(i));
        reach = greater(reach, lengths[i]);
        if (isinf(reach))
            return TRACE_OPEN;
    }
    tracer->found.trouble = p;
    TraceResult result = isnan(level_value(level, p, NULL)) ? TRACE_UNDEFINED : TRACE_LOST;
    for (int i = 0, tries = 0; i < RAYS && tries < TRIES && reach > 0; i++) {
        if (lengths[i] < reach / 4)
            continue;
        tries++;
        result = trace_from_ray(tracer, p, ray_direction(i), reach, hole);
        if (result != TRACE_LOST && result != TRACE_UNDEFINED)
            break;
    }
    return result;
}

void tracing_free(Tracing *found)
{
    EACH (Loop, loop, found->loops)
        free(loop->pieces.items);
    free(found->loops.items);
    free(found->unresolved.items);
    free(found->ranges.items);
    *found = (Tracing){0};
}
