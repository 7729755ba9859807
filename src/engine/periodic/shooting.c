/* Periodic orbits by the shooting method, for tables where the length principle does not apply:
 * with a field, a lattice, a lens or another reflection law. The orbits are fixed points of the
 * N-th iterate of the billiard map in Birkhoff coordinates. Newton's method looks for them in
 * doubles from random starts, and then refines the best in MPFR. */
#include "period.h"

/* In Birkhoff coordinates: the finite-difference step, and the closure error that counts as zero.
 * Both are well above the error of the outline. */
static const double DIFFERENCE_STEP = 1e-6;
static const double CLOSED_MISS = 2e-8;

/* The damped (Tikhonov) least-squares solution of map x = -miss. The damping keeps the step finite
 * where the map is singular, as it is along a family of orbits. */
static Vec2 newton_step(Jacobian map, Vec2 miss, double damping)
{
    Vec2 a = map.columns[0];
    Vec2 b = map.columns[1];
    double square = vec2_dot(a, a) + vec2_dot(b, b);
    double determinant = vec2_cross(a, b);
    damping *= square;
    /* The first term is Cramer's rule. The second, transpose(map) miss, dominates where the map is
     * singular. */
    Vec2 sum = vec2_along(vec2_scale(vec2(vec2_cross(miss, b), vec2_cross(a, miss)), determinant),
                          vec2(vec2_dot(a, miss), vec2_dot(b, miss)), damping);
    return vec2_scale(sum, -1 / (determinant * determinant + damping * (square + damping)));
}

/* ---- In doubles ---- */

typedef struct {
    const Table *table;
    Period period;
    double energy;
    Bounce hits[MAX_SEARCHED_PERIOD + 1]; /* the last run: its start, then its N hits */
    double work;
} Shooter;

/* The closure error after N bounces from `phase`, in Birkhoff coordinates. NaN if the start is
 * invalid or the ball stops. */
static Vec2 miss_of(Shooter *shooter, Vec2 phase)
{
    size_t count = (size_t)shooter->period.bounces;
    Bounce *hits = shooter->hits;
    shooter->work += (double)count * table_cost(shooter->table);
    hits[0] =
        birkhoff_start(shooter->table, vec2(phase.x - floor(phase.x), phase.y), shooter->energy);
    if (!(fabs(phase.y) < 1 && hits->speed > 0) ||
        ball_run(shooter->table, hits[0], hits + 1, count) < count || hits[count].stop)
        return vec2(NAN, NAN);
    Vec2 miss = vec2_sub(birkhoff(shooter->table, &hits[count]), phase);
    return vec2(miss.x - round(miss.x), miss.y);
}

static bool converges(Shooter *shooter, Vec2 phase)
{
    enum { MOST_ROUNDS = 25 };
    const double longest_step = 0.1;
    const double damping = 1e-10;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Vec2 miss = miss_of(shooter, phase);
        if (!(vec2_length(miss) > CLOSED_MISS))
            return vec2_is_finite(miss);
        Vec2 by_s = vec2_sub(miss_of(shooter, vec2(phase.x + DIFFERENCE_STEP, phase.y)), miss);
        Vec2 by_sine = vec2_sub(miss_of(shooter, vec2(phase.x, phase.y + DIFFERENCE_STEP)), miss);
        Jacobian map = {
            {vec2_scale(by_s, 1 / DIFFERENCE_STEP), vec2_scale(by_sine, 1 / DIFFERENCE_STEP)}};
        Vec2 step = newton_step(map, miss, damping);
        if (!vec2_is_finite(step))
            break;
        phase = vec2_along(phase, step, lesser(1, longest_step / vec2_length(step)));
    }
    return false;
}

/* The merit of the last run, or -infinity if it is unusable. An orbit with the requested turns
 * ranks first; then the nearest to the hint or, with no hint, the longest. */
static double merit_of(const Shooter *shooter, const Vec2 *hint)
{
    /* In table sizes and radians: below this, two hits coincide, a flight has no length, and a hit
     * is tangential. */
    const double same = 1e-4;
    const double turns_bonus = 1e6;
    enum { SAMPLES = 16 };
    const Table *table = shooter->table;
    const Bounce *hits = shooter->hits;
    const Piece *last = &LAST(table->loops.items[0].pieces);
    double circuit = (last->s + last->length) / table->length;
    double turns = 0;
    double merit = hint ? -INFINITY : 0;
    /* A ball that falls through a lattice may reach the same point of a lower cell, but faster. */
    if (fabs(hits[shooter->period.bounces].speed - hits->speed) > same * hits->speed)
        return -INFINITY;
    for (int i = 1; i <= shooter->period.bounces; i++) {
        bool early = i < shooter->period.bounces &&
                     vec2_distance(birkhoff(table, hits), birkhoff(table, &hits[i])) < same;
        if (early || hits[i].length < same * table->size ||
            fabs(vec2_dot(hits[i].velocity, hits[i].normal)) < same)
            return -INFINITY;
        double s = birkhoff(table, &hits[i]).x;
        double advance = s - birkhoff(table, &hits[i - 1]).x;
        double wrap = advance < 0 ? 1 : 0;
        turns += s < circuit ? advance / circuit + wrap : NAN;
        merit += hint ? 0 : hits[i].length;
        for (int k = 0; hint && k < SAMPLES; k++) {
            Bounce at = flight_after(table, &hits[i - 1], hits[i].time * k / SAMPLES);
            merit = greater(merit, -vec2_distance(bounce_folded(table, at).point, *hint));
        }
    }
    bool as_asked = fabs(turns - shooter->period.turns) < 0.5;
    if (!as_asked && shooter->period.turns > 1)
        return -INFINITY;
    return merit / table->size + (as_asked ? turns_bonus : 0);
}

/* ---- In MPFR ---- */

static bool measure_miss(ReturnMap *map)
{
    return_map_launch(map);
    return return_map_run(map, NULL, NULL);
}

/* Divides `a` by 2^scale in place, and returns it in doubles. */
static Vec2 scaled(MpVec *a, long scale)
{
    mpfr_mul_2si(a->x, a->x, -scale, MPFR_RNDN);
    mpfr_mul_2si(a->y, a->y, -scale, MPFR_RNDN);
    return mpvec_value(a);
}

/* One Newton step with a finite-difference Jacobian, from a closure error of about 2^scale. */
static bool newton_correct(ReturnMap *map, long scale)
{
    const double damping = 1e-26;
    long bits = mpfr_get_prec(map->miss.x);
    SCOPED(mpvec_free) MpVec miss = mpvec_new(bits);
    mpvec_set(&miss, &map->miss);
    MPFR_DECL_INIT(amount, DOUBLE_BITS);
    mpfr_set_si_2exp(amount, 1, -bits / 2, MPFR_RNDN);
    Jacobian slopes;
    bool runs = true;
    for (int i = 0; i < 2; i++) {
        mpfr_ptr part = i ? map->offset.y : map->offset.x;
        mpfr_add(part, part, amount, MPFR_RNDN);
        runs &= measure_miss(map);
        mpfr_sub(part, part, amount, MPFR_RNDN);
        mpvec_sub(&map->miss, &map->miss, &miss);
        slopes.columns[i] = scaled(&map->miss, -bits / 2);
    }
    Vec2 step = newton_step(slopes, scaled(&miss, scale), damping);
    mpvec_set_doubles(&miss, step);
    mpfr_set_si_2exp(amount, 1, scale, MPFR_RNDN);
    mpvec_along(&map->offset, &map->offset, &miss, amount);
    return runs && vec2_is_finite(step);
}

static bool close_exactly(ExprPool *pool, const Shooter *shooter, Shot *shot)
{
    /* The orbit's errors grew by fewer bits than a double has, or it would not have been found. */
    enum { BITS = 384, CLOSED_BITS = 200, MOST_ROUNDS = 12 };
    /* The base point is at this fraction of the last flight's time. Half way would fail for a
     * vertical hop: the ball is at rest there, and a perturbed start may not have the same
     * energy. */
    const double share = 0.25;
    const Table *table = shooter->table;
    const Bounce *last = &shooter->hits[shooter->period.bounces];
    Bounce base = bounce_folded(table, flight_after(table, last - 1, share * last->time));
    SCOPED(return_map_free)
    ReturnMap map = return_map_new(table, shooter->period.bounces, BITS, base);
    for (int round = 0; round < MOST_ROUNDS && measure_miss(&map); round++) {
        double miss_log2 = mpvec_log2(&map.miss);
        if (miss_log2 < -CLOSED_BITS)
            return return_map_set_shot(&map, pool, shot);
        if (miss_log2 >= 0 || !newton_correct(&map, (long)miss_log2))
            break;
    }
    return false;
}

bool period_shoot(const PeriodFinder *finder, Period period, Shot *shot)
{
    enum { STARTS_IN_A_ROUND = 400, MOST_ROUNDS = 10, MOST_OTHERS = 12 };
    SCOPED(array_free) ARRAY(Vec2) fallbacks = {0};
    const double budget = 2e7;             /* in bounces on an ellipse: about a second */
    const double least_improvement = 1e-6; /* in merit, over the best orbit so far */
    Shooter shooter = {.table = finder->table, .period = period, .energy = finder->energy};
    Shooter best = shooter;
    Vec2 hint = shot->p.x ? exprvec_value(shot->p) : vec2(0, 0);
    uint64_t seed = 1;
    for (int round = 0; round < MOST_ROUNDS && shooter.work < budget && finder->table->pieces.count;
         round++) {
        double best_merit = -INFINITY;
        SCOPED(array_free) ARRAY(Vec2) others = {0};
        for (int i = 0; i < STARTS_IN_A_ROUND && shooter.work < budget; i++) {
            double s = random_next(&seed);
            if (!converges(&shooter, vec2(s, 2 * random_next(&seed) - 1)))
                continue;
            double merit = merit_of(&shooter, shot->p.x ? &hint : NULL);
            if (isfinite(merit) && merit > best_merit - 1)
                PUSH(others, birkhoff(finder->table, shooter.hits));
            if (merit > best_merit + least_improvement) {
                best_merit = merit;
                best = shooter;
            }
        }
        if (isfinite(best_merit) && close_exactly(finder->pool, &best, shot))
            return true;
        for (size_t i = 0; i < others.count && i < MOST_OTHERS; i++)
            PUSH(fallbacks, others.items[others.count - 1 - i]);
    }
    /* Where the orbits nearly form a family, only some of those that close in doubles are near a
     * true one. */
    for (size_t i = 0; i < fallbacks.count && i < MOST_OTHERS; i++)
        if (converges(&shooter, fallbacks.items[i]) && close_exactly(finder->pool, &shooter, shot))
            return true;
    return false;
}
