/* Periodic orbits in MPFR: making one close, and making sure that one does. */
#include "inscribed.h"
#include "period.h"

#include <stdlib.h>

/* An orbit whose errors grow by more bits than this is let go. */
enum { MOST_BITS = 4000 };

/* The most bits by which the tangent map stretches on the way round. */
static double growth_bits(const Table *table, const BoundaryPoint *vertices, int count)
{
    Jacobian map = {{{1, 0}, {0, 1}}};
    double bits = 0;
    double most = 0;
    for (int i = 0; i < count; i++) {
        const BoundaryPoint *to = &vertices[(i + 1) % count];
        Vec2 chord = vec2_scale(vec2_sub(to->point, vertices[i].point), 1 / table->size);
        double focusing = 2 * to->curvature * table->size / vec2_dot(vec2_unit(chord), to->normal);
        focusing = fabs(focusing) < SHARPEST ? focusing : SHARPEST;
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

/* A ball that just misses a tip is turned by a power of that distance, so each tip that it hits
 * leaves it only that share of its bits. */
static double bits_for_singularities(const Table *table, const Singularities *singularities,
                                     const BoundaryPoint *vertices, int count)
{
    enum { SPARE_BITS = 16, NOISE_BITS = 48 };
    double bits = MADE_BITS + SPARE_BITS;
    /* A lap is measured from the second vertex to its return. */
    for (int i = 0; i <= count; i++) {
        const BoundaryPoint *vertex = &vertices[i < count ? i : 1];
        if (is_on_singularity(table, singularities, vertex->point, vertex->normal, SAME_NORMAL))
            bits /= singularity_near(table, singularities, vertex->point, ON_ORBIT)->power;
    }
    return bits + NOISE_BITS;
}

/* By single shooting, which serves where the polygon gives way in several places at once. */
static bool close_by_shooting(Shooting *shoot, ExprPool *pool, const Table *table,
                              const BoundaryPoint *vertices, Period period, long bits, Shot *shot)
{
    ExactBall *ball = exact_ball_new(table, bits);
    Bounce last;
    bool closed = shoot(ball, bits, table, vertices, period, &last);
    if (closed) {
        const MpVec *p = exact_ball_position(ball);
        const MpVec *v = exact_ball_velocity(ball);
        shot->p = (ExprVec){expr_mpfr(pool, p->x), expr_mpfr(pool, p->y)};
        shot->v = (ExprVec){expr_mpfr(pool, v->x), expr_mpfr(pool, v->y)};
        shot->contact = last.contact;
    }
    exact_ball_free(ball);
    return closed && period_confirm(table, shot, period.bounces, NULL);
}

bool period_refine(ExprPool *pool, const Table *table, const BoundaryPoint *vertices, Period period,
                   Shot *shot)
{
    int count = period.bounces;
    /* Enough for the trace to be told from 2, after the bits that closing loses. */
    enum { CLOSING_BITS = 224 };
    Singularities singularities = singularities_find(table);
    double bits = greater(CLOSING_BITS + growth_bits(table, vertices, count),
                          bits_for_singularities(table, &singularities, vertices, count));
    BoundaryPoint *polished = allocate((size_t)count, sizeof(BoundaryPoint));
    inscribed_copy(polished, vertices, count, 0);
    Shot made = *shot;
    bool closed = bits < MOST_BITS &&
                  period_polish(pool, table, &singularities, polished, period, (long)bits, &made);
    closed = closed && period_confirm(table, &made, count, NULL);
    if (!closed && bits < MOST_BITS && !singularities.count) {
        bool is_oval =
            is_bare_oval(table) && inscribed_turns(table, vertices, count) == period.turns;
        closed = (is_oval && close_by_shooting(period_wind, pool, table, vertices, period,
                                               (long)bits, &made)) ||
                 close_by_shooting(family_close, pool, table, vertices, period, (long)bits, &made);
    }
    free(polished);
    free(singularities.items);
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
    Jacobian map; /* divided by e^stretch */
    double stretch;
} Monodromy;

typedef struct {
    double miss_log2;   /* in table sizes and radians; infinite if the ball stops */
    double growth_bits; /* by how much errors grew */
    bool tie;
    Monodromy monodromy, shaken; /* the second with errors put in */
    uint64_t seed;
    double length;
    bool has_corner, nears_singularity, hits_singularity, has_jump, grazes;
} Lap;

static void extend(Monodromy *monodromy, Jacobian step)
{
    Jacobian map = jacobian_then(monodromy->map, step);
    double size = vec2_length(map.columns[0]) + vec2_length(map.columns[1]);
    for (int i = 0; i < 2; i++)
        monodromy->map.columns[i] = vec2_scale(map.columns[i], size > 0 ? 1 / size : 0);
    monodromy->stretch += log(size);
}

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
    for (int i = 0; i < 4 && !table->spec.is_outer; i++) {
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

static void add_to_lap(Lap *lap, const Bounce *bounce)
{
    /* Far above the rounding of a double. */
    const double shake = 1e-10;
    Jacobian shaken = bounce->jacobian;
    for (int i = 0; i < 2; i++) {
        shaken.columns[i].x *= 1 + shake * random_next(&lap->seed);
        shaken.columns[i].y *= 1 + shake * random_next(&lap->seed);
    }
    extend(&lap->monodromy, bounce->jacobian);
    extend(&lap->shaken, shaken);
    lap->length += bounce->length;
}

static double trace_log(const Monodromy *monodromy)
{
    const Vec2 *columns = monodromy->map.columns;
    return monodromy->stretch + log(fabs(columns[0].x + columns[1].y));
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
    if (lap->has_corner && (table->spec.field.x || !table->is_polygon))
        return (ClosedOrbit){STABILITY_UNKNOWN, NAN, NAN};
    /* Of the eigenvalue's logarithm: rounding splits a double eigenvalue by less than this. */
    const double neutral = 1e-6 * sqrt((double)period);
    const Vec2 *columns = lap->monodromy.map.columns;
    double half_trace = fabs(columns[0].x + columns[1].y) / 2;
    double determinant = vec2_cross(columns[0], columns[1]);
    double discriminant = half_trace * half_trace - determinant;
    double growth = lap->monodromy.stretch +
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
    ExactBall *ball = exact_ball_new(table, bits);
    exact_ball_launch(ball, shot);
    Bounce bounce = exact_ball_step(ball);
    MpVec p = mpvec_new(bits);
    MpVec v = mpvec_new(bits);
    mpvec_set(&p, exact_ball_position(ball));
    mpvec_set(&v, exact_ball_velocity(ball));
    const Monodromy identity = {{{{1, 0}, {0, 1}}}, 0};
    Lap lap = {.monodromy = identity, .shaken = identity, .seed = 1};
    bool was_sought = shot->period && table->is_plain;
    /* In radians: a search finds a tip far more exactly than this. */
    const double same_normal = 1e-9;
    Singularities singularities = was_sought ? singularities_find(table) : (Singularities){0};
    for (int64_t i = 0; i < period && !bounce.stop; i++) {
        Bounce from = bounce;
        bounce = exact_ball_step(ball);
        add_to_lap(&lap, &bounce);
        lap.grazes = lap.grazes ||
                     (isfinite(exact_ball_weakest_tie(ball)) && grazes_wall(table, &from, &bounce));
        lap.has_corner |= contact_is_corner(&table->walls, bounce.contact);
        lap.has_jump = lap.has_jump || !was_sought || bounce.stop || may_jump_at(table, &bounce);
        lap.nears_singularity |= is_beside_singularity(table, &singularities, bounce.point);
        lap.hits_singularity |=
            is_on_singularity(table, &singularities, bounce.point, bounce.normal, same_normal);
    }
    free(singularities.items);
    lap.miss_log2 = greater(distance_log2(&p, exact_ball_position(ball)) - log2(table->size),
                            distance_log2(&v, exact_ball_velocity(ball)));
    lap.growth_bits = (double)bits - exact_ball_good_bits(ball);
    lap.tie = isfinite(exact_ball_weakest_tie(ball));
    lap.miss_log2 = bounce.stop ? INFINITY : lap.miss_log2;
    mpvec_clear(&p, &v);
    exact_ball_free(ball);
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
    double growth_bits = shot_bits_needed(table, shot, period + 1, MOST_BITS);
    double equal_bits = shot->period ? MADE_BITS : period <= SHORT_PERIOD ? TYPED_BITS : ROUGH_BITS;
    /* Doubles soon lose an orbit that passes near a separatrix, and then misjudge its growth. */
    Lap lap = {.miss_log2 = INFINITY, .growth_bits = INFINITY};
    while (period <= LONGEST_PERIOD && growth_bits <= MOST_BITS) {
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
