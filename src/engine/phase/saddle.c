/* Classifies a periodic orbit and finds its unstable and stable directions, as the eigenvectors of
 * the monodromy matrix (the tangent map of one period). */
#include "saddle.h"

#include <stdlib.h>

/* A multiplier whose logarithm is smaller than this is taken to be 1, up to rounding. */
static const double NO_GROWTH = 1e-6;

const Bounce *saddle_hit(const Saddle *saddle, ManifoldKind kind, size_t step)
{
    size_t period = saddle->hits.count;
    return &saddle->hits.items[(kind == MANIFOLD_STABLE ? period - step % period : step) % period];
}

/* The contact of a point near a hit. If the point lies past a joint, the adjacent wall is listed
 * first, because the hit's own wall has no normal there. */
static Contact contact_beside(const Table *table, const Bounce *hit, Vec2 point)
{
    int own = hit->contact.walls[0];
    const Wall *wall = table_wall(table, own);
    for (int i = 0; i < 2 && wall->has_ends; i++) {
        const WallEnd *end = &wall->ends[i];
        double ahead = vec2_dot(vec2_sub(point, end->point), end->tangent);
        bool is_near = vec2_distance(end->point, hit->point) < vec2_distance(point, hit->point);
        if (is_near && (i ? ahead > 0 : ahead < 0) && end->neighbour != NO_WALL)
            return (Contact){{end->neighbour, own}};
    }
    return hit->contact;
}

Bounce hit_perturbed(const Table *table, const Bounce *hit, Vec2 offset)
{
    Bounce ball = *hit;
    Vec2 aside = vec2_scale(vec2_left(hit->velocity), offset.x * table->size);
    ball.point = vec2_add(hit->point, aside);
    ball.velocity = vec2_rotate(hit->velocity, vec2_polar(offset.y));
    ball.speed = table_speed_at(table, hit->speed * hit->speed / 2, aside);
    double time =
        -vec2_dot(aside, hit->normal) / (ball.speed * vec2_dot(ball.velocity, hit->normal));
    /* Move the ball back onto the wall. Over so short a flight the position is taken as linear in
     * time, but the velocity still turns. */
    Trajectory path = flight_path(table, &ball);
    Vec2 v = vec2_along(path.v, path.a, 2 * time);
    ball.point = vec2_along(ball.point, path.v, time);
    ball.velocity = vec2_unit(v);
    ball.speed = table->flight->changes_speed ? vec2_length(v) : 1;
    ball.contact = contact_beside(table, hit, ball.point);
    const Wall *wall = table_wall(table, ball.contact.walls[0]);
    bool passed = vec2_dot(hit->velocity, hit->normal) > 0;
    ball.normal = vec2_scale(hit->normal, passed ? -1 : 1);
    wall->kind->normal(wall, ball.point, &ball.normal);
    ball.normal = vec2_scale(ball.normal, passed ? -1 : 1);
    return ball;
}

/* Whether the ball goes on from this hit, and any two walls that meet there join smoothly. */
static bool is_smooth(const Table *table, const Bounce *hit)
{
    const double least_corner = 1e-6; /* in radians */
    if (hit->stop || hit->contact.walls[1] == NO_WALL)
        return !hit->stop;
    const Wall *wall = table_wall(table, hit->contact.walls[0]);
    Vec2 normal = hit->normal;
    wall->kind->normal(wall, hit->point, &normal);
    return fabs(vec2_cross(normal, hit->normal)) < least_corner;
}

/* Stores the hits of one period. It skips the first hit, whose flight may be only part of a chord.
 * Returns false if the orbit stops or hits a corner. */
static bool read_hits(Saddle *saddle, Shot shot)
{
    shot.bounces = shot.period + 1;
    shot.precision = (Precision){PRECISION_EXACT, 0};
    shot.time = NULL;
    shot.target = (ExprVec){0};
    Orbit *orbit = orbit_plan(saddle->table, &shot, 1, false, &(Workers){.threads = 1});
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    bool smooth = true;
    for (Bounce hit; smooth && orbit_read(&reader, &hit, 1);) {
        smooth = is_smooth(saddle->table, &hit);
        if (reader.done > 1)
            PUSH(saddle->hits, hit);
    }
    orbit_free(orbit);
    return smooth && saddle->hits.count == (size_t)shot.period;
}

static double determinant(const Jacobian *map)
{
    return vec2_cross(map->columns[0], map->columns[1]);
}

/* The tangent map from this step to the next. For the stable manifold it is the inverse map. */
static Jacobian step_map(const Saddle *saddle, ManifoldKind kind, size_t step)
{
    if (kind == MANIFOLD_UNSTABLE)
        return saddle_hit(saddle, kind, step + 1)->jacobian;
    const Jacobian *map = &saddle_hit(saddle, kind, step)->jacobian;
    const Vec2 *columns = map->columns;
    double factor = 1 / determinant(map);
    return (Jacobian){{vec2_scale(vec2(columns[1].y, -columns[0].y), factor),
                       vec2_scale(vec2(-columns[1].x, columns[0].x), factor)}};
}

static Multiplier multiplier_of(const Saddle *saddle, ManifoldKind kind)
{
    Monodromy product = MONODROMY_IDENTITY;
    for (size_t step = 0; step < saddle->hits.count; step++)
        monodromy_extend(&product, step_map(saddle, kind, step));
    Multiplier multiplier = monodromy_multiplier(&product);
    /* A manifold needs a real eigenvector to grow along. */
    if (!multiplier.is_real)
        multiplier.growth = 0;
    return multiplier;
}

static void list_tangents(Saddle *saddle, ManifoldKind kind, Multiplier multiplier)
{
    ManifoldTangent tangent = {multiplier.eigenvector, 0};
    for (size_t step = 0; step <= saddle->hits.count * (multiplier.is_negative ? 2 : 1); step++) {
        PUSH(saddle->headings[kind], tangent);
        Jacobian map = step_map(saddle, kind, step);
        Vec2 next = jacobian_apply(&map, tangent.direction);
        tangent = (ManifoldTangent){vec2_unit(next), tangent.growth + log(vec2_length(next))};
    }
}

/* Whether the inverse map retraces the orbit. It may not if a reflection law is not one-to-one. */
static bool runs_backwards(const Saddle *saddle)
{
    /* A distance in table sizes, and the smallest determinant that counts as invertible. */
    const double near = 1e-6;
    const double least_area = 1e-9;
    Table reversed = table_reversed(saddle->table);
    for (size_t step = 0; step < saddle->hits.count; step++) {
        const Bounce *hit = saddle_hit(saddle, MANIFOLD_STABLE, step);
        Bounce before = bounce_before(&reversed, hit);
        Vec2 wanted = saddle_hit(saddle, MANIFOLD_STABLE, step + 1)->point;
        if (before.stop || !(fabs(determinant(&hit->jacobian)) > least_area) ||
            !(vec2_distance(before.point, wanted) < near * reversed.size))
            return false;
    }
    return true;
}

/* Whether a perturbation grows by a factor of e within `most_work`, in the units of table_cost. */
static bool grows_fast_enough(const Saddle *saddle, Multiplier multiplier)
{
    const double most_work = 5e5;
    return (double)saddle->hits.count * table_cost(saddle->table) < most_work * multiplier.growth;
}

SaddleResult saddle_find(const Table *table, const Shot *shot, Saddle *saddle)
{
    *saddle = (Saddle){.table = table};
    if (!read_hits(saddle, *shot))
        return SADDLE_BROKEN;
    Multiplier forward = multiplier_of(saddle, MANIFOLD_UNSTABLE);
    if (!(forward.growth > NO_GROWTH) || !grows_fast_enough(saddle, forward)) {
        /* Doubles cannot tell a neutral orbit from a weakly stable or unstable one. */
        ClosedOrbit closed = {0};
        period_confirm(table, shot, shot->period, &closed);
        if (closed.stability == STABILITY_NEUTRAL)
            return SADDLE_NEUTRAL;
        bool is_stable = forward.sine > NO_GROWTH || forward.growth < -NO_GROWTH;
        return is_stable || closed.stability == STABILITY_STABLE ? SADDLE_STABLE : SADDLE_TOO_WEAK;
    }
    list_tangents(saddle, MANIFOLD_UNSTABLE, forward);
    if (!runs_backwards(saddle))
        return SADDLE_FOUND;
    Multiplier backward = multiplier_of(saddle, MANIFOLD_STABLE);
    if (!(backward.growth > NO_GROWTH))
        return SADDLE_REPELS;
    list_tangents(saddle, MANIFOLD_STABLE, backward);
    return grows_fast_enough(saddle, backward) ? SADDLE_FOUND : SADDLE_TOO_WEAK;
}

void saddle_free(Saddle *saddle)
{
    free(saddle->hits.items);
    for (int kind = 0; kind < MANIFOLD_KINDS; kind++)
        free(saddle->headings[kind].items);
}
