/* The bounce loop in MPFR. */
#include "growth.h"

#include <stdlib.h>

struct ExactBall {
    const Table *table;
    ExactTable *exact;
    long bits;   /* at the start */
    bool tapers; /* it drops the bits that errors have already spoiled */
    MpVec p, v;
    Contact contact;
    mpfr_t across, factor;
    Growth growth;
    double weakest_tie;
};

ExactBall *exact_ball_new(const Table *table, long bits)
{
    ExactBall *ball = allocate(1, sizeof *ball);
    ball->table = table;
    ball->bits = bits;
    ball->exact = exact_table_new(table, bits);
    mpvec_init(&ball->p, bits);
    mpvec_init(&ball->v, bits);
    mpfr_inits2(bits, ball->across, ball->factor, (mpfr_ptr)NULL);
    return ball;
}

void exact_ball_free(ExactBall *ball)
{
    if (!ball)
        return;
    exact_table_free(ball->exact);
    mpvec_clear(&ball->p);
    mpvec_clear(&ball->v);
    mpfr_clears(ball->across, ball->factor, (mpfr_ptr)NULL);
    free(ball);
}

static void restart(ExactBall *ball, Contact contact)
{
    ball->contact = contact;
    ball->growth = GROWTH_START;
    ball->weakest_tie = INFINITY;
}

void exact_ball_launch(ExactBall *ball, const Shot *shot)
{
    mpvec_evaluate(&ball->p, shot->p);
    mpvec_evaluate(&ball->v, shot->v);
    restart(ball, shot->contact);
    ball->tapers = shot->precision.mode != PRECISION_FIXED;
}

void exact_ball_place(ExactBall *ball, const MpVec *p, const MpVec *v)
{
    mpvec_set(&ball->p, p);
    mpvec_set(&ball->v, v);
    restart(ball, NO_CONTACT);
}

/* v - 2 v_N, with v_N = n (v . n) / (n . n). Returns the cosine of the angle to the normal, which
 * doubles could not find for a ball that skims. */
static double reflect_exactly(ExactBall *ball, const MpVec *normal, bool is_unit)
{
    MPFR_DECL_INIT(cosine_squared, DOUBLE_BITS);
    mpvec_dot(ball->across, &ball->v, normal);
    if (is_unit) {
        mpfr_set(ball->factor, ball->across, MPFR_RNDN);
    } else {
        mpvec_dot(ball->factor, normal, normal);
        mpfr_div(ball->factor, ball->across, ball->factor, MPFR_RNDN);
    }
    mpfr_mul(cosine_squared, ball->factor, ball->across, MPFR_RNDN);
    mpfr_mul_si(ball->factor, ball->factor, -2, MPFR_RNDN);
    mpvec_along(&ball->v, &ball->v, normal, ball->factor);
    return sqrt(greater(mpfr_get_d(cosine_squared, MPFR_RNDN), 1e-280));
}

/* On a chaotic orbit this saves more than half of the work. */
static void taper(ExactBall *ball)
{
    /* New errors stay this far below the old ones, and never matter beside them. */
    enum { SPARE_BITS = 40, WORTHWHILE = 64, FEWEST_BITS = 256 };
    long bits = 64 * (long)ceil(greater(exact_ball_good_bits(ball) + SPARE_BITS, FEWEST_BITS) / 64);
    if (bits + WORTHWHILE > mpfr_get_prec(ball->across))
        return;
    exact_table_reduce(ball->exact, bits);
    mpvec_reduce(&ball->p, bits);
    mpvec_reduce(&ball->v, bits);
    mpfr_set_prec(ball->across, bits);
    mpfr_set_prec(ball->factor, bits);
    growth_coarsen(&ball->growth, (double)(ball->bits - bits));
}

Bounce exact_ball_step(ExactBall *ball)
{
    if (ball->tapers)
        taper(ball);
    /* A run that has lost the true orbit is still an orbit, with only its own rounding to excuse.
     */
    double good_bits = greater(exact_ball_good_bits(ball),
                               lesser(LEAST_GOOD_BITS, (double)ball->bits - GUARD_BITS / 2.0));
    const ExactHit *hit =
        exact_table_hit(ball->exact, &ball->p, &ball->v, ball->contact, good_bits);
    const Hit *rounded = &hit->rounded;
    if (hit->tie)
        ball->weakest_tie = lesser(ball->weakest_tie, good_bits);
    mpvec_set(&ball->p, &hit->point);
    ball->contact = rounded->contact;
    Bounce bounce = {rounded->point, {0, 0},          rounded->normal, rounded->t, 0,
                     ball->contact,  stop_at(rounded)};
    if (bounce.stop)
        return bounce;
    if (rounded->order % 2 == 0) {
        mpfr_neg(ball->v.x, ball->v.x, MPFR_RNDN);
        mpfr_neg(ball->v.y, ball->v.y, MPFR_RNDN);
    } else {
        const MpVec *normal = hit->unit_normal ? hit->unit_normal : &hit->normal;
        bounce.kick = 2 * rounded->curvature / reflect_exactly(ball, normal, hit->unit_normal);
    }
    bounce.velocity = mpvec_value(&ball->v);
    growth_step(&ball->growth, &bounce, ball->table->size);
    return bounce;
}

const MpVec *exact_ball_position(const ExactBall *ball)
{
    return &ball->p;
}

const MpVec *exact_ball_velocity(const ExactBall *ball)
{
    return &ball->v;
}

double exact_ball_good_bits(const ExactBall *ball)
{
    return (double)(ball->bits - GUARD_BITS) - growth_worst_bits(&ball->growth);
}

double exact_ball_weakest_tie(const ExactBall *ball)
{
    return ball->weakest_tie;
}
