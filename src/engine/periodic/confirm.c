/* Makes sure in MPFR that an orbit closes, and judges its stability. */
#include "inscribed.h"
#include "period.h"

#include <stdlib.h>

/* What is learnt on the way once round. */
typedef struct {
    const ReturnMap *map;
    bool was_sought;
    Singularities singularities;
    double miss_log2;   /* in table sizes and radians; infinite if the ball stops */
    double growth_bits; /* by how much errors grew */
    bool tie;
    Monodromy monodromy, shaken; /* the second with errors put in */
    uint64_t seed;
    double length;
    bool has_corner, nears_singularity, hits_singularity, has_jump, grazes;
} Lap;

/* Whether the curvature may differ to the two sides of a hit. */
static bool may_jump_at(const Table *table, const Bounce *bounce)
{
    /* In table sizes: the sides are looked at this far away. */
    const double aside = 1e-12;
    const double agreement = 1e-4;
    const Wall *wall = table_wall(table, bounce->contact.walls[0]);
    bool at_end = false;
    for (int i = 0; i < 2 && wall->has_ends; i++)
        at_end |= vec2_distance(wall->ends[i].point, bounce->point) < ON_ORBIT * table->size;
    double curvatures[2];
    for (int i = 0; i < 2; i++) {
        double way = i ? table->size : -table->size;
        Vec2 normal = bounce->normal;
        if (at_end) {
            double s = inscribed_vertex(table, bounce).s + 2 * ON_ORBIT * way;
            curvatures[i] =
                table_point_at(table, s - table->length * floor(s / table->length)).curvature;
        } else {
            Vec2 beside = vec2_along(bounce->point, vec2_left(normal), aside * way);
            curvatures[i] = wall->kind->normal(wall, beside, &normal);
        }
    }
    return !(fabs(curvatures[0] - curvatures[1]) <= agreement * fabs(curvatures[0]));
}

/* Whether a flight touches a wall on its way: a ball just beside it then ends far sooner. */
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

static void add_to_lap(void *context, const Bounce *from, const Bounce *bounce)
{
    const double shake = 1e-10;      /* far above the rounding of a double */
    const double same_normal = 1e-9; /* in radians: a search finds a singularity far more exactly */
    Lap *lap = context;
    const Table *table = lap->map->table;
    Jacobian shaken = bounce->jacobian;
    for (int i = 0; i < 2; i++) {
        shaken.columns[i].x *= 1 + shake * random_next(&lap->seed);
        shaken.columns[i].y *= 1 + shake * random_next(&lap->seed);
    }
    monodromy_extend(&lap->monodromy, bounce->jacobian);
    monodromy_extend(&lap->shaken, shaken);
    lap->length += bounce->length;
    lap->tie = isfinite(exact_ball_weakest_tie(lap->map->ball));
    lap->grazes = lap->grazes || (lap->tie && grazes_wall(table, from, bounce));
    lap->has_corner |= contact_is_corner(&table->walls, bounce->contact);
    lap->has_jump = lap->has_jump || !lap->was_sought || bounce->stop || may_jump_at(table, bounce);
    lap->nears_singularity |= is_beside_singularity(table, &lap->singularities, bounce->point);
    lap->hits_singularity |=
        is_on_singularity(table, &lap->singularities, bounce->point, bounce->normal, same_normal);
}

static double trace_log(const Monodromy *monodromy)
{
    const Vec2 *columns = monodromy->map.columns;
    return monodromy->log_scale + log(fabs(columns[0].x + columns[1].y));
}

/* Whether doubles are enough to say that it is unstable, and how much. */
static bool is_plainly_unstable(const Lap *lap)
{
    const double least_trace = 4;
    const double agreement = 1e-7;
    return !lap->has_corner && !lap->has_jump && trace_log(&lap->monodromy) > log(least_trace) &&
           fabs(trace_log(&lap->monodromy) - trace_log(&lap->shaken)) < agreement;
}

/* From the larger eigenvalue of the tangent map, in doubles. A law need not keep areas, so the
 * determinant may be other than 1. */
static ClosedOrbit judge_by_tangent_map(const Table *table, const Lap *lap, int64_t period)
{
    /* What a field or a curved wall does to a neighbour in a corner depends on its side. */
    if (lap->has_corner && (table->flight->is_curved || !table->is_polygon))
        return (ClosedOrbit){STABILITY_UNKNOWN, NAN, NAN};
    /* Of the eigenvalue's logarithm: rounding splits a double eigenvalue by less than this. */
    const double neutral = 1e-6 * sqrt((double)period);
    const Vec2 *columns = lap->monodromy.map.columns;
    double half_trace = fabs(columns[0].x + columns[1].y) / 2;
    double determinant = vec2_cross(columns[0], columns[1]);
    double discriminant = half_trace * half_trace - determinant;
    double growth = lap->monodromy.log_scale +
                    log(discriminant > 0 ? half_trace + sqrt(discriminant) : sqrt(determinant));
    bool turns = discriminant < -neutral * neutral * determinant;
    growth = fabs(growth) < neutral ? 0 : growth;
    return (ClosedOrbit){growth > 0            ? STABILITY_UNSTABLE
                         : growth < 0 || turns ? STABILITY_STABLE
                                               : STABILITY_NEUTRAL,
                         growth / (double)period, growth / lap->length};
}

static Lap run_lap(const Table *table, const Shot *shot, int64_t period, long bits)
{
    ReturnMap map = return_map_new(table, period, bits, (Bounce){0});
    Lap lap = {&map,
               .was_sought = shot->period && table->is_plain,
               .miss_log2 = INFINITY,
               .monodromy = MONODROMY_IDENTITY,
               .shaken = MONODROMY_IDENTITY,
               .seed = 1};
    if (lap.was_sought)
        lap.singularities = singularities_find(table);
    exact_ball_launch(map.ball, shot);
    if (return_map_run(&map, add_to_lap, &lap))
        lap.miss_log2 = greater(mpvec_log2(&map.shift) - log2(table->size), mpvec_log2(&map.turn));
    lap.growth_bits = (double)bits - exact_ball_good_bits(map.ball);
    lap.map = NULL;
    free(lap.singularities.items);
    return_map_free(&map);
    return lap;
}

static ClosedOrbit judge(const Table *table, const Shot *shot, int64_t period, const Lap *lap)
{
    if (lap->grazes)
        return (ClosedOrbit){STABILITY_UNKNOWN, NAN, NAN};
    if (lap->hits_singularity)
        return (ClosedOrbit){STABILITY_UNSTABLE, NAN, NAN};
    if (!table->is_plain || (is_plainly_unstable(lap) && !table_is_conic(table)))
        return judge_by_tangent_map(table, lap, period);
    return stability_judge(table, shot, period, lap->growth_bits);
}

bool period_confirm(const Table *table, const Shot *shot, int64_t period, ClosedOrbit *closed)
{
    /* A long orbit is given fewer bits, and one too long for those is let go. */
    enum { SHORT_PERIOD = 2000, LONGEST_PERIOD = 100000, SPARE_BITS = 64 };
    /* How well a typed orbit must close: a long one or one through a corner of a level set, and
     * any other. */
    enum { ROUGH_BITS = 160, TYPED_BITS = EQUAL_BITS - 200 };
    double growth_bits = shot_bits_needed(table, shot, period + 1, MOST_GROWTH_BITS);
    double equal_bits = shot->period ? MADE_BITS : period <= SHORT_PERIOD ? TYPED_BITS : ROUGH_BITS;
    /* Doubles soon lose an orbit that passes near a separatrix, and then misjudge its growth. */
    Lap lap = {.miss_log2 = INFINITY, .growth_bits = INFINITY};
    while (period <= LONGEST_PERIOD && growth_bits <= MOST_GROWTH_BITS) {
        lap = run_lap(table, shot, period, (long)(growth_bits + equal_bits) + SPARE_BITS);
        /* The tangent map does not tell what a tip costs. */
        bool lost_at_singularity = lap.nears_singularity && !(lap.miss_log2 < -equal_bits);
        if (lap.growth_bits <= growth_bits && !lost_at_singularity)
            break;
        growth_bits = 2 * (lost_at_singularity ? growth_bits : lap.growth_bits);
    }
    if (lap.tie && table->walls.searched.count)
        equal_bits = lesser(equal_bits, ROUGH_BITS);
    bool closes = lap.miss_log2 < -equal_bits;
    if (closes && closed)
        *closed = judge(table, shot, period, &lap);
    return closes;
}

bool return_map_give_shot(const ReturnMap *map, ExprPool *pool, Shot *shot)
{
    const MpVec *p = exact_ball_position(map->ball);
    const MpVec *v = exact_ball_velocity(map->ball);
    shot->p = (ExprVec){expr_mpfr(pool, p->x), expr_mpfr(pool, p->y)};
    shot->v = (ExprVec){expr_mpfr(pool, v->x), expr_mpfr(pool, v->y)};
    shot->speed = shot->speed ? expr_mpfr(pool, exact_ball_speed(map->ball)) : NULL;
    shot->contact = map->last.contact;
    return period_confirm(map->table, shot, map->period, NULL);
}
