/* Where a ball is between its hits, and how a flight is cut into legs. */
#include "steps.h"

Bounce flight_after(const Table *table, const Bounce *from, double time)
{
    const Flight *flight = table->flight;
    Trajectory path = flight_path(table, from);
    double u = trajectory_parameter(&path, time);
    Vec2 v = trajectory_velocity(&path, u);
    double speed = flight->changes_speed ? vec2_length(v) : 1;
    return (Bounce){.point = trajectory_point(&path, u),
                    .velocity = speed > 0 ? vec2_scale(v, 1 / speed) : vec2_unit(table->field),
                    .length = flight->changes_speed
                                  ? flight->methods->length(table->field, path.v, v, time)
                                  : time,
                    .time = time,
                    .contact = NO_CONTACT,
                    .speed = speed,
                    .rng = from->rng,
                    .cell = from->cell};
}

Bounce bounce_folded(const Table *table, Bounce bounce)
{
    Vec2 cell = lattice_cell(&table->lattice, bounce.point, BEYOND_SIDE / 2 * table->size);
    bounce.point = vec2_sub(bounce.point, lattice_shift(&table->lattice, cell));
    bounce.cell = vec2_add(bounce.cell, cell);
    return bounce;
}

double leg_end(const Table *table, const Trajectory *path, bool folds)
{
    /* The tangent of half the angle that a leg may turn, which is 166 degrees. On a circle, sqrt(c)
     * u is the tangent of half the angle turned; see Trajectory. */
    const double widest_turn = 8;
    const Lattice *lattice = &table->lattice;
    double end = path->c > 0 ? widest_turn / sqrt(path->c) : INFINITY;
    if (!folds || !lattice->pairs)
        return end;
    /* `pace` is a typical speed. The leg ends after four table sizes at that speed, by when most
     * balls have left the cell. */
    double pace =
        vec2_length(path->v) + (path->c > 0 ? 0 : sqrt(vec2_length(path->a) * table->size));
    end = lesser(end, 4 * table->size / pace);
    double pad = BEYOND_SIDE * table->size;
    for (int i = 0; i < lattice->pairs; i++) {
        Interval band = {lattice->bands[i].low - pad, lattice->bands[i].high + pad};
        Interval parts[2];
        if (trajectory_in_band(path, lattice->normals[i], band, (Interval){0, end}, parts))
            end = parts[0].high;
    }
    return end;
}

bool legs_next(Legs *legs, Leg *leg)
{
    const Table *table = legs->table;
    if (legs->done)
        return false;
    if (legs->folds)
        legs->at = bounce_folded(table, legs->at);
    *leg = (Leg){.path = flight_path(table, &legs->at), .begin = legs->time, .cell = legs->at.cell};
    leg->to = leg_end(table, &leg->path, legs->folds);
    double time = trajectory_time(&leg->path, leg->to);
    legs->done = !(legs->time + time < legs->duration) || !(time > 0);
    if (legs->done)
        leg->to = trajectory_parameter(&leg->path, greater(legs->duration - legs->time, 0));
    else
        legs->at = flight_after(table, &legs->at, time);
    leg->end = legs->time = legs->done ? legs->duration : legs->time + time;
    return true;
}

double flight_time_bound(const Table *table, const Bounce *from, Box box)
{
    Trajectory path = flight_path(table, from);
    if (path.c > 0)
        return PI / sqrt(path.c);
    /* It cannot return once it is beyond the box in the direction of gravity or, without that, of
     * its velocity. */
    Vec2 direction = vec2_unit(vec2_length(path.a) > 0 ? path.a : path.v);
    Vec2 farthest =
        vec2(direction.x > 0 ? box.max.x : box.min.x, direction.y > 0 ? box.max.y : box.min.y);
    return greater(rising_root(vec2_dot(direction, path.a), vec2_dot(direction, path.v),
                               vec2_dot(direction, vec2_sub(path.p, farthest))),
                   0);
}

bool flight_enters(const Table *table, const Bounce *from)
{
    double duration = flight_time_bound(table, from, box_pad(table->box, table->size));
    Legs legs = {.table = table, .at = *from, .duration = duration, .folds = true};
    for (Leg leg; table->has_doors && legs_next(&legs, &leg);) {
        int wall = NO_WALL;
        double u = walls_first_near(&table->walls, &leg.path, leg.to, &wall);
        if (isinf(u))
            continue;
        /* The ball is now very near the wall. One Newton step along its velocity takes it there. */
        Vec2 near = trajectory_point(&leg.path, u);
        Vec2 v = trajectory_velocity(&leg.path, u);
        Depth off = table_wall(table, wall)->kind->depth(table_wall(table, wall), near);
        Vec2 point = vec2_along(near, v, -off.depth / vec2_dot(v, off.normal));
        const Opening *opening = table_opening_at(table, (Contact){{wall, NO_WALL}}, point);
        return opening && opening->kind == OPENING_DOOR && !opening_ends_at(table, opening, point);
    }
    return false;
}
