/* Periodic orbits of the ellipse. By Poncelet's theorem, whether an orbit closes depends only on
 * its caustic, so the search is for one number.
 *
 * Let b be the shorter semi-axis, and give the caustic the semi-axes b' = b / cosh(s) and a'. Each
 * bounce then goes round by the share F(phi, k) / 2 K(k) of a turn, where tan(phi) = sinh(s) and
 * k^2 = 1 - (b' / a')^2. */
#include "elliptic.h"
#include "period.h"

/* The caustic is found to this many bits. At LARGEST_S, b' squared is near the least that
 * EQUAL_BITS can carry with that accuracy. */
enum { ACCURATE_BITS = 128, LARGEST_S = 330 };
/* Each step of the work is done with this many bits more than the step that uses it. */
enum { GUARD_BITS = 8 };

typedef struct {
    mpfr_t minor, focal_squared;
    mpfr_t a, b, phi;
} PonceletRegisters;

/* With r the share of a turn, r / (1/2 - r): nearly proportional to s, which suits the secant. */
static void stretched_rotation(mpfr_ptr out, PonceletRegisters *w, mpfr_srcptr s, int accurate_bits)
{
    /* phi is within e^-s of a right angle, so 1.5 s bits are lost. */
    const double bits_per_s = 1.5;
    mpfr_prec_t bits =
        accurate_bits + 3 * GUARD_BITS + (mpfr_prec_t)(bits_per_s * mpfr_get_d(s, MPFR_RNDN));
    mpfr_ptr numbers[] = {w->a, w->b, w->phi};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        mpfr_set_prec(numbers[i], bits);
    mpfr_sinh_cosh(w->phi, w->b, s, MPFR_RNDN);
    mpfr_atan(w->phi, w->phi, MPFR_RNDN);
    mpfr_div(w->b, w->minor, w->b, MPFR_RNDN);
    mpfr_fma(w->a, w->b, w->b, w->focal_squared, MPFR_RNDN);
    mpfr_sqrt(w->a, w->a, MPFR_RNDN);
    mpfr_div(w->b, w->b, w->a, MPFR_RNDN);
    elliptic_share(w->a, w->phi, w->b, accurate_bits + GUARD_BITS);
    mpfr_ui_sub(w->b, 1, w->a, MPFR_RNDN);
    mpfr_div(out, w->a, w->b, MPFR_RNDN);
}

/* The secant method from s = 0, where the ball creeps along the wall. */
static bool solve_for_s(mpfr_ptr s, PonceletRegisters *w, int bounces, int turns)
{
    /* The first guess is at most FIRST_S, since a smaller s costs fewer bits. The error left is
     * about the last step to the power 1.6, so that step needs only this share of the bits. */
    enum { FIRST_S = 4, MOST_ROUNDS = 60 };
    const double last_step_share = 0.7;
    mpfr_t target, miss;
    mpfr_t last_miss, step;
    mpfr_inits2(mpfr_get_prec(s), target, miss, last_miss, step, (mpfr_ptr)NULL);
    mpfr_set_si(target, 2L * turns, MPFR_RNDN);
    mpfr_div_si(target, target, bounces - 2L * turns, MPFR_RNDN);
    mpfr_neg(last_miss, target, MPFR_RNDN);
    mpfr_set_d(s, lesser(mpfr_get_d(target, MPFR_RNDN), FIRST_S), MPFR_RNDN);
    mpfr_set(step, s, MPFR_RNDN);
    bool solved = false;
    for (int round = 0; round < MOST_ROUNDS && !solved && mpfr_cmp_ui(s, 2L * LARGEST_S) < 0;
         round++) {
        stretched_rotation(miss, w, s, ACCURATE_BITS + 2 * GUARD_BITS);
        mpfr_sub(miss, miss, target, MPFR_RNDN);
        mpfr_sub(last_miss, last_miss, miss, MPFR_RNDN);
        mpfr_div(last_miss, miss, last_miss, MPFR_RNDN);
        mpfr_mul(step, step, last_miss, MPFR_RNDN);
        if (!(mpfr_get_d(step, MPFR_RNDN) > -mpfr_get_d(s, MPFR_RNDN)))
            mpfr_div_si(step, s, -2, MPFR_RNDN);
        mpfr_add(s, s, step, MPFR_RNDN);
        mpfr_set(last_miss, miss, MPFR_RNDN);
        solved = mp_log2(step) < mp_log2(s) - last_step_share * ACCURATE_BITS;
    }
    mpfr_clears(target, miss, last_miss, step, (mpfr_ptr)NULL);
    return solved && mpfr_cmp_ui(s, LARGEST_S) < 0;
}

/* Empty if it is too thin. */
static ExprVec find_caustic(ExprPool *pool, ExprVec axes, int bounces, int turns)
{
    const Expr *excess = exprvec_cross(pool, axes, (ExprVec){axes.y, axes.x});
    if (expr_sign(excess) == 0) {
        const Expr *angle = expr_div(pool, expr_times(pool, turns, expr_leaf(pool, OP_PI)),
                                     expr_number(pool, bounces));
        return exprvec_scale(pool, axes, expr_unary(pool, OP_COS, angle));
    }
    bool wide = expr_sign(excess) > 0;
    const Expr *minor = wide ? axes.y : axes.x;
    const Expr *focal_squared = expr_unary(pool, OP_ABS, excess);
    PonceletRegisters w;
    mpfr_t s;
    mpfr_inits2(2L * ACCURATE_BITS, s, w.minor, w.focal_squared, w.a, w.b, w.phi, (mpfr_ptr)NULL);
    expr_evaluate(w.minor, minor);
    expr_evaluate(w.focal_squared, focal_squared);
    ExprVec caustic = {0};
    if (solve_for_s(s, &w, bounces, turns)) {
        mpfr_sech(s, s, MPFR_RNDN);
        const Expr *b = expr_mul(pool, minor, expr_mpfr(pool, s));
        const Expr *a =
            expr_unary(pool, OP_SQRT, expr_add(pool, focal_squared, expr_mul(pool, b, b)));
        caustic = wide ? (ExprVec){a, b} : (ExprVec){b, a};
    }
    mpfr_clears(s, w.minor, w.focal_squared, w.a, w.b, w.phi, (mpfr_ptr)NULL);
    return caustic;
}

/* With two bounces the ball runs along a diameter of a circle, or an axis of an ellipse: the
 * one nearer to the start, or else the longer. Returns its direction. */
static ExprVec choose_axis(ExprPool *pool, ExprVec axes, ExprVec *p, bool *keeps_start)
{
    int wider = expr_sign(expr_sub(pool, axes.x, axes.y));
    if (*keeps_start && !exprvec_is_zero(*p) && (!wider || !expr_sign(p->x) || !expr_sign(p->y)))
        return exprvec_scale(pool, *p, expr_number(pool, -1));
    Vec2 hint = *keeps_start ? exprvec_value(*p) : vec2(0, 0);
    bool level = fabs(hint.x) == fabs(hint.y) ? wider >= 0 : fabs(hint.x) > fabs(hint.y);
    Vec2 along = level ? vec2(1, 0) : vec2(0, 1);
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
    /* A start on the caustic seems off it by the error of the caustic. */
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
        bool clockwise = 2 * period.turns > period.bounces;
        if (!periods_equal(finder->period, period))
            finder->caustic =
                find_caustic(pool, axes, period.bounces,
                             clockwise ? period.bounces - period.turns : period.turns);
        finder->period = period;
        if (!finder->caustic.x)
            return PERIOD_TOO_NEAR_FOCI;
        v = tangent_from(pool, p, finder->caustic, clockwise);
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
