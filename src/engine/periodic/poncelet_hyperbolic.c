/* Periodic orbits of the ellipse that pass between its foci. Their caustic is a confocal hyperbola,
 * and by Poncelet's theorem the ball is launched along a tangent to it.
 *
 * Let the ellipse have the semi-axes a > b and foci at c, and the hyperbola the semi-axes c k and c
 * k', with k^2 + k'^2 = 1. Each bounce advances by the fraction F(phi, k) / 2 K(k) of an
 * oscillation between the branches, where tan(phi) = b / (c k'). That fraction grows from asin(b /
 * a) / pi at k = 0 to 1/2 at k = 1. */
#include "period.h"

/* Scaled so that the caustic is x^2 - y^2 = 1, the tangents from P run along
 * (P_y, P_x) +- P sqrt(1 - P_x^2 + P_y^2). Empty if P is beyond a branch. */
static ExprVec tangent_from(ExprPool *pool, ExprVec p, ExprVec hyperbola, bool other)
{
    /* A start on the caustic may seem beyond it, by the numerical error of the caustic. */
    const double on_caustic = 0x1p-100;
    /* The tangents from the centre are the asymptotes. */
    if (exprvec_is_zero(p))
        return (ExprVec){expr_times(pool, other ? 1 : -1, hyperbola.x),
                         expr_times(pool, -1, hyperbola.y)};
    ExprVec scaled = {expr_div(pool, p.x, hyperbola.x), expr_div(pool, p.y, hyperbola.y)};
    ExprVec swapped = {scaled.y, scaled.x};
    const Expr *discriminant =
        expr_sub(pool, expr_number(pool, 1), exprvec_cross(pool, scaled, swapped));
    if (expr_value(discriminant) < -on_caustic * greater(1, pow(expr_value(scaled.x), 2)))
        return (ExprVec){0};
    const Expr *root = expr_unary(pool, OP_SQRT, expr_unary(pool, OP_ABS, discriminant));
    ExprVec w = exprvec_add(pool, swapped,
                            exprvec_scale(pool, scaled, expr_times(pool, other ? -1 : 1, root)));
    /* On an asymptote that sum may vanish, and its limit is this. */
    if (exprvec_is_zero(w)) {
        const Expr *square = expr_mul(pool, scaled.x, scaled.x);
        const Expr *one = expr_number(pool, 1);
        w = (ExprVec){expr_mul(pool, scaled.x, expr_sub(pool, square, one)),
                      expr_mul(pool, scaled.y, expr_add(pool, square, one))};
    }
    return (ExprVec){expr_mul(pool, w.x, hyperbola.x), expr_mul(pool, w.y, hyperbola.y)};
}

static bool is_flat_enough(ExprPool *pool, ExprVec axes, Period period)
{
    const Expr *most = expr_mul(pool, axes.x, expr_unary(pool, OP_SIN, period_angle(pool, period)));
    return expr_sign(expr_sub(pool, most, axes.y)) > 0;
}

/* The default start: where the tangent at the hyperbola's vertex meets the wall. That orbit is
 * symmetric about the major axis; for period 4 it is the bow tie. */
static ExprVec usual_start(ExprPool *pool, ExprVec axes, ExprVec hyperbola)
{
    const Expr *cosine = expr_div(pool, hyperbola.x, axes.x);
    const Expr *square = expr_sub(pool, expr_number(pool, 1), expr_mul(pool, cosine, cosine));
    return (ExprVec){hyperbola.x, expr_mul(pool, axes.y, expr_unary(pool, OP_SQRT, square))};
}

/* The general case of hyperbolic_find, for an ellipse whose major axis is along x. */
static PeriodResult find_on_wide(PeriodFinder *finder, ExprVec axes, Period period, ExprVec *p,
                                 ExprVec *v)
{
    ExprPool *pool = finder->pool;
    if (!is_flat_enough(pool, axes, period))
        return PERIOD_TOO_ROUND;
    if (!poncelet_caustic(finder, axes, period))
        return PERIOD_TOO_NEAR_FOCI;
    *p = p->x ? *p : usual_start(pool, axes, finder->caustic);
    *v = tangent_from(pool, *p, finder->caustic, runs_in_reverse(period));
    if (!v->x)
        return PERIOD_INSIDE_CAUSTIC;
    /* Of the two directions along that line, take the one that points into the table. */
    ExprVec outwards = {expr_div(pool, p->x, expr_mul(pool, axes.x, axes.x)),
                        expr_div(pool, p->y, expr_mul(pool, axes.y, axes.y))};
    if (expr_sign(exprvec_dot(pool, *v, outwards)) > 0)
        *v = exprvec_scale(pool, *v, expr_number(pool, -1));
    return PERIOD_FOUND;
}

/* For period 2 the hyperbola degenerates into the minor axis. */
static PeriodResult find_minor_axis(PeriodFinder *finder, ExprVec axes, ExprVec *p, ExprVec *v)
{
    ExprPool *pool = finder->pool;
    *p = p->x ? *p : (ExprVec){expr_number(pool, 0), axes.y};
    *v = exprvec_number(pool, vec2(0, expr_sign(p->y) < 0 ? 1 : -1));
    return expr_sign(p->x) ? PERIOD_OFF_AXIS : PERIOD_FOUND;
}

PeriodResult hyperbolic_find(PeriodFinder *finder, Period period, ExprVec *p, ExprVec *v)
{
    ExprVec axes;
    shape_semi_axes(&finder->table->spec.shape, &axes);
    int wider = expr_sign(expr_sub(finder->pool, axes.x, axes.y));
    if (!wider)
        return PERIOD_NO_FOCI;
    axes = swapped_if(wider < 0, axes);
    ExprVec start = swapped_if(wider < 0, *p);
    ExprVec direction = {0};
    PeriodResult result = period.bounces == 2
                              ? find_minor_axis(finder, axes, &start, &direction)
                              : find_on_wide(finder, axes, period, &start, &direction);
    *p = swapped_if(wider < 0, start);
    *v = swapped_if(wider < 0, direction);
    return result;
}
