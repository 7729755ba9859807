/* Derivatives and substitution: the two ways to make one expression from another. */
#include "expr.h"

typedef struct Rewrite {
    ExprPool *pool;
    Map done; /* a shared part is rewritten once */
    const Expr *(*rule)(struct Rewrite *, const Expr *);
    Op variable;
    ExprVec replacement;
} Rewrite;

static const Expr *rewritten(Rewrite *rewrite, const Expr *e)
{
    const Expr *result = (const Expr *)map_get(&rewrite->done, &e, sizeof e);
    if (!result) {
        result = rewrite->rule(rewrite, e);
        map_put(&rewrite->done, &e, sizeof e, (uintptr_t)result);
    }
    return result;
}

static const Expr *run(Rewrite rewrite, const Expr *e)
{
    const Expr *result = rewritten(&rewrite, e);
    map_free(&rewrite.done);
    return result;
}

static const Expr *substitute(Rewrite *rewrite, const Expr *e)
{
    if (e->constant)
        return e;
    if (!e->a)
        return e->op == OP_X ? rewrite->replacement.x : rewrite->replacement.y;
    const Expr *a = rewritten(rewrite, e->a);
    return expr_rebuild(rewrite->pool, e, a, e->b ? rewritten(rewrite, e->b) : NULL);
}

const Expr *expr_substitute(ExprPool *pool, const Expr *e, ExprVec for_x_and_y)
{
    return run((Rewrite){.pool = pool, .rule = substitute, .replacement = for_x_and_y}, e);
}

/* f'(a), where e = f(a). */
static const Expr *outer_derivative(ExprPool *pool, const Expr *e)
{
    const Expr *a = e->a;
    const Expr *one = expr_number(pool, 1);
    switch (e->op) {
    case OP_NEG:
        return expr_number(pool, -1);
    case OP_SQUARE:
    case OP_POWER:
        return expr_times(pool, e->exponent, expr_power(pool, a, e->exponent - 1));
    case OP_SQRT:
        return expr_div(pool, expr_number(pool, 0.5), e);
    case OP_CBRT:
        return expr_div(pool, one, expr_times(pool, 3, expr_power(pool, e, 2)));
    case OP_ABS:
        return expr_unary(pool, OP_SIGN, a);
    case OP_EXP:
        return e;
    case OP_LOG:
        return expr_div(pool, one, a);
    case OP_SIN:
        return expr_unary(pool, OP_COS, a);
    case OP_COS:
        return expr_unary(pool, OP_NEG, expr_unary(pool, OP_SIN, a));
    case OP_TAN:
        return expr_add(pool, one, expr_power(pool, e, 2));
    case OP_ASIN:
    case OP_ACOS:
        return expr_div(pool, expr_number(pool, e->op == OP_ASIN ? 1 : -1),
                        expr_unary(pool, OP_SQRT, expr_sub(pool, one, expr_power(pool, a, 2))));
    case OP_ATAN:
        return expr_div(pool, one, expr_add(pool, one, expr_power(pool, a, 2)));
    case OP_SINH:
        return expr_unary(pool, OP_COSH, a);
    case OP_COSH:
        return expr_unary(pool, OP_SINH, a);
    case OP_TANH:
        return expr_sub(pool, one, expr_power(pool, e, 2));
    default:
        return expr_unary(pool, OP_JUMP, a);
    }
}

/* (a^b)' = b a^(b - 1) a' + a^b log(a) b' */
static const Expr *power_derivative(ExprPool *pool, const Expr *e, const Expr *da, const Expr *db)
{
    const Expr *lower = expr_binary(pool, OP_POW, e->a, expr_sub(pool, e->b, expr_number(pool, 1)));
    const Expr *by_base = expr_mul(pool, expr_mul(pool, e->b, lower), da);
    if (e->b->constant)
        return expr_sign(e->b) == 0 ? db : by_base;
    const Expr *by_exponent = expr_mul(pool, expr_mul(pool, e, expr_unary(pool, OP_LOG, e->a)), db);
    return expr_add(pool, by_base, by_exponent);
}

/* max(a, b)' = w a' + (1 - w) b', where w is 1 if a is the larger and 0 if b is. */
static const Expr *choice_derivative(ExprPool *pool, const Expr *e, const Expr *da, const Expr *db)
{
    const Expr *half = expr_number(pool, 0.5);
    const Expr *lead = expr_times(pool, e->op == OP_MAX ? 0.5 : -0.5,
                                  expr_unary(pool, OP_SIGN, expr_sub(pool, e->a, e->b)));
    ExprVec weights = {expr_add(pool, half, lead), expr_sub(pool, half, lead)};
    return exprvec_dot(pool, weights, (ExprVec){da, db});
}

static const Expr *differentiate(Rewrite *rewrite, const Expr *e)
{
    ExprPool *pool = rewrite->pool;
    if (e->constant || !e->a)
        return expr_number(pool, e->op == rewrite->variable);
    const Expr *da = rewritten(rewrite, e->a);
    if (!e->b)
        return expr_mul(pool, outer_derivative(pool, e), da);
    const Expr *db = rewritten(rewrite, e->b);
    ExprVec swapped = {e->b, e->a};
    switch (e->op) {
    case OP_MUL:
        return exprvec_dot(pool, swapped, (ExprVec){da, db});
    case OP_DIV:
        if (e->b->constant)
            return expr_mul(pool, da, expr_div(pool, expr_number(pool, 1), e->b));
        return expr_div(pool, expr_sub(pool, da, expr_mul(pool, e, db)), e->b);
    case OP_POW:
        return power_derivative(pool, e, da, db);
    case OP_MIN:
    case OP_MAX:
        return choice_derivative(pool, e, da, db);
    case OP_ATAN2:
    case OP_ANGLE:
        return expr_div(pool, exprvec_cross(pool, swapped, (ExprVec){db, da}),
                        exprvec_dot(pool, swapped, swapped));
    default:
        return expr_binary(pool, e->op, da, db);
    }
}

const Expr *expr_derivative(ExprPool *pool, const Expr *e, Op variable)
{
    return run((Rewrite){.pool = pool, .rule = differentiate, .variable = variable}, e);
}
