/* One step of continuation along H = 0: predict along the tangent, correct by Newton's method, fit
 * a cubic, and check that the step has not jumped to another branch. */
#include "tracer.h"

#include <float.h>

/* In sizes of the loop: the spacing of the signs that are sampled beside an unproven step. */
static const double SAMPLE_SPACING = 2e-5;
/* The budget for tracing one wall, in steps of its tape. It takes about two seconds. */
static const double MOST_TRACING_WORK = 6e8;
/* In sizes of the loop: how far the rounding of an ordinary formula moves its wall. */
static const double DOUBLES_NOISE = 64 * DBL_EPSILON;
/* The clearance of a node is how far H keeps its sign along the normal, to either side. This lower
 * bound, in sizes of the loop, keeps the search for it finite where coordinates are near 0. */
static const double LEAST_CLEARANCE = 1e-60;

bool trace_spend(Tracer *tracer, double evaluations)
{
    /* A call costs CALL steps of the tape. A function costs an eighth of what it does in MPFR. */
    enum { CALL = 20, FUNCTION_SHARE = 8 };
    const Tape *tape = tracer->level->tape;
    if (tracer->cost == 0)
        tracer->cost = CALL + (double)tape_length(tape) + tape_cost(tape) / FUNCTION_SHARE;
    tracer->work += evaluations * tracer->cost;
    return tracer->work < MOST_TRACING_WORK;
}

double rounding_at(Vec2 p, Vec2 direction)
{
    return DBL_EPSILON * (fabs(p.x * direction.x) + fabs(p.y * direction.y));
}

/* Unproven steps are near singular points, where H in doubles is all rounding, so they use MPFR. */
static double value_at(const Walker *walker, bool exactly, Vec2 p, Vec2 *gradient)
{
    enum { MPFR_COST = 10 };
    trace_spend(walker->tracer, exactly ? MPFR_COST : 1);
    return exactly ? exact_level_value(walker->exact, p, gradient)
                   : level_value(walker->tracer->level, p, gradient);
}

static void set_gradient(Node *node, Vec2 gradient)
{
    /* Scaled first, because the square of the gradient may overflow. */
    double largest = greater(fabs(gradient.x), fabs(gradient.y));
    Vec2 scaled = vec2(gradient.x / largest, gradient.y / largest);
    node->slope = largest * vec2_length(scaled);
    node->tangent = vec2_left(vec2_unit(scaled));
}

/* Moves p along `normal` onto the wall by Newton's method. Returns how far, or NaN. */
static double project(const Walker *walker, bool exactly, Vec2 p, Vec2 normal, double accuracy,
                      Node *node)
{
    enum { MOST_ROUNDS = 12, ROUNDINGS = 2 };
    accuracy += ROUNDINGS * rounding_at(p, normal);
    double shift = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Vec2 gradient;
        double h = value_at(walker, exactly, vec2_along(p, normal, shift), &gradient);
        /* On the wall itself, the arguments of a min or max may tie, and the gradient may be that
         * of one which does not bound the table. So it is taken just inside. */
        if (h == 0 && walker->tracer->level->has_branches)
            value_at(walker, exactly, vec2_along(p, normal, shift - accuracy), &gradient);
        double slope = vec2_dot(gradient, normal);
        if (!(slope > 0) || isinf(slope))
            break;
        shift -= h / slope;
        if (fabs(h / slope) <= accuracy) {
            *node = (Node){.point = vec2_along(p, normal, shift)};
            set_gradient(node, gradient);
            return shift;
        }
    }
    return NAN;
}

bool node_near(const Walker *walker, Vec2 p, Vec2 normal, Node *node)
{
    return !isnan(project(walker, true, p, normal, LEAST_CLEARANCE * walker->scale, node));
}

static bool has_sign(const Walker *walker, bool exactly, const Node *node, int side, double depth)
{
    double sign = side == OUTWARDS ? 1 : -1;
    double h = value_at(walker, exactly,
                        vec2_along(node->point, vec2_right(node->tangent), sign * depth), NULL);
    return side == OUTWARDS ? !(h <= 0) : h <= 0;
}

/* The clearance is at least this many times the rounding error of a point. */
enum { LEAST_CLEARANCE_ROUNDINGS = 4 };

void node_find_clearance(const Walker *walker, Node *node, double most)
{
    /* The search grows by this factor first, and then by doubling. */
    const double coarse_factor = 64;
    double least = LEAST_CLEARANCE_ROUNDINGS * rounding_at(node->point, vec2_right(node->tangent)) +
                   LEAST_CLEARANCE * walker->scale;
    for (int side = INWARDS; side <= OUTWARDS; side++) {
        double clearance = clamp(node->clearance[side], least, greater(most, least));
        if (!has_sign(walker, true, node, side, clearance)) {
            node->clearance[side] = 0;
            continue;
        }
        while (clearance < most / coarse_factor &&
               has_sign(walker, true, node, side, coarse_factor * clearance))
            clearance *= coarse_factor;
        while (clearance < most && has_sign(walker, true, node, side, 2 * clearance))
            clearance *= 2;
        node->clearance[side] = clearance;
    }
}

bool node_has_clearance(const Node *node, double roundings)
{
    return lesser(node->clearance[INWARDS], node->clearance[OUTWARDS]) >
           roundings * LEAST_CLEARANCE_ROUNDINGS *
               rounding_at(node->point, vec2_right(node->tangent));
}

/* H grows across the wall all through the box, so the box holds one branch. */
static bool holds_one_branch(const Level *level, const Cubic *curve, Vec2 normal, double length)
{
    const double margin = length / 64;
    Interval h[WITH_GRADIENT];
    level_enclose(level, box_pad(cubic_hull(curve), margin), true, h);
    return level_slope(h, normal).low > 0;
}

static double tolerance_at(const Walker *walker, Vec2 p)
{
    enum { ROUNDINGS = 40 };
    return OUTLINE_TOLERANCE / 2 * walker->scale + ROUNDINGS * rounding_at(p, vec2(1, 1));
}

/* How well the wall must be found: for the fit, and for tangents that are good to 1e-9 radians. */
static double accuracy_for(const Walker *walker, const Node *from, double length)
{
    return lesser(tolerance_at(walker, from->point) / 8, 1e-9 * length);
}

static bool is_too_noisy_for_doubles(const Walker *walker, const Node *from, double length)
{
    Interval h = level_enclose_point(walker->tracer->level, from->point);
    double allowed = accuracy_for(walker, from, length) + DOUBLES_NOISE * walker->scale;
    return !(h.high - h.low < allowed * from->slope);
}

/* Finds the wall at the end of a step, and at its quarters to check the fit. */
static bool fit(const Walker *walker, bool exactly, const Node *from, double length, Node nodes[4],
                Cubic *curve)
{
    double tolerance = tolerance_at(walker, from->point);
    double accuracy = accuracy_for(walker, from, length);
    if (exactly)
        accuracy =
            lesser(accuracy, lesser(from->clearance[INWARDS], from->clearance[OUTWARDS]) / 16);
    else
        accuracy += DOUBLES_NOISE * walker->scale;
    Vec2 normal = vec2_right(from->tangent);
    Node *end = &nodes[3];
    Vec2 ahead = vec2_along(from->point, from->tangent, length);
    if (!(fabs(project(walker, exactly, ahead, normal, accuracy, end)) < length / 8) ||
        !(vec2_dot(end->tangent, from->tangent) > LEAST_ALIGNMENT))
        return false;
    *curve = cubic_between(from->point, from->tangent, end->point, end->tangent);
    for (int i = 0; i < 3; i++) {
        Vec2 p = cubic_point(curve, (i + 1) / 4.0);
        if (!(fabs(project(walker, exactly, p, normal, accuracy, &nodes[i])) < tolerance))
            return false;
    }
    return true;
}

/* Towards a self-crossing, a cusp or a neck, the slope or the clearance goes to 0. Neither may fall
 * by much in one step, so the steps shrink there and none jumps over it. */
static bool keeps_clear(const Walker *walker, const Node *from, const Node nodes[4])
{
    const double slope_factor = 4;
    for (const Node *node = nodes; node < nodes + 4; node++) {
        if (node->slope < from->slope / slope_factor)
            return false;
        for (int side = INWARDS; side <= OUTWARDS; side++)
            if (!has_sign(walker, true, node, side, from->clearance[side] / 2))
                return false;
    }
    return true;
}

/* Whether H has the right signs all along both sides of a curve. */
static bool samples_agree(const Walker *walker, const Node *from, const Cubic *curve, double length)
{
    double depth = 4 * tolerance_at(walker, from->point);
    int count = (int)(length / (SAMPLE_SPACING * walker->scale));
    for (int i = 0; i < count; i++) {
        double u = (i + 0.5) / count;
        Node node = {.point = cubic_point(curve, u),
                     .tangent = vec2_unit(cubic_velocity(curve, u))};
        for (int side = INWARDS; side <= OUTWARDS; side++)
            if (from->clearance[side] > 4 * depth && !has_sign(walker, false, &node, side, depth) &&
                !has_sign(walker, true, &node, side, depth))
                return false;
    }
    return true;
}

bool try_step(const Walker *walker, Node *from, double length, bool may_sample, TraceStep *step)
{
    enum { PROOF_COST = 8 };
    trace_spend(walker->tracer, PROOF_COST);
    Node nodes[4] = {0};
    bool noisy = is_too_noisy_for_doubles(walker, from, length);
    step->proven =
        !noisy && fit(walker, false, from, length, nodes, &step->curve) &&
        holds_one_branch(walker->tracer->level, &step->curve, vec2_right(from->tangent), length);
    step->end = nodes[3];
    if (step->proven || !(may_sample || noisy))
        return step->proven;
    if (from->clearance[INWARDS] == 0 &&
        !node_near(walker, from->point, vec2_right(from->tangent), from))
        return false;
    node_find_clearance(walker, from, length);
    if (!node_has_clearance(from, 1) || !fit(walker, true, from, length, nodes, &step->curve) ||
        !keeps_clear(walker, from, nodes) || !samples_agree(walker, from, &step->curve, length))
        return false;
    step->end = nodes[3];
    for (int side = INWARDS; side <= OUTWARDS; side++)
        step->end.clearance[side] = from->clearance[side] / 2;
    return true;
}
