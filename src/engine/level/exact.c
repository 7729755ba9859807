/* Evaluates H in MPFR, at a point and along a line, and finds its roots and maxima on that line. */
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

/* The width of H's enclosure in doubles shows how large its terms are, and so how large its
 * rounding error is at any precision. */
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

/* A forward difference, for a line along a kink such as that of sqrt(y^2), where H has no
 * gradient. */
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

LineSample line_look(const LevelLine *line, mpfr_srcptr t)
{
    const ExactLevel *exact = line->exact;
    line_evaluate(line, t, exact->bits);
    double flat_log2 = gradient_log2(exact) + exact->zero_log2 - exact->size_log2;
    bool rising = !mpfr_nan_p(exact->slope) && (mpfr_sgn)(exact->slope) > 0 &&
                  mp_log2(exact->slope) > flat_log2;
    return (LineSample){place_of_last_point(exact), rising};
}

static void set_midpoint(mpfr_ptr out, mpfr_srcptr a, mpfr_srcptr b)
{
    mpfr_add(out, a, b, MPFR_RNDN);
    mpfr_div_2ui(out, out, 1, MPFR_RNDN);
}

/* Leaves the width itself in exact->step. */
static double width_log2(ExactLevel *exact, mpfr_srcptr low, mpfr_srcptr high)
{
    mpfr_sub(exact->step, high, low, MPFR_RNDN);
    return mp_log2(exact->step);
}

/* A bracket around the maximum of f, with f and its slope at both ends. */
typedef struct {
    const LevelLine *line;
    mpfr_t low, high;
    mpfr_t values[2], slopes[2];
    Place place; /* of the maximum; PLACE_ON_ZERO until it is known to be anything else */
} MaximumSearch;

/* Evaluates f at t, which then replaces one end of the bracket. Returns whether f rises there. */
static bool narrow_at(MaximumSearch *search, mpfr_srcptr t)
{
    /* f may rise by this many bits more than its slope predicts, as nested square roots do. */
    enum { MARGIN_BITS = 8 };
    ExactLevel *exact = search->line->exact;
    LineSample sample = line_look(search->line, t);
    int end = sample.rising ? 0 : 1;
    mpfr_set(end ? search->high : search->low, t, MPFR_RNDN);
    mpfr_set(search->values[end], output(exact, LEVEL_H), MPFR_RNDN);
    mpfr_set(search->slopes[end], exact->slope, MPFR_RNDN);
    double rise_log2 = greater(mp_log2(search->slopes[0]), mp_log2(search->slopes[1])) +
                       width_log2(exact, search->low, search->high) + MARGIN_BITS;
    if (sample.place == PLACE_OUTSIDE ||
        (sample.place == PLACE_INSIDE && mp_log2(output(exact, LEVEL_H)) > rise_log2))
        search->place = sample.place;
    return sample.rising;
}

/* A smooth maximum is near the zero of the slope's secant, and a pointed one is near where the two
 * tangents meet. Either estimate is good to the square of the bracket's width. Tries to close the
 * bracket on both sides of the estimate, and returns whether that succeeded. */
static bool interpolate_maximum(MaximumSearch *search, bool pointed, mpfr_ptr t)
{
    /* The error may be so many bits more than that square. */
    enum { MARGIN_BITS = 12 };
    ExactLevel *exact = search->line->exact;
    double width = width_log2(exact, search->low, search->high);
    MPFR_DECL_INIT(error, 2);
    double error_log2 = greater(2 * width - exact->size_log2 + MARGIN_BITS, exact->zero_log2 - 2);
    mpfr_set_ui_2exp(error, 1, (mpfr_exp_t)error_log2, MPFR_RNDN);
    mpfr_mul(t, search->slopes[pointed ? 1 : 0], exact->step, MPFR_RNDN);
    if (pointed) {
        mpfr_sub(t, search->values[1], t, MPFR_RNDN);
        mpfr_sub(t, t, search->values[0], MPFR_RNDN);
    }
    mpfr_sub(exact->step, search->slopes[0], search->slopes[1], MPFR_RNDN);
    mpfr_div(t, t, exact->step, MPFR_RNDN);
    mpfr_add(t, t, search->low, MPFR_RNDN);
    mpfr_sub(t, t, error, MPFR_RNDN);
    for (int end = 0; end < 2 && search->place == PLACE_ON_ZERO; end++) {
        bool within = mpfr_greater_p(t, search->low) && mpfr_less_p(t, search->high);
        if (within && (narrow_at(search, t) != (end == 0) || search->place != PLACE_ON_ZERO))
            break;
        mpfr_add(t, t, error, MPFR_RNDN);
        mpfr_add(t, t, error, MPFR_RNDN);
    }
    return width_log2(exact, search->low, search->high) <= error_log2 + 2 && error_log2 + 2 < width;
}

Place line_maximize(const LevelLine *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t)
{
    /* Bisect HALVINGS times, then interpolate as for a smooth maximum, then as for a pointed one,
     * each for as long as it succeeds. At a cusp both fail, and the cycle begins again. */
    enum { HALVINGS = 16, TRY_POINTED = HALVINGS + 1, PHASES };
    ExactLevel *exact = line->exact;
    MaximumSearch search = {.line = line};
    mpfr_inits2(exact->bits, search.low, search.high, search.values[0], search.values[1],
                search.slopes[0], search.slopes[1], (mpfr_ptr)NULL);
    mpfr_set(search.low, low, MPFR_RNDN);
    mpfr_set(search.high, high, MPFR_RNDN);
    narrow_at(&search, low);
    narrow_at(&search, high);
    search.place = PLACE_ON_ZERO;
    int phase = 0;
    while (search.place == PLACE_ON_ZERO &&
           width_log2(exact, search.low, search.high) > exact->zero_log2) {
        if (phase < HALVINGS) {
            set_midpoint(t, search.low, search.high);
            narrow_at(&search, t);
            phase++;
        } else if (!interpolate_maximum(&search, phase == TRY_POINTED, t)) {
            phase = (phase + 1) % PHASES;
        }
    }
    if (search.place == PLACE_ON_ZERO)
        set_midpoint(t, search.low, search.high);
    mpfr_clears(search.low, search.high, search.values[0], search.values[1], search.slopes[0],
                search.slopes[1], (mpfr_ptr)NULL);
    return search.place;
}

/* Newton's method, bisecting whenever it fails to halve its step. */
bool line_solve(const LevelLine *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t)
{
    ExactLevel *exact = line->exact;
    double finest = exact->size_log2 + (double)(NOISE_BITS - exact->bits);
    double fine_enough = exact->size_log2 - (double)exact->bits / 2;
    LOCAL_MPFR(before, exact->bits);
    LOCAL_MPFR(after, exact->bits);
    mpfr_set(before, low, MPFR_RNDN);
    mpfr_set(after, high, MPFR_RNDN);
    double last_step = INFINITY;
    bool stalled = false;
    mpfr_set(t, high, MPFR_RNDN);
    for (mpfr_prec_t round = 0; round < 3 * exact->bits && last_step > finest && !stalled;
         round++) {
        LineSample sample = line_look(line, t);
        bool past = sample.place == PLACE_OUTSIDE ||
                    (sample.rising && (mpfr_sgn)(output(exact, LEVEL_H)) > 0);
        mpfr_set(past ? after : before, t, MPFR_RNDN);
        mpfr_div(exact->step, output(exact, LEVEL_H), exact->slope, MPFR_RNDN);
        double step = mp_log2(exact->step);
        mpfr_sub(t, t, exact->step, MPFR_RNDN);
        if (sample.place == PLACE_ON_ZERO && sample.rising && step < fine_enough)
            break;
        /* The slack lets Newton's method land on a root that is at the lower end. */
        mpfr_sub(exact->step, before, t, MPFR_RNDN);
        bool within = mpfr_lessequal_p(t, after) &&
                      ((mpfr_sgn)(exact->step) <= 0 || mp_log2(exact->step) < exact->zero_log2);
        if (!sample.rising || !within || step > last_step - 2) {
            step = width_log2(exact, before, after);
            stalled = step < fine_enough;
            set_midpoint(t, before, after);
        }
        last_step = step;
    }
    line_evaluate(line, t, exact->bits);
    return !stalled;
}
