/* Periodic orbits of the ellipse that pass between its foci.
 *
 * Let the ellipse have the semi-axes a > b and foci at c, and the hyperbola the semi-axes c k and
 * c k', with k^2 + k'^2 = 1. Each bounce then makes the share F(phi, k) / 2 K(k) of a swing to and
 * fro, where tan(phi) = b / (c k'). That grows from asin(b / a) / pi at k = 0 to 1/2 at k = 1. */
#include "elliptic.h"
#include "period.h"

/* The caustic is found to this many bits. At LARGEST_S, k' = 1 / cosh(s) squared is near the least
 * that EQUAL_BITS can carry with that accuracy. */
enum { ACCURATE_BITS = 128, GUARD_BITS = 32, LARGEST_S = 330 };

typedef struct {
    mpfr_t slope; /* b / c */
    mpfr_t s;
    Period period;
} Swing;

/* Whether a bounce makes more of a swing than the period asks for. */
static bool swings_too_far(const Swing *swing)
{
    /* phi is within e^-s of a right angle, so 1.5 s bits are lost. */
    const double bits_per_s = 1.5;
    mpfr_t cosh, phi, share;
    mpfr_inits2(ACCURATE_BITS + GUARD_BITS +
                    (mpfr_prec_t)(bits_per_s * mpfr_get_d(swing->s, MPFR_RNDN)),
                cosh, phi, share, (mpfr_ptr)NULL);
    mpfr_cosh(cosh, swing->s, MPFR_RNDN);
    mpfr_mul(phi, cosh, swing->slope, MPFR_RNDN);
    mpfr_atan(phi, phi, MPFR_RNDN);
    mpfr_ui_div(cosh, 1, cosh, MPFR_RNDN);
    elliptic_share(share, phi, cosh, ACCURATE_BITS + GUARD_BITS / 2);
    mpfr_mul_si(share, share, swing->period.bounces, MPFR_RNDN);
    bool too_far = mpfr_cmp_si(share, 2L * swing->period.turns) > 0;
    mpfr_clears(cosh, phi, share, (mpfr_ptr)NULL);
    return too_far;
}

/* The hyperbola's semi-axes, that towards the foci first. Empty if it is too thin. */
static ExprVec find_hyperbola(ExprPool *pool, ExprVec axes, Period period)
{
    enum { RANGE_LOG2 = 9 }; /* s is below 2^RANGE_LOG2, and is found a bit at a time */
    const Expr *focal =
        expr_unary(pool, OP_SQRT, exprvec_cross(pool, axes, (ExprVec){axes.y, axes.x}));
    Swing swing = {.period = period};
    mpfr_inits2(2L * ACCURATE_BITS, swing.slope, swing.s, (mpfr_ptr)NULL);
    expr_evaluate(swing.slope, expr_div(pool, axes.y, focal));
    mpfr_set_si_2exp(swing.s, 1, RANGE_LOG2 - 1, MPFR_RNDN);
    for (int bit = RANGE_LOG2 - 2; bit >= -ACCURATE_BITS; bit--)
        mpfr_add_d(swing.s, swing.s, ldexp(swings_too_far(&swing) ? -1 : 1, bit), MPFR_RNDN);
    ExprVec hyperbola = {0};
    if (mpfr_cmp_ui(swing.s, LARGEST_S) < 0) {
        mpfr_sech(swing.s, swing.s, MPFR_RNDN);
        const Expr *across = expr_mul(pool, focal, expr_mpfr(pool, swing.s));
        const Expr *square =
            exprvec_cross(pool, (ExprVec){focal, across}, (ExprVec){across, focal});
        hyperbola = (ExprVec){expr_unary(pool, OP_SQRT, square), across};
    }
    mpfr_clears(swing.slope, swing.s, (mpfr_ptr)NULL);
    return hyperbola;
}

/* Scaled so that the caustic is x^2 - y^2 = 1, the tangents from P run along
 * (P_y, P_x) +- P sqrt(1 - P_x^2 + P_y^2). Empty if P is beyond a branch. */
static ExprVec tangent_from(ExprPool *pool, ExprVec p, ExprVec hyperbola, bool other)
{
    /* A start on the caustic seems off it by the error of the caustic. */
    const double on_caustic = 0x1p-100;
    /* From the centre they are the asymptotes. */
    if (exprvec_is_zero(p))
        return (ExprVec){expr_times(pool, other ? 1 : -1, hyperbola.x),
                         expr_times(pool, -1, hyperbola.y)};
    ExprVec scaled = {expr_div(pool, p.x, hyperbola.x), expr_div(pool, p.y, hyperbola.y)};
    ExprVec swapped = {scaled.y, scaled.x};
    const Expr *room = expr_sub(pool, expr_number(pool, 1), exprvec_cross(pool, scaled, swapped));
    if (expr_value(room) < -on_caustic * greater(1, pow(expr_value(scaled.x), 2)))
        return (ExprVec){0};
    const Expr *root = expr_unary(pool, OP_SQRT, expr_unary(pool, OP_ABS, room));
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
    const Expr *angle = expr_div(pool, expr_times(pool, period.turns, expr_leaf(pool, OP_PI)),
                                 expr_number(pool, period.bounces));
    const Expr *most = expr_mul(pool, axes.x, expr_unary(pool, OP_SIN, angle));
    return expr_sign(expr_sub(pool, most, axes.y)) > 0;
}

/* Where the tangent at the hyperbola's vertex meets the wall. That orbit is symmetric about the
 * major axis, and of period 4 it is the bow tie. */
static ExprVec usual_start(ExprPool *pool, ExprVec axes, ExprVec hyperbola)
{
    const Expr *cosine = expr_div(pool, hyperbola.x, axes.x);
    const Expr *square = expr_sub(pool, expr_number(pool, 1), expr_mul(pool, cosine, cosine));
    return (ExprVec){hyperbola.x, expr_mul(pool, axes.y, expr_unary(pool, OP_SQRT, square))};
}

/* The same for an ellipse whose major axis is along x. */
static PeriodResult find_on_wide(PeriodFinder *finder, ExprVec axes, Period period, ExprVec *p,
                                 ExprVec *v)
{
    ExprPool *pool = finder->pool;
    if (!is_flat_enough(pool, axes, period))
        return PERIOD_TOO_ROUND;
    bool backwards = 2 * period.turns > period.bounces;
    if (!periods_equal(finder->period, period)) {
        Period forwards = period;
        forwards.turns = backwards ? period.bounces - period.turns : period.turns;
        finder->caustic = find_hyperbola(pool, axes, forwards);
    }
    finder->period = period;
    if (!finder->caustic.x)
        return PERIOD_TOO_NEAR_FOCI;
    *p = p->x ? *p : usual_start(pool, axes, finder->caustic);
    *v = tangent_from(pool, *p, finder->caustic, backwards);
    if (!v->x)
        return PERIOD_INSIDE_CAUSTIC;
    /* Of the two ways along that line, the one that leaves the wall. */
    ExprVec outwards = {expr_div(pool, p->x, expr_mul(pool, axes.x, axes.x)),
                        expr_div(pool, p->y, expr_mul(pool, axes.y, axes.y))};
    if (expr_sign(exprvec_dot(pool, *v, outwards)) > 0)
        *v = exprvec_scale(pool, *v, expr_number(pool, -1));
    return PERIOD_FOUND;
}

/* With two bounces the hyperbola has closed up into the minor axis. */
static PeriodResult find_minor_axis(PeriodFinder *finder, ExprVec axes, ExprVec *p, ExprVec *v)
{
    ExprPool *pool = finder->pool;
    *p = p->x ? *p : (ExprVec){expr_number(pool, 0), axes.y};
    *v = exprvec_number(pool, vec2(0, expr_sign(p->y) < 0 ? 1 : -1));
    return expr_sign(p->x) ? PERIOD_OFF_AXIS : PERIOD_FOUND;
}

static ExprVec swapped_if(bool swaps, ExprVec a)
{
    return swaps ? (ExprVec){a.y, a.x} : a;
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
    ExprVec way = {0};
    PeriodResult result = period.bounces == 2 ? find_minor_axis(finder, axes, &start, &way)
                                              : find_on_wide(finder, axes, period, &start, &way);
    *p = swapped_if(wider < 0, start);
    *v = swapped_if(wider < 0, way);
    return result;
}
