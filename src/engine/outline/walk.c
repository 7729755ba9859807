/* Follows a loop of H = 0 with an adaptive step. Steps shrink to nothing at a corner or a cusp;
 * there a small circle is searched for the branch that leaves. */
#include "tracer.h"

/* In sizes of the loop. A step below SMALLEST_STEP means a corner. Into a cusp, proven steps would
 * grow ever shorter, so after MOST_SHORT_STEPS below SHORT_STEP, unproven ones are allowed. */
static const double SMALLEST_STEP = 1e-11;
static const double SHORT_STEP = 1e-3;
enum { MOST_SHORT_STEPS = 100, MOST_TRACED_PIECES = 200000 };

typedef struct {
    Walker walker;
    Node start, at;
    bool corner;        /* at `at` */
    int short_steps;    /* in a row, since the last corner */
    Vec2 last_resolved; /* the last point at which doubles clearly told the wall from any other */
    Loop *loop;
} Walk;

static double smallest_step(const Walk *walk)
{
    enum { ROUNDINGS = 40 };
    return SMALLEST_STEP * walk->walker.scale + ROUNDINGS * rounding_at(walk->at.point, vec2(1, 1));
}

/* A point of the wall already walked, at least `radius` back and not much more. In a cusp the
 * tangent would lead to the other side. */
static bool node_behind(const Walk *walk, double radius, Node *back)
{
    Vec2 point = vec2_along(walk->at.point, walk->at.tangent, -radius);
    Vec2 tangent = walk->at.tangent;
    for (size_t i = walk->loop->pieces.count; i-- > 0 && !walk->loop->pieces.items[i].corner;) {
        const Cubic *curve = &walk->loop->pieces.items[i].curve;
        double distance = vec2_distance(curve->p[0], walk->at.point);
        if (distance >= radius && distance < 4 * radius) {
            point = curve->p[0];
            tangent = vec2_unit(cubic_velocity(curve, 0));
        }
        if (distance >= radius)
            break;
    }
    return node_near(&walk->walker, point, vec2_right(tangent), back);
}

/* Sweeps a circle round the corner, from the branch that arrives, through the region, to the one
 * that leaves. */
static bool find_leaving_branch(const Walk *walk, double radius, Node *next)
{
    const Walker *walker = &walk->walker;
    Vec2 corner = walk->at.point;
    Node back;
    if (!node_behind(walk, radius, &back))
        return false;
    node_find_clearance(walker, &back, radius / 64);
    if (!node_has_clearance(&back, 1))
        return false;
    SCOPED(mpvec_free) MpVec center = mpvec_of(corner, walker->exact->bits);
    Vec2 inside = vec2_along(back.point, vec2_left(back.tangent), back.clearance[INWARDS] / 2);
    SCOPED(mpvec_free) MpVec offset = mpvec_of(inside, walker->exact->bits);
    mpvec_sub(&offset, &offset, &center);
    bool found = !isnan(probe_sweep(walker->exact, &center, &offset, -1));
    Vec2 outwards = mpvec_value(&offset);
    return found &&
           node_near(walker, vec2_add(corner, outwards), vec2_unit(vec2_right(outwards)), next) &&
           vec2_dot(next->tangent, outwards) > radius / 2;
}

static void add_piece(Walk *walk, Cubic curve, Node next)
{
    PUSH(walk->loop->pieces,
         (Piece){.curve = curve, .corner = walk->corner, .joint = walk->corner});
    walk->at = next;
    walk->corner = false;
}

/* Whether a few more steps succeed. Too near a singular point they do not, and a wider circle is
 * needed. */
static bool can_walk_on(const Walk *walk, Node from, double radius)
{
    enum { STEPS = 4, STEPS_IN_A_RADIUS = 32 };
    for (int i = 0; i < STEPS; i++) {
        TraceStep step;
        if (!try_step(&walk->walker, &from, radius / STEPS_IN_A_RADIUS, true, &step))
            return false;
        from = step.end;
    }
    return true;
}

/* Records a doubtful box at a corner. A cusp goes on past the point where doubles can separate its
 * two sides, by about the distance from the last point where they were well resolved. */
static void note_blur(const Walk *walk, double radius)
{
    /* In sizes of the loop: a missing length that would show in the sixth digit of the
     * perimeter. */
    const double harmful = 1e-5;
    Tracing *found = &walk->walker.tracer->found;
    double unseen = vec2_distance(walk->at.point, walk->last_resolved);
    double blur = greater(radius, 4 * unseen);
    if (blur > OUTLINE_TOLERANCE * walk->walker.scale)
        PUSH(found->unresolved, box_pad((Box){walk->at.point, walk->at.point}, blur));
    if (walk->corner && unseen > harmful * walk->walker.scale && !found->is_incomplete) {
        found->is_incomplete = true;
        found->incomplete_at = walk->at.point;
    }
}

/* Searches ever wider circles for the way on. Returns the length of the step taken, or 0. */
static double turn_corner(Walk *walk)
{
    enum { FIRST_RADIUS = 30, GROWTH = 3, SWEEP_COST = 3000, LARGEST_SHARE = 100 };
    double radius = FIRST_RADIUS * smallest_step(walk) / GROWTH;
    for (;;) {
        radius *= GROWTH;
        if (!(radius < walk->walker.scale / LARGEST_SHARE) ||
            !trace_spend(walk->walker.tracer, SWEEP_COST))
            return 0;
        Node next;
        if (!find_leaving_branch(walk, radius, &next) || !can_walk_on(walk, next, radius))
            continue;
        walk->corner = vec2_dot(next.tangent, walk->at.tangent) < CORNER_ALIGNMENT;
        note_blur(walk, radius);
        Vec2 leaving = walk->corner ? next.tangent : walk->at.tangent;
        add_piece(walk, cubic_between(walk->at.point, leaving, next.point, next.tangent), next);
        walk->last_resolved = next.point;
        return radius;
    }
}

static bool passes_start(const Walk *walk, const Cubic *curve, double length)
{
    enum { ROUNDINGS = 400 };
    Node start = walk->start;
    if (walk->loop->pieces.count < 3 || vec2_distance(start.point, walk->at.point) > 2 * length ||
        vec2_dot(start.tangent, walk->at.tangent) < 0)
        return false;
    double u = cubic_nearest(curve, start.point);
    double apart = vec2_distance(start.point, cubic_point(curve, u));
    return u > 0 && apart < 4 * OUTLINE_TOLERANCE * walk->walker.scale +
                                ROUNDINGS * rounding_at(start.point, vec2(1, 1));
}

static TraceResult lost_at(Tracer *tracer, Vec2 p, double scale)
{
    /* In sizes of the loop: an edge of H's domain this near is taken for the cause. */
    const double near = 1e-6;
    tracer->found.trouble = p;
    for (int i = 0; i < 4; i++)
        if (isnan(level_value(tracer->level, vec2_along(p, vec2_polar(i * PI / 2), near * scale),
                              NULL)))
            return TRACE_UNDEFINED;
    return TRACE_LOST;
}

static void accept_step(Walk *walk, const TraceStep *step, double length)
{
    /* A node with this many times the least clearance is clearly apart from any other wall. */
    enum { WELL_RESOLVED = 8 };
    Walker *walker = &walk->walker;
    if (step->proven || node_has_clearance(&walk->at, WELL_RESOLVED))
        walk->last_resolved = step->end.point;
    if (step->proven)
        walk->short_steps = length < SHORT_STEP * walker->scale ? walk->short_steps + 1 : 0;
    add_piece(walk, step->curve, step->end);
    walker->scale = greater(walker->scale, vec2_distance(walk->at.point, walk->start.point));
}

static TraceResult walk_from_start(Walk *walk)
{
    const double growth = 1.5;
    /* A wall this many times longer than the rays that found it is taken to have no end. */
    const double endless = 1e9;
    /* If the work runs out on a wall this many times longer, that too is taken to be open. */
    const double unfinished = 100;
    Walker *walker = &walk->walker;
    Tracer *tracer = walker->tracer;
    double first_scale = walker->scale;
    double length = walker->scale / 64;
    bool after_stall = false;
    while (walker->scale < endless * first_scale) {
        tracer->found.trouble = walk->at.point;
        if (!trace_spend(tracer, 0) || walk->loop->pieces.count > MOST_TRACED_PIECES)
            return walker->scale > unfinished * first_scale ? TRACE_OPEN : TRACE_TOO_LONG;
        TraceStep step;
        bool may_sample = after_stall || walk->short_steps > MOST_SHORT_STEPS;
        if (!try_step(walker, &walk->at, length, may_sample, &step)) {
            length /= 2;
            if (length >= smallest_step(walk))
                continue;
            length = turn_corner(walk) / 4;
            after_stall = true;
            walk->short_steps = 0;
            if (length == 0)
                return lost_at(tracer, walk->at.point, walker->scale);
        } else if (passes_start(walk, &step.curve, length)) {
            Node at = walk->at;
            add_piece(walk,
                      cubic_between(at.point, at.tangent, walk->start.point, walk->start.tangent),
                      walk->start);
            return TRACE_DONE;
        } else {
            after_stall = after_stall && !step.proven;
            accept_step(walk, &step, length);
            length = lesser(length * growth, walker->scale / 8);
        }
    }
    return TRACE_OPEN;
}

TraceResult walk_round(Tracer *tracer, Vec2 start, Vec2 inwards, double scale, Loop *loop)
{
    /* Enough for the signs of H round a point of multiplicity six, down to the smallest step. */
    enum { BITS = 320 };
    Walk walk = {.walker = {tracer, exact_level_new(tracer->level, scale, BITS), scale},
                 .last_resolved = start,
                 .loop = loop};
    /* On a kink that runs along the wall, only a point beside it has the right gradient. */
    Vec2 normal;
    level_curvature(tracer->level, vec2_along(start, inwards, OUTLINE_TOLERANCE * scale), &normal);
    bool placed = node_near(&walk.walker, start, normal, &walk.start);
    walk.at = walk.start;
    TraceResult result = placed ? walk_from_start(&walk) : lost_at(tracer, start, scale);
    exact_level_free(walk.walker.exact);
    return result;
}
