/* Periodic orbits in MPFR: making one close, and making sure that one does. */
#include "linear.h"
#include "period.h"

#include <stdlib.h>

/* A ball in the middle of each chord. Shooting from all of them at once keeps Newton's method
 * sound however unstable the whole orbit is. */
typedef struct {
    MpVec p, v;
    MpVec miss; /* by how much it misses the next: to the left, in table sizes and in radians */
    Jacobian onward; /* to the next */
} Leg;

typedef struct {
    const Table *table;
    ExactBall *ball;
    Leg *legs;
    int count;
    MpVec scratch;
    Bounce last;
} Cycle;

/* Returns log2 of the largest miss, or infinity if a ball stops. */
static double shoot(Cycle *cycle)
{
    double size = cycle->table->size;
    double worst = -INFINITY;
    for (int i = 0; i < cycle->count; i++) {
        Leg *leg = &cycle->legs[i];
        const Leg *next = &cycle->legs[(i + 1) % cycle->count];
        exact_ball_place(cycle->ball, &leg->p, &leg->v);
        Bounce bounce = cycle->last = exact_ball_step(cycle->ball);
        if (bounce.stop)
            return INFINITY;
        const MpVec *v = exact_ball_velocity(cycle->ball);
        mpvec_sub(&cycle->scratch, exact_ball_position(cycle->ball), &next->p);
        mpvec_cross(leg->miss.x, v, &cycle->scratch);
        mpfr_div_d(leg->miss.x, leg->miss.x, size, MPFR_RNDN);
        mpvec_cross(leg->miss.y, &next->v, v);
        worst = greater(worst, greater(mp_log2(leg->miss.x), mp_log2(leg->miss.y)));
        double onward = vec2_length(mpvec_value(&cycle->scratch));
        leg->onward = jacobian_then(bounce.jacobian,
                                    cycle->table->spec.flight->jacobian(cycle->table, onward));
    }
    return worst;
}

/* The correction is solved for in doubles, scaled by 2^-scale, and so gains some 40 bits. */
static bool correct(Cycle *cycle, Linear *system, long scale)
{
    /* The damping picks one orbit out of a family, where the equations alone would not. */
    const double damping = 1e-13;
    linear_reset(system, damping);
    for (int i = 0; i < cycle->count; i++) {
        Leg *leg = &cycle->legs[i];
        int next = 2 * ((i + 1) % cycle->count);
        mpfr_mul_2si(leg->miss.x, leg->miss.x, -scale, MPFR_RNDN);
        mpfr_mul_2si(leg->miss.y, leg->miss.y, -scale, MPFR_RNDN);
        Vec2 miss = mpvec_value(&leg->miss);
        Term aside[] = {
            {2 * i, leg->onward.columns[0].x}, {2 * i + 1, leg->onward.columns[1].x}, {next, -1}};
        Term angle[] = {{2 * i, leg->onward.columns[0].y},
                        {2 * i + 1, leg->onward.columns[1].y},
                        {next + 1, -1}};
        linear_fit(system, aside, 3, -miss.x);
        linear_fit(system, angle, 3, -miss.y);
    }
    if (!linear_solve(system))
        return false;
    MPFR_DECL_INIT(amount, DOUBLE_BITS);
    for (int i = 0; i < 2 * cycle->count; i++) {
        Leg *leg = &cycle->legs[i / 2];
        MpVec *moved = i % 2 ? &leg->v : &leg->p;
        mpfr_neg(cycle->scratch.x, leg->v.y, MPFR_RNDN);
        mpfr_set(cycle->scratch.y, leg->v.x, MPFR_RNDN);
        mpfr_set_d(amount, system->right[i] * (i % 2 ? 1 : cycle->table->size), MPFR_RNDN);
        mpfr_mul_2si(amount, amount, scale, MPFR_RNDN);
        mpvec_along(moved, moved, &cycle->scratch, amount);
        mpvec_normalize(&leg->v);
    }
    return true;
}

static bool close_cycle(Cycle *cycle, long bits)
{
    /* A miss counts as none this far above the rounding. It must start below 2^-FIRST_BITS, and
     * gain BITS_A_ROUND. */
    enum { NOISE_BITS = 40, FIRST_BITS = 10, BITS_A_ROUND = 6 };
    Linear system = linear_new(2 * cycle->count);
    bool closed = false;
    for (long round = 0; round < bits && !closed; round++) {
        double miss = shoot(cycle);
        closed = miss < (double)(NOISE_BITS - bits);
        if (!closed && (miss > (double)(-FIRST_BITS - BITS_A_ROUND * round) ||
                        !correct(cycle, &system, (long)miss)))
            break;
    }
    linear_free(&system);
    return closed;
}

/* An upper bound on the bits lost in going once round. */
static double growth_bits(const Table *table, const Spot *spots, int count)
{
    double bits = 0;
    for (int i = 0; i < count; i++) {
        const Spot *to = &spots[(i + 1) % count];
        Vec2 chord = vec2_sub(to->point, spots[i].point);
        double focusing = 2 * to->curvature / vec2_dot(vec2_unit(chord), to->normal);
        bits += log2(2 + fabs(focusing) * table->size) + 1;
    }
    return bits;
}

bool period_refine(ExprPool *pool, const Table *table, const Spot *spots, Period period, Shot *shot)
{
    int count = period.bounces;
    /* Enough for the trace to be told from 2, after the bits that closing loses. */
    enum { CLOSING_BITS = 224 };
    long bits = CLOSING_BITS + (long)growth_bits(table, spots, count);
    Cycle cycle = {.table = table, .ball = exact_ball_new(table, bits), .count = count};
    cycle.legs = allocate((size_t)count, sizeof(Leg));
    cycle.scratch = mpvec_new(bits);
    for (int i = 0; i < count; i++) {
        Leg *leg = &cycle.legs[i];
        Vec2 to = spots[(i + 1) % count].point;
        leg->p = mpvec_of(vec2_mix(spots[i].point, to, 0.5), bits);
        leg->v = mpvec_of(vec2_sub(to, spots[i].point), bits);
        leg->miss = mpvec_new(bits);
        mpvec_normalize(&leg->v);
    }
    bool closed = close_cycle(&cycle, bits) ||
                  family_close(cycle.ball, bits, table, spots, period, &cycle.last);
    if (closed) {
        /* The last leg has left the ball on the first vertex. */
        const MpVec *p = exact_ball_position(cycle.ball);
        const MpVec *v = exact_ball_velocity(cycle.ball);
        shot->p = (ExprVec){expr_mpfr(pool, p->x), expr_mpfr(pool, p->y)};
        shot->v = (ExprVec){expr_mpfr(pool, v->x), expr_mpfr(pool, v->y)};
        shot->contact = cycle.last.contact;
    }
    for (int i = 0; i < count; i++)
        mpvec_clear(&cycle.legs[i].p, &cycle.legs[i].v, &cycle.legs[i].miss);
    mpvec_clear(&cycle.scratch);
    free(cycle.legs);
    exact_ball_free(cycle.ball);
    return closed && period_confirm(table, shot, count, NULL);
}

/* log2 of the distance between a and b, which takes the place of a. */
static double distance_log2(MpVec *a, const MpVec *b)
{
    mpvec_sub(a, a, b);
    return greater(mp_log2(a->x), mp_log2(a->y));
}

typedef struct {
    double miss_log2;   /* in table sizes and radians; infinite if the ball stops */
    double growth_bits; /* by how much errors grew */
    bool tie;
} Lap;

static Lap run_lap(const Table *table, const Shot *shot, int64_t period, long bits)
{
    ExactBall *ball = exact_ball_new(table, bits);
    exact_ball_launch(ball, shot);
    Bounce bounce = exact_ball_step(ball);
    MpVec p = mpvec_new(bits);
    MpVec v = mpvec_new(bits);
    mpvec_set(&p, exact_ball_position(ball));
    mpvec_set(&v, exact_ball_velocity(ball));
    for (int64_t i = 0; i < period && !bounce.stop; i++)
        bounce = exact_ball_step(ball);
    Lap lap = {greater(distance_log2(&p, exact_ball_position(ball)) - log2(table->size),
                       distance_log2(&v, exact_ball_velocity(ball))),
               (double)bits - exact_ball_good_bits(ball), isfinite(exact_ball_weakest_tie(ball))};
    lap.miss_log2 = bounce.stop ? INFINITY : lap.miss_log2;
    mpvec_clear(&p, &v);
    exact_ball_free(ball);
    return lap;
}

bool period_confirm(const Table *table, const Shot *shot, int64_t period, ClosedOrbit *closed)
{
    /* A long orbit is given fewer bits, and one too long or too chaotic for those is let go. */
    enum { SHORT_PERIOD = 2000, LONGEST_PERIOD = 100000, MOST_BITS = 4000, SPARE_BITS = 64 };
    /* How well the orbit must close: one that was made to, a long one or one through a corner of a
     * level set, and any other. */
    enum { MADE_BITS = 64, ROUGH_BITS = 160, TYPED_BITS = EQUAL_BITS - 200 };
    double growth_bits = shot_bits_needed(table, shot, period + 1, MOST_BITS);
    double equal_bits = shot->period ? MADE_BITS : period <= SHORT_PERIOD ? TYPED_BITS : ROUGH_BITS;
    /* Doubles soon lose an orbit that passes near a separatrix, and then misjudge its growth. */
    Lap lap = {.miss_log2 = INFINITY, .growth_bits = INFINITY};
    while (period <= LONGEST_PERIOD && growth_bits <= MOST_BITS) {
        lap = run_lap(table, shot, period, (long)(growth_bits + equal_bits) + SPARE_BITS);
        if (lap.growth_bits <= growth_bits)
            break;
        growth_bits = 2 * lap.growth_bits;
    }
    if (lap.tie && table->walls.searched.count)
        equal_bits = lesser(equal_bits, ROUGH_BITS);
    bool closes = lap.miss_log2 < -equal_bits;
    if (closes && closed)
        *closed = stability_judge(table, shot, period, lap.growth_bits);
    return closes;
}
