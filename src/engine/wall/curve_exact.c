/* Hits on a part of a parametric curve in MPFR. A root found in doubles is refined by Newton's
 * method, safeguarded by bisection. */
#include "curve.h"

#include <float.h>

/* The last bits of a result, which rounding may have spoiled. */
enum { NOISE_BITS = 16 };

static void take_output(MpVec *out, const MpTape *tape, size_t first)
{
    mpfr_set(out->x, mptape_output(tape, first), MPFR_RNDN);
    mpfr_set(out->y, mptape_output(tape, first + 1), MPFR_RNDN);
}

/* Sets ray->a to f, the distance of the curve's point at x to the left of the ray, and ray->b to
 * f'. If `of_slope`, sets them to f' and f'' instead. */
static void evaluate(ExactRay *ray, MpTape *tape, const MpVec *x, mpfr_prec_t bits, bool of_slope)
{
    mptape_run(tape, x, bits, of_slope ? CURVE_OUTPUTS : WITH_VELOCITY);
    take_output(&ray->d, tape, of_slope ? CURVE_VX : CURVE_X);
    if (!of_slope)
        mpvec_sub(&ray->d, &ray->d, ray->p);
    mpvec_cross(ray->a, ray->v, &ray->d);
    take_output(&ray->d, tape, of_slope ? CURVE_AX : CURVE_VX);
    mpvec_cross(ray->b, ray->v, &ray->d);
}

/* Moves x->x to a root between bracket->x, where the function is negative, and bracket->y, and
 * leaves the tape there. The function is f if `sign_of_slope` is 0, and else that sign times f'.
 * Each step doubles the digits, so only the last ones need all the bits. */
static void solve(ExactRay *ray, MpTape *tape, MpVec *x, MpVec *bracket, int sign_of_slope)
{
    double known = DBL_MANT_DIG;
    double last_step = INFINITY;
    for (mpfr_prec_t round = 0; round < 2 * ray->bits; round++) {
        mpfr_prec_t bits = (mpfr_prec_t)lesser(2 * known + 4 * NOISE_BITS, (double)ray->bits);
        evaluate(ray, tape, x, bits, sign_of_slope != 0);
        bool negative = ((mpfr_sgn)(ray->a) < 0) != (sign_of_slope < 0);
        mpfr_div(ray->a, ray->a, ray->b, MPFR_RNDN);
        double step = mpfr_regular_p(ray->b) ? mp_log2(ray->a) : INFINITY;
        bool converged = step < (double)(NOISE_BITS - bits);
        if (converged && bits == ray->bits)
            return;
        if (!converged)
            mpfr_set(negative ? bracket->x : bracket->y, x->x, MPFR_RNDN);
        mpfr_sub(x->x, x->x, ray->a, MPFR_RNDN);
        bool within = mpfr_less_p(x->x, bracket->x) != mpfr_less_p(x->x, bracket->y);
        bool stalls = step > last_step - 1;
        /* Near a graze, rounding stops Newton's method short of the last bits. */
        if (stalls && bits == ray->bits && step < -(double)bits / 2)
            break;
        last_step = converged || stalls || !within ? INFINITY : step;
        known = greater(known, lesser(-2 * step, (double)bits));
        if (!converged && (!within || stalls)) {
            mpfr_add(x->x, bracket->x, bracket->y, MPFR_RNDN);
            mpfr_div_2ui(x->x, x->x, 1, MPFR_RNDN);
            mpfr_sub(ray->a, bracket->x, bracket->y, MPFR_RNDN);
            if (mp_log2(ray->a) < (double)(NOISE_BITS - ray->bits))
                break;
        }
    }
    evaluate(ray, tape, x, ray->bits, false);
}

/* Sets x to one end of the rise, and returns the side of the ray that the curve is on there. */
static int side_at(ExactRay *ray, const Wall *wall, const ExactWall *numbers, const Rise *rise,
                   int end, MpVec *x)
{
    /* In table sizes: doubles place a point at which the ray is tangent well enough for this. */
    const double plain = 1e-12;
    if (rise->is_end[end]) {
        mpfr_set(x->x, end ? numbers->range.y : numbers->range.x, MPFR_RNDN);
        mpvec_sub(&ray->d, &numbers->ends[end], ray->p);
        mpvec_cross(ray->a, ray->v, &ray->d);
    } else {
        mpfr_set_d(x->x, rise->x[end], MPFR_RNDN);
        mpfr_set_d(ray->a, rise->f[end], MPFR_RNDN);
    }
    if (!rise->is_end[end] && fabs(rise->f[end]) < plain * wall->reach) {
        SCOPED(mpvec_free) MpVec bracket = mpvec_new(ray->bits);
        mpvec_set(&bracket, &numbers->range);
        solve(ray, numbers->curve, x, &bracket,
              (wall->curve.to > wall->curve.from) == (end == 0) ? 1 : -1);
        evaluate(ray, numbers->curve, x, ray->bits, false);
    }
    return mp_log2(ray->a) < ray->zero_log2 ? 0 : (mpfr_sgn)(ray->a);
}

/* The tape is left at the root, unless that is an end. */
static bool exact_root(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool on_it, mpfr_ptr t)
{
    (void)on_it;
    Vec2 p = mpvec_value(ray->p);
    Vec2 v = mpvec_value(ray->v);
    Rise rise;
    if (!curve_rise(wall, p, v, &rise))
        return false;
    if (!numbers->curve)
        numbers->curve = mptape_new(wall->curve.whole->tape, ray->bits);
    SCOPED(mpvec_free) MpVec x = mpvec_of(vec2(0, 0), ray->bits);
    SCOPED(mpvec_free) MpVec bracket = mpvec_new(ray->bits);
    int sides[2];
    bool found = true;
    for (int end = 0; end < 2; end++) {
        sides[end] = side_at(ray, wall, numbers, &rise, end, &x);
        mpfr_set(end ? bracket.y : bracket.x, x.x, MPFR_RNDN);
        /* A ray that only grazes the curve goes straight on. */
        ray->tie |= !sides[end];
        found &= sides[end] ? sides[end] == (end == 0 ? -1 : 1) : rise.is_end[end];
    }
    if (found && sides[0] && sides[1]) {
        double guess = curve_root(wall, p, v, &rise, &(Vec2){0, 0});
        mpfr_set_d(x.x, guess, MPFR_RNDN);
        if (mpfr_less_p(x.x, bracket.x) == mpfr_less_p(x.x, bracket.y))
            mpfr_set(x.x, fabs(guess - rise.x[0]) < fabs(guess - rise.x[1]) ? bracket.x : bracket.y,
                     MPFR_RNDN);
        solve(ray, numbers->curve, &x, &bracket, 0);
        take_output(&ray->d, numbers->curve, CURVE_X);
    } else if (found) {
        int end = sides[0] == 0 ? 0 : 1;
        mpvec_cross(ray->a, ray->v, &numbers->tangents[end]);
        found = mp_log2(ray->a) > -ray->good_bits / 2;
        mpvec_set(&ray->d, &numbers->ends[end]);
    }
    mpvec_sub(&ray->d, &ray->d, ray->p);
    mpvec_dot(t, ray->v, &ray->d);
    mpvec_dot(ray->a, ray->v, ray->v);
    mpfr_div(t, t, ray->a, MPFR_RNDN);
    return found;
}

static void exact_normal(ExactRay *ray, const Wall *wall, const ExactWall *numbers, const MpVec *q,
                         MpVec *normal)
{
    long direction = wall->curve.to > wall->curve.from ? 1 : -1;
    int end = nearer_end(wall, mpvec_value(q));
    mpvec_sub(&ray->d, q, &numbers->ends[end]);
    if (mpvec_log2(&ray->d) < ray->zero_log2 + 2 || !numbers->curve) {
        mpvec_set(&ray->d, &numbers->tangents[end]);
        direction = 1;
    } else {
        take_output(&ray->d, numbers->curve, CURVE_VX);
    }
    mpfr_mul_si(normal->x, ray->d.y, direction, MPFR_RNDN);
    mpfr_mul_si(normal->y, ray->d.x, -direction, MPFR_RNDN);
}

const ExactKind EXACT_CURVE = {exact_root, exact_normal, NULL};

ExprVec formulas_at_parameter(ExprPool *pool, ExprVec formulas, const Expr *x)
{
    return (ExprVec){expr_substitute(pool, formulas.x, (ExprVec){x, x}),
                     expr_substitute(pool, formulas.y, (ExprVec){x, x})};
}

const Expr *curve_formula(ExprPool *pool, const Wall *wall, ExprVec p)
{
    /* For a point of the curve, so many Gauss-Newton steps refine the foot from a double to more
     * than EXACT_BITS. */
    enum { ROUNDS = 5 };
    if (!expr_is_constant(p.x) || !expr_is_constant(p.y))
        return NULL;
    const CurvePart *part = &wall->curve;
    CurvePoint foot;
    double guess = curve_foot(wall, exprvec_value(p), &foot);
    for (int end = 0; end < 2; end++) {
        ExprVec offset = exprvec_sub(pool, p, wall->formulas.ends[end]);
        if (vec2_length(exprvec_value(offset)) <= ROUNDING * wall->reach &&
            (wall->ends[end].order != ORDER_SMOOTH || exprvec_is_zero(offset)))
            return exprvec_cross(pool, offset, wall->formulas.tangents[end]);
    }
    const Expr *x = expr_number(pool, guess);
    for (int round = 0;; round++) {
        ExprVec offset = exprvec_sub(pool, p, formulas_at_parameter(pool, part->whole->point, x));
        ExprVec velocity = formulas_at_parameter(pool, part->whole->velocity, x);
        if (round == ROUNDS)
            return expr_times(pool, part->to > part->from ? 1 : -1,
                              exprvec_cross(pool, offset, velocity));
        MPFR_DECL_INIT(next, EXACT_BITS);
        expr_evaluate(next, expr_add(pool, x,
                                     expr_div(pool, exprvec_dot(pool, offset, velocity),
                                              exprvec_dot(pool, velocity, velocity))));
        x = expr_mpfr(pool, next);
    }
}
