/* Cuts a piecewise flight into legs, and detects one that will never end. The loops in doubles and
 * in MPFR both use this, so they make the same choices. */
#include "steps.h"

const Stop STOP_LOST = {.word = "lost",
                        .is_bounce = true,
                        .place = "near",
                        .cause = "the program cannot be sure of the wall"};
const Stop STOP_ESCAPED = {
    .word = "escaped", .is_endless = true, .has_no_row = true, .leaves = true};
const Stop STOP_FREE = {.word = "free",
                        .is_endless = true,
                        .has_no_row = true,
                        .cause = "flies on for ever without meeting a wall",
                        .fix = "aim or start it otherwise, or end its path with `time`"};
static const Stop STOP_FAR = {.word = "free",
                              .place = "at",
                              .cause = "it has crossed a million cells without meeting a wall",
                              .fix = "aim it out of the corridor, or end its path with `time`"};
static const Stop STOP_ROLLING = {.word = "rolling",
                                  .place = "at",
                                  .cause = "it would roll along the wall, and not bounce",
                                  .fix = "start it a little off the wall, or more steeply"};

enum { MOST_LEGS = 1000000 };

Departure flight_departure(const Table *table, const Bounce *from, int id)
{
    const Wall *wall = table_wall(table, id);
    Vec2 normal = wall->kind->depth(wall, from->point).normal;
    double curvature = wall->kind->normal(wall, from->point, &normal);
    Trajectory path = flight_path(table, from);
    return (Departure){vec2_dot(path.v, normal),
                       2 * vec2_dot(path.a, normal) + curvature * vec2_dot(path.v, path.v)};
}

/* A ball that leaves the wall at the speed w, and is pressed back by f, rises w^2 / 2f. One that
 * neither leaves it nor is pressed slides along it. */
static bool rolls(const Table *table, const Bounce *from)
{
    /* In table sizes: a lower hop is lost in the rounding of a double. */
    const double lowest_hop = 1e-13;
    /* `steep` is the square of an angle to the wall above which no hop is that low. `rounding` is
     * the relative error of the forces. */
    const double steep = 1e-9;
    const double rounding = 1e-14;
    const int *walls = from->contact.walls;
    double away = vec2_dot(from->velocity, from->normal) * from->speed;
    double square = from->speed * from->speed;
    double pull = fabs(table->field.x) + fabs(table->field.y) + square / table->size;
    if (away * away > steep * pull * table->size && walls[1] == NO_WALL)
        return false;
    /* In table sizes: a level set has no normal in a corner, so it is evaluated this far ahead. */
    const double ahead = 1e-8;
    Bounce at = *from;
    if (walls[0] != NO_WALL && table_wall(table, walls[0])->level)
        at.point = vec2_along(from->point, from->velocity, ahead * table->size);
    for (int i = 0; i < 2 && walls[i] != NO_WALL; i++) {
        Departure leaving = flight_departure(table, &at, walls[i]);
        if (leaving.outwards * leaving.outwards <
            2 * (leaving.pressed + rounding * pull) * lowest_hop * table->size)
            return true;
    }
    return false;
}

const Stop *piecewise_immediate_stop(const Table *table, const Bounce *from)
{
    if (!table->walls.closed_form.count && !table->walls.searched.count)
        return table->is_plane && !table->flight->is_circular ? &STOP_ESCAPED : &STOP_FREE;
    return table->flight->is_curved && rolls(table, from) ? &STOP_ROLLING : NULL;
}

/* A circle that begins at a hit on a solid wall must come back to that wall, so a miss means that
 * the ball is lost. The start of a shot, which has a zero normal, may only graze the wall. */
static const Stop *stop_after_full_turn(const PiecewiseFlight *piecewise)
{
    int wall = piecewise->from->contact.walls[0];
    bool is_start = vec2_dot(piecewise->from->normal, piecewise->from->normal) == 0;
    return wall == NO_WALL || is_start || table_wall(piecewise->table, wall)->is_thin ? &STOP_FREE
                                                                                      : &STOP_LOST;
}

LegLimit piecewise_next_leg(PiecewiseFlight *piecewise, const Trajectory *path)
{
    /* A full circle takes the time pi / sqrt(c), with the c of a Trajectory. This allows a little
     * more. */
    const double full_turn = 1.001 * PI;
    const Table *table = piecewise->table;
    LegLimit leg = {.end = leg_end(table, path, true)};
    bool is_last = false;
    if (!table->lattice.pairs && path->c == 0) {
        leg.end = flight_time_bound(table, piecewise->from, box_pad(table->box, table->size / 100));
        is_last = true;
    } else if (!table->lattice.pairs && !table->is_plane) {
        /* On so wide a circle, the ball has crossed the whole table long before it turns. */
        enum { FAR = 64 };
        double far = FAR * (table->size + fabs(path->p.x) + fabs(path->p.y));
        is_last = leg.end > far;
        leg.end = lesser(leg.end, far);
    }
    if (is_last)
        leg.stop = table->is_plane ? &STOP_ESCAPED : &STOP_LOST;
    else if (sqrt(path->c) * sum_value(piecewise->time) > full_turn)
        leg.stop = stop_after_full_turn(piecewise);
    else if (++piecewise->legs == MOST_LEGS)
        leg.stop = &STOP_FAR;
    double pad = BEYOND_SIDE * table->size;
    leg.search = leg.end * (1 + BEYOND_SIDE);
    if (table->lattice.pairs)
        leg.search = leg.end + pad * (1 + path->c * leg.end * leg.end) /
                                   (vec2_length(trajectory_velocity(path, leg.end)) +
                                    sqrt(vec2_length(path->a) * pad));
    return leg;
}

Vec2 piecewise_fold(PiecewiseFlight *piecewise, Vec2 p)
{
    const Table *table = piecewise->table;
    Vec2 cell = lattice_cell(&table->lattice, p, BEYOND_SIDE / 2 * table->size);
    piecewise->cell = vec2_add(piecewise->cell, cell);
    return cell;
}

/* Under gravity too, a ball that falls straight down keeps to a line. */
bool piecewise_repeats(const PiecewiseFlight *piecewise)
{
    const double rounding = 2e-15; /* in radians */
    const Table *table = piecewise->table;
    const Bounce *from = piecewise->from;
    Vec2 direction = table->flight->changes_speed ? vec2_unit(table->field) : from->velocity;
    Vec2 cells = vec2_sub(piecewise->cell, from->cell);
    Vec2 shift = lattice_shift(&table->lattice, cells);
    double ahead = vec2_dot(direction, shift);
    if (table->flight->is_circular || !(ahead > 0) ||
        fabs(vec2_cross(direction, shift)) > rounding * ahead ||
        fabs(vec2_cross(direction, from->velocity)) > rounding)
        return false;
    /* The ball must have flown all of one period, and this shift may be two. */
    Vec2 now = flight_after(table, from, sum_value(piecewise->time)).point;
    return vec2_dot(direction, vec2_sub(now, from->point)) >=
           (fmod(cells.x, 2) == 0 && fmod(cells.y, 2) == 0 ? ahead / 2 : ahead);
}

/* A perturbed ball that is x to the left flies x tan(angle) farther to the wall, and its path turns
 * meanwhile. This adds that turn to the tangent map; `sign` is 1 on arriving and -1 on leaving. */
static void add_bend(const Table *table, double sign, Bounce *bounce)
{
    Trajectory path = flight_path(table, bounce);
    Vec2 v = bounce->velocity;
    double cosine = vec2_dot(v, bounce->normal);
    cosine = fabs(cosine) > LEAST_COSINE ? cosine : LEAST_COSINE;
    double turn = sign * 2 * vec2_cross(v, path.a) * table->size * vec2_cross(bounce->normal, v) /
                  (cosine * bounce->speed * bounce->speed);
    for (int i = 0; i < 2 && isfinite(turn); i++)
        bounce->jacobian.columns[i].y += turn * bounce->jacobian.columns[i].x;
}

void piecewise_arrive(const PiecewiseFlight *piecewise, const Hit *hit, Vec2 velocity,
                      Bounce *bounce)
{
    const Table *table = piecewise->table;
    const Flight *flight = table->flight;
    const Bounce *from = piecewise->from;
    Vec2 first = vec2_scale(from->velocity, from->speed);
    double time = sum_value(piecewise->time);
    double speed = flight->changes_speed ? vec2_length(velocity) : 1;
    arrive(bounce, from, hit, flight->changes_speed ? vec2_scale(velocity, 1 / speed) : velocity,
           flight->methods->jacobian(table, first, velocity, time));
    bounce->time = time;
    bounce->length =
        flight->changes_speed ? flight->methods->length(table->field, first, velocity, time) : time;
    bounce->speed = speed;
    bounce->cell = piecewise->cell;
    if (table->flight->is_curved)
        add_bend(table, 1, bounce);
}

void piecewise_leave(const Table *table, Bounce *bounce)
{
    if (table->flight->is_curved)
        add_bend(table, -1, bounce);
}

Bounce piecewise_stop(const PiecewiseFlight *piecewise, const Stop *stop)
{
    if (stop != &STOP_FAR)
        return stop_at(piecewise->from, stop);
    return stop_in_flight(piecewise->table, stop, piecewise->from, sum_value(piecewise->time));
}
