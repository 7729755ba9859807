/* How much of each flight is shown, and the box that holds it all. A flight that never ends is
 * followed far enough to tell where it goes. */
#include "billiards/draw/results.h"

/* In table sizes: how much of an escaping ray the frame shows. */
static const double RAY_IN_VIEW = 0.14;

static bool is_endless(const Bounce *bounce)
{
    return bounce->stop && bounce->stop->is_endless;
}

bool cursor_folds(const PathCursor *cursor)
{
    return cursor->table->lattice.pairs && !cursor->unfolds;
}

/* The time of one full turn in a magnetic field; infinite if the flight is not a circle. */
static double cyclotron_period(const PathCursor *cursor)
{
    double c = flight_path(cursor->table, &cursor->from).c;
    return c > 0 ? PI / sqrt(c) : INFINITY;
}

bool flight_leaves(const PathCursor *cursor, const Bounce *to)
{
    if (!is_endless(to))
        return to->stop && to->stop->leaves;
    return !cursor_folds(cursor) && isinf(cyclotron_period(cursor));
}

static double time_to_fly(const PathCursor *cursor, double distance)
{
    Vec2 at = cursor->from.point;
    return flight_time_bound(cursor->table, &cursor->from, box_pad((Box){at, at}, distance));
}

/* For a ball that flies along a free corridor of a lattice: the time until it is at the same point
 * of another cell. */
static double time_of_one_lap(const PathCursor *cursor)
{
    enum { LONGEST_CORRIDOR = 10000 };
    const double same_place = 1e-9; /* in table sizes */
    const Table *table = cursor->table;
    Legs legs = {.table = table,
                 .at = cursor->from,
                 .duration = time_to_fly(cursor, LONGEST_CORRIDOR * table->size),
                 .folds = true};
    Vec2 direction = table->flight->changes_speed ? vec2_unit(table->field) : cursor->from.velocity;
    for (Leg leg; legs_next(&legs, &leg);) {
        Vec2 shift = lattice_shift(&table->lattice, vec2_sub(leg.cell, cursor->from.cell));
        if (vec2_dot(direction, shift) > 0 &&
            fabs(vec2_cross(direction, shift)) < same_place * table->size)
            return leg.end;
    }
    return legs.duration;
}

/* For how long a ray is drawn beyond a door: at most `most`. It stops short of the table if it
 * would meet that again, and after a quarter turn if it is a circle. */
static double time_beyond_door(const PathCursor *cursor, const Bounce *door, double most)
{
    const double clear_of_door = 1e-3; /* in table sizes */
    const double share_of_room = 0.8;
    const Table *table = cursor->table;
    if (table_wall(table, door->contact.walls[0])->is_of_hole)
        return 0;
    most = lesser(most, cyclotron_period(cursor) / 4);
    Bounce out = flight_after(table, &cursor->from, door->time);
    double lead = clear_of_door * table->size / greater(out.speed, cursor->from.speed);
    Bounce clear = flight_after(table, &out, lead);
    Trajectory path = flight_path(table, &clear);
    int wall = NO_WALL;
    double u = walls_first_near(&table->walls, &path, trajectory_parameter(&path, most), &wall);
    return isfinite(u) ? share_of_room * trajectory_time(&path, u) : most;
}

double flight_time_drawn(const PathCursor *cursor, const Bounce *to, double reach)
{
    double period = cyclotron_period(cursor);
    if (is_endless(to) && isfinite(period))
        return period;
    if (is_endless(to))
        return cursor_folds(cursor) ? time_of_one_lap(cursor) : time_to_fly(cursor, reach);
    if (to->stop && to->stop->leaves)
        return to->time + time_beyond_door(cursor, to, time_to_fly(cursor, reach + to->length));
    return lesser(to->time, period);
}

Trajectory placed_path(const Placement *copy, const Trajectory *path)
{
    return (Trajectory){placed_point(copy, path->p), placed_vector(copy, path->v),
                        placed_vector(copy, path->a), path->c};
}

/* ---- What the frame must hold ---- */

static Box box_of_flight(const PathCursor *cursor, double duration)
{
    Legs legs = {.table = cursor->table, .at = cursor->from, .duration = duration};
    Vec2 from = placed_point(&cursor->copy, cursor->from.point);
    Box box = {from, from};
    for (Leg leg; duration > 0 && legs_next(&legs, &leg);) {
        Trajectory path = placed_path(&cursor->copy, &leg.path);
        box = box_union(box, trajectory_box(&path, (Interval){0, leg.to}));
    }
    return box;
}

/* The time in which an escaping ball with this speed goes RAY_IN_VIEW at most. */
static double time_to_show(const PathCursor *cursor, double speed)
{
    const Table *table = cursor->table;
    return rising_root(vec2_length(table->acceleration) / 2, speed, -RAY_IN_VIEW * table->size);
}

/* The box that the view should include for one flight. On an unbounded table the last flight may be
 * very long, and is then left out, since it would shrink the obstacles to a speck. */
static Box box_of_step(const PathCursor *cursor, const Bounce *to)
{
    enum { FARTHEST = 3, CORRIDOR_IN_VIEW = 3 }; /* in table sizes */
    const Table *table = cursor->table;
    if (table->flight->stays_outside)
        return (Box){to->point, to->point};
    double duration = lesser(to->time, cyclotron_period(cursor));
    if (is_endless(to)) {
        duration = table->is_plane && isinf(cyclotron_period(cursor))
                       ? time_to_show(cursor, cursor->from.speed)
                       : flight_time_drawn(cursor, to, CORRIDOR_IN_VIEW * table->size);
    } else if (to->stop && to->stop->leaves) {
        double speed = flight_after(table, &cursor->from, to->time).speed;
        duration += time_beyond_door(cursor, to, time_to_show(cursor, speed));
    }
    Box box = box_of_flight(cursor, duration);
    bool is_too_far = table->is_plane && table->pieces.count && to->stop && !to->stop->is_bounce &&
                      to->stop != &STOP_TARGET && box_size(box) > FARTHEST * table->size;
    return is_too_far ? box_of_flight(cursor, 0) : box;
}

Box box_of_copy(const Table *table, const Placement *copy)
{
    /* So many points of the outline are enough to bound a curved wall. */
    enum { MOST_POINTS = 64 };
    const Loop *loop = table->loops.items;
    Box box = BOX_EMPTY;
    for (size_t i = 0; i < loop->pieces.count; i += 1 + loop->pieces.count / MOST_POINTS)
        box = box_include(box, placed_point(copy, loop->pieces.items[i].curve.p[0]));
    return box;
}

static Box box_of_path(const Results *results, size_t ball, Box box)
{
    /* WIDE is in table sizes. In a wider picture a whole copy is smaller than the margin, so the
     * outlines of the copies need not be included. */
    enum { BATCH = 64, WIDE = 100 };
    const Table *table = results->table;
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(results->ensemble->orbits[ball]);
    PathCursor cursor = cursor_begin(results->plot->kind->space, table, reader.last);
    bool is_confined = !cursor.unfolds && !table->is_plane && !table->flight->stays_outside;
    box = box_include(box, placed_point(&cursor.copy, cursor.from.point));
    Bounce batch[BATCH];
    for (size_t got; (got = orbit_read(&reader, batch, BATCH));) {
        for (const Bounce *to = batch; to < batch + got; to++) {
            if (!is_confined || to->stop)
                box = box_union(box, box_of_step(&cursor, to));
            cursor_advance(&cursor, to);
            if (cursor.unfolds && box_size(box) < WIDE * table->size)
                box = box_union(box, box_of_copy(table, &cursor.copy));
        }
    }
    if (shot_closes_in_flight(reader.orbit->shot) && !reader.last.stop && !is_confined)
        box = box_union(
            box, box_of_flight(&cursor, cursor_home(table, reader.orbit->shot, &reader.last).time));
    return box;
}

Box flights_extent(const Results *results)
{
    const Table *table = results->table;
    bool unfolds = results->plot->kind->space->unfolds;
    bool may_leave = table->is_plane || table->flight->stays_outside || table->has_doors;
    if (!unfolds && (!may_leave || table->lattice.pairs))
        return results->content;
    /* The box of an empty plane is arbitrary. */
    Box box = table->pieces.count || table->openings.count ? results->content : BOX_EMPTY;
    for (size_t ball = 0; ball < results->ensemble->count; ball++)
        box = box_of_path(results, ball, box);
    return box;
}
