/* For a unit v and L = x v_y - y v_x, lambda = a^2 v_y^2 + b^2 v_x^2 - L^2 is the same on every
 * chord of an ellipse, and each chord touches x^2 / (a^2 - lambda) + y^2 / (b^2 - lambda) = 1. */
#include "billiards/engine/analysis.h"

Caustic caustic_of(const Table *table, const Shot *shot)
{
    const ShapeSpec *spec = &table->spec.shape;
    ExprVec axes;
    if (!table_is_conic(table) || !shape_semi_axes(spec, &axes))
        return (Caustic){CAUSTIC_NONE, {NAN, NAN}};
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    ExprVec p = exprvec_sub(pool, shot->p, table_coordinates(pool, table, spec->center));
    ExprVec v = exprvec_unrotate(pool, shot->v, spec->turn);
    const Expr *momentum = exprvec_cross(pool, p, shot->v);
    ExprVec mixed = {expr_mul(pool, axes.x, v.y), expr_mul(pool, axes.y, v.x)};
    const Expr *lambda =
        expr_sub(pool, exprvec_dot(pool, mixed, mixed), expr_mul(pool, momentum, momentum));
    ExprVec squares = {expr_sub(pool, expr_mul(pool, axes.x, axes.x), lambda),
                       expr_sub(pool, expr_mul(pool, axes.y, axes.y), lambda)};
    bool wide = expr_sign(expr_sub(pool, axes.x, axes.y)) >= 0;
    int sign = expr_sign(wide ? squares.y : squares.x);
    Vec2 semi_axes = {sqrt(fabs(expr_value(squares.x))), sqrt(fabs(expr_value(squares.y)))};
    if (sign == 0)
        return (Caustic){CAUSTIC_FOCAL, semi_axes};
    return (Caustic){sign > 0 ? CAUSTIC_ANNULAR : CAUSTIC_HYPERBOLIC, semi_axes};
}

/* The line n . q = h touches x^2 / A + y^2 / B = 1 at (A n_x, B n_y) / h. */
Vec2 caustic_touch(const Table *table, const Shot *shot, const Bounce *from)
{
    /* In table sizes: a line this near the centre is an asymptote. */
    const double central = 1e-12;
    Caustic caustic = caustic_of(table, shot);
    ExprVec axes;
    if (caustic.kind == CAUSTIC_NONE || caustic.kind == CAUSTIC_FOCAL ||
        !shape_semi_axes(&table->spec.shape, &axes))
        return vec2(NAN, NAN);
    Vec2 squares = vec2(pow(caustic.semi_axes.x, 2), pow(caustic.semi_axes.y, 2));
    if (caustic.kind == CAUSTIC_HYPERBOLIC)
        squares = expr_value(axes.x) >= expr_value(axes.y) ? vec2(squares.x, -squares.y)
                                                           : vec2(-squares.x, squares.y);
    Vec2 center = table->walls.all.items->conic.center;
    Vec2 turn = exprvec_value(table->spec.shape.turn);
    Vec2 normal = vec2_left(from->velocity);
    double h = vec2_dot(normal, vec2_sub(from->point, center));
    if (caustic.kind == CAUSTIC_HYPERBOLIC && fabs(h) < central * table->size)
        return vec2(NAN, NAN);
    Vec2 own = vec2(squares.x * vec2_dot(normal, turn), squares.y * vec2_cross(turn, normal));
    return vec2_along(center, vec2_rotate(own, turn), 1 / h);
}
