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
} Chord;

typedef struct {
    const Table *table;
    ExactBall *ball;
    Chord *chords;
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
        Chord *chord = &cycle->chords[i];
        const Chord *next = &cycle->chords[(i + 1) % cycle->count];
        exact_ball_place(cycle->ball, &chord->p, &chord->v);
        Bounce bounce = cycle->last = exact_ball_step(cycle->ball);
        if (bounce.stop)
            return INFINITY;
        const MpVec *v = exact_ball_velocity(cycle->ball);
        mpvec_sub(&cycle->scratch, exact_ball_position(cycle->ball), &next->p);
        mpvec_cross(chord->miss.x, v, &cycle->scratch);
        mpfr_div_d(chord->miss.x, chord->miss.x, size, MPFR_RNDN);
        mpvec_cross(chord->miss.y, &next->v, v);
        worst = greater(worst, greater(mp_log2(chord->miss.x), mp_log2(chord->miss.y)));
        double onward = vec2_length(mpvec_value(&cycle->scratch));
        chord->onward =
            jacobian_then(bounce.jacobian, FLIGHT_STRAIGHT.jacobian(cycle->table, bounce.velocity,
                                                                    bounce.velocity, onward));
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
        Chord *chord = &cycle->chords[i];
        int next = 2 * ((i + 1) % cycle->count);
        mpfr_mul_2si(chord->miss.x, chord->miss.x, -scale, MPFR_RNDN);
        mpfr_mul_2si(chord->miss.y, chord->miss.y, -scale, MPFR_RNDN);
        Vec2 miss = mpvec_value(&chord->miss);
        Term aside[] = {{2 * i, chord->onward.columns[0].x},
                        {2 * i + 1, chord->onward.columns[1].x},
                        {next, -1}};
        Term angle[] = {{2 * i, chord->onward.columns[0].y},
                        {2 * i + 1, chord->onward.columns[1].y},
                        {next + 1, -1}};
        linear_fit(system, aside, 3, -miss.x);
        linear_fit(system, angle, 3, -miss.y);
    }
    if (!linear_solve(system))
        return false;
    MPFR_DECL_INIT(amount, DOUBLE_BITS);
    for (int i = 0; i < 2 * cycle->count; i++) {
        Chord *chord = &cycle->chords[i / 2];
        MpVec *moved = i % 2 ? &chord->v : &chord->p;
        mpfr_neg(cycle->scratch.x, chord->v.y, MPFR_RNDN);
        mpfr_set(cycle->scratch.y, chord->v.x, MPFR_RNDN);
        mpfr_set_d(amount, system->right[i] * (i % 2 ? 1 : cycle->table->size), MPFR_RNDN);
        mpfr_mul_2si(amount, amount, scale, MPFR_RNDN);
        mpvec_along(moved, moved, &cycle->scratch, amount);
        mpvec_normalize(&chord->v);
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

/* The most bits by which the tangent map stretches on the way round. */
static double growth_bits(const Table *table, const Spot *spots, int count)
{
    /* What a point of infinite curvature is taken to have, over a table size. */
    const double sharpest = 1e30;
    Jacobian map = {{{1, 0}, {0, 1}}};
    double bits = 0;
    double most = 0;
    for (int i = 0; i < count; i++) {
        const Spot *to = &spots[(i + 1) % count];
        Vec2 chord = vec2_scale(vec2_sub(to->point, spots[i].point), 1 / table->size);
        double focusing = 2 * to->curvature * table->size / vec2_dot(vec2_unit(chord), to->normal);
        focusing = fabs(focusing) < sharpest ? focusing : sharpest;
        double length = vec2_length(chord);
        map = jacobian_then(map, (Jacobian){{{1, -focusing}, {length, 1 - focusing * length}}});
        double size = vec2_length(map.columns[0]) + vec2_length(map.columns[1]);
        for (int k = 0; k < 2; k++)
            map.columns[k] = vec2_scale(map.columns[k], 1 / size);
        bits += log2(size);
        most = greater(most, bits);
    }
    return most;
}

bool period_refine(ExprPool *pool, const Table *table, const Spot *spots, Period period, Shot *shot)
{
    int count = period.bounces;
    /* Enough for the trace to be told from 2, after the bits that closing loses. */
    enum { CLOSING_BITS = 224 };
    long bits = CLOSING_BITS + (long)growth_bits(table, spots, count);
    Cycle cycle = {.table = table, .ball = exact_ball_new(table, bits), .count = count};
    cycle.chords = allocate((size_t)count, sizeof(Chord));
    cycle.scratch = mpvec_new(bits);
    for (int i = 0; i < count; i++) {
        Chord *chord = &cycle.chords[i];
        Vec2 to = spots[(i + 1) % count].point;
        chord->p = mpvec_of(vec2_mix(spots[i].point, to, 0.5), bits);
        chord->v = mpvec_of(vec2_sub(to, spots[i].point), bits);
        chord->miss = mpvec_new(bits);
        mpvec_normalize(&chord->v);
    }
    bool closed = close_cycle(&cycle, bits);
    closed = closed || family_close(cycle.ball, bits, table, spots, period, &cycle.last);
    Shot made = *shot;
    if (closed) {
        /* The last chord has left the ball on the first vertex. */
        const MpVec *p = exact_ball_position(cycle.ball);
        const MpVec *v = exact_ball_velocity(cycle.ball);
        made.p = (ExprVec){expr_mpfr(pool, p->x), expr_mpfr(pool, p->y)};
        made.v = (ExprVec){expr_mpfr(pool, v->x), expr_mpfr(pool, v->y)};
        made.contact = cycle.last.contact;
    }
    for (int i = 0; i < count; i++)
        mpvec_clear(&cycle.chords[i].p, &cycle.chords[i].v, &cycle.chords[i].miss);
    mpvec_clear(&cycle.scratch);
    free(cycle.chords);
    exact_ball_free(cycle.ball);
    closed = closed && period_confirm(table, &made, count, NULL);
    *shot = closed ? made : *shot;
    return closed;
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
    Jacobian monodromy; /* divided by e^stretch */
    double stretch, length;
    bool has_corner;
} Lap;

static void add_to_lap(Lap *lap, const Bounce *bounce)
{
    Jacobian map = jacobian_then(lap->monodromy, bounce->jacobian);
    double size = vec2_length(map.columns[0]) + vec2_length(map.columns[1]);
    for (int i = 0; i < 2; i++)
        lap->monodromy.columns[i] = vec2_scale(map.columns[i], size > 0 ? 1 / size : 0);
    lap->stretch += log(size);
    lap->length += bounce->length;
}

/* From the larger eigenvalue of the tangent map, in doubles. A law need not keep areas, so the
 * determinant may be other than 1. */
static ClosedOrbit judge_by_tangent_map(const Table *table, const Lap *lap, int64_t period)
{
    /* What a field or a curved wall does to a neighbour in a corner depends on its side. */
    if (lap->has_corner && (table->spec.field.x || !table->is_polygon))
        return (ClosedOrbit){STABILITY_UNKNOWN, NAN, NAN};
    /* Of the eigenvalue's logarithm: rounding splits a double eigenvalue by less than this. */
    const double neutral = 1e-6 * sqrt((double)period);
    const Vec2 *columns = lap->monodromy.columns;
    double half_trace = fabs(columns[0].x + columns[1].y) / 2;
    double determinant = vec2_cross(columns[0], columns[1]);
    double discriminant = half_trace * half_trace - determinant;
    double growth =
        lap->stretch + log(discriminant > 0 ? half_trace + sqrt(discriminant) : sqrt(determinant));
    bool turns = discriminant < -neutral * neutral * determinant;
    growth = fabs(growth) < neutral ? 0 : growth;
    return (ClosedOrbit){growth > 0            ? STABILITY_UNSTABLE
                         : growth < 0 || turns ? STABILITY_STABLE
                                               : STABILITY_NEUTRAL,
                         growth / (double)period, growth / lap->length};
}

static Lap run_lap(const Table *table, const Shot *shot, int64_t period, long bits)
{
    ExactBall *ball = exact_ball_new(table, bits);
    exact_ball_launch(ball, shot);
    Bounce bounce = exact_ball_step(ball);
    MpVec p = mpvec_new(bits);
    MpVec v = mpvec_new(bits);
    mpvec_set(&p, exact_ball_position(ball));
    mpvec_set(&v, exact_ball_velocity(ball));
    Lap lap = {.monodromy = {{{1, 0}, {0, 1}}}};
    for (int64_t i = 0; i < period && !bounce.stop; i++) {
        bounce = exact_ball_step(ball);
        add_to_lap(&lap, &bounce);
        lap.has_corner |= contact_is_corner(&table->walls, bounce.contact);
    }
    lap.miss_log2 = greater(distance_log2(&p, exact_ball_position(ball)) - log2(table->size),
                            distance_log2(&v, exact_ball_velocity(ball)));
    lap.growth_bits = (double)bits - exact_ball_good_bits(ball);
    lap.tie = isfinite(exact_ball_weakest_tie(ball));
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
        *closed = table->is_plain ? stability_judge(table, shot, period, lap.growth_bits)
                                  : judge_by_tangent_map(table, &lap, period);
    return closes;
}
