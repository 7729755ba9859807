/* Validates a ball's start, direction and target against the table, and makes its shot. */
#include "shots.h"

/* Translates a point into the fundamental cell of the table's lattice. *cell is the cell it was
 * in. */
static ExprVec folded(const Reading *reading, const Table *table, ExprVec point, Vec2 *cell)
{
    /* In table sizes: a tolerance, so that a point on a glued side is not moved. */
    const double slack = 1e-12;
    *cell = lattice_cell(&table->lattice, vec2_sub(exprvec_value(point), table->origin),
                         slack * table->size);
    return lattice_move(reading->pool, &table->lattice, point, vec2_scale(*cell, -1));
}

/* In radians: a direction this close to the tangent counts as along the wall. */
static const double TANGENT_TOLERANCE = 1e-14;

/* On a curved flight, a ball that starts tangent to the wall or at rest may still leave the
 * wall. */
static bool may_curve_away(const Table *table, const Shot *shot)
{
    Bounce start = shot_start(shot);
    bool may = table->flight->is_curved;
    for (int i = 0; i < 2 && start.contact.walls[i] != NO_WALL; i++)
        may &= flight_departure(table, &start, start.contact.walls[i]).outwards <=
               TANGENT_TOLERANCE * start.speed;
    return may;
}

/* A ball that starts tangent to a two-sided wall is put on the face that it curves away from. */
static void choose_face(const Table *table, Shot *shot)
{
    int id = shot->contact.walls[0];
    if (id == NO_WALL || !shot->v.x || !table_wall(table, id)->is_thin)
        return;
    Bounce start = shot_start(shot);
    Departure leaving = flight_departure(table, &start, id);
    if (fabs(leaving.outwards) <= TANGENT_TOLERANCE * start.speed && leaving.pressed > 0)
        shot->contact.walls[0] = table_wall(table, id)->back;
}

static StartCheck classify_start(const Reading *reading, const Table *table,
                                 const WrittenBall *ball, Shot *shot)
{
    Vec2 cell;
    StartCheck check = table_check_start(
        reading->pool, table, folded(reading, table, ball->p, &cell), ball->v, &shot->contact);
    choose_face(table, shot);
    if (check == START_POINTS_OUT)
        return may_curve_away(table, shot) ? START_FINE : check;
    if (check == START_FINE || !shot->v.x || !table_has_door(table))
        return check;
    shot->contact = NO_CONTACT;
    Bounce start = shot_start(shot);
    return flight_enters(table, &start) ? START_FINE : check;
}

static bool check_outer_start(const Reading *reading, const Table *table, const WrittenBall *ball)
{
    Contact unused;
    return (table_check_start(reading->pool, table, ball->p, (ExprVec){0}, &unused) ==
            START_OUTSIDE) ||
           report_error(reading->messages, ball->p_place,
                        "the start (%.10g, %.10g) is on the table, and outer billiards is played "
                        "outside it; move it out",
                        expr_value(ball->p.x), expr_value(ball->p.y));
}

static bool check_start(const Reading *reading, const Table *table, const WrittenBall *ball,
                        Shot *shot)
{
    if (table->flight->stays_outside)
        return check_outer_start(reading, table, ball);
    StartCheck check = classify_start(reading, table, ball, shot);
    Vec2 p = exprvec_value(ball->p);
    Box box = {vec2_add(table->origin, table->box.min), vec2_add(table->origin, table->box.max)};
    double zero = 1e-7 * table->size; /* below the seven digits that the message shows */
    double *sides[] = {&box.min.x, &box.max.x, &box.min.y, &box.max.y};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        *sides[i] = fabs(*sides[i]) < zero ? 0 : *sides[i];
    if (check == START_OUTSIDE && table_has_door(table))
        report_error(reading->messages, ball->p_place,
                     "the start (%.10g, %.10g) is outside the table, and the ball does not come in "
                     "by a door; aim it through one, or move it inside",
                     p.x, p.y);
    else if (check == START_OUTSIDE)
        report_error(reading->messages, ball->p_place,
                     "the start (%.10g, %.10g) is outside the table; move it inside, within x from "
                     "%.7g to %.7g and y from "
                     "%.7g to %.7g, or give a point on the wall as an exact formula",
                     p.x, p.y, box.min.x, box.max.x, box.min.y, box.max.y);
    else if (check == START_IN_OBSTACLE)
        report_error(reading->messages, ball->p_place,
                     "the start (%.10g, %.10g) is inside an obstacle; move it onto the open table",
                     p.x, p.y);
    else if (check == START_POINTS_OUT)
        report_error(reading->messages, ball->v_place,
                     "the ball starts on the wall at (%.10g, %.10g) and points out of the table, "
                     "or along the wall; point it inwards",
                     p.x, p.y);
    if (check == START_OUTSIDE && !table_has_door(table) && has_decimal_comma(ball->p_place))
        report_fix(reading->messages, "if that is a decimal comma, write a point, as in `0.5, 0`");
    return check == START_FINE;
}

static bool check_target(const Reading *reading, const Table *table, const WrittenBall *ball)
{
    Contact unused;
    Vec2 cell;
    ExprVec in_cell = folded(reading, table, ball->target, &cell);
    StartCheck check = table_check_start(reading->pool, table, in_cell, (ExprVec){0}, &unused);
    if (check != START_FINE &&
        !table_pocket_around(table, vec2_sub(exprvec_value(in_cell), table->origin)))
        return report_error(
            reading->messages, ball->target_place,
            "the target (%.10g, %.10g) is %s, where no shot reaches it; move it onto the "
            "open table or its wall",
            expr_value(ball->target.x), expr_value(ball->target.y),
            check == START_IN_OBSTACLE ? "inside an obstacle" : "outside the table");
    bool stays = !ball->bounces && !ball->itinerary.count && !ball->v.x && ball->p.x &&
                 exprvec_is_zero(exprvec_sub(reading->pool, ball->target, ball->p));
    if (stays)
        report_error(
            reading->messages, ball->target_place,
            "the target is the start, and no ball comes back without a hit; raise `bounces`");
    return !stays;
}

/* Checks that the search for a direction, if a `period` or `target` needs one, suits this table. */
static bool check_search(const Reading *reading, const Table *table, const WrittenBall *ball)
{
    bool to_target = ball->target.x && !ball->v.x && !ball->birkhoff.x && !ball->period.bounces;
    const char *cause = NULL;
    if (table->is_random && (to_target || ball->period.bounces))
        cause = "a wall reflects the ball at random";
    else if (to_target && (table->flight->is_curved || table->lattice.pairs))
        cause = "the search is only for straight flights on a table that is not glued";
    if (cause)
        report_error(reading->messages, to_target ? ball->target_place : ball->v_place,
                     "%s cannot be looked for, since %s; give a direction with `v`",
                     to_target ? "the shots to this target" : "a closed orbit", cause);
    return !cause;
}

static bool check_itinerary(const Reading *reading, const Table *table, const WrittenBall *ball)
{
    for (int i = 0; i < ball->itinerary.count; i++)
        if (ball->itinerary.sides[i] < 1 || ball->itinerary.sides[i] > table->side_count)
            return report_error(reading->messages, ball->v_place,
                                "there is no side %d, since the table has %d %s; %s`label = side k "
                                "for k in sides: @{k}` shows their numbers",
                                ball->itinerary.sides[i], table->side_count,
                                table->side_count == 1 ? "side" : "sides",
                                ball->itinerary.count == 1 ? "put commas between the sides; " : "");
    return !ball->itinerary.count || table->is_plain ||
           report_error(reading->messages, ball->v_place,
                        "an itinerary is solved for straight flights between mirror walls, and "
                        "this table has %s; use `period`, or give a direction",
                        table->flight->is_curved ? "a field"
                        : table->lattice.pairs   ? "glued sides"
                                                 : "a lens or a `law`");
}

static bool start_on_wall(const Reading *reading, const Table *table, const WrittenBall *ball,
                          Shot *shot)
{
    const double at_corner = 1e-12; /* in table sizes */
    Vec2 phase = exprvec_value(ball->birkhoff);
    if (!table->pieces.count || !(phase.x >= 0 && phase.x <= 1 && fabs(phase.y) < 1))
        return report_error(reading->messages, ball->v_place,
                            "this is no point of the phase portrait; write s from 0 to 1 and "
                            "sin_theta between -1 and 1, on a table that has a wall");
    phase.x = fmod(phase.x, 1);
    Vec2 point = table_point_at(table, phase.x * table->length).point;
    double energy = pow(ball->speed ? expr_value(ball->speed) : 1, 2) / 2 -
                    vec2_dot(table->acceleration, point);
    bool is_free = birkhoff_shot(reading->pool, table, phase, energy, shot);
    for (EACH_POINTER(const Piece, piece, table->pieces))
        is_free &=
            !piece->corner || vec2_distance(piece->curve.p[0], point) > at_corner * table->size;
    if (!is_free)
        return report_error(reading->messages, ball->v_place,
                            "this start is in a corner or a pocket, or at rest; change s a little, "
                            "or give `p` and `v`");
    shot->v = exprvec_unit(reading->pool, shot->v);
    shot->speed = ball->speed;
    return true;
}

double ball_energy(const Table *table, const WrittenBall *ball)
{
    Vec2 at = vec2_sub(ball->p.x ? exprvec_value(ball->p) : vec2(0, 0), table->origin);
    return ball->speed ? pow(expr_value(ball->speed), 2) / 2 - vec2_dot(table->acceleration, at)
                       : 0.5;
}

bool shot_make(const Reading *reading, const Table *table, const WrittenBall *ball, Shot *shot,
               Request *request)
{
    ExprPool *pool = reading->pool;
    const Entry *precision = entries_find(&reading->entries, "precision");
    *shot = (Shot){.contact = NO_CONTACT,
                   .bounces = ball->bounces,
                   .time = ball->time,
                   .speed = ball->speed,
                   .seed = seed_of_ball((uint64_t)ball->seed, reading->ball),
                   .written = reading->ball,
                   .precision = reading->settings->precision};
    *request = (Request){.period = ball->period,
                         .itinerary = ball->itinerary,
                         .takes_any_bounces = ball->takes_any_bounces,
                         .runs_to_time = ball->runs_to_time,
                         .energy = ball_energy(table, ball),
                         .table = table,
                         .time_place = ball->time_place,
                         .target_place = ball->target_place,
                         .start_place = ball->p_place,
                         .period_place = ball->v_place,
                         .precision_place = precision ? precision->value : ball->v_place};
    if (ball->target.x)
        shot->target = table_coordinates(pool, table, ball->target);
    if (ball->p.x)
        shot->p = table_coordinates(pool, table, folded(reading, table, ball->p, &shot->cell));
    if (ball->v.x)
        shot->v = exprvec_unit(pool, ball->v);
    if (!check_itinerary(reading, table, ball) ||
        (ball->birkhoff.x && !start_on_wall(reading, table, ball, shot)))
        return false;
    /* The closed orbits of an ellipse come in families, which Poncelet's theorem gives. */
    if (ball->period.bounces > 1 && table_is_conic(table))
        request->itinerary.count = 0;
    bool is_hint = ball->period.bounces && !table_is_conic(table);
    if (ball->p.x && !is_hint && !check_start(reading, table, ball, shot))
        return false;
    if ((ball->target.x && !check_target(reading, table, ball)) ||
        !check_search(reading, table, ball))
        return false;
    if (table->flight->stays_outside)
        shot->v = exprvec_number(pool, vec2(0, 0));
    return ball->period.bounces || ball->birkhoff.x || reading->plot->experiment.random_starts ||
           (ball->p.x && (shot->v.x || ball->target.x));
}
