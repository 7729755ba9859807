/* Draws random starts from the invariant measure of the bounce map (see birkhoff_density), by
 * rejection sampling. */
#include "aim.h"

enum { MOST_REJECTIONS = 100000 };

static double greatest_density(const Table *table, double energy)
{
    Vec2 lowest = vec2(table->field.x > 0 ? table->box.max.x : table->box.min.x,
                       table->field.y > 0 ? table->box.max.y : table->box.min.y);
    double most = table_speed_at(table, energy, lowest);
    for (size_t i = 0; i < table->materials.count; i++)
        if (table->materials.items[i]->index)
            most = greater(most, expr_value(table->materials.items[i]->index));
    return most;
}

/* One trial: a uniform point in Birkhoff coordinates. Where gravity or a lens makes the density
 * non-uniform, it is accepted with a probability proportional to the density. */
static bool choose_start(ExprPool *pool, const Request *request, uint64_t *rng, Shot *shot)
{
    const Table *table = request->table;
    double s = random_next(rng);
    Vec2 phase = vec2(s, 2 * random_next(rng) - 1);
    if (table->flight->changes_speed || table->faces.count) {
        Bounce start = birkhoff_start(table, phase, request->energy);
        if (!(birkhoff_density(table, &start) >
              random_next(rng) * greatest_density(table, request->energy)))
            return false;
    }
    return birkhoff_shot(pool, table, phase, request->energy, shot);
}

/* One trial for a direction. On a single wall, its density is proportional to the cosine of its
 * angle to the normal. Elsewhere it is uniform over the directions into the table. */
static bool choose_direction(ExprPool *pool, const Table *table, uint64_t *rng, Shot *shot)
{
    Bounce start = {.point = exprvec_value(shot->p),
                    .velocity = vec2_polar(2 * PI * random_next(rng)),
                    .speed = 1};
    const int *walls = shot->contact.walls;
    double least_cosine = walls[1] == NO_WALL ? random_next(rng) : 0;
    for (int i = 0; i < 2 && walls[i] != NO_WALL; i++)
        if (!(-flight_departure(table, &start, walls[i]).outwards > least_cosine))
            return false;
    shot->v = exprvec_number(pool, start.velocity);
    return true;
}

bool random_shot(ExprPool *pool, const Request *request, size_t index, Shot *shot)
{
    uint64_t rng = seed_of_ball(~shot->seed, index);
    shot->seed = seed_of_ball(shot->seed, index);
    if (shot->v.x)
        return true;
    bool found = false;
    for (int tries = 0; tries < MOST_REJECTIONS && !found; tries++)
        found = shot->p.x ? choose_direction(pool, request->table, &rng, shot)
                          : choose_start(pool, request, &rng, shot);
    /* The start is random, so its exact orbit matters no more than a nearby one: doubles
     * suffice. */
    if (shot->precision.mode == PRECISION_AUTO)
        shot->precision.mode = PRECISION_DOUBLE;
    else if (found && shot->precision.mode != PRECISION_DOUBLE)
        shot->v = exprvec_unit(pool, shot->v);
    return found;
}
