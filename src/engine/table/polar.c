/* Builds a wall from a radius r(theta). */
#include "builder.h"

/* What is known of a polar radius over 0 <= theta <= 2 pi. */
typedef struct {
    const Tape *tape;
    double most;
    double bound;       /* it is nowhere below this */
    double bad, bad_at; /* a value that is negative or undefined, else 0 */
    int evaluations_left;
} RadiusSurvey;

/* Subdivides the range until interval arithmetic bounds the radius away from 0, or the budget is
 * spent. */
static void survey_radius(RadiusSurvey *survey, double from, double to, int depth)
{
    enum { LEAST_DEPTH = 8, MOST_DEPTH = 40 };
    const double rounding = 1e-13; /* of the largest radius */
    double theta = (from + to) / 2;
    double r;
    Interval range;
    tape_doubles(survey->tape, vec2(theta, 0), &r, 1);
    tape_intervals(survey->tape, (Box){{from, 0}, {to, 0}}, &range, 1);
    survey->most = greater(r, survey->most);
    if (survey->bad == 0 && (!isfinite(r) || r < -rounding * survey->most)) {
        survey->bad = r;
        survey->bad_at = theta;
    }
    bool is_bounded = depth >= LEAST_DEPTH && range.low >= r / 2;
    if (is_bounded || depth == MOST_DEPTH || survey->bad != 0 ||
        (depth >= LEAST_DEPTH && survey->evaluations_left-- < 0)) {
        survey->bound = lesser(survey->bound, is_bounded ? range.low : 0);
        return;
    }
    survey_radius(survey, from, theta, depth + 1);
    survey_radius(survey, theta, to, depth + 1);
}

static bool radius_is_valid(const Builder *builder, const Expr *radius, const RadiusSurvey *survey)
{
    ExprPool *pool = builder->pool;
    const Expr *zero = expr_number(pool, 0);
    const Expr *first = expr_substitute(pool, radius, (ExprVec){zero, zero});
    const Expr *last =
        expr_substitute(pool, radius, (ExprVec){expr_times(pool, 2, expr_leaf(pool, OP_PI)), zero});
    Span place = builder->spec->places[0];
    if (survey->bad < 0 && isfinite(survey->bad))
        return REFUSE(builder, place,
                      "the radius is negative at theta = %.4g; add a constant, or take abs()",
                      survey->bad_at);
    if (survey->bad != 0 || isnan(expr_value(first) + expr_value(last)))
        return REFUSE(builder, place,
                      "the radius is undefined at theta = %.4g; it needs a value from 0 to 2pi",
                      survey->bad_at);
    if (expr_sign(expr_sub(pool, first, last)) != 0)
        return REFUSE(builder, place,
                      "the curve does not close: r is %.6g at theta = 0 but %.6g at 2pi; use "
                      "whole multiples of theta, as in cos(3*theta)",
                      expr_value(first), expr_value(last));
    if (survey->most < SMALLEST_LENGTH || survey->most > LARGEST_LENGTH)
        return REFUSE(builder, place, "the radius must be positive, from %g to %g", SMALLEST_LENGTH,
                      LARGEST_LENGTH);
    return true;
}

/* Its outline is the curve r(theta) (cos theta, sin theta), and its H is |p| - r(theta). */
bool build_polar(Builder *builder, const Expr *radius)
{
    enum { MOST_EVALUATIONS = 20000 };
    ExprPool *pool = builder->pool;
    if (!builder_allows_formula(builder, radius))
        return false;
    Tape *tape = tape_new(&radius, 1);
    RadiusSurvey survey = {.tape = tape, .bound = INFINITY, .evaluations_left = MOST_EVALUATIONS};
    survey_radius(&survey, 0, 2 * PI, 0);
    tape_free(tape);
    if (!radius_is_valid(builder, radius, &survey))
        return false;
    ExprVec xy = exprvec_variables(pool);
    const Expr *distance = expr_unary(pool, OP_SQRT, exprvec_dot(pool, xy, xy));
    ExprVec theta = {expr_binary(pool, OP_ANGLE, xy.y, xy.x), xy.y};
    const Expr *formula = expr_sub(pool, distance, expr_substitute(pool, radius, theta));
    /* Where the wall comes to the origin, H must come to 0 there from every side. */
    if (survey.bound == 0)
        formula = expr_mul(pool, distance, formula);
    theta.x = full_turn(pool);
    ExprVec point =
        exprvec_scale(pool, exprvec_polar(pool, theta.x), expr_substitute(pool, radius, theta));
    return build_star_shaped(builder, formula, point, survey.most);
}

const Expr *full_turn(ExprPool *pool)
{
    return expr_mul(pool, expr_times(pool, 2, expr_leaf(pool, OP_PI)), expr_leaf(pool, OP_X));
}
