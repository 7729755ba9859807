/* Closes an orbit that is nearly one of a family, as long ones near a smooth wall are. Sliding such
 * a polygon round the table changes its length by less than doubles can see, so Newton's method
 * cannot tell which way to go. Two searches in one unknown can:
 *
 * for a first chord turned by `turn`, shift it until the ball comes back in the same direction;
 * then find the turn at which it also comes back on the same line. */
#include "period.h"

typedef struct Family {
    ExactBall *ball;
    int count;
    long bits;
    double size;
    Vec2 middle, direction; /* of the first chord */
    MpVec p, v, scratch;
    mpfr_t turn, shift;
    int runs_left;
    Bounce last;
} Family;

/* The secant method needs a dozen rounds where it works at all. A miss counts as none so many bits
 * above the rounding; the outer search must allow for the errors of the inner. */
enum { MOST_ROUNDS = 60, INNER_SPARE_BITS = 64, OUTER_SPARE_BITS = 72 };

typedef bool Function(Family *family, mpfr_ptr out);

/* The secant method on *x, with steps of at most `longest`. It leaves x at the last point tried. */
static bool find_root(Family *family, Function *function, mpfr_ptr x, double first_step,
                      double longest, int spare_bits)
{
    mpfr_t value, before, step;
    mpfr_inits2(family->bits, value, before, step, (mpfr_ptr)NULL);
    mpfr_set_d(step, first_step, MPFR_RNDN);
    bool found = false;
    for (int round = 0; round < MOST_ROUNDS && function(family, value); round++) {
        found = mp_log2(value) < (double)(spare_bits - family->bits);
        if (found)
            break;
        if (round > 0) {
            mpfr_sub(before, before, value, MPFR_RNDN);
            mpfr_div(before, value, before, MPFR_RNDN);
            mpfr_mul(step, step, before, MPFR_RNDN);
        }
        double length = mpfr_get_d(step, MPFR_RNDN);
        if (!(fabs(length) <= longest))
            mpfr_set_d(step, length < 0 ? -longest : longest, MPFR_RNDN);
        mpfr_add(x, x, step, MPFR_RNDN);
        mpfr_set(before, value, MPFR_RNDN);
    }
    mpfr_clears(value, before, step, (mpfr_ptr)NULL);
    return found;
}

static bool miss_in_angle(Family *family, mpfr_ptr out)
{
    mpvec_set_doubles(&family->scratch, vec2_left(family->direction));
    mpvec_set_doubles(&family->p, family->middle);
    mpvec_along(&family->p, &family->p, &family->scratch, family->shift);
    mpvec_set_doubles(&family->v, family->direction);
    mpvec_along(&family->v, &family->v, &family->scratch, family->turn);
    mpvec_normalize(&family->v);
    exact_ball_place(family->ball, &family->p, &family->v);
    family->last.stop = NULL;
    for (int i = 0; i < family->count && !family->last.stop; i++)
        family->last = exact_ball_step(family->ball);
    mpvec_cross(out, &family->v, exact_ball_velocity(family->ball));
    return !family->last.stop && family->runs_left-- > 0 &&
           vec2_dot(family->last.velocity, mpvec_value(&family->v)) > 0;
}

static bool miss_aside(Family *family, mpfr_ptr out)
{
    /* In table sizes: the secant's first step, and its longest. */
    const double first = 1e-12;
    const double longest = 0.01;
    if (!find_root(family, miss_in_angle, family->shift, first * family->size,
                   longest * family->size, INNER_SPARE_BITS))
        return false;
    mpvec_sub(&family->scratch, exact_ball_position(family->ball), &family->p);
    mpvec_cross(out, &family->v, &family->scratch);
    mpfr_div_d(out, out, family->size, MPFR_RNDN);
    return true;
}

bool family_close(ExactBall *ball, long bits, const Table *table, const BoundaryPoint *vertices,
                  Period period, Bounce *last)
{
    /* The secant's first and longest steps are these shares of the spacing of the chords. */
    enum { MOST_RUNS = 400, FIRST_SHARE = 1000, LONGEST_SHARE = 16 };
    Family family = {.ball = ball,
                     .count = period.bounces,
                     .bits = bits,
                     .size = table->size,
                     .runs_left = MOST_RUNS};
    family.middle = vec2_mix(vertices[0].point, vertices[1].point, 0.5);
    family.direction = vec2_unit(vec2_sub(vertices[1].point, vertices[0].point));
    family.p = mpvec_new(bits);
    family.v = mpvec_new(bits);
    family.scratch = mpvec_new(bits);
    mpfr_inits2(bits, family.turn, family.shift, (mpfr_ptr)NULL);
    mpfr_set_zero(family.turn, 1);
    mpfr_set_zero(family.shift, 1);
    /* The miss repeats when the chord has turned into the next one of the polygon. */
    double spacing =
        2 * asin(lesser(1, vec2_dot(family.direction, vertices[1].normal))) / period.turns;
    bool closed = find_root(&family, miss_aside, family.turn, spacing / FIRST_SHARE,
                            spacing / LONGEST_SHARE, OUTER_SPARE_BITS);
    *last = family.last;
    mpvec_clear(&family.p, &family.v, &family.scratch);
    mpfr_clears(family.turn, family.shift, (mpfr_ptr)NULL);
    return closed;
}
