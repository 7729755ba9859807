/* Builds expressions. Equal subexpressions are shared (hash consing), and constants are folded at
 * EXACT_BITS as they are made. */
#include "expr.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Higher whole powers go through pow(). */
enum { LARGEST_WHOLE_EXPONENT = 1 << 20 };
/* An exponent is taken for a fraction only if its denominator is at most this. */
enum { LARGEST_ROOT_DEGREE = 1000000 };

struct ExprPool {
    Arena arena;
    Dict operations, decimals, doubles;
    /* The cosine and the sine of the last angle. MPFR finds both in the time of one. */
    const Expr *angle;
    Expr *cosine, *sine;
};

ExprPool *expr_pool_new(void)
{
    return allocate(1, sizeof(ExprPool));
}

void expr_pool_free(ExprPool *pool)
{
    if (!pool)
        return;
    arena_free(&pool->arena);
    dict_free(&pool->operations);
    dict_free(&pool->decimals);
    dict_free(&pool->doubles);
    free(pool);
}

void expr_pool_release(ExprPool **pool)
{
    expr_pool_free(*pool);
}

size_t expr_pool_count(const ExprPool *pool)
{
    return pool->operations.count + pool->decimals.count + pool->doubles.count;
}

static Expr *new_constant(ExprPool *pool, Expr form, mpfr_prec_t bits)
{
    Expr *e = arena_copy(&pool->arena, &form, 1, sizeof form);
    void *digits = arena_allocate(&pool->arena, 1, mpfr_custom_get_size(bits));
    mpfr_custom_init(digits, bits);
    (mpfr_custom_init_set)(e->exact, MPFR_ZERO_KIND, 0, bits, digits);
    e->constant = true;
    return e;
}

static const Expr *with_value(Expr *e)
{
    e->value = mpfr_zero_p(e->exact) ? 0 : mpfr_get_d(e->exact, MPFR_RNDN);
    return e;
}

const Expr *expr_number(ExprPool *pool, double value)
{
    Expr *e = (Expr *)dict_get(&pool->doubles, &value, sizeof value);
    if (e)
        return e;
    e = new_constant(pool, (Expr){.op = OP_NUMBER}, DBL_MANT_DIG);
    mpfr_set_d(e->exact, value, MPFR_RNDN);
    dict_put(&pool->doubles, &value, sizeof value, (uintptr_t)e);
    return with_value(e);
}

const Expr *expr_mpfr(ExprPool *pool, mpfr_srcptr value)
{
    Expr *e = new_constant(pool, (Expr){.op = OP_NUMBER}, mpfr_get_prec(value));
    mpfr_set(e->exact, value, MPFR_RNDN);
    return with_value(e);
}

const Expr *expr_decimal(ExprPool *pool, const char *digits)
{
    size_t length = strlen(digits);
    Expr *e = (Expr *)dict_get(&pool->decimals, digits, length);
    if (e)
        return e;
    e = new_constant(pool, (Expr){.op = OP_NUMBER}, EXACT_BITS);
    e->typed = true;
    if (mpfr_strtofr(e->exact, digits, NULL, 10, MPFR_RNDN) != 0)
        e->decimal = arena_string(&pool->arena, digits, length);
    dict_put(&pool->decimals, digits, length, (uintptr_t)e);
    return with_value(e);
}

/* Whether a result is only the rounding error of its operands, as sin(pi) is. */
static bool is_rounding_noise(const Expr *e)
{
    bool cancels = e->op == OP_ADD || e->op == OP_SUB || e->op == OP_SIN || e->op == OP_COS ||
                   e->op == OP_TAN || e->op == OP_ZIGZAG || e->op == OP_LOG;
    return cancels && mpfr_number_p(e->a->exact) &&
           mp_log2(e->exact) < mp_log2(e->a->exact) - EQUAL_BITS;
}

static void evaluate_sin_or_cos(ExprPool *pool, Expr *e)
{
    if (!pool->angle) {
        pool->cosine = new_constant(pool, (Expr){.op = OP_COS}, EXACT_BITS);
        pool->sine = new_constant(pool, (Expr){.op = OP_SIN}, EXACT_BITS);
    }
    if (pool->angle != e->a)
        mp_sin_cos(pool->sine->exact, pool->cosine->exact, e->a->exact);
    pool->angle = e->a;
    mpfr_set(e->exact, (e->op == OP_SIN ? pool->sine : pool->cosine)->exact, MPFR_RNDN);
}

/* A pole has no value, but stays infinite in `exact`, so that min(1, 1/0) is 1. */
static void evaluate_constant(ExprPool *pool, Expr *e)
{
    if (e->op == OP_PI) {
        mpfr_const_pi(e->exact, MPFR_RNDN);
        with_value(e);
        return;
    }
    if (e->op == OP_SIN || e->op == OP_COS)
        evaluate_sin_or_cos(pool, e);
    else
        mp_apply(e->exact, e->op, e->a->exact, e->b ? e->b->exact : NULL, e->exponent);
    if (is_rounding_noise(e))
        mpfr_set_zero(e->exact, 1);
    bool tangent_pole = e->op == OP_TAN && mp_log2(e->exact) > EQUAL_BITS;
    if (tangent_pole && !mpfr_nan_p(e->exact))
        mpfr_set_inf(e->exact, 1);
    bool from_zero = mpfr_zero_p(e->a->exact) || (e->b && mpfr_zero_p(e->b->exact));
    bool from_pole = isnan(e->a->value) || (e->b && isnan(e->b->value));
    with_value(e);
    if (mpfr_inf_p(e->exact) && (tangent_pole || from_zero || from_pole))
        e->value = NAN;
}

/* The one expression with the operation, operands and exponent of `form`. */
static const Expr *intern(ExprPool *pool, Expr form)
{
    uintptr_t key[] = {form.op + ((uintptr_t)form.exponent << 8), (uintptr_t)form.a,
                       (uintptr_t)form.b, (uintptr_t)form.c};
    Expr *e = (Expr *)dict_get(&pool->operations, key, sizeof key);
    if (e)
        return e;
    bool constant = form.a ? form.a->constant && (!form.b || form.b->constant) : form.op == OP_PI;
    e = constant ? new_constant(pool, form, EXACT_BITS)
                 : arena_copy(&pool->arena, &form, 1, sizeof form);
    e->value = NAN;
    expr_infer_attributes(e);
    if (constant)
        evaluate_constant(pool, e);
    dict_put(&pool->operations, key, sizeof key, (uintptr_t)e);
    return e;
}

static const Expr *operation(ExprPool *pool, Op op, const Expr *a, const Expr *b, int exponent)
{
    return intern(pool, (Expr){.op = op, .a = a, .b = b, .exponent = exponent});
}

const Expr *expr_select(ExprPool *pool, const Expr *test, const Expr *if_positive,
                        const Expr *if_negative)
{
    if (test->constant || if_positive == if_negative)
        return expr_sign(test) >= 0 ? if_positive : if_negative;
    return intern(pool, (Expr){.op = OP_SELECT, .a = test, .b = if_positive, .c = if_negative});
}

const Expr *expr_leaf(ExprPool *pool, Op op)
{
    return operation(pool, op, NULL, NULL, 0);
}

const Expr *expr_input(ExprPool *pool, int index, int part, bool is_angle)
{
    int flags = (part ? INPUT_IS_Y : 0) | (is_angle ? INPUT_IS_ANGLE : 0);
    return operation(pool, OP_INPUT, NULL, NULL, index * INPUT_STRIDE + flags);
}

static bool is_literal(const Expr *e, double value)
{
    return e->op == OP_NUMBER && !e->decimal && e->value == value &&
           mpfr_cmp_d(e->exact, value) == 0;
}

/* Rewrites acos(a) as a triangle wave if a is a sine or a cosine, possibly negated. Otherwise
 * returns NULL. */
static const Expr *zigzag(ExprPool *pool, const Expr *a)
{
    double quarter_turns = a->op == OP_NEG ? 2 : 0;
    a = a->op == OP_NEG ? a->a : a;
    if (a->constant || (a->op != OP_SIN && a->op != OP_COS))
        return NULL;
    if (a->op == OP_SIN)
        quarter_turns -= 1;
    const Expr *shift = expr_times(pool, quarter_turns / 2, expr_leaf(pool, OP_PI));
    return operation(pool, OP_ZIGZAG, expr_add(pool, a->a, shift), NULL, 0);
}

const Expr *expr_unary(ExprPool *pool, Op op, const Expr *a)
{
    if (op == OP_NEG && a->op == OP_NEG)
        return a->a;
    if (is_literal(a, 0) && (op == OP_NEG || op == OP_SIN || op == OP_COS))
        return expr_number(pool, op == OP_COS ? 1 : 0);
    /* The cosine and sine of the polar angle are x / r and y / r, which cost far less. */
    if ((op == OP_COS || op == OP_SIN) && a->op == OP_ANGLE) {
        const Expr *square = expr_add(pool, expr_mul(pool, a->b, a->b), expr_mul(pool, a->a, a->a));
        return expr_div(pool, op == OP_COS ? a->b : a->a, expr_unary(pool, OP_SQRT, square));
    }
    const Expr *angle = op == OP_ACOS || op == OP_ASIN ? zigzag(pool, a) : NULL;
    if (angle && op == OP_ASIN)
        return expr_sub(pool, expr_times(pool, 0.5, expr_leaf(pool, OP_PI)), angle);
    return angle ? angle : operation(pool, op, a, NULL, 0);
}

const Expr *expr_power(ExprPool *pool, const Expr *a, int exponent)
{
    if (exponent < 0)
        return expr_div(pool, expr_number(pool, 1), expr_power(pool, a, -exponent));
    if (exponent == 0)
        return operation(pool, OP_POW, a, expr_number(pool, 0), 0);
    if (exponent == 1)
        return a;
    if (exponent % 2 == 0 && a->op == OP_ABS)
        a = a->a;
    return operation(pool, exponent == 2 ? OP_SQUARE : OP_POWER, a, NULL, exponent);
}

/* Gathers constants, (x + c) + d = x + (c + d), so a table far from the origin loses no digits. */
const Expr *expr_add(ExprPool *pool, const Expr *a, const Expr *b)
{
    if (is_literal(a, 0) || is_literal(b, 0))
        return is_literal(a, 0) ? b : a;
    if (a->constant && !b->constant)
        return expr_add(pool, b, a);
    if (!a->constant && b->constant && a->op == OP_ADD && a->b->constant)
        return expr_add(pool, a->a, expr_add(pool, a->b, b));
    return operation(pool, OP_ADD, a, b, 0);
}

const Expr *expr_sub(ExprPool *pool, const Expr *a, const Expr *b)
{
    if (a == b && isfinite(a->value))
        return expr_number(pool, 0);
    if (is_literal(a, 0) || is_literal(b, 0) || a->constant != b->constant) {
        bool shifted = !b->constant && b->op == OP_ADD && b->b->constant;
        if (shifted)
            return expr_sub(pool, expr_sub(pool, a, b->b), b->a);
        return expr_add(pool, a, expr_unary(pool, OP_NEG, b));
    }
    return operation(pool, OP_SUB, a, b, 0);
}

/* Whether zero * other simplifies to 0. It does for a zero that comes from a derivative, but not
 * for one that the user typed, because 0 * sqrt(x) has no value where x < 0. */
static bool absorbs(const Expr *zero, const Expr *other)
{
    return is_literal(zero, 0) && (other->constant ? !isnan(other->value) : !zero->typed);
}

const Expr *expr_mul(ExprPool *pool, const Expr *a, const Expr *b)
{
    if (absorbs(a, b) || is_literal(b, 1))
        return a;
    if (absorbs(b, a) || is_literal(a, 1))
        return b;
    return a == b ? expr_power(pool, a, 2) : operation(pool, OP_MUL, a, b, 0);
}

/* The denominator of a constant in lowest terms, or 0 if it is no fraction. The candidates are the
 * convergents of its continued fraction. */
static double denominator_of(ExprPool *pool, const Expr *e)
{
    double rest = fabs(e->value);
    double before = 0;
    for (double denominator = 1; denominator <= LARGEST_ROOT_DEGREE && isfinite(rest);) {
        if (expr_is_whole(expr_times(pool, denominator, e)))
            return denominator;
        rest = 1 / (rest - floor(rest));
        double next = floor(rest) * denominator + before;
        before = denominator;
        denominator = next;
    }
    return 0;
}

/* A fraction with an odd denominator takes the real root of a negative base. */
static const Expr *real_power(ExprPool *pool, const Expr *a, const Expr *b)
{
    if (expr_is_whole(b) && fabs(b->value) <= LARGEST_WHOLE_EXPONENT)
        return expr_power(pool, a, (int)b->value);
    bool never_negative = a->op == OP_ABS || (a->constant && expr_sign(a) >= 0);
    double denominator = b->constant && !never_negative ? denominator_of(pool, b) : 0;
    if (fmod(denominator, 2) != 1)
        return operation(pool, OP_POW, a, b, 0);
    if (fmod(round(denominator * b->value), 2) == 0)
        return operation(pool, OP_POW, expr_unary(pool, OP_ABS, a), b, 0);
    if (b->value > 0)
        return operation(pool, OP_ODD_POW, a, b, 0);
    return expr_div(pool, expr_number(pool, 1), real_power(pool, a, expr_unary(pool, OP_NEG, b)));
}

const Expr *expr_binary(ExprPool *pool, Op op, const Expr *a, const Expr *b)
{
    if (op == OP_ADD)
        return expr_add(pool, a, b);
    if (op == OP_SUB)
        return expr_sub(pool, a, b);
    if (op == OP_MUL)
        return expr_mul(pool, a, b);
    if (op == OP_DIV && (is_literal(b, 1) || (!b->constant && absorbs(a, b))))
        return a;
    if (op == OP_POW)
        return real_power(pool, a, b);
    if (op == OP_CHAIN && b->constant)
        return expr_sign(b) == 0 ? b : expr_mul(pool, a, b);
    return operation(pool, op, a, b, 0);
}

const Expr *expr_div(ExprPool *pool, const Expr *a, const Expr *b)
{
    return expr_binary(pool, OP_DIV, a, b);
}

const Expr *expr_times(ExprPool *pool, double factor, const Expr *a)
{
    return expr_mul(pool, expr_number(pool, factor), a);
}

bool expr_is_constant(const Expr *e)
{
    return e->constant;
}

double expr_value(const Expr *e)
{
    return e->value;
}

int expr_sign(const Expr *e)
{
    return e->constant && !mpfr_nan_p(e->exact) ? (mpfr_sgn)(e->exact) : 0;
}

bool expr_is_whole(const Expr *e)
{
    if (!isfinite(e->value) || e->value != floor(e->value))
        return false;
    MPFR_DECL_INIT(rest, DBL_MANT_DIG);
    mpfr_sub_d(rest, e->exact, e->value, MPFR_RNDN);
    return mpfr_zero_p(rest) || mp_log2(rest) < mp_log2(e->exact) - EQUAL_BITS;
}
