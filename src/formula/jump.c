/* Finds the part of a formula that makes it jump at a point, as atan2(y, x) does at the origin. */
#include "expr.h"

static bool may_vanish(const Expr *e, Box box)
{
    Tape *tape = tape_new(&e, 1);
    Interval range;
    tape_intervals(tape, box, &range, 1);
    tape_free(tape);
    return range.low <= 0;
}

static const Expr *find_factor(ExprPool *pool, const Expr *e, Box box, Map *seen)
{
    if (!e || e->constant || map_get(seen, &e, sizeof e))
        return NULL;
    map_put(seen, &e, sizeof e, 1);
    const Expr *factor = NULL;
    if (e->op == OP_ATAN2 || e->op == OP_ANGLE)
        factor = expr_unary(pool, OP_SQRT,
                            exprvec_dot(pool, (ExprVec){e->a, e->b}, (ExprVec){e->a, e->b}));
    else if (e->op == OP_DIV && e->b->op == OP_SQRT)
        factor = e->b;
    if (factor && may_vanish(factor, box))
        return factor;
    factor = find_factor(pool, e->a, box, seen);
    return factor ? factor : find_factor(pool, e->b, box, seen);
}

const Expr *expr_jump_factor(ExprPool *pool, const Expr *e, Box box)
{
    Map seen = {0};
    const Expr *factor = find_factor(pool, e, box, &seen);
    map_free(&seen);
    return factor;
}
