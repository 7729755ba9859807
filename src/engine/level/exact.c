/* H in MPFR: at a point, and along a line. */
#include "billiards/engine/level.h"

#include <float.h>
#include <stdlib.h>

/* The last bits of a result, which rounding may have spoiled. */
enum { NOISE_BITS = 16 };

ExactLevel *exact_level_new(const Level *level, double size, mpfr_prec_t bits)
{
    ExactLevel *exact = allocate(1, sizeof *exact);
    *exact =
        (ExactLevel){.level = level, .size = size, .size_log2 = ceil(log2(size)), .bits = bits};
    exact->zero_log2 = exact->size_log2 + (double)(NOISE_BITS - bits);
    exact->tape = mptape_new(level->tape, bits);
    exact->at = mpvec_new(bits);
    mpfr_inits2(bits, exact->slope, exact->step, (mpfr_ptr)NULL);
    return exact;
}

void exact_level_free(ExactLevel *exact)
{
    if (!exact)
        return;
    mptape_free(exact->tape);
    mpvec_clear(&exact->at);
    mpfr_clears(exact->slope, exact->step, (mpfr_ptr)NULL);
    free(exact);
}

static mpfr_srcptr output(const ExactLevel *exact, size_t index)
{
    return mptape_output(exact->tape, index);
}

void exact_level_gradient(const ExactLevel *exact, MpVec *out)
{
    mpfr_set(out->x, output(exact, LEVEL_HX), MPFR_RNDN);
    mpfr_set(out->y, output(exact, LEVEL_HY), MPFR_RNDN);
}

static void set_bits(ExactLevel *exact, mpfr_prec_t bits)
{
    mpfr_ptr scratch[] = {exact->at.x, exact->at.y, exact->slope, exact->step};
    for (size_t i = 0; i < COUNT_OF(scratch); i++)
        mpfr_set_prec(scratch[i], bits);
}

static double gradient_log2(const ExactLevel *exact)
{
    double steepest = greater(mp_log2(output(exact, LEVEL_HX)), mp_log2(output(exact, LEVEL_HY)));
    return isfinite(steepest) ? steepest : -INFINITY;
}

/* An interval of doubles shows how large the terms of H are, so its rounding at any precision. */
static Place place_of_last_point(const ExactLevel *exact)
{
    mpfr_srcptr h = output(exact, LEVEL_H);
    if (mpfr_nan_p(h))
        return PLACE_OUTSIDE;
    Interval in_doubles = level_enclose_point(exact->level, mpvec_value(&exact->at));
    double rounding = in_doubles.high - in_doubles.low;
    double noise_log2 = isfinite(rounding)
                            ? log2(rounding) + (double)(DBL_MANT_DIG + NOISE_BITS - exact->bits)
                            : -INFINITY;
    if (mp_log2(h) <= greater(noise_log2, gradient_log2(exact) + exact->zero_log2))
        return PLACE_ON_ZERO;
    return (mpfr_sgn)(h) > 0 ? PLACE_OUTSIDE : PLACE_INSIDE;
}

double exact_level_value(ExactLevel *exact, Vec2 p, Vec2 *gradient)
{
    set_bits(exact, exact->bits);
    mpvec_set_doubles(&exact->at, p);
    mptape_run(exact->tape, &exact->at, exact->bits, WITH_GRADIENT);
    if (gradient)
        *gradient = vec2(mpfr_get_d(output(exact, LEVEL_HX), MPFR_RNDN),
                         mpfr_get_d(output(exact, LEVEL_HY), MPFR_RNDN));
    bool is_zero = place_of_last_point(exact) == PLACE_ON_ZERO;
    return is_zero ? 0 : mpfr_get_d(output(exact, LEVEL_H), MPFR_RNDN);
}

/* For a line that runs along a kink, such as that of sqrt(y^2), on which H has no gradient. */
static void set_slope_by_difference(const LevelLine *line, mpfr_srcptr t, mpfr_prec_t bits)
{
    ExactLevel *exact = line->exact;
    long step_log2 = (long)exact->size_log2 - bits / 4;
    mpfr_set_si_2exp(exact->step, 1, step_log2, MPFR_RNDN);
    mpfr_add(exact->step, exact->step, t, MPFR_RNDN);
    mpvec_along(&exact->at, line->p, line->v, exact->step);
    mptape_run(exact->tape, &exact->at, bits, WITH_VALUE);
    mpfr_set(exact->slope, output(exact, LEVEL_H), MPFR_RNDN);
    mpvec_along(&exact->at, line->p, line->v, t);
    mptape_run(exact->tape, &exact->at, bits, WITH_GRADIENT);
    mpfr_sub(exact->slope, exact->slope, output(exact, LEVEL_H), MPFR_RNDN);
    mpfr_mul_2si(exact->slope, exact->slope, -step_log2, MPFR_RNDN);
}

mpfr_srcptr line_evaluate(const LevelLine *line, mpfr_srcptr t, mpfr_prec_t bits)
{
    ExactLevel *exact = line->exact;
    set_bits(exact, bits);
    mpvec_along(&exact->at, line->p, line->v, t);
    mptape_run(exact->tape, &exact->at, bits, WITH_GRADIENT);
    mpfr_mul(exact->slope, output(exact, LEVEL_HX), line->v->x, MPFR_RNDN);
    mpfr_mul(exact->step, output(exact, LEVEL_HY), line->v->y, MPFR_RNDN);
    mpfr_add(exact->slope, exact->slope, exact->step, MPFR_RNDN);
    if (!mpfr_number_p(exact->slope))
        set_slope_by_difference(line, t, bits);
    return output(exact, LEVEL_H);
}

Sighting line_look(const LevelLine *line, mpfr_srcptr t)
{
    const ExactLevel *exact = line->exact;
    mpfr_srcptr f = line_evaluate(line, t, exact->bits);
    Sighting look = {place_of_last_point(exact), false, mp_log2(f), mp_log2(exact->slope)};
    double level_log2 = gradient_log2(exact) + exact->zero_log2 - exact->size_log2;
    look.rising =
        !mpfr_nan_p(exact->slope) && (mpfr_sgn)(exact->slope) > 0 && look.slope_log2 > level_log2;
    return look;
}

static void set_midway(mpfr_ptr out, mpfr_srcptr a, mpfr_srcptr b)
{
    mpfr_add(out, a, b, MPFR_RNDN);
    mpfr_div_2ui(out, out, 1, MPFR_RNDN);
}

/* Two ends of a stretch that is being narrowed. */
typedef struct {
    mpfr_t low, high, width;
} Bracket;

static void bracket_init(Bracket *bracket, mpfr_srcptr low, mpfr_srcptr high, mpfr_prec_t bits)
{
    mpfr_inits2(bits, bracket->low, bracket->high, bracket->width, (mpfr_ptr)NULL);
    mpfr_set(bracket->low, low, MPFR_RNDN);
    mpfr_set(bracket->high, high, MPFR_RNDN);
}

static double bracket_log2(Bracket *bracket)
{
    mpfr_sub(bracket->width, bracket->high, bracket->low, MPFR_RNDN);
    return mp_log2(bracket->width);
}

static void bracket_clear(Bracket *bracket)
{
    mpfr_clears(bracket->low, bracket->high, bracket->width, (mpfr_ptr)NULL);
}

/* A bracket round the top of f, with f and its slope at both ends. */
typedef struct {
    const LevelLine *line;
    Bracket bracket;
    mpfr_t values[2], slopes[2];
    double slopes_log2[2];
    Place place; /* of the top, as far as is known */
} Climb;

/* Looks at t, which then takes the place of one end. Returns whether f rises there. */
static bool climb_to(Climb *climb, mpfr_srcptr t)
{
    /* f may yet rise this many bits more than its slope says, as a root of a root does. */
    enum { MARGIN_BITS = 8 };
    const ExactLevel *exact = climb->line->exact;
    Sighting look = line_look(climb->line, t);
    int end = !look.rising;
    mpfr_set(end ? climb->bracket.high : climb->bracket.low, t, MPFR_RNDN);
    mpfr_set(climb->values[end], output(exact, LEVEL_H), MPFR_RNDN);
    mpfr_set(climb->slopes[end], exact->slope, MPFR_RNDN);
    climb->slopes_log2[end] = look.slope_log2;
    double rise_log2 = greater(climb->slopes_log2[0], climb->slopes_log2[1]) +
                       bracket_log2(&climb->bracket) + MARGIN_BITS;
    if (look.place == PLACE_OUTSIDE || (look.place == PLACE_INSIDE && look.value_log2 > rise_log2))
        climb->place = look.place;
    return look.rising;
}

/* A round top is near where the slope's secant is 0, and a pointed one near where the two tangents
 * meet, both to the square of the bracket's width. Returns whether the top is that near. */
static bool leap(Climb *climb, bool pointed, mpfr_ptr t)
{
    /* The error may be so many bits more than that square. */
    enum { MARGIN_BITS = 12 };
    const ExactLevel *exact = climb->line->exact;
    Bracket *bracket = &climb->bracket;
    double width = bracket_log2(bracket);
    MPFR_DECL_INIT(error, 2);
    double error_log2 = greater(2 * width - exact->size_log2 + MARGIN_BITS, exact->zero_log2 - 2);
    mpfr_set_ui_2exp(error, 1, (mpfr_exp_t)error_log2, MPFR_RNDN);
    mpfr_mul(t, climb->slopes[pointed], bracket->width, MPFR_RNDN);
    if (pointed) {
        mpfr_sub(t, climb->values[1], t, MPFR_RNDN);
        mpfr_sub(t, t, climb->values[0], MPFR_RNDN);
    }
    mpfr_sub(bracket->width, climb->slopes[0], climb->slopes[1], MPFR_RNDN);
    mpfr_div(t, t, bracket->width, MPFR_RNDN);
    mpfr_add(t, t, bracket->low, MPFR_RNDN);
    mpfr_sub(t, t, error, MPFR_RNDN);
    for (int end = 0; end < 2 && climb->place == PLACE_ON_ZERO; end++) {
        bool within = mpfr_greater_p(t, bracket->low) && mpfr_less_p(t, bracket->high);
        if (within && (climb_to(climb, t) == end || climb->place != PLACE_ON_ZERO))
            break;
        mpfr_add(t, t, error, MPFR_RNDN);
        mpfr_add(t, t, error, MPFR_RNDN);
    }
    return bracket_log2(bracket) <= error_log2 + 2 && error_log2 + 2 < width;
}

Place line_climb(const LevelLine *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t)
{
    /* Halvings between leaps that fail, as they do at a cusp. */
    enum { HALVINGS = 16 };
    mpfr_prec_t bits = line->exact->bits;
    Climb climb = {.line = line, .slopes_log2 = {INFINITY, INFINITY}};
    bracket_init(&climb.bracket, low, high, bits);
    mpfr_inits2(bits, climb.values[0], climb.values[1], climb.slopes[0], climb.slopes[1],
                (mpfr_ptr)NULL);
    climb_to(&climb, low);
    climb_to(&climb, high);
    climb.place = PLACE_ON_ZERO;
    for (int round = 0;
         climb.place == PLACE_ON_ZERO && bracket_log2(&climb.bracket) > line->exact->zero_log2;
         round++) {
        int way = round % (HALVINGS + 2) - HALVINGS;
        if (way >= 0) {
            round -= leap(&climb, way, t);
        } else {
            set_midway(t, climb.bracket.low, climb.bracket.high);
            climb_to(&climb, t);
        }
    }
    if (climb.place == PLACE_ON_ZERO)
        set_midway(t, climb.bracket.low, climb.bracket.high);
    mpfr_clears(climb.values[0], climb.values[1], climb.slopes[0], climb.slopes[1], (mpfr_ptr)NULL);
    bracket_clear(&climb.bracket);
    return climb.place;
}

/* Newton's method, bisecting whenever it fails to halve its step. */
bool line_solve(const LevelLine *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t)
{
    ExactLevel *exact = line->exact;
    double finest = exact->size_log2 + (double)(NOISE_BITS - exact->bits);
    double fine_enough = exact->size_log2 - (double)exact->bits / 2;
    Bracket bracket;
    bracket_init(&bracket, low, high, exact->bits);
    double last_step = INFINITY;
    bool stalled = false;
    mpfr_set(t, high, MPFR_RNDN);
    for (mpfr_prec_t round = 0; round < 3 * exact->bits && last_step > finest && !stalled;
         round++) {
        Sighting look = line_look(line, t);
        bool past =
            look.place == PLACE_OUTSIDE || (look.rising && (mpfr_sgn)(output(exact, LEVEL_H)) > 0);
        mpfr_set(past ? bracket.high : bracket.low, t, MPFR_RNDN);
        mpfr_div(exact->step, output(exact, LEVEL_H), exact->slope, MPFR_RNDN);
        double step = mp_log2(exact->step);
        mpfr_sub(t, t, exact->step, MPFR_RNDN);
        if (look.place == PLACE_ON_ZERO && look.rising && step < fine_enough)
            break;
        /* The slack lets Newton's method land on a root that is at the lower end. */
        mpfr_sub(exact->step, bracket.low, t, MPFR_RNDN);
        bool within = mpfr_lessequal_p(t, bracket.high) &&
                      ((mpfr_sgn)(exact->step) <= 0 || mp_log2(exact->step) < exact->zero_log2);
        if (!look.rising || !within || step > last_step - 2) {
            step = bracket_log2(&bracket);
            stalled = step < fine_enough;
            set_midway(t, bracket.low, bracket.high);
        }
        last_step = step;
    }
    bracket_clear(&bracket);
    line_evaluate(line, t, exact->bits);
    return !stalled;
}
