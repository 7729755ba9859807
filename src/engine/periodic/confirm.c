/* Verifies that an orbit closes, by following it for one period in MPFR with enough bits to cover
 * the growth of errors. Its stability comes from the product of the tangent maps in doubles or,
 * where that is not reliable on a plain table, from stability.c. */
#include "inscribed.h"
#include "period.h"

#include <stdlib.h>

/* What is measured during one period. */
typedef struct {
    const ReturnMap *map;
    bool was_searched;
    Singularities singularities;
    double miss_log2;   /* closure error, in table sizes and radians; infinite if the ball stops */
    double growth_bits; /* by how much errors grew */
    bool tie;
    Monodromy monodromy, perturbed; /* the second has random errors, to test the conditioning */
    uint64_t seed;
    double length;
    bool has_corner, nears_singularity, hits_singularity, has_curvature_jump, grazes;
} PeriodRun;

/* Whether the curvature may be discontinuous at a hit. */
static bool curvature_may_jump(const Table *table, const Bounce *bounce)
{
    /* In table sizes: the curvature is sampled this far to each side. */
    const double aside = 1e-12;
    const double agreement = 1e-4;
    const Wall *wall = table_wall(table, bounce->contact.walls[0]);
    bool at_end = false;
    for (int i = 0; i < 2 && wall->has_ends; i++)
        at_end |= vec2_distance(wall->ends[i].point, bounce->point) < ON_ORBIT * table->size;
    double curvatures[2];
    for (int i = 0; i < 2; i++) {
        double side_length = i ? table->size : -table->size;
        Vec2 normal = bounce->normal;
        if (at_end) {
            double s = inscribed_vertex(table, bounce).s + 2 * ON_ORBIT * side_length;
            curvatures[i] =
                table_point_at(table, s - table->length * floor(s / table->length)).curvature;
        } else {
            Vec2 beside = vec2_along(bounce->point, vec2_left(normal), aside * side_length);
            curvatures[i] = wall->kind->normal(wall, beside, &normal);
        }
    }
    return !(fabs(curvatures[0] - curvatures[1]) <= agreement * fabs(curvatures[0]));
}

/* Whether a flight grazes a wall. If it does, a slightly perturbed flight ends much sooner. */
static bool grazes_wall(const Table *table, const Bounce *from, const Bounce *to)
{
    const double aside = 1e-11; /* in table sizes and radians */
    const double far_sooner = 1e-3;
    for (int i = 0; i < 4 && !table->flight->stays_outside; i++) {
        Bounce beside = *from;
        double step = i % 2 ? aside : -aside;
        if (i < 2)
            beside.velocity = vec2_rotate(from->velocity, vec2_polar(step));
        else if (!contact_is_corner(&table->walls, from->contact))
            beside.point = vec2_along(from->point, vec2_left(from->normal), step * table->size);
        ball_run(table, beside, &beside, 1);
        if (beside.length < to->length - far_sooner * table->size &&
            beside.length > far_sooner * table->size)
            return true;
    }
    return false;
}

static void record_flight(void *context, const Bounce *from, const Bounce *bounce)
{
    const double noise = 1e-10;      /* far above the rounding of a double */
    const double same_normal = 1e-9; /* in radians; far above the error of a search */
    PeriodRun *run = context;
    const Table *table = run->map->table;
    Jacobian perturbed = bounce->jacobian;
    for (int i = 0; i < 2; i++) {
        perturbed.columns[i].x *= 1 + noise * random_next(&run->seed);
        perturbed.columns[i].y *= 1 + noise * random_next(&run->seed);
    }
    monodromy_extend(&run->monodromy, bounce->jacobian);
    monodromy_extend(&run->perturbed, perturbed);
    run->length += bounce->length;
    run->tie = isfinite(exact_ball_weakest_tie(run->map->ball));
    run->grazes = run->grazes || (run->tie && grazes_wall(table, from, bounce));
    run->has_corner |= contact_is_corner(&table->walls, bounce->contact);
    run->has_curvature_jump = run->has_curvature_jump || !run->was_searched || bounce->stop ||
                              curvature_may_jump(table, bounce);
    run->nears_singularity |= is_beside_singularity(table, &run->singularities, bounce->point);
    run->hits_singularity |=
        is_on_singularity(table, &run->singularities, bounce->point, bounce->normal, same_normal);
}

/* Whether the monodromy matrix in doubles is enough to show instability and to measure it. */
static bool is_clearly_unstable(const PeriodRun *run)
{
    const double least_trace = 4;
    const double agreement = 1e-7;
    double growth = monodromy_multiplier(&run->monodromy).growth;
    return !run->has_corner && !run->has_curvature_jump && growth > acosh(least_trace / 2) &&
           fabs(growth - monodromy_multiplier(&run->perturbed).growth) < agreement;
}

/* Classifies the orbit by the dominant eigenvalue of the monodromy matrix, in doubles. A reflection
 * law need not preserve area, so the determinant may differ from 1. */
static ClosedOrbit judge_by_tangent_map(const Table *table, const PeriodRun *run, int64_t period)
{
    /* With a field or a curved wall, a corner has no single tangent map: the effect on a
     * perturbation depends on the side on which it passes. */
    if (run->has_corner && (table->flight->is_curved || !table->is_polygon))
        return (ClosedOrbit){STABILITY_UNKNOWN, NAN, NAN};
    /* A tolerance on the eigenvalue's logarithm: rounding splits a double eigenvalue by less. */
    const double neutral = 1e-6 * sqrt((double)period);
    Multiplier multiplier = monodromy_multiplier(&run->monodromy);
    double growth = fabs(multiplier.growth) < neutral ? 0 : multiplier.growth;
    ClosedOrbit closed = {STABILITY_NEUTRAL, growth / (double)period, growth / run->length};
    if (growth > 0)
        closed.stability = STABILITY_UNSTABLE;
    else if (growth < 0 || multiplier.sine > neutral)
        closed.stability = STABILITY_STABLE;
    return closed;
}

static PeriodRun run_period(const Table *table, const Shot *shot, int64_t period, long bits)
{
    SCOPED(return_map_free) ReturnMap map = return_map_new(table, period, bits, (Bounce){0});
    PeriodRun run = {&map,
                     .was_searched = shot->period && table->is_plain,
                     .miss_log2 = INFINITY,
                     .monodromy = MONODROMY_IDENTITY,
                     .perturbed = MONODROMY_IDENTITY,
                     .seed = 1};
    if (run.was_searched)
        run.singularities = singularities_find(table);
    exact_ball_launch(map.ball, shot);
    if (return_map_run(&map, record_flight, &run))
        run.miss_log2 = greater(mpvec_log2(&map.shift) - log2(table->size), mpvec_log2(&map.turn));
    run.growth_bits = (double)bits - exact_ball_good_bits(map.ball);
    run.map = NULL;
    free(run.singularities.items);
    return run;
}

static ClosedOrbit judge(const Table *table, const Shot *shot, int64_t period, const PeriodRun *run)
{
    if (run->grazes)
        return (ClosedOrbit){STABILITY_UNKNOWN, NAN, NAN};
    if (run->hits_singularity)
        return (ClosedOrbit){STABILITY_UNSTABLE, NAN, NAN};
    if (!table->is_plain || (is_clearly_unstable(run) && !table_is_conic(table)))
        return judge_by_tangent_map(table, run, period);
    return stability_judge(table, shot, period, run->growth_bits);
}

bool period_confirm(const Table *table, const Shot *shot, int64_t period, ClosedOrbit *closed)
{
    /* Above SHORT_PERIOD the check uses fewer bits, and above LONGEST_PERIOD it fails at once. */
    enum { SHORT_PERIOD = 2000, LONGEST_PERIOD = 100000, SPARE_BITS = 64 };
    /* The bits to which an orbit must close if the user gave its start: ROUGH_BITS if it is long or
     * passes through a corner of a level set, and TYPED_BITS otherwise. */
    enum { ROUGH_BITS = 160, TYPED_BITS = EQUAL_BITS - 200 };
    double growth_bits = shot_bits_needed(table, shot, period + 1, MOST_GROWTH_BITS);
    double typed_bits = period <= SHORT_PERIOD ? TYPED_BITS : ROUGH_BITS;
    double equal_bits = shot->period ? CLOSURE_BITS : typed_bits;
    /* Doubles soon lose an orbit that passes near a separatrix, and then misjudge its error growth.
     * So the run is repeated with more bits until they cover the measured growth. */
    PeriodRun run = {.miss_log2 = INFINITY, .growth_bits = INFINITY};
    while (period <= LONGEST_PERIOD && growth_bits <= MOST_GROWTH_BITS) {
        run = run_period(table, shot, period, (long)(growth_bits + equal_bits) + SPARE_BITS);
        /* The tangent map does not predict the bits lost at a curvature singularity. */
        bool lost_at_singularity = run.nears_singularity && !(run.miss_log2 < -equal_bits);
        if (run.growth_bits <= growth_bits && !lost_at_singularity)
            break;
        growth_bits = 2 * (lost_at_singularity ? growth_bits : run.growth_bits);
    }
    if (run.tie && table->walls.searched.count)
        equal_bits = lesser(equal_bits, ROUGH_BITS);
    bool closes = run.miss_log2 < -equal_bits;
    if (closes && closed)
        *closed = judge(table, shot, period, &run);
    return closes;
}

bool return_map_set_shot(const ReturnMap *map, ExprPool *pool, Shot *shot)
{
    const MpVec *p = exact_ball_position(map->ball);
    const MpVec *v = exact_ball_velocity(map->ball);
    Shot candidate = *shot;
    candidate.p = (ExprVec){expr_mpfr(pool, p->x), expr_mpfr(pool, p->y)};
    candidate.v = (ExprVec){expr_mpfr(pool, v->x), expr_mpfr(pool, v->y)};
    candidate.speed = shot->speed ? expr_mpfr(pool, exact_ball_speed(map->ball)) : NULL;
    candidate.contact = map->last.contact;
    if (!period_confirm(map->table, &candidate, map->period, NULL))
        return false;
    *shot = candidate;
    return true;
}
