/* Finds the exact parameter and tangents at the corners of a parametric curve. */
#include "builder.h"

/* In radians: tangents that differ by less are one. */
static const double SAME_TANGENT = 1e-15;

ExprVec substitute_parameter(ExprPool *pool, ExprVec formula, const Expr *x)
{
    ExprVec at = {x, x};
    return (ExprVec){expr_substitute(pool, formula.x, at), expr_substitute(pool, formula.y, at)};
}

static ExprVec tangent_at(ExprPool *pool, const Parametric *curve, const Expr *x)
{
    return exprvec_unit(pool, substitute_parameter(pool, curve->velocity, x));
}

/* The one-sided limit of the unit tangent. The fine step is more accurate. The coarse one is for
 * where the velocity nearly vanishes, and rounding leaves no direction at the fine one. */
static ExprVec tangent_beside(ExprPool *pool, const Parametric *curve, const Expr *x, double side)
{
    const double fine_step = 0x1p-600;
    const double coarse_step = 0x1p-100;
    ExprVec tangent =
        tangent_at(pool, curve, expr_add(pool, x, expr_number(pool, side * fine_step)));
    if (!vec2_is_finite(exprvec_value(tangent)))
        tangent = tangent_at(pool, curve, expr_add(pool, x, expr_number(pool, side * coarse_step)));
    ExprVec there = tangent_at(pool, curve, x);
    return vec2_distance(exprvec_value(there), exprvec_value(tangent)) < SAME_TANGENT ? there
                                                                                      : tangent;
}

static Joint joint_at(ExprPool *pool, const Parametric *curve, const Expr *x)
{
    return (Joint){x, tangent_beside(pool, curve, x, -1), tangent_beside(pool, curve, x, 1)};
}

Joint joint_smooth(ExprPool *pool, const Parametric *curve, double x)
{
    const Expr *at = expr_number(pool, x);
    ExprVec tangent = tangent_at(pool, curve, at);
    return vec2_is_finite(exprvec_value(tangent)) ? (Joint){at, tangent, tangent}
                                                  : joint_at(pool, curve, at);
}

Joint joint_at_ends(ExprPool *pool, const Parametric *curve)
{
    const Expr *zero = expr_number(pool, 0);
    return (Joint){zero, tangent_beside(pool, curve, expr_number(pool, 1), -1),
                   tangent_beside(pool, curve, zero, 1)};
}

/* Bisects in MPFR for the parameter at which the tangent jumps by `change`. */
static const Expr *bisect(ExprPool *pool, const Parametric *curve, Interval range, Vec2 change)
{
    Tape *tape = tape_new((const Expr *[]){curve->velocity.x, curve->velocity.y}, 2);
    MpTape *mp = mptape_new(tape, EXACT_BITS);
    SCOPED(mpvec_free) MpVec ends = mpvec_of(vec2(range.low, range.high), EXACT_BITS);
    SCOPED(mpvec_free) MpVec middle = mpvec_of(vec2(0, 0), EXACT_BITS);
    SCOPED(mpvec_free) MpVec velocity = mpvec_new(EXACT_BITS);
    for (int round = 0; round < EXACT_BITS; round++) {
        mpfr_add(middle.x, ends.x, ends.y, MPFR_RNDN);
        mpfr_div_2ui(middle.x, middle.x, 1, MPFR_RNDN);
        mptape_run(mp, &middle, EXACT_BITS, 2);
        mpfr_set(velocity.x, mptape_output(mp, 0), MPFR_RNDN);
        mpfr_set(velocity.y, mptape_output(mp, 1), MPFR_RNDN);
        bool past = vec2_dot(mpvec_direction(&velocity), change) > 0;
        mpfr_set(past ? ends.y : ends.x, middle.x, MPFR_RNDN);
    }
    const Expr *x = expr_mpfr(pool, middle.x);
    mptape_free(mp);
    tape_free(tape);
    return x;
}

/* Most corners are at a parameter that is a simple fraction, and are then known exactly. The others
 * are found by bisection. */
Joint joint_at_corner(ExprPool *pool, const Parametric *curve, Interval range, Vec2 in, Vec2 out)
{
    enum { LARGEST_CORNER_DENOMINATOR = 4096 };
    const double rounding = 1e-15;
    range = (Interval){range.low - rounding, range.high + rounding};
    for (int denominator = 1; denominator <= LARGEST_CORNER_DENOMINATOR; denominator++) {
        double numerator = ceil(range.low * denominator);
        if (numerator > range.high * denominator)
            continue;
        Joint joint =
            joint_at(pool, curve,
                     expr_div(pool, expr_number(pool, numerator), expr_number(pool, denominator)));
        if (range.high - range.low < 4 * rounding ||
            vec2_distance(exprvec_value(joint.in), exprvec_value(joint.out)) > SAME_TANGENT)
            return joint;
        break;
    }
    return joint_at(pool, curve, bisect(pool, curve, range, vec2_sub(out, in)));
}
