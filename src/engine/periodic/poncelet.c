/* Periodic orbits of the ellipse. By Poncelet's theorem, whether an orbit closes depends only on
 * its caustic. So poncelet_caustic.c finds the caustic with the requested rotation number, and the
 * ball is launched along a tangent to it. */
#include "period.h"

/* An orbit of period 2 is a diameter of a circle or an axis of an ellipse. Takes the one through
 * the start, or else the axis nearer to it, or else the major axis. Returns its direction. If the
 * start cannot be kept, moves *p to an end of the axis and clears *keeps_start. */
static ExprVec choose_axis(ExprPool *pool, ExprVec axes, ExprVec *p, bool *keeps_start)
{
    int wider = expr_sign(expr_sub(pool, axes.x, axes.y));
    if (*keeps_start && !exprvec_is_zero(*p) && (!wider || !expr_sign(p->x) || !expr_sign(p->y)))
        return exprvec_scale(pool, *p, expr_number(pool, -1));
    Vec2 hint = *keeps_start ? exprvec_value(*p) : vec2(0, 0);
    bool is_along_x = fabs(hint.x) == fabs(hint.y) ? wider >= 0 : fabs(hint.x) > fabs(hint.y);
    Vec2 along = is_along_x ? vec2(1, 0) : vec2(0, 1);
    *keeps_start = *keeps_start && exprvec_is_zero(*p);
    if (!*keeps_start)
        *p = (ExprVec){expr_times(pool, along.x, axes.x), expr_times(pool, along.y, axes.y)};
    return exprvec_number(pool, vec2_scale(along, -1));
}

/* Scaled so that the caustic is the unit circle, the tangent from P that goes counter-clockwise
 * runs along left(P) - P sqrt(|P|^2 - 1). Empty if P is inside. */
static ExprVec tangent_from(ExprPool *pool, ExprVec p, ExprVec caustic, bool clockwise)
{
    ExprVec scaled = {expr_div(pool, p.x, caustic.x), expr_div(pool, p.y, caustic.y)};
    const Expr *beyond = expr_sub(pool, exprvec_dot(pool, scaled, scaled), expr_number(pool, 1));
    /* A start on the caustic may seem inside it, by the numerical error of the caustic. */
    const double on_caustic = 0x1p-100;
    if (expr_value(beyond) < -on_caustic)
        return (ExprVec){0};
    const Expr *root = expr_unary(pool, OP_SQRT, expr_unary(pool, OP_ABS, beyond));
    ExprVec across =
        exprvec_scale(pool, exprvec_left(pool, scaled), expr_number(pool, clockwise ? -1 : 1));
    ExprVec w = exprvec_sub(pool, across, exprvec_scale(pool, scaled, root));
    return (ExprVec){expr_mul(pool, w.x, caustic.x), expr_mul(pool, w.y, caustic.y)};
}

PeriodResult poncelet_find(PeriodFinder *finder, Period period, Shot *shot)
{
    ExprPool *pool = finder->pool;
    const ShapeSpec *spec = &finder->table->spec.shape;
    ExprVec axes;
    shape_semi_axes(spec, &axes);
    ExprVec center = table_coordinates(pool, finder->table, spec->center);
    bool keeps_start = shot->p.x != NULL;
    ExprVec p = keeps_start ? exprvec_unrotate(pool, exprvec_sub(pool, shot->p, center), spec->turn)
                            : (ExprVec){axes.x, expr_number(pool, 0)};
    ExprVec v;
    if (period.is_hyperbolic) {
        p = keeps_start ? p : (ExprVec){0};
        PeriodResult result = hyperbolic_find(finder, period, &p, &v);
        if (result != PERIOD_FOUND)
            return result;
    } else if (period.bounces == 2) {
        v = choose_axis(pool, axes, &p, &keeps_start);
    } else {
        if (!poncelet_caustic(finder, axes, period))
            return PERIOD_TOO_NEAR_FOCI;
        v = tangent_from(pool, p, finder->caustic, runs_in_reverse(period));
        if (!v.x)
            return PERIOD_INSIDE_CAUSTIC;
    }
    if (!keeps_start) {
        shot->p = exprvec_add(pool, center, exprvec_rotate(pool, p, spec->turn));
        shot->contact = (Contact){{table_point_at(finder->table, 0).wall, NO_WALL}};
    }
    shot->v = exprvec_unit(pool, exprvec_rotate(pool, v, spec->turn));
    return PERIOD_FOUND;
}
