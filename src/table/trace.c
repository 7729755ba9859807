/* Walks along H = 0 with the region on the left. A step is taken when intervals show that no other
 * branch is near and a cubic fits the wall. Steps shrink to nothing at a corner or a cusp; there a
 * small circle is searched for the branch that leaves. */
#include "trace.h"

#include <stdlib.h>

/* In sizes of the loop. Below CHECKED_STEP, where a cusp would take ever more steps, other branches
 * are told apart by their direction alone. A step below SMALLEST_STEP means a corner. */
static const double CHECKED_STEP = 2e-5;
static const double SMALLEST_STEP = 1e-11;
/* Steps of the tape: about two seconds. */
static const double MOST_WORK = 6e8;
enum { RAYS = 12, MOST_PIECES = 200000 };

typedef struct {
    Vec2 point, tangent;
} Node;

typedef struct {
    Tracer *tracer;
    Node start, at;
    double scale;
    bool corner; /* at `at` */
    Loop loop;
} Walk;

bool trace_spend(Tracer *tracer, double evaluations)
{
    if (tracer->cost == 0)
        tracer->cost =
            20 + (double)tape_length(tracer->level->tape) + tape_cost(tracer->level->tape) / 8;
    tracer->work += evaluations * tracer->cost;
    return tracer->work < MOST_WORK;
}

void tracer_free(Tracer *tracer)
{
    EACH (Loop, loop, tracer->loops)
        free(loop->pieces.items);
    free(tracer->loops.items);
    tracer->loops.items = NULL;
    tracer->loops.count = tracer->loops.capacity = 0;
}

double trace_ray(const Level *level, Vec2 p, Vec2 v)
{
    double from = 0;
    double to = greater(SMALLEST_LENGTH / 1e3, 1e-14 * vec2_length(p));
    while (from < 10 * LARGEST_LENGTH) {
        Crossing crossing = level_cross(level, p, v, from, to);
        if (isfinite(crossing.t))
            return crossing.t;
        from = to;
        to *= 16;
    }
    return INFINITY;
}

/* At no simple angle, so that none runs into the corner of a symmetric table. */
static Vec2 ray_direction(int index)
{
    return vec2_polar(0.2371 + 2 * PI * index / RAYS + 0.0131 * index);
}

double trace_reach(const Level *level, Vec2 p)
{
    double reach = 0;
    for (int i = 0; i < RAYS && isfinite(reach); i++)
        reach = greater(reach, trace_ray(level, p, ray_direction(i)));
    return reach;
}

static double rounding_at(Vec2 p)
{
    return 1e-15 * (fabs(p.x) + fabs(p.y));
}

static bool node_at(const Level *level, Vec2 p, Node *node)
{
    Vec2 normal;
    level_curvature(level, p, &normal);
    *node = (Node){p, vec2_left(normal)};
    return vec2_is_finite(normal);
}

/* Moves p along `normal` onto the wall by Newton's method. Returns how far, or NaN. */
static double project(const Level *level, Vec2 p, Vec2 normal, double accuracy)
{
    double shift = 0;
    for (int round = 0; round < 12; round++) {
        Vec2 gradient;
        double h = level_value(level, vec2_along(p, normal, shift), &gradient);
        double slope = vec2_dot(gradient, normal);
        if (!(slope > 0) || isinf(slope))
            break;
        shift -= h / slope;
        if (fabs(h / slope) <= accuracy + rounding_at(p))
            return shift;
    }
    return NAN;
}

/* H grows across the wall all through the box, so the box holds one branch. */
static bool holds_one_branch(const Level *level, const Cubic *curve, Vec2 normal, double step)
{
    Interval h[WITH_GRADIENT];
    level_enclose(level, box_pad(cubic_hull(curve), step / 64), true, h);
    return level_slope(h, normal).low > 0;
}

static bool try_step(const Walk *walk, double step, Node *next, Cubic *curve)
{
    const Level *level = walk->tracer->level;
    double tolerance = OUTLINE_TOLERANCE / 2 * walk->scale + 10 * rounding_at(walk->at.point);
    double accuracy = lesser(tolerance / 8, step * 1e-5);
    Vec2 normal = vec2_right(walk->at.tangent);
    Vec2 ahead = vec2_along(walk->at.point, walk->at.tangent, step);
    double shift = project(level, ahead, normal, accuracy);
    if (!(fabs(shift) < step / 8) || !node_at(level, vec2_along(ahead, normal, shift), next) ||
        vec2_dot(next->tangent, walk->at.tangent) < 0.99)
        return false;
    *curve = cubic_between(walk->at.point, walk->at.tangent, next->point, next->tangent);
    for (int quarter = 1; quarter <= 3; quarter++)
        if (!(fabs(project(level, cubic_point(curve, quarter * 0.25), normal, accuracy)) <
              tolerance))
            return false;
    return step <= CHECKED_STEP * walk->scale || holds_one_branch(level, curve, normal, step);
}

/* -1 inside, 1 outside or undefined, 0 if rounding hides which. */
static int certain_side(const Level *level, Vec2 p)
{
    Interval h = level_enclose_point(level, p);
    if (isnan(h.low))
        return level_value(level, p, NULL) < 0 ? -1 : 1;
    return h.high < 0 ? -1 : h.low > 0;
}

static Vec2 bisect_wall(const Level *level, Vec2 inside, Vec2 outside)
{
    for (int i = 0; i < 60; i++) {
        Vec2 middle = vec2_mix(inside, outside, 0.5);
        *(level_value(level, middle, NULL) < 0 ? &inside : &outside) = middle;
    }
    return inside;
}

/* Sweeps a circle round the corner, from the branch that arrives, through the region, to the one
 * that leaves. The steps are finest at both ends of the sweep, where a cusp's other side lies. */
static bool find_leaving_branch(const Walk *walk, double radius, Node *next)
{
    const Level *level = walk->tracer->level;
    Vec2 corner = walk->at.point;
    Vec2 back = vec2_along(corner, walk->at.tangent, -radius);
    double shift = project(level, back, vec2_right(walk->at.tangent), radius * 1e-9);
    if (fabs(shift) < radius)
        back = vec2_along(back, vec2_right(walk->at.tangent), shift);
    Vec2 inside = {NAN, NAN};
    for (double angle = 1e-12; angle < 2 * PI - 1e-12;) {
        Vec2 p = vec2_add(corner, vec2_rotate(vec2_sub(back, corner), vec2_polar(-angle)));
        int side = certain_side(level, p);
        if (side > 0 && vec2_is_finite(inside))
            return node_at(level, bisect_wall(level, inside, p), next) &&
                   vec2_dot(next->tangent, vec2_sub(next->point, corner)) > radius / 2;
        inside = side < 0 ? p : inside;
        angle += lesser(0.02, lesser(angle, 2 * PI - angle) / 2);
    }
    return false;
}

static void add_piece(Walk *walk, Cubic curve, Node next)
{
    PUSH(walk->loop.pieces, (Piece){.curve = curve, .corner = walk->corner, .joint = walk->corner});
    walk->at = next;
    walk->corner = false;
}

/* Not so in the blur round a singular point, where a wider circle is needed. */
static bool can_walk_on(Walk walk, Node from, double radius)
{
    enum { STEPS = 8 };
    double step = lesser(radius / 32, CHECKED_STEP * walk.scale);
    walk.at = from;
    for (int i = 0; i < STEPS; i++) {
        Node next;
        Cubic curve;
        if (!try_step(&walk, step, &next, &curve))
            return false;
        walk.at = next;
    }
    return true;
}

/* Returns the length of the step that it took, or 0 if there is no way on. */
static double turn_corner(Walk *walk)
{
    double radius = 30 * (SMALLEST_STEP * walk->scale + 10 * rounding_at(walk->at.point));
    while ((radius *= 3) < walk->scale / 100 && trace_spend(walk->tracer, 1000)) {
        Node next;
        if (!find_leaving_branch(walk, radius, &next) || !can_walk_on(*walk, next, radius))
            continue;
        walk->corner = vec2_dot(next.tangent, walk->at.tangent) < 0.999;
        Vec2 leaving = walk->corner ? next.tangent : walk->at.tangent;
        add_piece(walk, cubic_between(walk->at.point, leaving, next.point, next.tangent), next);
        return radius;
    }
    return 0;
}

static bool passes_start(const Walk *walk, const Cubic *curve, double step)
{
    Node start = walk->start;
    if (walk->loop.pieces.count < 3 || vec2_distance(start.point, walk->at.point) > 1.1 * step ||
        vec2_dot(start.tangent, walk->at.tangent) < 0.9)
        return false;
    double u = cubic_nearest(curve, start.point);
    double apart = vec2_distance(start.point, cubic_point(curve, u));
    return u > 0 && apart < 4 * OUTLINE_TOLERANCE * walk->scale + 100 * rounding_at(start.point);
}

static TraceResult lost_at(Tracer *tracer, Vec2 p, double scale)
{
    Interval h;
    tape_intervals(tracer->level->tape, box_pad((Box){p, p}, 1e-6 * scale), &h, WITH_VALUE);
    tracer->trouble = p;
    return isnan(h.low) ? TRACE_UNDEFINED : TRACE_LOST;
}

static TraceResult walk_round(Walk *walk)
{
    /* A wall this many times longer than the rays that found it is taken to have no end. */
    double endless = 1e9 * walk->scale;
    Tracer *tracer = walk->tracer;
    double step = walk->scale / 64;
    while (walk->scale < endless) {
        tracer->trouble = walk->at.point;
        if (!trace_spend(tracer, 20) || walk->loop.pieces.count > MOST_PIECES)
            return walk->scale > 1e-7 * endless ? TRACE_OPEN : TRACE_TOO_LONG;
        Node next;
        Cubic curve;
        if (!try_step(walk, step, &next, &curve)) {
            step /= 2;
            if (step < SMALLEST_STEP * walk->scale + 10 * rounding_at(walk->at.point))
                step = turn_corner(walk) / 8;
            if (step == 0)
                return lost_at(tracer, walk->at.point, walk->scale);
        } else if (passes_start(walk, &curve, step)) {
            curve = cubic_between(walk->at.point, walk->at.tangent, walk->start.point,
                                  walk->start.tangent);
            add_piece(walk, curve, walk->start);
            return TRACE_DONE;
        } else {
            add_piece(walk, curve, next);
            walk->scale = greater(walk->scale, vec2_distance(next.point, walk->start.point));
            step = lesser(step * 1.25, walk->scale / 8);
        }
    }
    return TRACE_OPEN;
}

static Vec2 farthest_point(const Loop *loop, Vec2 direction)
{
    Vec2 best = loop->pieces.items[0].curve.p[0];
    EACH (const Piece, piece, loop->pieces)
        if (vec2_dot(vec2_sub(piece->curve.p[0], best), direction) > 0)
            best = piece->curve.p[0];
    return best;
}

/* The ray may first meet something that only lies within the wanted loop; it goes on behind that.
 */
static TraceResult trace_from_ray(Tracer *tracer, Vec2 p, Vec2 direction, double scale, bool hole)
{
    for (;;) {
        double distance = trace_ray(hole ? tracer->negated : tracer->level, p, direction);
        if (isinf(distance))
            return TRACE_OPEN;
        Walk walk = {.tracer = tracer, .scale = scale};
        if (!node_at(tracer->level, vec2_along(p, direction, distance), &walk.start))
            return lost_at(tracer, walk.start.point, scale);
        walk.at = walk.start;
        TraceResult result = walk_round(&walk);
        if (result == TRACE_DONE && (loop_signed_area(&walk.loop) < 0) == hole) {
            if (hole)
                loop_reverse(&walk.loop);
            walk.loop.hole = hole;
            loop_measure(&walk.loop);
            PUSH(tracer->loops, walk.loop);
            return result;
        }
        if (result == TRACE_DONE)
            p = vec2_along(farthest_point(&walk.loop, direction), direction, 1e-8 * walk.scale);
        free(walk.loop.pieces.items);
        if (result != TRACE_DONE)
            return result;
    }
}

TraceResult trace_around(Tracer *tracer, Vec2 p, bool hole)
{
    const Level *level = hole ? tracer->negated : tracer->level;
    double lengths[RAYS];
    double reach = 0;
    for (int i = 0; i < RAYS; i++) {
        lengths[i] = trace_ray(level, p, ray_direction(i));
        reach = greater(reach, lengths[i]);
        if (isinf(reach))
            return TRACE_OPEN;
    }
    /* A second start gets round one that happens to lie on a corner. */
    TraceResult result = lost_at(tracer, p, reach);
    for (int i = 0, tries = 0; i < RAYS && tries < 2 && reach > 0; i++) {
        if (lengths[i] < reach / 4)
            continue;
        tries++;
        result = trace_from_ray(tracer, p, ray_direction(i), reach, hole);
        if (result != TRACE_LOST && result != TRACE_UNDEFINED)
            break;
    }
    return result;
}
