/* The bounce loop in MPFR. */
#include "error_growth.h"
#include "steps.h"

#include <stdlib.h>

struct ExactBall {
    const Table *table;
    long bits;             /* at the start */
    bool lowers_precision; /* it drops the bits that errors have already spoiled */
    ExactMotion motion;
    Bounce last; /* the same, rounded, with the rest of its state */
    mpfr_t scratch[2];
    Growth growth;
    double weakest_tie;
    bool seeks_target; /* only then are the rest set */
    double shot_bits;  /* how well its shot is known */
    MpVec target, offset;
};

static MpVec constant_or_zero(ExprVec constant, long bits)
{
    MpVec value = mpvec_of(vec2(0, 0), constant.x ? bits : MPFR_PREC_MIN);
    if (constant.x)
        mpvec_evaluate(&value, constant);
    return value;
}

ExactBall *exact_ball_new(const Table *table, long bits)
{
    ExactBall *ball = allocate(1, sizeof *ball);
    ball->table = table;
    ball->bits = bits;
    ball->motion = (ExactMotion){.walls = exact_walls_new(&table->walls, bits),
                                 .p = mpvec_new(bits),
                                 .v = mpvec_new(bits),
                                 .field = constant_or_zero(table->spec.field, bits),
                                 .basis = {constant_or_zero(table->lattice.exact_basis[0], bits),
                                           constant_or_zero(table->lattice.exact_basis[1], bits)}};
    mpfr_inits2(bits, ball->motion.speed, ball->scratch[0], ball->scratch[1], (mpfr_ptr)NULL);
    return ball;
}

void exact_ball_free(ExactBall *ball)
{
    if (!ball)
        return;
    ExactMotion *motion = &ball->motion;
    exact_walls_free(motion->walls);
    mpvec_clear(&motion->p, &motion->v, &motion->field, &motion->basis[0], &motion->basis[1]);
    if (ball->seeks_target)
        mpvec_clear(&ball->target, &ball->offset);
    mpfr_clears(motion->speed, ball->scratch[0], ball->scratch[1], (mpfr_ptr)NULL);
    free(ball);
}

static void restart(ExactBall *ball, Bounce start)
{
    ball->last = start;
    ball->growth = GROWTH_START;
    ball->weakest_tie = INFINITY;
}

void exact_ball_launch(ExactBall *ball, const Shot *shot)
{
    mpvec_evaluate(&ball->motion.p, shot->p);
    mpvec_evaluate(&ball->motion.v, shot->v);
    mpfr_set_ui(ball->motion.speed, 1, MPFR_RNDN);
    if (shot->speed)
        expr_evaluate(ball->motion.speed, shot->speed);
    restart(ball, shot_start(shot));
    ball->lowers_precision = shot->precision.mode != PRECISION_FIXED;
}

void exact_ball_place(ExactBall *ball, const MpVec *p, const MpVec *v)
{
    ExactMotion *motion = &ball->motion;
    mpvec_set(&motion->p, p);
    mpvec_set(&motion->v, v);
    mpfr_set_ui(motion->speed, 1, MPFR_RNDN);
    if (ball->table->flight->changes_speed) {
        mpfr_hypot(motion->speed, v->x, v->y, MPFR_RNDN);
        mpvec_normalize(&motion->v);
    }
    restart(ball, (Bounce){.point = mpvec_value(p),
                           .velocity = mpvec_value(&motion->v),
                           .contact = NO_CONTACT,
                           .speed = mpfr_get_d(motion->speed, MPFR_RNDN)});
}

ExactBall *exact_ball_for_shot(const Table *table, const Shot *shot, long bits)
{
    ExactBall *ball = exact_ball_new(table, bits);
    exact_ball_launch(ball, shot);
    if (!shot->target.x || shot->target_chord || flies_piecewise(table))
        return ball;
    /* The start of a periodic orbit comes from a numerical search, so it is only this accurate. */
    enum { BITS_OF_A_SEARCH = 100 };
    ball->seeks_target = true;
    ball->shot_bits = shot->period ? BITS_OF_A_SEARCH : INFINITY;
    ball->target = constant_or_zero(shot->target, bits);
    ball->offset = mpvec_new(bits);
    return ball;
}

/* How far ahead the target is, if the ball's line goes through it as nearly as it can tell. */
static double distance_to_target(ExactBall *ball, double good_bits)
{
    mpvec_sub(&ball->offset, &ball->target, &ball->motion.p);
    mpvec_cross(ball->scratch[0], &ball->motion.v, &ball->offset);
    if (mp_log2(ball->scratch[0]) > log2(ball->table->size) - lesser(good_bits, ball->shot_bits))
        return INFINITY;
    return vec2_dot(ball->last.velocity, mpvec_value(&ball->offset));
}

/* Drops the low bits that errors have already spoiled. On a chaotic orbit this saves more than half
 * of the work. */
static void lower_precision(ExactBall *ball)
{
    /* New errors stay this far below the old ones, and never matter beside them. */
    enum { SPARE_BITS = 40, WORTHWHILE = WORD_BITS, FEWEST_BITS = 256 };
    long bits = whole_words(greater(exact_ball_good_bits(ball) + SPARE_BITS, FEWEST_BITS));
    if (bits + WORTHWHILE > mpfr_get_prec(ball->scratch[0]))
        return;
    exact_walls_reduce(ball->motion.walls, bits);
    mpvec_reduce(&ball->motion.p, bits);
    mpvec_reduce(&ball->motion.v, bits);
    mpfr_prec_round(ball->motion.speed, bits, MPFR_RNDN);
    mpfr_set_prec(ball->scratch[0], bits);
    mpfr_set_prec(ball->scratch[1], bits);
    growth_coarsen(&ball->growth, (double)(ball->bits - bits));
}

/* NULL if the ball comes to no wall. */
static const ExactHit *fly_straight(ExactBall *ball, double good_bits, Bounce *bounce, bool *tie)
{
    const Table *table = ball->table;
    const Bounce *from = &ball->last;
    ExactMotion *motion = &ball->motion;
    double ahead = ball->seeks_target ? distance_to_target(ball, good_bits) : INFINITY;
    const ExactHit *hit =
        exact_walls_hit(motion->walls, &motion->p, &motion->v, from->contact, INFINITY, good_bits);
    bool escapes = !hit->found && table->is_plane;
    bool arrives =
        isfinite(ahead) && flight_reaches(table, ahead, escapes ? INFINITY : hit->rounded.t);
    /* A ball may be lost in a cusp that more bits would see. */
    *tie = hit->tie || arrives || (!hit->found && !escapes);
    arrive(bounce, from, &hit->rounded, from->velocity, drift(hit->rounded.t / table->size));
    if (arrives) {
        *bounce = stop_in_flight(table, &STOP_TARGET, from, ahead);
        bounce->point = mpvec_value(&ball->target);
    } else if (escapes) {
        *bounce = stop_at(from, &STOP_ESCAPED);
    }
    return arrives || escapes ? NULL : hit;
}

/* The same steps as in loop.c. */
static void step(ExactBall *ball, double good_bits, Bounce *bounce, bool *tie)
{
    const Table *table = ball->table;
    ExactMotion *motion = &ball->motion;
    const ExactHit *hit =
        flies_piecewise(table)
            ? piecewise_to_wall_exact(table, &ball->last, motion, good_bits, bounce, tie)
            : fly_straight(ball, good_bits, bounce, tie);
    if (hit)
        mpvec_set(&motion->p, &hit->point);
    if (!hit || bounce->stop)
        return;
    ExactArrival arrival = {hit, &motion->v, {ball->scratch[0], ball->scratch[1]}, good_bits};
    const Rule *rule = rule_at(table, &hit->rounded);
    if (rule->apply_exact)
        rule->apply_exact(table, &arrival, bounce);
    else
        rule->apply(table, &hit->rounded, bounce);
    bounce->velocity = mpvec_value(&motion->v);
    if (!bounce->stop)
        piecewise_leave(table, bounce);
}

Bounce exact_ball_step(ExactBall *ball)
{
    const Table *table = ball->table;
    if (ball->lowers_precision)
        lower_precision(ball);
    /* Once a run has lost the true orbit, ties are judged by its rounding, not by its errors. */
    double good_bits = greater(exact_ball_good_bits(ball),
                               lesser(LEAST_GOOD_BITS, (double)ball->bits - GUARD_BITS / 2.0));
    Bounce bounce;
    bool tie = false;
    if (table->flight->methods->step_exact)
        bounce = table->flight->methods->step_exact(table, ball->motion.walls, &ball->motion.p,
                                                    good_bits, &tie);
    else
        step(ball, good_bits, &bounce, &tie);
    if (tie)
        ball->weakest_tie = lesser(ball->weakest_tie, good_bits);
    if (bounce.stop) {
        bounce.velocity = vec2(0, 0);
        return bounce;
    }
    growth_step(&ball->growth, &bounce);
    return ball->last = bounce;
}

const MpVec *exact_ball_position(const ExactBall *ball)
{
    return &ball->motion.p;
}

const MpVec *exact_ball_velocity(const ExactBall *ball)
{
    return &ball->motion.v;
}

mpfr_srcptr exact_ball_speed(const ExactBall *ball)
{
    return ball->motion.speed;
}

double exact_ball_good_bits(const ExactBall *ball)
{
    return (double)(ball->bits - GUARD_BITS) - growth_worst_bits(&ball->growth);
}

double exact_ball_weakest_tie(const ExactBall *ball)
{
    return ball->weakest_tie;
}
