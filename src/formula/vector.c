/* Plane vectors whose parts are expressions or MPFR numbers. */
#include "expr.h"

ExprVec exprvec_number(ExprPool *pool, Vec2 value)
{
    return (ExprVec){expr_number(pool, value.x), expr_number(pool, value.y)};
}

ExprVec exprvec_variables(ExprPool *pool)
{
    return (ExprVec){expr_leaf(pool, OP_X), expr_leaf(pool, OP_Y)};
}

ExprVec exprvec_polar(ExprPool *pool, const Expr *angle)
{
    return (ExprVec){expr_unary(pool, OP_COS, angle), expr_unary(pool, OP_SIN, angle)};
}

ExprVec exprvec_add(ExprPool *pool, ExprVec a, ExprVec b)
{
    return (ExprVec){expr_add(pool, a.x, b.x), expr_add(pool, a.y, b.y)};
}

ExprVec exprvec_sub(ExprPool *pool, ExprVec a, ExprVec b)
{
    return (ExprVec){expr_sub(pool, a.x, b.x), expr_sub(pool, a.y, b.y)};
}

ExprVec exprvec_scale(ExprPool *pool, ExprVec a, const Expr *factor)
{
    return (ExprVec){expr_mul(pool, a.x, factor), expr_mul(pool, a.y, factor)};
}

ExprVec exprvec_left(ExprPool *pool, ExprVec a)
{
    return (ExprVec){expr_unary(pool, OP_NEG, a.y), a.x};
}

ExprVec exprvec_unit(ExprPool *pool, ExprVec a)
{
    if (a.x->op == OP_COS && a.y->op == OP_SIN && a.x->a == a.y->a)
        return a;
    const Expr *length = expr_unary(pool, OP_SQRT, exprvec_dot(pool, a, a));
    return (ExprVec){expr_div(pool, a.x, length), expr_div(pool, a.y, length)};
}

ExprVec exprvec_rotate(ExprPool *pool, ExprVec a, ExprVec turn)
{
    return exprvec_unrotate(pool, a, (ExprVec){turn.x, expr_unary(pool, OP_NEG, turn.y)});
}

ExprVec exprvec_unrotate(ExprPool *pool, ExprVec a, ExprVec turn)
{
    return (ExprVec){exprvec_dot(pool, turn, a), exprvec_cross(pool, turn, a)};
}

const Expr *exprvec_dot(ExprPool *pool, ExprVec a, ExprVec b)
{
    return expr_add(pool, expr_mul(pool, a.x, b.x), expr_mul(pool, a.y, b.y));
}

const Expr *exprvec_cross(ExprPool *pool, ExprVec a, ExprVec b)
{
    return expr_sub(pool, expr_mul(pool, a.x, b.y), expr_mul(pool, a.y, b.x));
}

Vec2 exprvec_value(ExprVec a)
{
    return vec2(expr_value(a.x), expr_value(a.y));
}

bool exprvec_is_zero(ExprVec a)
{
    return expr_sign(a.x) == 0 && expr_sign(a.y) == 0;
}

MpVec mpvec_new(mpfr_prec_t bits)
{
    MpVec a;
    mpfr_inits2(bits, a.x, a.y, (mpfr_ptr)NULL);
    return a;
}

MpVec mpvec_of(Vec2 value, mpfr_prec_t bits)
{
    MpVec a = mpvec_new(bits);
    mpvec_set_doubles(&a, value);
    return a;
}

void mpvec_free(MpVec *a)
{
    mpfr_clears(a->x, a->y, (mpfr_ptr)NULL);
}

void mpvec_clear_list(MpVec *const *list)
{
    for (; *list; list++)
        mpvec_free(*list);
}

void mpvec_reduce(MpVec *a, mpfr_prec_t bits)
{
    if (mpfr_get_prec(a->x) > bits)
        mpfr_prec_round(a->x, bits, MPFR_RNDN);
    if (mpfr_get_prec(a->y) > bits)
        mpfr_prec_round(a->y, bits, MPFR_RNDN);
}

void mpvec_set(MpVec *out, const MpVec *a)
{
    mpfr_set(out->x, a->x, MPFR_RNDN);
    mpfr_set(out->y, a->y, MPFR_RNDN);
}

void mpvec_set_doubles(MpVec *out, Vec2 a)
{
    mpfr_set_d(out->x, a.x, MPFR_RNDN);
    mpfr_set_d(out->y, a.y, MPFR_RNDN);
}

void mpvec_evaluate(MpVec *out, ExprVec constant)
{
    expr_evaluate(out->x, constant.x);
    expr_evaluate(out->y, constant.y);
}

void mpvec_init_constant(MpVec *a, ExprVec constant, mpfr_prec_t bits)
{
    mp_init_constant(a->x, constant.x, bits);
    mp_init_constant(a->y, constant.y, bits);
}

void mpvec_sub(MpVec *out, const MpVec *a, const MpVec *b)
{
    mpfr_sub(out->x, a->x, b->x, MPFR_RNDN);
    mpfr_sub(out->y, a->y, b->y, MPFR_RNDN);
}

void mpvec_along(MpVec *out, const MpVec *p, const MpVec *v, mpfr_srcptr t)
{
    mpfr_fma(out->x, v->x, t, p->x, MPFR_RNDN);
    mpfr_fma(out->y, v->y, t, p->y, MPFR_RNDN);
}

void mpvec_normalize(MpVec *a)
{
    mpfr_t length;
    mpfr_init2(length, mpfr_get_prec(a->x));
    mpfr_hypot(length, a->x, a->y, MPFR_RNDN);
    mpfr_div(a->x, a->x, length, MPFR_RNDN);
    mpfr_div(a->y, a->y, length, MPFR_RNDN);
    mpfr_clear(length);
}

void mpvec_dot(mpfr_ptr out, const MpVec *a, const MpVec *b)
{
    mpfr_fmma(out, a->x, b->x, a->y, b->y, MPFR_RNDN);
}

void mpvec_cross(mpfr_ptr out, const MpVec *a, const MpVec *b)
{
    mpfr_fmms(out, a->x, b->y, a->y, b->x, MPFR_RNDN);
}

Vec2 mpvec_value(const MpVec *a)
{
    return vec2(mpfr_get_d(a->x, MPFR_RNDN), mpfr_get_d(a->y, MPFR_RNDN));
}

/* a / 2^shift, where shift is at least log2 |a|. */
static double scaled_down(mpfr_srcptr a, double shift)
{
    enum { UNDERFLOW_EXPONENT = -2000 }; /* far enough that ldexp gives 0 */
    long exponent = 0;
    double fraction = mpfr_get_d_2exp(&exponent, a, MPFR_RNDN);
    return ldexp(fraction, (int)clamp((double)exponent - shift, UNDERFLOW_EXPONENT, 2));
}

Vec2 mpvec_direction(const MpVec *a)
{
    double shift = mpvec_log2(a);
    return vec2_unit(vec2(scaled_down(a->x, shift), scaled_down(a->y, shift)));
}
