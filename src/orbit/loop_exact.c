/* The bounce loop in MPFR. */
#include "growth.h"
#include "steps.h"

#include <stdlib.h>

struct ExactBall {
    const Table *table;
    ExactWalls *walls;
    long bits;   /* at the start */
    bool tapers; /* it drops the bits that errors have already spoiled */
    MpVec p, v;
    Contact contact;
    mpfr_t scratch[2];
    Growth growth;
    double weakest_tie;
    bool seeks_target; /* only then are the rest set */
    double shot_bits;  /* how well its shot is known */
    MpVec target, offset;
};

ExactBall *exact_ball_new(const Table *table, long bits)
{
    ExactBall *ball = allocate(1, sizeof *ball);
    ball->table = table;
    ball->bits = bits;
    ball->walls = exact_walls_new(&table->walls, bits);
    ball->p = mpvec_new(bits);
    ball->v = mpvec_new(bits);
    mpfr_inits2(bits, ball->scratch[0], ball->scratch[1], (mpfr_ptr)NULL);
    return ball;
}

void exact_ball_free(ExactBall *ball)
{
    if (!ball)
        return;
    exact_walls_free(ball->walls);
    mpvec_clear(&ball->p, &ball->v);
    if (ball->seeks_target)
        mpvec_clear(&ball->target, &ball->offset);
    mpfr_clears(ball->scratch[0], ball->scratch[1], (mpfr_ptr)NULL);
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

void exact_ball_seek_target(ExactBall *ball, const Shot *shot)
{
    if (!shot->target.x || shot->target_chord)
        return;
    /* A shot that was made to close is itself the result of a search. */
    enum { BITS_OF_A_SEARCH = 100 };
    ball->seeks_target = true;
    ball->shot_bits = shot->period ? BITS_OF_A_SEARCH : INFINITY;
    ball->target = mpvec_new(ball->bits);
    ball->offset = mpvec_new(ball->bits);
    mpvec_evaluate(&ball->target, shot->target);
}

/* How far ahead the target is, if the ball's line goes through it as nearly as it can tell. */
static double distance_to_target(ExactBall *ball, double good_bits)
{
    mpvec_sub(&ball->offset, &ball->target, &ball->p);
    mpvec_cross(ball->scratch[0], &ball->v, &ball->offset);
    if (mp_log2(ball->scratch[0]) > log2(ball->table->size) - lesser(good_bits, ball->shot_bits))
        return INFINITY;
    return vec2_dot(mpvec_value(&ball->v), mpvec_value(&ball->offset));
}

/* On a chaotic orbit this saves more than half of the work. */
static void taper(ExactBall *ball)
{
    /* New errors stay this far below the old ones, and never matter beside them. */
    enum { SPARE_BITS = 40, WORTHWHILE = WORD_BITS, FEWEST_BITS = 256 };
    long bits = whole_words(greater(exact_ball_good_bits(ball) + SPARE_BITS, FEWEST_BITS));
    if (bits + WORTHWHILE > mpfr_get_prec(ball->scratch[0]))
        return;
    exact_walls_reduce(ball->walls, bits);
    mpvec_reduce(&ball->p, bits);
    mpvec_reduce(&ball->v, bits);
    mpfr_set_prec(ball->scratch[0], bits);
    mpfr_set_prec(ball->scratch[1], bits);
    growth_coarsen(&ball->growth, (double)(ball->bits - bits));
}

/* The same steps as ball_run_plainly. */
Bounce exact_ball_step(ExactBall *ball)
{
    const Table *table = ball->table;
    if (ball->tapers)
        taper(ball);
    /* Once a run has lost the true orbit, ties are judged by its rounding, not by its errors. */
    double good_bits = greater(exact_ball_good_bits(ball),
                               lesser(LEAST_GOOD_BITS, (double)ball->bits - GUARD_BITS / 2.0));
    double ahead = ball->seeks_target ? distance_to_target(ball, good_bits) : INFINITY;
    const ExactHit *hit = table->spec.flight->to_wall_exact(ball->walls, &ball->p, &ball->v,
                                                            ball->contact, good_bits);
    bool arrives = flight_reaches(table, ahead, hit->rounded.t);
    if (hit->tie || arrives)
        ball->weakest_tie = lesser(ball->weakest_tie, good_bits);
    if (arrives)
        return stop_in_flight(&STOP_TARGET, mpvec_value(&ball->target), ahead);
    mpvec_set(&ball->p, &hit->point);
    ball->contact = hit->rounded.contact;
    Bounce bounce = arrive(table, &hit->rounded, vec2(0, 0));
    ExactArrival arrival = {hit, &ball->v, {ball->scratch[0], ball->scratch[1]}};
    if (!bounce.stop)
        rule_at(table, &hit->rounded)->apply_exact(table, &arrival, &bounce);
    if (bounce.stop)
        return bounce;
    bounce.velocity = mpvec_value(&ball->v);
    growth_step(&ball->growth, &bounce);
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
