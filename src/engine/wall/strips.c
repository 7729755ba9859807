/* Builds the strip tree of an outline, and finds where a ray goes out through it. */
#include "strips.h"

#include <stdlib.h>

/* Every ray is tried against every run. With more, a grid is as quick. */
enum { MOST_RUNS = 256 };

/* ---- Building the tree ---- */

Piece loop_edge(const Loop *loop, size_t index)
{
    Piece piece = loop->pieces.items[loop->hole ? loop->pieces.count - 1 - index : index];
    piece.curve = loop->hole ? cubic_part(&piece.curve, 1, 0) : piece.curve;
    return piece;
}

static Vec2 chord_of(const Cubic *edge)
{
    return vec2_sub(edge->p[3], edge->p[0]);
}

/* Whether the edge is so short that its direction says nothing of the wall's. */
static bool is_rough(const Strips *strips, const Cubic *edge)
{
    Vec2 chord = chord_of(edge);
    return vec2_dot(chord, chord) < (SHORT_EDGE * strips->size) * (SHORT_EDGE * strips->size);
}

/* A cubic lies in the convex hull of its control points, and its tangents lie between the sides of
 * its control polygon. */
static Strip strip_round(const Strips *strips, int first, int count)
{
    const Cubic *edges = strips->edges + first;
    Vec2 chord = vec2_sub(edges[count - 1].p[3], edges->p[0]);
    Strip strip = {.middle = vec2_along(edges->p[0], chord, 0.5),
                   .half = vec2_scale(chord, 0.5),
                   .first = first,
                   .count = count};
    double length = vec2_length(chord);
    Vec2 along = length > 0 ? vec2_scale(chord, 1 / length) : vec2(1, 0);
    double slope = 0;
    for (const Cubic *edge = edges; edge < edges + count; edge++) {
        for (int i = 0; i < 4; i++) {
            Vec2 offset = vec2_sub(edge->p[i], edges->p[0]);
            double ahead = vec2_dot(along, offset);
            double beyond = greater(0, greater(-ahead, ahead - length));
            strip.width = greater(strip.width, fabs(vec2_cross(along, offset)) + beyond);
        }
        for (int i = 0; i < 3; i++) {
            Vec2 leg = vec2_sub(edge->p[i + 1], edge->p[i]);
            double ahead = vec2_dot(along, leg);
            slope = greater(slope, ahead > 0 ? fabs(vec2_cross(along, leg)) / ahead : INFINITY);
        }
        slope = is_rough(strips, edge) ? INFINITY : slope;
    }
    strip.width += EDGE_BLUR * strips->size;
    strip.radius = length / 2 + strip.width;
    strip.steep = isfinite(slope) ? length / 2 * (slope + 2 * EDGE_GRAZING_SLOPE) : INFINITY;
    return strip;
}

static Strip strip_with_parts(Strips *strips, int first, int count)
{
    Strip strip = strip_round(strips, first, count);
    if (count > 1) {
        Strip front = strip_with_parts(strips, first, count / 2);
        Strip back = strip_with_parts(strips, first + count / 2, count - count / 2);
        strip.halves = (int)strips->parts.count;
        PUSH(strips->parts, front);
        PUSH(strips->parts, back);
    }
    return strip;
}

static bool goes_on_run(const Strips *strips, const Cubic *first, const Cubic *edge)
{
    /* The tangent of the most that a run turns from its first edge. */
    const double most_turn = 0.8;
    if (vec2_distance(edge[-1].p[3], edge->p[0]) > OUTLINE_TOLERANCE * strips->size)
        return false;
    if (is_rough(strips, first) || is_rough(strips, edge))
        return is_rough(strips, first) == is_rough(strips, edge);
    return fabs(vec2_cross(chord_of(first), chord_of(edge))) <
           most_turn * vec2_dot(chord_of(first), chord_of(edge));
}

Strips strips_make(const Cubic *edges, size_t count, double size)
{
    Strips strips = {.edges = edges, .starts = allocate(count, sizeof(Vec2)), .size = size};
    for (size_t i = 0; i < count; i++)
        strips.starts[i] = edges[i].p[0];
    for (size_t first = 0, end = 1; first < count; first = end++) {
        if (strips.runs.count == MOST_RUNS) {
            strips_free(&strips);
            break;
        }
        while (end < count && goes_on_run(&strips, &edges[first], &edges[end]))
            end++;
        Strip run = strip_with_parts(&strips, (int)first, (int)(end - first));
        PUSH(strips.runs, run);
    }
    return strips;
}

void strips_free(Strips *strips)
{
    free(strips->starts);
    free(strips->runs.items);
    free(strips->parts.items);
    *strips = (Strips){0};
}

/* ---- Along a ray ---- */

typedef struct {
    const Strips *strips;
    Vec2 p, v;
    double to;
    EdgeCrossing first; /* its t is infinite while there is none */
    double doubt;       /* the least t at which anything else may happen */
} StripWalk;

static inline double left_of(const StripWalk *search, Vec2 point)
{
    return vec2_cross(search->v, vec2_sub(point, search->p));
}

static inline double ahead_of(const StripWalk *search, Vec2 point)
{
    return vec2_dot(search->v, vec2_sub(point, search->p));
}

/* False if the ray misses the strip, or can only come in through it. This is free of branches,
 * since the processor could not predict them. */
static inline bool may_go_out(const StripWalk *search, const Strip *strip)
{
    double rise = vec2_cross(search->v, strip->half);
    return (fabs(left_of(search, strip->middle)) <= fabs(rise) + strip->width) &
           (rise + strip->steep >= 0);
}

/* The edge runs steeply across the ray, from right to left. */
static bool cross_edge(const StripWalk *search, int index, EdgeCrossing *crossing)
{
    /* In u: less than the error of the outline. Halley's method mostly reaches it in one step. */
    const double tolerance = 1e-9;
    enum { MOST_ROUNDS = 8 };
    const Vec2 *p = search->strips->edges[index].p;
    Vec2 legs[] = {vec2_sub(p[1], p[0]), vec2_sub(p[2], p[1]), vec2_sub(p[3], p[2])};
    Vec2 turn = vec2_sub(legs[1], legs[0]);
    /* The edge is p[0] + u (a + u (b + u c)), and its distance from the ray has the terms f. */
    Vec2 a = vec2_scale(legs[0], 3);
    Vec2 b = vec2_scale(turn, 3);
    Vec2 c = vec2_sub(vec2_sub(legs[2], legs[1]), turn);
    double f[] = {left_of(search, p[0]), vec2_cross(search->v, a), vec2_cross(search->v, b),
                  vec2_cross(search->v, c)};
    double u = -f[0] / (f[1] + f[2] + f[3]);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double slope = f[1] + u * (2 * f[2] + 3 * f[3] * u);
        double bend = f[2] + 3 * f[3] * u;
        double value = f[0] + u * f[1] + u * u * (f[2] + u * f[3]);
        double step = value * slope / (slope * slope - value * bend);
        u -= step;
        if (!(fabs(step * step * step) * (bend * bend + fabs(f[3] * slope)) <
              tolerance * slope * slope))
            continue;
        Vec2 point = vec2_along(p[0], vec2_along(a, vec2_along(b, c, u), u), u);
        Vec2 tangent = vec2_along(a, vec2_along(b, c, 1.5 * u), 2 * u);
        double speed = vec2_length(tangent);
        double third_derivative = 6 * (fabs(c.x) + fabs(c.y)) / (speed * speed * speed);
        double t_error =
            2 * EDGE_BLUR * search->strips->size * speed / vec2_cross(search->v, tangent);
        *crossing =
            (EdgeCrossing){index, u, ahead_of(search, point), t_error, tangent, third_derivative};
        /* Adjacent edges may be a little apart, and the ray may pass between them. */
        const double overshoot = 1e-3;
        return fabs(u - 0.5) < 0.5 + overshoot && t_error > 0;
    }
    return false;
}

/* The ray goes out through a steep strip once, if it passes between its ends. */
static bool cross_strip(StripWalk *search, const Strip *strip)
{
    const Vec2 *starts = search->strips->starts;
    int index = strip->first;
    /* A four-way search, since three independent tests take no longer than one. */
    int last = strip->first + strip->count - 1;
    for (int count = strip->count; count > 1;) {
        count = (count + 3) / 4;
        int passed = 0;
        for (int i = 1; i < 4; i++) {
            int look = index + i * count;
            passed += (left_of(search, starts[look < last ? look : last]) <= 0) & (look <= last);
        }
        index += passed * count;
    }
    EdgeCrossing crossing;
    if (!cross_edge(search, index, &crossing))
        return false;
    if (crossing.t + crossing.t_error < 0)
        return true;
    EdgeCrossing later = crossing.t < search->first.t ? search->first : crossing;
    search->first = crossing.t < search->first.t ? crossing : search->first;
    search->doubt = lesser(search->doubt, later.t - later.t_error);
    return true;
}

static void try_strip(StripWalk *search, const Strip *strip)
{
    double ahead = ahead_of(search, strip->middle);
    double reach = fabs(vec2_dot(search->v, strip->half)) + strip->width;
    double nearest = ahead - reach;
    if (ahead + reach < 0 || nearest > lesser(search->to, search->first.t + search->first.t_error))
        return;
    double rise = vec2_cross(search->v, strip->half);
    if (rise > strip->steep) {
        double miss = fabs(left_of(search, strip->middle)) - rise;
        double blur = EDGE_BLUR * search->strips->size;
        if (miss > blur || (miss < -blur && cross_strip(search, strip)))
            return;
    } else if (strip->count > 1) {
        const Strip *halves = &search->strips->parts.items[strip->halves];
        for (int i = 0; i < 2; i++)
            if (may_go_out(search, &halves[i]))
                try_strip(search, &halves[i]);
        return;
    }
    search->doubt = lesser(search->doubt, nearest);
}

CrossingKind strips_exit(const Strips *strips, Vec2 p, Vec2 v, double to, EdgeCrossing *crossing)
{
    if (!strips->runs.count || !vec2_is_finite(vec2_add(p, v)))
        return CROSSING_DOUBTFUL;
    StripWalk search = {strips, p, v, to, {.t = INFINITY}, INFINITY};
    const Strip *near[MOST_RUNS];
    size_t count = 0;
    EACH (const Strip, run, strips->runs) {
        near[count] = run;
        count += may_go_out(&search, run) ? 1 : 0;
    }
    for (size_t i = 0; i < count; i++)
        try_strip(&search, near[i]);
    *crossing = search.first;
    double earliest = lesser(crossing->t - crossing->t_error, search.doubt);
    if (earliest > to || isinf(earliest))
        return CROSSING_NONE;
    return earliest > 0 && crossing->t + crossing->t_error < lesser(search.doubt, to)
               ? CROSSING_SURE
               : CROSSING_DOUBTFUL;
}
