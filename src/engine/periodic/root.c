/* A bracketing root finder in MPFR: a generalized secant method, with bisection as a safeguard.
 * Near its root r the function is modelled as c sign(x - r) |x - r|^m, and m is fitted to the three
 * best samples. So a multiple root, or one with infinite derivative, is found about as fast as a
 * simple one. */
#include "root.h"

#include <float.h>

typedef struct {
    mpfr_t x, value;
    double log2; /* of the absolute value */
    int sign;
} RootSample;

enum { BEST_COUNT = 3, LOW = BEST_COUNT, HIGH, LATEST, SAMPLE_COUNT };

typedef struct {
    const RootSearch *search;
    /* The three samples of smallest absolute value, best first; the ends of the bracket, with a
     * negative value at LOW and a non-negative one at HIGH; and the latest sample. */
    RootSample samples[SAMPLE_COUNT];
    double power; /* 1 / m */
    mpfr_t step, scratch;
} RootState;

static double size_log2(mpfr_srcptr a)
{
    long exponent = 0;
    double fraction = mpfr_get_d_2exp(&exponent, a, MPFR_RNDN);
    return log2(fabs(fraction)) + (double)exponent;
}

static void copy_sample(RootSample *to, const RootSample *from)
{
    mpfr_set(to->x, from->x, MPFR_RNDN);
    mpfr_set(to->value, from->value, MPFR_RNDN);
    to->log2 = from->log2;
    to->sign = from->sign;
}

static bool take_sample(RootState *state)
{
    RootSample *samples = state->samples;
    RootSample *latest = &samples[LATEST];
    mpfr_set(latest->x, state->search->x, MPFR_RNDN);
    if (!state->search->evaluate(state->search->context, latest->value) ||
        !mpfr_number_p(latest->value))
        return false;
    latest->log2 = size_log2(latest->value);
    latest->sign = (mpfr_sgn)(latest->value) < 0 ? -1 : 1;
    copy_sample(&samples[latest->sign < 0 ? LOW : HIGH], latest);
    int place = BEST_COUNT;
    for (; place > 0 && latest->log2 < samples[place - 1].log2; place--)
        if (place < BEST_COUNT)
            copy_sample(&samples[place], &samples[place - 1]);
    if (place < BEST_COUNT)
        copy_sample(&samples[place], latest);
    return true;
}

/* (sample x - r) / (best x - r) - 1, as the model predicts it for 1 / m = `power`. */
static double distance_ratio_less_1(const RootSample *sample, const RootSample *best, double power)
{
    MPFR_DECL_INIT(ratio, DBL_MANT_DIG);
    mpfr_div(ratio, sample->value, best->value, MPFR_RNDN);
    return sample->sign * best->sign * exp2(power * size_log2(ratio)) - 1;
}

/* Fits 1 / m to the three best samples by bisection. Keeps the old value if they determine none. */
static void fit_power(RootState *state)
{
    enum { HALVINGS = 56, RANGE_LOG2 = 11 };
    const RootSample *best = state->samples;
    if (!isfinite(best[2].log2) || (best[1].sign == best->sign && best[2].sign != best->sign))
        return;
    mpfr_sub(state->step, best[2].x, best->x, MPFR_RNDN);
    mpfr_sub(state->scratch, best[1].x, best->x, MPFR_RNDN);
    mpfr_div(state->step, state->step, state->scratch, MPFR_RNDN);
    double ratio = fabs(mpfr_get_d(state->step, MPFR_RNDN));
    Bisection range = bisection_of(-RANGE_LOG2, RANGE_LOG2, HALVINGS);
    while (range.steps_left) {
        double power = exp2(range.middle);
        bisection_step(&range, fabs(distance_ratio_less_1(&best[2], best, power) /
                                    distance_ratio_less_1(&best[1], best, power)) < ratio);
    }
    if (range.low > -RANGE_LOG2 && range.high < RANGE_LOG2)
        state->power = exp2(range.low);
}

/* Sets state->step to the model's estimate of the step from the best sample to the root. */
static void step_to_root(RootState *state)
{
    const RootSample *best = state->samples;
    mpfr_sub(state->step, best->x, best[1].x, MPFR_RNDN);
    mpfr_div_d(state->step, state->step, distance_ratio_less_1(&best[1], best, state->power),
               MPFR_RNDN);
}

/* Chooses the next x while there is no bracket. The first two samples fix the direction. The step
 * then at least doubles, up to `longest_step`, and aims past the estimated root. */
static void seek_bracket(RootState *state, int taken)
{
    const RootSearch *search = state->search;
    const RootSample *best = state->samples;
    if (taken == 1) {
        mpfr_set_ui_2exp(state->scratch, 1, (mpfr_exp_t)search->first_step_log2, MPFR_RNDN);
        mpfr_add(search->x, search->x, state->scratch, MPFR_RNDN);
        return;
    }
    if (taken == 2) {
        mpfr_sub(state->scratch, best->x, best[1].x, MPFR_RNDN);
        mpfr_set(search->x, best->x, MPFR_RNDN);
    }
    step_to_root(state);
    if (mpfr_number_p(state->step) && mpfr_cmpabs(state->step, state->scratch) > 0)
        mpfr_copysign(state->scratch, state->step, state->scratch, MPFR_RNDN);
    mpfr_mul_2ui(state->scratch, state->scratch, 1, MPFR_RNDN);
    double length = mpfr_get_d(state->scratch, MPFR_RNDN);
    if (fabs(length) > search->longest_step)
        mpfr_set_d(state->scratch, copysign(search->longest_step, length), MPFR_RNDN);
    mpfr_add(search->x, search->x, state->scratch, MPFR_RNDN);
}

static void narrow_bracket(RootState *state, bool halve)
{
    mpfr_ptr x = state->search->x;
    mpfr_srcptr low = state->samples[LOW].x;
    mpfr_srcptr high = state->samples[HIGH].x;
    fit_power(state);
    step_to_root(state);
    /* A step too short to matter is made long enough to close the bracket. */
    mpfr_exp_t shortest = (mpfr_exp_t)state->search->width_log2 - 3;
    if (mp_log2(state->step) < (double)shortest)
        mpfr_set_si_2exp(state->step, mpfr_signbit(state->step) ? -1 : 1, shortest, MPFR_RNDN);
    mpfr_add(x, state->samples->x, state->step, MPFR_RNDN);
    bool within = (mpfr_less_p(low, x) && mpfr_less_p(x, high)) ||
                  (mpfr_less_p(high, x) && mpfr_less_p(x, low));
    if (halve || !within) {
        mpfr_add(x, low, high, MPFR_RNDN);
        mpfr_div_2ui(x, x, 1, MPFR_RNDN);
    }
}

/* Whether the bracket is narrower than the requested width. */
static bool is_bracket_small(RootState *state)
{
    const RootSample *samples = state->samples;
    mpfr_sub(state->step, samples[HIGH].x, samples[LOW].x, MPFR_RNDN);
    return mp_log2(state->step) < state->search->width_log2;
}

bool root_find(const RootSearch *search)
{
    /* Bisect after this many steps in a row that have not halved the best value. */
    enum { MOST_STALLED = 2 };
    RootState state = {.search = search, .power = 1};
    mpfr_prec_t bits = mpfr_get_prec(search->x);
    mpfr_inits2(bits, state.step, state.scratch, (mpfr_ptr)NULL);
    for (RootSample *sample = state.samples; sample < state.samples + SAMPLE_COUNT; sample++) {
        mpfr_inits2(bits, sample->x, sample->value, (mpfr_ptr)NULL);
        sample->log2 = INFINITY;
    }
    bool found = false;
    double best_log2 = INFINITY;
    for (int taken = 1, stalled = 0; taken <= search->most_evaluations && take_sample(&state);
         taken++) {
        bool bracketed = state.samples[LOW].sign && state.samples[HIGH].sign;
        found = state.samples[LATEST].log2 < search->value_log2 ||
                (bracketed && is_bracket_small(&state));
        if (found)
            break;
        stalled = state.samples->log2 < best_log2 - 1 || !bracketed ? 0 : stalled + 1;
        best_log2 = state.samples->log2;
        if (bracketed)
            narrow_bracket(&state, stalled && stalled % MOST_STALLED == 0);
        else
            seek_bracket(&state, taken);
    }
    for (RootSample *sample = state.samples; sample < state.samples + SAMPLE_COUNT; sample++)
        mpfr_clears(sample->x, sample->value, (mpfr_ptr)NULL);
    mpfr_clears(state.step, state.scratch, (mpfr_ptr)NULL);
    return found;
}
