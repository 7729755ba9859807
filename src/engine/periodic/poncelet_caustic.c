/* Finds the caustic of an ellipse whose orbits have a given rotation number K / N.
 *
 * Let the ellipse have the semi-axes a > b and its foci at c. The confocal caustic has the
 * semi-axes a' and b', and a'^2 = c^2 +- b'^2. Its rotation number is F(phi, k) / 2 K(k), a ratio
 * of elliptic integrals of the first kind, where k^2 = 1 - k'^2 and, in terms of one unknown s > 0:
 *
 *     ellipse:    b' = b / cosh(s),   k' = b' / a',   tan(phi) = sinh(s)
 *     hyperbola:  b' = c / cosh(s),   k' = b' / c,    tan(phi) = b / b'
 *
 * The rotation number rises with s towards 1/2: from 0 for an ellipse, and from asin(b / a) / pi
 * for a hyperbola, where it counts oscillations between the two branches. */
#include "period.h"
#include "root.h"

/* The caustic is found to CAUSTIC_BITS. At s = LARGEST_S, b'^2 is near the smallest value that
 * arithmetic with EQUAL_BITS can resolve to that accuracy. */
enum { CAUSTIC_BITS = 128, LARGEST_S = 330 };
/* The elliptic integrals are accurate to this many extra bits, and are computed with twice as many
 * extra bits. */
enum { INTEGRAL_GUARD_BITS = 24 };

/* F(amplitude, k) / K(k) to `accurate_bits`, where k^2 = 1 - complement^2, by the
 * arithmetic-geometric mean. The working precision is that of `out`. */
static void elliptic_ratio(mpfr_ptr out, mpfr_srcptr amplitude, mpfr_srcptr complement,
                           int accurate_bits)
{
    mpfr_t a, b, phi, sine, cosine, top, bottom;
    mpfr_inits2(mpfr_get_prec(out), a, b, phi, sine, cosine, top, bottom, (mpfr_ptr)NULL);
    mpfr_set_ui(a, 1, MPFR_RNDN);
    mpfr_set(b, complement, MPFR_RNDN);
    mpfr_set(phi, amplitude, MPFR_RNDN);
    long steps = 0;
    for (;; steps++) {
        mpfr_sub(top, a, b, MPFR_RNDN);
        if (!(mp_log2(top) >= mp_log2(a) - accurate_bits))
            break;
        /* Landen's transformation: tan(next phi - phi) = (b / a) tan(phi). */
        mpfr_sin_cos(sine, cosine, phi, MPFR_RNDN);
        mpfr_sub(top, b, a, MPFR_RNDN);
        mpfr_mul(top, top, sine, MPFR_RNDN);
        mpfr_mul(top, top, cosine, MPFR_RNDN);
        mpfr_sqr(sine, sine, MPFR_RNDN);
        mpfr_sqr(cosine, cosine, MPFR_RNDN);
        mpfr_fmma(bottom, a, cosine, b, sine, MPFR_RNDN);
        mpfr_atan2(top, top, bottom, MPFR_RNDN);
        mpfr_mul_2ui(phi, phi, 1, MPFR_RNDN);
        mpfr_add(phi, phi, top, MPFR_RNDN);
        mpfr_mul(top, a, b, MPFR_RNDN);
        mpfr_add(a, a, b, MPFR_RNDN);
        mpfr_div_2ui(a, a, 1, MPFR_RNDN);
        mpfr_sqrt(b, top, MPFR_RNDN);
    }
    mpfr_const_pi(top, MPFR_RNDN);
    mpfr_div(out, phi, top, MPFR_RNDN);
    mpfr_mul_2si(out, out, 1 - steps, MPFR_RNDN);
    mpfr_clears(a, b, phi, sine, cosine, top, bottom, (mpfr_ptr)NULL);
}

typedef struct {
    Period period; /* with K / N below 1/2 */
    mpfr_ptr s, b_over_c;
} CausticEquation;

/* Compares r / (1/2 - r), for the rotation number r at s, with the same for K / N. Unlike r itself,
 * that is nearly linear in s where s is large. */
static bool rotation_error(void *context, mpfr_ptr error)
{
    /* phi is within e^-s of a right angle, so 1.5 s bits are lost. */
    const double bits_per_s = 1.5;
    const CausticEquation *equation = context;
    Period period = equation->period;
    double s = mpfr_get_d(equation->s, MPFR_RNDN);
    if (s > 2 * LARGEST_S)
        return false;
    mpfr_t phi, complement, ratio;
    mpfr_inits2(CAUSTIC_BITS + 2 * INTEGRAL_GUARD_BITS + (mpfr_prec_t)(bits_per_s * s), phi,
                complement, ratio, (mpfr_ptr)NULL);
    mpfr_cosh(complement, equation->s, MPFR_RNDN);
    if (period.is_hyperbolic) {
        mpfr_mul(phi, complement, equation->b_over_c, MPFR_RNDN);
        mpfr_ui_div(complement, 1, complement, MPFR_RNDN);
    } else {
        mpfr_sinh(phi, equation->s, MPFR_RNDN);
        mpfr_hypot(complement, complement, equation->b_over_c, MPFR_RNDN);
        mpfr_div(complement, equation->b_over_c, complement, MPFR_RNDN);
    }
    mpfr_atan(phi, phi, MPFR_RNDN);
    elliptic_ratio(ratio, phi, complement, CAUSTIC_BITS + INTEGRAL_GUARD_BITS);
    /* The ratio is 2 r, so the error is (N ratio - 2 K) / (1 - ratio), up to a constant factor. */
    mpfr_mul_si(error, ratio, period.bounces, MPFR_RNDN);
    mpfr_sub_si(error, error, 2L * period.turns, MPFR_RNDN);
    mpfr_ui_sub(ratio, 1, ratio, MPFR_RNDN);
    mpfr_div(error, error, ratio, MPFR_RNDN);
    mpfr_clears(phi, complement, ratio, (mpfr_ptr)NULL);
    return true;
}

/* 1 / cosh(s) at the root, or NULL if s is too large. */
static const Expr *solve_for_sech(ExprPool *pool, const Expr *b_over_c, Period period)
{
    /* The search goes up from just above s = 0, where a hyperbola would degenerate into a line. */
    enum { FIRST_S_LOG2 = -80, LONGEST_STEP = 64, MOST_EVALUATIONS = 400 };
    MPFR_DECL_INIT(s, 2L * CAUSTIC_BITS);
    MPFR_DECL_INIT(shape, 2L * CAUSTIC_BITS);
    mpfr_set_si_2exp(s, 1, FIRST_S_LOG2, MPFR_RNDN);
    expr_evaluate(shape, b_over_c);
    RootSearch search = {.evaluate = rotation_error,
                         .context = &(CausticEquation){period, s, shape},
                         .x = s,
                         .longest_step = LONGEST_STEP,
                         .value_log2 = -CAUSTIC_BITS,
                         .width_log2 = -CAUSTIC_BITS,
                         .most_evaluations = MOST_EVALUATIONS};
    if (!root_find(&search) || mpfr_cmp_ui(s, LARGEST_S) >= 0)
        return NULL;
    mpfr_sech(s, s, MPFR_RNDN);
    return expr_mpfr(pool, s);
}

static ExprVec find_caustic(ExprPool *pool, ExprVec axes, Period period)
{
    const Expr *excess = exprvec_cross(pool, axes, swapped_if(true, axes)); /* x^2 - y^2 */
    if (expr_sign(excess) == 0)
        return exprvec_scale(pool, axes, expr_unary(pool, OP_COS, period_angle(pool, period)));
    bool is_tall = expr_sign(excess) < 0;
    const Expr *b = is_tall ? axes.x : axes.y;
    const Expr *c_squared = expr_unary(pool, OP_ABS, excess);
    const Expr *c = expr_unary(pool, OP_SQRT, c_squared);
    const Expr *sech = solve_for_sech(pool, expr_div(pool, b, c), period);
    if (!sech)
        return (ExprVec){0};
    const Expr *minor = expr_mul(pool, period.is_hyperbolic ? c : b, sech);
    const Expr *major_squared = expr_binary(pool, period.is_hyperbolic ? OP_SUB : OP_ADD, c_squared,
                                            expr_mul(pool, minor, minor));
    return swapped_if(is_tall, (ExprVec){expr_unary(pool, OP_SQRT, major_squared), minor});
}

bool poncelet_caustic(PeriodFinder *finder, ExprVec axes, Period period)
{
    if (runs_in_reverse(period))
        period.turns = period.bounces - period.turns;
    Period known = finder->period;
    if (known.bounces != period.bounces || known.turns != period.turns ||
        known.is_hyperbolic != period.is_hyperbolic)
        finder->caustic = find_caustic(finder->pool, axes, period);
    finder->period = period;
    return finder->caustic.x != NULL;
}
