/* The first root of H along a ray in MPFR. Doubles nearly always say where it is, and Newton's
 * method does the rest. Where they cannot (a graze, a skim, a cusp) the ray is searched again. */
#include "level_exact.h"

#include <float.h>
#include <stdlib.h>

ExactLevel *exact_level_new(const Level *level, double size, mpfr_prec_t bits)
{
    ExactLevel *exact = allocate(1, sizeof *exact);
    *exact = (ExactLevel){.level = level, .size = size, .bits = bits};
    exact->tape = mptape_new(level->tape, bits);
    mpvec_init(&exact->at, bits);
    return exact;
}

void exact_level_free(ExactLevel *exact)
{
    if (!exact)
        return;
    mptape_free(exact->tape);
    mpvec_clear(&exact->at);
    free(exact);
}

void exact_level_reduce(ExactLevel *exact, mpfr_prec_t fewer_bits)
{
    exact->bits = fewer_bits;
}

/* f(t) = H(p + t v), with its value and slope at the t last asked for. */
typedef struct {
    ExactLevel *exact;
    const MpVec *p, *v;
    double good_bits, size_log2;
    mpfr_srcptr f;
    mpfr_t slope, step;
} Line;

static void evaluate(Line *line, mpfr_srcptr t, mpfr_prec_t bits)
{
    ExactLevel *exact = line->exact;
    mpfr_ptr scratch[] = {exact->at.x, exact->at.y, line->slope, line->step};
    for (size_t i = 0; i < COUNT_OF(scratch); i++)
        mpfr_set_prec(scratch[i], bits);
    mpvec_along(&exact->at, line->p, line->v, t);
    mptape_run(exact->tape, &exact->at, bits, WITH_GRADIENT);
    line->f = mptape_output(exact->tape, LEVEL_H);
    mpfr_mul(line->slope, mptape_output(exact->tape, LEVEL_HX), line->v->x, MPFR_RNDN);
    mpfr_mul(line->step, mptape_output(exact->tape, LEVEL_HY), line->v->y, MPFR_RNDN);
    mpfr_add(line->slope, line->slope, line->step, MPFR_RNDN);
}

static void newton_step(Line *line, mpfr_ptr t, mpfr_prec_t bits)
{
    evaluate(line, t, bits);
    /* The step only mends the lower half of t, so half the bits serve for it. */
    mpfr_set_prec(line->step, bits / 2 + 64);
    mpfr_div(line->step, line->f, line->slope, MPFR_RNDN);
    mpfr_sub(t, t, line->step, MPFR_RNDN);
}

/* Each step of Newton's doubles the digits, so only the last needs all the bits. */
static void newton_ladder(Line *line, mpfr_ptr t, mpfr_prec_t bits)
{
    if (bits > 64)
        newton_ladder(line, t, bits / 2 + 24);
    if (bits > 64 || bits == line->exact->bits)
        newton_step(line, t, bits);
}

static bool polish(Line *line, Crossing crossing, mpfr_ptr t)
{
    enum { EXTRA_ROUNDS = 5, NOISE_BITS = 20 };
    mpfr_prec_t bits = line->exact->bits;
    mpfr_set_d(t, crossing.t, MPFR_RNDN);
    newton_ladder(line, t, bits);
    for (int round = 0; round < EXTRA_ROUNDS; round++) {
        evaluate(line, t, bits);
        double left = mp_log2(line->f) - mp_log2(line->slope) - line->size_log2;
        if (left < (double)(NOISE_BITS - bits))
            return mpfr_cmp_d(t, crossing.low) >= 0 && mpfr_cmp_d(t, crossing.high) <= 0;
        newton_step(line, t, bits);
    }
    return false;
}

static bool is_outside(Line *line, mpfr_srcptr t)
{
    evaluate(line, t, line->exact->bits);
    return mpfr_nan_p(line->f) || (mpfr_sgn)(line->f) > 0;
}

/* Newton's method, bisecting whenever it fails to halve its step. Narrows the bracket. */
static void solve(Line *line, mpfr_ptr low, mpfr_ptr high, mpfr_ptr t)
{
    mpfr_prec_t bits = line->exact->bits;
    double last_step = INFINITY;
    mpfr_set(t, high, MPFR_RNDN);
    for (mpfr_prec_t round = 0; round < 3 * bits; round++) {
        mpfr_set(is_outside(line, t) ? high : low, t, MPFR_RNDN);
        if (mpfr_zero_p(line->f))
            return;
        mpfr_div(line->step, line->f, line->slope, MPFR_RNDN);
        mpfr_sub(t, t, line->step, MPFR_RNDN);
        bool good = mp_log2(line->step) < last_step - 1 && mpfr_greaterequal_p(t, low) &&
                    mpfr_lessequal_p(t, high);
        if (!good) {
            mpfr_sub(line->step, high, low, MPFR_RNDN);
            mpfr_add(t, high, low, MPFR_RNDN);
            mpfr_div_2ui(t, t, 1, MPFR_RNDN);
        }
        last_step = mp_log2(line->step);
        if (last_step < line->size_log2 + (double)(4 - bits))
            break;
    }
    evaluate(line, t, bits);
}

typedef enum { STRETCH_CLEAR, STRETCH_RISING, STRETCH_UNKNOWN } Stretch;

/* Judges the stretch of half-width 2^half_log2 about `middle` by Taylor's theorem: f and f' there
 * come from MPFR, and bounds on the derivatives over the stretch from intervals of doubles. */
static Stretch classify(Line *line, mpfr_srcptr middle, double half_log2)
{
    evaluate(line, middle, line->exact->bits);
    Vec2 v = mpvec_value(line->v);
    Vec2 at = mpvec_value(&line->exact->at);
    double half = exp2(half_log2) * 1.001 + DBL_MIN;
    Vec2 reach = vec2(fabs(v.x) * half + fabs(at.x) * DBL_EPSILON,
                      fabs(v.y) * half + fabs(at.y) * DBL_EPSILON);
    Interval h[LEVEL_OUTPUTS];
    tape_intervals(line->exact->level->tape, box_around(at, vec2_scale(reach, 2)), h,
                   LEVEL_OUTPUTS);
    Interval slope = level_slope(h, v);
    if (h[LEVEL_H].high < 0 || slope.high < 0 || slope.low > 0)
        return h[LEVEL_H].high < 0 || slope.high < 0 ? STRETCH_CLEAR : STRETCH_RISING;
    double bend = interval_magnitude(h[LEVEL_HXX]) * v.x * v.x +
                  interval_magnitude(h[LEVEL_HXY]) * fabs(2 * v.x * v.y) +
                  interval_magnitude(h[LEVEL_HYY]) * v.y * v.y;
    /* All in log2, since these may be far below the range of doubles. */
    double slope_change = isnan(bend) ? INFINITY : log2(bend) + half_log2;
    if (mpfr_regular_p(line->slope) && mp_log2(line->slope) - 1 > slope_change)
        return (mpfr_sgn)(line->slope) < 0 ? STRETCH_CLEAR : STRETCH_RISING;
    double steepest =
        lesser(log2(interval_magnitude(slope)), greater(mp_log2(line->slope), slope_change) + 1);
    bool below = mpfr_regular_p(line->f) && (mpfr_sgn)(line->f) < 0;
    return below && mp_log2(line->f) - 1 > steepest + half_log2 ? STRETCH_CLEAR : STRETCH_UNKNOWN;
}

static void add_power_of_two(mpfr_ptr out, mpfr_srcptr a, long sign, double exponent)
{
    MPFR_DECL_INIT(power, 2);
    mpfr_set_si_2exp(power, sign, (mpfr_exp_t)exponent, MPFR_RNDN);
    mpfr_add(out, a, power, MPFR_RNDN);
}

/* Takes the point and the gradient from the last evaluation. */
static void take_hit(const Line *line, ExactHit *hit)
{
    const ExactLevel *exact = line->exact;
    mpvec_set(&hit->point, &exact->at);
    mpfr_set(hit->normal.x, mptape_output(exact->tape, LEVEL_HX), MPFR_RNDN);
    mpfr_set(hit->normal.y, mptape_output(exact->tape, LEVEL_HY), MPFR_RNDN);
    hit->rounded.order = ORDER_SMOOTH;
}

/* Where H comes to 0 without changing sign, the ray grazes the wall or touches a corner. Moves t,
 * which is 2^reach_log2 past the start of that stretch, to where H is greatest. */
static bool touches_corner(Line *line, mpfr_ptr t, double reach_log2, ExactHit *hit)
{
    double radius = probe_radius_log2(line->good_bits);
    for (int i = 0; i < -3 * (int)radius; i++) {
        bool rising = mpfr_regular_p(line->slope) && (mpfr_sgn)(line->slope) > 0;
        add_power_of_two(t, t, rising ? 1 : -1, reach_log2 - i);
        evaluate(line, t, line->exact->bits);
    }
    take_hit(line, hit);
    hit->tie = true;
    hit->rounded.order = ORDER_STOP;
    return probe_sector(line->exact, line->v, radius, NULL, hit) != SECTOR_FLAT;
}

typedef enum { FOUND_NOTHING, FOUND_BRACKET, FOUND_TIP } Found;

/* Marches a along the ray; b is the end of the stretch in hand. */
static Found search(Line *line, double to, mpfr_ptr a, mpfr_ptr b, ExactHit *hit)
{
    double radius = line->size_log2 + probe_radius_log2(line->good_bits);
    double finest = radius - 16;
    double width = line->size_log2 - 2;
    /* A search that crawls goes on by signs alone, at the resolution of doubles and then coarser.
     */
    int patience = 2000 + 4 * (int)line->good_bits;
    mpfr_set_zero(a, 1);
    for (int count = 1; mpfr_cmp_d(a, to) < 0; count++) {
        if (count % patience == 0)
            finest = greater(finest + 8, line->size_log2 - 56);
        double rounded = mpfr_get_d(a, MPFR_RNDN);
        double beyond_core = level_skip_core(line->exact->level, mpvec_value(line->p),
                                             mpvec_value(line->v), rounded);
        if (beyond_core > rounded)
            mpfr_set_d(a, beyond_core, MPFR_RNDN);
        width = clamp(width, finest, line->size_log2);
        add_power_of_two(b, a, 1, width - 1);
        Stretch stretch = classify(line, b, width - 1);
        if (stretch == STRETCH_UNKNOWN && width > finest) {
            width--;
            continue;
        }
        add_power_of_two(b, a, 1, width);
        if (stretch != STRETCH_CLEAR && is_outside(line, b))
            return FOUND_BRACKET;
        if (stretch == STRETCH_UNKNOWN && count < patience && mp_log2(b) > radius) {
            /* The touch, if it is one, is within a few stretches: is H still negative after it? */
            add_power_of_two(b, a, 1, radius - 8);
            if (is_outside(line, b))
                return FOUND_BRACKET;
            if (touches_corner(line, b, radius - 8, hit))
                return FOUND_TIP;
            add_power_of_two(b, a, 1, radius - 8);
        }
        mpfr_set(a, b, MPFR_RNDN);
        width++;
    }
    return FOUND_NOTHING;
}

static void examine(Line *line, ExactHit *hit)
{
    Vec2 gradient = mpvec_direction(&hit->normal);
    Sector sector =
        probe_sector(line->exact, line->v, probe_radius_log2(line->good_bits), &gradient, hit);
    hit->tie |= sector != SECTOR_REGULAR;
    if (sector == SECTOR_UNSEEN)
        hit->rounded.order = ORDER_STOP;
}

static bool search_and_solve(Line *line, double to, mpfr_ptr t, ExactHit *hit)
{
    const ExactLevel *exact = line->exact;
    mpfr_t a;
    mpfr_t b;
    mpfr_inits2(exact->bits, a, b, (mpfr_ptr)NULL);
    Found found = search(line, to, a, b, hit);
    mpfr_set(t, b, MPFR_RNDN);
    if (found == FOUND_BRACKET) {
        solve(line, a, b, t);
        take_hit(line, hit);
        if (level_is_rough(exact->level, mpvec_value(&hit->point), exact->size))
            examine(line, hit);
    }
    mpfr_clears(a, b, (mpfr_ptr)NULL);
    return found != FOUND_NOTHING;
}

bool exact_level_hit(ExactLevel *exact, const MpVec *p, const MpVec *v, double to, double good_bits,
                     mpfr_ptr t, ExactHit *hit)
{
    const Level *level = exact->level;
    Vec2 start = mpvec_value(p);
    Vec2 heading = mpvec_value(v);
    Crossing crossing = level_cross(level, start, heading, 0, to);
    if (crossing.sure && isinf(crossing.t))
        return false;
    Line line = {.exact = exact, .p = p, .v = v, .good_bits = good_bits};
    line.size_log2 = ceil(log2(exact->size));
    mpfr_inits2(exact->bits, line.slope, line.step, (mpfr_ptr)NULL);
    bool found = crossing.sure &&
                 (level->smooth ||
                  !level_is_rough(level, vec2_along(start, heading, crossing.t), exact->size)) &&
                 polish(&line, crossing, t);
    if (found)
        take_hit(&line, hit);
    else
        found = search_and_solve(&line, to, t, hit);
    mpfr_clears(line.slope, line.step, (mpfr_ptr)NULL);
    return found;
}

void level_examine(const Level *level, Vec2 v, double size, Hit *hit)
{
    /* So that a corner is looked at from 2^-27 table sizes, half the digits of a double: the
     * rounding of the ray and the bend of the wall then spoil its angle equally little. */
    enum { BITS = 192, GOOD_BITS = 162 };
    ExactLevel *exact = exact_level_new(level, size, BITS);
    ExactHit found = {.tie = false};
    MpVec start;
    MpVec heading;
    MpVec *vectors[] = {&found.point, &found.normal, &start, &heading};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_init(vectors[i], BITS);
    MPFR_DECL_INIT(t, BITS);
    double back = lesser(hit->t / 2, 1e-3 * size);
    mpvec_set_doubles(&start, vec2_along(hit->point, v, -back));
    mpvec_set_doubles(&heading, v);
    if (exact_level_hit(exact, &start, &heading, back + 1e-3 * size, GOOD_BITS, t, &found)) {
        hit->t += mpfr_get_d(t, MPFR_RNDN) - back;
        hit->point = mpvec_value(&found.point);
        hit->normal = mpvec_direction(&found.normal);
        hit->order = found.rounded.order;
        hit->curvature = 0;
    }
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_clear(vectors[i]);
    exact_level_free(exact);
}
