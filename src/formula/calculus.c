/* Rewrites expressions: substitution, symbolic differentiation, simplification that keeps the sign,
 * and the search for discontinuities. */
#include "expr.h"

typedef struct Rewrite {
    ExprPool *pool;
    Dict done; /* a shared part is rewritten once */
    const Expr *(*rule)(struct Rewrite *, const Expr *);
    Op variable;
    ExprVec replacement;
} Rewrite;

static const Expr *rewritten(Rewrite *rewrite, const Expr *e)
{
    const Expr *result = (const Expr *)dict_get(&rewrite->done, &e, sizeof e);
    if (!result) {
        result = rewrite->rule(rewrite, e);
        dict_put(&rewrite->done, &e, sizeof e, (uintptr_t)result);
    }
    return result;
}

static const Expr *run(Rewrite rewrite, const Expr *e)
{
    const Expr *result = rewritten(&rewrite, e);
    dict_free(&rewrite.done);
    return result;
}

static const Expr *substitute(Rewrite *rewrite, const Expr *e)
{
    if (e->constant)
        return e;
    if (!e->a)
        return e->op == OP_X ? rewrite->replacement.x : rewrite->replacement.y;
    const Expr *a = rewritten(rewrite, e->a);
    if (e->c)
        return expr_select(rewrite->pool, a, rewritten(rewrite, e->b), rewritten(rewrite, e->c));
    if (e->b)
        return expr_binary(rewrite->pool, e->op, a, rewritten(rewrite, e->b));
    return e->exponent ? expr_power(rewrite->pool, a, e->exponent)
                       : expr_unary(rewrite->pool, e->op, a);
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
        return expr_select(pool, a, one, expr_number(pool, -1));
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
    case OP_ZIGZAG:
        return expr_select(pool, expr_unary(pool, OP_SIN, a), one, expr_number(pool, -1));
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
    const Expr *base = e->op == OP_ODD_POW ? expr_unary(pool, OP_ABS, e->a) : e->a;
    const Expr *lower = expr_binary(pool, OP_POW, base, expr_sub(pool, e->b, expr_number(pool, 1)));
    const Expr *by_base = expr_binary(pool, OP_CHAIN, expr_mul(pool, e->b, lower), da);
    if (e->b->constant)
        return expr_sign(e->b) == 0 ? db : by_base;
    const Expr *by_exponent = expr_mul(pool, expr_mul(pool, e, expr_unary(pool, OP_LOG, e->a)), db);
    return expr_add(pool, by_base, by_exponent);
}

static const Expr *differentiate(Rewrite *rewrite, const Expr *e)
{
    ExprPool *pool = rewrite->pool;
    if (e->constant || !e->a)
        return expr_number(pool, e->op == rewrite->variable ? 1 : 0);
    if (e->op == OP_SELECT) {
        /* Where the test changes sign the function steps, and no interval bounds its slope. */
        const Expr *branches =
            expr_select(pool, e->a, rewritten(rewrite, e->b), rewritten(rewrite, e->c));
        return expr_add(pool, branches, expr_unary(pool, OP_JUMP, e->a));
    }
    const Expr *da = rewritten(rewrite, e->a);
    bool may_be_vertical =
        e->op == OP_SQRT || e->op == OP_CBRT || e->op == OP_ASIN || e->op == OP_ACOS;
    if (!e->b)
        return expr_binary(pool, may_be_vertical ? OP_CHAIN : OP_MUL, outer_derivative(pool, e),
                           da);
    const Expr *db = rewritten(rewrite, e->b);
    ExprVec swapped = {e->b, e->a};
    switch (e->op) {
    case OP_MUL:
        return exprvec_dot(pool, swapped, (ExprVec){da, db});
    case OP_DIV:
        if (e->b->constant)
            return expr_mul(pool, da, expr_div(pool, expr_number(pool, 1), e->b));
        return expr_div(pool, expr_sub(pool, da, expr_mul(pool, e, db)), e->b);
    case OP_CHAIN:
        return expr_add(pool, expr_binary(pool, OP_CHAIN, da, e->b),
                        expr_binary(pool, OP_CHAIN, e->a, db));
    case OP_POW:
    case OP_ODD_POW:
        return power_derivative(pool, e, da, db);
    case OP_MIN:
        return expr_select(pool, expr_sub(pool, e->b, e->a), da, db);
    case OP_MAX:
        return expr_select(pool, expr_sub(pool, e->a, e->b), da, db);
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

static bool is_never_negative(const Expr *e)
{
    return e->op == OP_ABS || (e->exponent && e->exponent % 2 == 0);
}

/* min(max(a, -b), max(-a, b)) has the sign of a b. Where the zero sets of a and b cross, the
 * gradient of a b vanishes, but that of each branch of this does not. */
static const Expr *sign_of_product(ExprPool *pool, const Expr *a, const Expr *b)
{
    if (a->constant || b->constant)
        return expr_mul(pool, a, b);
    return expr_binary(pool, OP_MIN, expr_binary(pool, OP_MAX, a, expr_unary(pool, OP_NEG, b)),
                       expr_binary(pool, OP_MAX, expr_unary(pool, OP_NEG, a), b));
}

static const Expr *keep_sign(Rewrite *rewrite, const Expr *e)
{
    if (e->constant)
        return e;
    switch (e->op) {
    case OP_POWER:
        return is_never_negative(e) ? e : rewritten(rewrite, e->a);
    case OP_ODD_POW:
    case OP_CBRT:
    case OP_ATAN:
    case OP_SINH:
    case OP_TANH:
        return rewritten(rewrite, e->a);
    case OP_NEG:
        return expr_unary(rewrite->pool, OP_NEG, rewritten(rewrite, e->a));
    case OP_MUL:
        if (is_never_negative(e->a) != is_never_negative(e->b) && !e->a->constant &&
            !e->b->constant)
            return rewritten(rewrite, is_never_negative(e->a) ? e->b : e->a);
        return sign_of_product(rewrite->pool, rewritten(rewrite, e->a), rewritten(rewrite, e->b));
    case OP_MIN:
    case OP_MAX:
        return expr_binary(rewrite->pool, e->op, rewritten(rewrite, e->a),
                           rewritten(rewrite, e->b));
    default:
        return e;
    }
}

const Expr *expr_same_sign(ExprPool *pool, const Expr *e)
{
    return run((Rewrite){.pool = pool, .rule = keep_sign}, e);
}

static bool may_vanish(const Expr *e, Box box)
{
    Tape *tape = tape_new(&e, 1);
    Interval range;
    tape_intervals(tape, box, &range, 1);
    tape_free(tape);
    return range.low <= 0;
}

/* Searches depth first for a subexpression that is discontinuous at a point of the box, as atan2(y,
 * x) is at the origin, and returns a measure of the distance from that point. */
static const Expr *find_factor(ExprPool *pool, const Expr *e, Box box, Dict *seen)
{
    if (!e || e->constant || dict_get(seen, &e, sizeof e))
        return NULL;
    dict_put(seen, &e, sizeof e, 1);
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
    SCOPED(dict_free) Dict seen = {0};
    return find_factor(pool, e, box, &seen);
}
