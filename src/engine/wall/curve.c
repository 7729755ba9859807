/* A wall that is a part of a parametric curve. H is the signed distance from it. */
#include "curve.h"
#include "strips.h"

#include <stdlib.h>

Parametric *parametric_new(ExprPool *pool, ExprVec point)
{
    const Expr *outputs[CURVE_OUTPUTS] = {point.x, point.y};
    for (int i = CURVE_VX; i < CURVE_OUTPUTS; i++)
        outputs[i] = expr_derivative(pool, outputs[i - 2], OP_X);
    Parametric *curve = allocate(1, sizeof *curve);
    *curve = (Parametric){
        point, {outputs[CURVE_VX], outputs[CURVE_VY]}, tape_new(outputs, CURVE_OUTPUTS), 1};
    return curve;
}

void parametric_release(Parametric *curve)
{
    if (--curve->users)
        return;
    tape_free(curve->tape);
    free(curve);
}

static double curve_time(const Wall *wall, Vec2 p, Vec2 v, bool on_it, Slack allowed)
{
    double slack = allowed.ends * wall->reach;
    double graze = allowed.graze * wall->reach;
    Vec2 a = vec2_sub(wall->ends[0].point, p);
    Vec2 b = vec2_sub(wall->ends[1].point, p);
    double clear = wall->curve.bulge + fabs(slack);
    Rise rise;
    if (lesser(vec2_cross(v, a), vec2_cross(v, b)) > clear ||
        greater(vec2_cross(v, a), vec2_cross(v, b)) < -clear ||
        greater(vec2_dot(v, a), vec2_dot(v, b)) < -clear || !curve_rise(wall, p, v, &rise))
        return INFINITY;
    /* A ball that grazes a focusing wall must still hit it; one that grazes a dispersing wall goes
     * on. */
    bool bulges = vec2_cross(wall->ends[0].tangent, wall->ends[1].tangent) < 0;
    if ((on_it && bulges) || rise.f[0] > (bulges && !rise.is_end[0] ? graze : slack) ||
        rise.f[1] < -(bulges && !rise.is_end[1] ? graze : slack))
        return INFINITY;
    Vec2 q;
    curve_root(wall, p, v, &rise, &q);
    double t = vec2_dot(v, vec2_sub(q, p));
    return t < -slack ? INFINITY : greater(t, 0);
}

static double curve_normal(const Wall *wall, Vec2 q, Vec2 *normal)
{
    CurvePoint foot;
    curve_foot(wall, q, &foot);
    return curve_normal_at(wall, &foot, normal);
}

static Depth curve_depth(const Wall *wall, Vec2 p)
{
    CurvePoint foot;
    Depth result = {0};
    curve_foot(wall, p, &foot);
    curve_normal_at(wall, &foot, &result.normal);
    result.depth = vec2_dot(vec2_sub(p, foot.point), result.normal);
    return result;
}

static void curve_reverse(ExprPool *pool, Wall *copy)
{
    (void)pool;
    CurvePart part = copy->curve;
    copy->curve.from = part.to;
    copy->curve.to = part.from;
    copy->curve.whole->users++;
    copy->formulas.range = (ExprVec){copy->formulas.range.y, copy->formulas.range.x};
}

static double curve_cost(const Wall *wall, bool is_ordinary)
{
    const Tape *tape = wall->curve.whole->tape;
    return is_ordinary ? ordinary_cost(tape, WITH_POINT) : tape_cost(tape) / 2;
}

static void curve_release(Wall *wall)
{
    parametric_release(wall->curve.whole);
}

static const WallKind CURVE_WALL = {.time = curve_time,
                                    .normal = curve_normal,
                                    .depth = curve_depth,
                                    .formula = curve_formula,
                                    .exact = &EXACT_CURVE,
                                    .reverse = curve_reverse,
                                    .cost = curve_cost,
                                    .release = curve_release};

Wall curve_wall(ExprPool *pool, Parametric *curve, ExprVec range, const ExprVec tangents[2])
{
    curve->users++;
    Wall wall = {.kind = &CURVE_WALL,
                 .curve = {curve, expr_value(range.x), expr_value(range.y), 0},
                 .formulas = {.ends = {formulas_at_parameter(pool, curve->point, range.x),
                                       formulas_at_parameter(pool, curve->point, range.y)},
                              .tangents = {tangents[0], tangents[1]},
                              .range = range}};
    wall_set_ends(&wall);
    /* It lies in the triangle of its chord and the tangents at its ends. */
    Vec2 chord = vec2_sub(wall.ends[1].point, wall.ends[0].point);
    for (int i = 0; i < 2; i++)
        wall.curve.bulge = greater(wall.curve.bulge, fabs(vec2_cross(chord, wall.ends[i].tangent)));
    return wall;
}
