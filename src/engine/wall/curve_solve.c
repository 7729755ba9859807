/* Solves for the parameter on a part of a curve, in doubles: where it crosses a ray, where it is
 * parallel to one, and where it is nearest to a point. */
#include "curve.h"

#include <float.h>

CurvePoint parametric_at(const Parametric *curve, double x)
{
    double c[CURVE_OUTPUTS];
    tape_doubles(curve->tape, vec2(x, 0), c, CURVE_OUTPUTS);
    return (CurvePoint){
        {c[CURVE_X], c[CURVE_Y]}, {c[CURVE_VX], c[CURVE_VY]}, {c[CURVE_AX], c[CURVE_AY]}};
}

double curve_normal_at(const Wall *wall, const CurvePoint *at, Vec2 *normal)
{
    double shrink = (wall->curve.to > wall->curve.from ? 1 : -1) / vec2_length(at->velocity);
    double curvature = vec2_cross(at->velocity, at->acceleration) * shrink * shrink * shrink;
    *normal = vec2_scale(vec2_right(at->velocity), shrink);
    return isfinite(curvature) ? curvature : 0;
}

/* A function of the curve's point, as its value and its derivative by the parameter. */
typedef Vec2 Residual(const CurvePoint *at, Vec2 p, Vec2 v);

static Vec2 side_of_ray(const CurvePoint *at, Vec2 p, Vec2 v)
{
    return vec2(vec2_cross(v, vec2_sub(at->point, p)), vec2_cross(v, at->velocity));
}

static Vec2 slope_across(const CurvePoint *at, Vec2 p, Vec2 v)
{
    (void)p;
    return vec2(vec2_cross(v, at->velocity), vec2_cross(v, at->acceleration));
}

/* Zero at the foot of the perpendicular from p. v.x is 1 if the parameter increases along the wall,
 * and -1 if it decreases. */
static Vec2 ahead_of_point(const CurvePoint *at, Vec2 p, Vec2 v)
{
    Vec2 offset = vec2_sub(at->point, p);
    return vec2_scale(vec2(vec2_dot(offset, at->velocity), vec2_dot(at->velocity, at->velocity) +
                                                               vec2_dot(offset, at->acceleration)),
                      v.x);
}

typedef struct {
    const Parametric *curve;
    Residual *residual;
    Vec2 p, v;
    double negative, positive; /* parameters at which it has those signs */
} RootProblem;

/* Newton's method, bisecting wherever it would leave the bracket or is slow. The last step is so
 * short that Taylor's formula updates the point, with no further evaluation. */
static inline double solve(RootProblem problem, double share, CurvePoint *at)
{
    enum { MOST_ROUNDS = 100 };
    /* As a share of the bracket's width: its square is below the rounding. */
    const double last_share = 2e-9;
    double short_step = last_share * fabs(problem.positive - problem.negative);
    double x = problem.negative + share * (problem.positive - problem.negative);
    double before = INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        *at = parametric_at(problem.curve, x);
        Vec2 f = problem.residual(at, problem.p, problem.v);
        if (f.x < 0)
            problem.negative = x;
        else
            problem.positive = x;
        double step = -f.x / f.y;
        double width = fabs(problem.positive - problem.negative);
        bool good = (x + step - problem.negative) * (x + step - problem.positive) <= 0 &&
                    fabs(step) < before / 2 && isfinite(f.y);
        if (good && fabs(step) < short_step && fabs(step) < before / 100 &&
            vec2_is_finite(at->acceleration)) {
            at->point = vec2_along(at->point, at->velocity, step);
            at->velocity = vec2_along(at->velocity, at->acceleration, step);
            return x + step;
        }
        if (f.x == 0 || width <= DBL_EPSILON * fabs(x))
            break;
        before = good ? fabs(step) : INFINITY;
        x = good ? x + step : (problem.negative + problem.positive) / 2;
    }
    return x;
}

/* The secant's zero, as a share of the way from a to b. It is kept off the ends, at which the curve
 * may have a kink. */
static double share_at_zero(double a, double b)
{
    const double inset = 1e-12;
    return clamp(a / (a - b), inset, 1 - inset);
}

bool curve_rise(const Wall *wall, Vec2 p, Vec2 v, Rise *rise)
{
    const CurvePart *part = &wall->curve;
    double slopes[2];
    for (int i = 0; i < 2; i++) {
        rise->x[i] = i ? part->to : part->from;
        rise->f[i] = vec2_cross(v, vec2_sub(wall->ends[i].point, p));
        rise->is_end[i] = true;
        slopes[i] = vec2_cross(v, wall->ends[i].tangent);
    }
    if (slopes[0] * slopes[1] >= 0)
        return slopes[0] + slopes[1] > 0;
    int falling = slopes[1] < 0 ? 1 : 0;
    Vec2 forwards = vec2_scale(v, part->to > part->from ? 1 : -1);
    CurvePoint top;
    rise->x[falling] = solve((RootProblem){part->whole, slope_across, p, forwards, rise->x[falling],
                                           rise->x[1 - falling]},
                             share_at_zero(slopes[falling], slopes[1 - falling]), &top);
    rise->f[falling] = vec2_cross(v, vec2_sub(top.point, p));
    rise->is_end[falling] = false;
    return true;
}

double curve_root(const Wall *wall, Vec2 p, Vec2 v, const Rise *rise, Vec2 *point)
{
    int end = rise->f[1] <= 0 ? 1 : 0;
    if (end == 1 || rise->f[0] >= 0) {
        *point = rise->is_end[end] ? wall->ends[end].point
                                   : parametric_at(wall->curve.whole, rise->x[end]).point;
        return rise->x[end];
    }
    CurvePoint at;
    double x = solve((RootProblem){wall->curve.whole, side_of_ray, p, v, rise->x[0], rise->x[1]},
                     share_at_zero(rise->f[0], rise->f[1]), &at);
    *point = at.point;
    return x;
}

double curve_foot(const Wall *wall, Vec2 q, CurvePoint *foot)
{
    const CurvePart *part = &wall->curve;
    double direction = part->to > part->from ? 1 : -1;
    double ahead[2];
    for (int i = 0; i < 2; i++)
        ahead[i] = vec2_dot(vec2_sub(wall->ends[i].point, q), wall->ends[i].tangent);
    int end = ahead[1] <= 0 ? 1 : 0;
    if (end == 0 && ahead[0] < 0)
        return solve(
            (RootProblem){part->whole, ahead_of_point, q, vec2(direction, 0), part->from, part->to},
            share_at_zero(ahead[0], ahead[1]), foot);
    double x = end ? part->to : part->from;
    *foot = parametric_at(part->whole, x);
    /* At a kink, the formula may give the tangent of the next part. */
    double speed = vec2_length(foot->velocity);
    foot->point = wall->ends[end].point;
    foot->velocity =
        vec2_scale(wall->ends[end].tangent, direction * (speed > 0 && isfinite(speed) ? speed : 1));
    return x;
}
