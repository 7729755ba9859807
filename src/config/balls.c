/* Reads each ball's start and direction, builds the table round them, and makes their shots. */
#include "keys.h"

typedef struct {
    const Entry *start, *direction, *bounces, *time, *target;
} BallKeys;

/* One ball as the user wrote it. */
typedef struct {
    ExprVec p, v, target;
    Period period;
    int64_t bounces;
    const Expr *time;
    bool runs_to_time;
    Span p_place, v_place, time_place, target_place;
} Written;

/* The text of a key for the current ball. A varied key has its value ready; else out->x is NULL. */
static bool ball_text(Reading *reading, const Entry *entry, Span *text, Value *out)
{
    reading->entry = entry;
    *out = (Value){0};
    if (entry->kind != ENTRY_VARY)
        return entry_value(reading, entry, text);
    for (size_t i = 0; i < reading->varied.bindings.count; i++) {
        const Binding *binding = reading->varied.bindings.items[i];
        if (binding->entry == entry) {
            *text = binding->items.items[reading->names.ball];
            *out = binding->values.items[reading->names.ball];
            return true;
        }
    }
    return false;
}

static bool ball_value(Reading *reading, const Entry *entry, Span *text, Value *out)
{
    return ball_text(reading, entry, text, out) && (out->x || read_value(reading, *text, out));
}

static int common_factor(int a, int b)
{
    return b ? common_factor(b, a % b) : a;
}

static bool read_period(Reading *reading, Span text, Value value, Period *out)
{
    size_t slash = find_outside(text, '/');
    int64_t bounces = 0;
    int64_t turns = 1;
    bool valid =
        value.x && slash == text.length
            ? expect_whole(reading, text, value, 1, MAX_PERIOD, &bounces)
            : read_whole(reading, span_trim(span_slice(text, 0, slash)), 1, MAX_PERIOD, &bounces);
    if (!valid ||
        (slash < text.length &&
         !read_whole(reading, span_trim(span_from(text, slash + 1)), 1, MAX_PERIOD, &turns)))
        return false;
    *out = (Period){(int)bounces, (int)turns};
    int factor = common_factor(out->bounces, out->turns);
    if (bounces == 1)
        report_error(reading->messages, text,
                     "no orbit has period 1, since a ball cannot come back to the wall without "
                     "another bounce; use 2 or more");
    else if (turns >= bounces)
        report_error(reading->messages, text,
                     "%d bounces cannot make %d turns; in N/K, keep K below N", out->bounces,
                     out->turns);
    else if (factor > 1)
        report_error(reading->messages, text,
                     "%d and %d have the common factor %d, so this is a shorter orbit run %d "
                     "times; write `%d/%d`",
                     out->bounces, out->turns, factor, factor, out->bounces / factor,
                     out->turns / factor);
    return bounces > 1 && turns < bounces && factor == 1;
}

static bool read_direction(Reading *reading, const Entry *entry, Written *ball)
{
    ExprPool *pool = reading->names.scope.pool;
    Value value;
    const Expr *angle = NULL;
    if (entry_is(entry, "period"))
        return ball_text(reading, entry, &ball->v_place, &value) &&
               read_period(reading, ball->v_place, value, &ball->period);
    if (!ball_value(reading, entry, &ball->v_place, &value))
        return false;
    if (entry_is(entry, "angle")) {
        if (expect_angle(reading, ball->v_place, value, &angle))
            ball->v = exprvec_polar(pool, angle);
        return ball->v.x != NULL;
    }
    bool aimed = entry_is(entry, "aim");
    ExprVec v;
    if (!expect_point(reading, ball->v_place, value, &v) || (aimed && !ball->p.x))
        return false;
    v = aimed ? exprvec_sub(pool, v, ball->p) : v;
    if (exprvec_is_zero(v))
        report_error(
            reading->messages, ball->v_place, "%s",
            aimed ? "`aim` is the start itself, so the direction is zero; aim at another point"
                  : "`v` is zero, so the ball has no direction; write one such as `1, 0`");
    else
        ball->v = v;
    return ball->v.x != NULL;
}

static bool read_bounces(Reading *reading, const Entry *entry, int64_t *out)
{
    Span text;
    Value value;
    if (!ball_text(reading, entry, &text, &value))
        return false;
    return value.x ? expect_whole(reading, text, value, 0, MAX_BOUNCES, out)
                   : read_whole(reading, text, 0, MAX_BOUNCES, out);
}

static bool read_ball_point(Reading *reading, const Entry *entry, Span *place, ExprVec *out)
{
    Value value;
    ExprVec point = {0};
    bool valid = !entry || (ball_value(reading, entry, place, &value) &&
                            expect_point(reading, *place, value, &point));
    *out = valid ? point : (ExprVec){0};
    return valid;
}

static bool read_time(Reading *reading, const Entry *entry, Written *ball)
{
    Value value;
    if (!ball_value(reading, entry, &ball->time_place, &value) ||
        !expect_number(reading, ball->time_place, value, &ball->time))
        return false;
    if (expr_sign(ball->time) < 0)
        report_error(reading->messages, ball->time_place,
                     "this time is negative; write 0 or more, and turn `v` round to go backwards");
    return expr_sign(ball->time) >= 0;
}

static int64_t usual_bounces(const PlotKind *kind, const BallKeys *keys, const Written *ball)
{
    if (keys->target && !keys->direction)
        return 1;
    /* From a start off the wall, the rest of the first chord comes after the last hit. */
    return ball->period.bounces ? ball->period.bounces + (keys->target != NULL)
                                : kind->usual_bounces;
}

static bool read_ball(Reading *reading, const BallKeys *keys, size_t index, Written *ball)
{
    const PlotKind *kind = reading->settings->plot.kind;
    names_switch(reading, VARIABLES_NONE, true, index);
    *ball = (Written){.bounces = -1};
    PUSH(reading->names.points, (BallPoints){0});
    bool valid = read_ball_point(reading, keys->start, &ball->p_place, &ball->p);
    LAST(reading->names.points).start = ball->p;
    valid &= read_ball_point(reading, keys->target, &ball->target_place, &ball->target);
    LAST(reading->names.points).target = ball->target;
    valid &= !keys->direction || read_direction(reading, keys->direction, ball);
    valid &= !keys->bounces || read_bounces(reading, keys->bounces, &ball->bounces);
    valid &= !keys->time || read_time(reading, keys->time, ball);
    ball->runs_to_time = keys->time && keys->direction && !keys->bounces;
    if (ball->bounces < 0)
        ball->bounces = usual_bounces(kind, keys, ball);
    if (ball->bounces < kind->least_bounces)
        ball->bounces = kind->least_bounces;
    return valid;
}

static BallKeys find_keys(const Reading *reading)
{
    BallKeys keys = {.start = find_given(reading, "p"),
                     .bounces = entries_find(&reading->entries, "bounces"),
                     .time = find_given(reading, "time"),
                     .target = find_given(reading, "target")};
    for (size_t i = 0; i < reading->entries.count; i++) {
        const Entry *entry = reading->entries.items[i];
        if (!entry->key || !key_row(entry->key)->gives_direction || entry_is_none(entry))
            continue;
        if (keys.direction)
            report_error(reading->messages, entry->name,
                         "`%s` and `%s` both give the direction; keep only one of them",
                         keys.direction->key->name, entry->key->name);
        else
            keys.direction = entry;
    }
    return keys;
}

static bool has_needed_keys(const Reading *reading, const BallKeys *keys, const Written *first)
{
    bool periodic = keys->direction && entry_is(keys->direction, "period");
    bool spread = reading->settings->plot.kind->spreads_balls && !keys->start && !keys->direction;
    bool optional = spread || (first->bounces == 0 && !keys->target);
    const Entry *ending = keys->time ? keys->time : keys->target;
    if (spread && ending && ending->section == reading->section)
        report_error(reading->messages, ending->name,
                     "`%s` needs a start of your own; give `p`, or remove this line",
                     ending->key->name);
    if (!keys->start && !periodic && !optional)
        report_missing(reading, "p", "`p = 0.5, 0` for the start");
    if (!keys->direction && !keys->target && !optional)
        report_missing(reading, "v", "`v = 1, 1` for the direction, or `angle`, `aim` or `period`");
    return (keys->direction || keys->target) && (keys->start || periodic);
}

static bool check_start(const Reading *reading, const Table *table, const Written *ball,
                        Contact *contact)
{
    StartCheck check =
        table_check_start(reading->names.scope.pool, table, ball->p, ball->v, contact);
    Vec2 p = exprvec_value(ball->p);
    Box box = {vec2_add(table->origin, table->box.min), vec2_add(table->origin, table->box.max)};
    double zero = 1e-7 * table->size; /* below the seven digits that the message shows */
    double *sides[] = {&box.min.x, &box.max.x, &box.min.y, &box.max.y};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        *sides[i] = fabs(*sides[i]) < zero ? 0 : *sides[i];
    if (check == START_OUTSIDE)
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
    if (check == START_OUTSIDE && has_decimal_comma(ball->p_place))
        report_fix(reading->messages, "if that is a decimal comma, write a point, as in `0.5, 0`");
    return check == START_FINE;
}

static bool check_target(const Reading *reading, const Table *table, const Written *ball)
{
    Contact unused;
    StartCheck check =
        table_check_start(reading->names.scope.pool, table, ball->target, (ExprVec){0}, &unused);
    if (check != START_FINE)
        report_error(reading->messages, ball->target_place,
                     "the target (%.10g, %.10g) is %s, where no shot reaches it; move it onto the "
                     "open table or its wall",
                     expr_value(ball->target.x), expr_value(ball->target.y),
                     check == START_IN_OBSTACLE ? "inside an obstacle" : "outside the table");
    if (check != START_FINE)
        return false;
    Vec2 target = vec2_sub(exprvec_value(ball->target), table->origin);
    EACH (const Fitting, fitting, table->fittings) {
        if (vec2_distance(target, fitting->center) < fitting->radius * (1 - TRUE_TOLERANCE)) {
            const char *name = table->spec.fittings[fitting - table->fittings.items].name;
            report_error(reading->messages, ball->target_place,
                         "the target is inside the %s, whose rim comes first; write `%s = none`, "
                         "and mark the place with `draw = circle(r=..., center=target)`",
                         name, name);
            return false;
        }
    }
    bool stays = !ball->bounces && !ball->v.x && ball->p.x &&
                 exprvec_is_zero(exprvec_sub(reading->names.scope.pool, ball->target, ball->p));
    if (stays)
        report_error(
            reading->messages, ball->target_place,
            "the target is the start, and no ball comes back without a hit; raise `bounces`");
    return !stays;
}

static bool make_shot(const Reading *reading, const Table *table, const Written *ball, Shot *shot,
                      Wish *wish)
{
    ExprPool *pool = reading->names.scope.pool;
    const Entry *precision = entries_find(&reading->entries, "precision");
    *shot = (Shot){.contact = NO_CONTACT,
                   .bounces = ball->bounces,
                   .time = ball->time,
                   .precision = reading->settings->precision};
    *wish = (Wish){.period = ball->period,
                   .runs_to_time = ball->runs_to_time,
                   .written = reading->names.ball,
                   .time_place = ball->time_place,
                   .target_place = ball->target_place,
                   .start_place = ball->p_place,
                   .period_place = ball->v_place,
                   .precision_place = precision ? precision->value : ball->v_place};
    bool is_hint = ball->period.bounces && !table_is_conic(table);
    if (ball->p.x && !is_hint && !check_start(reading, table, ball, &shot->contact))
        return false;
    if (ball->target.x && !check_target(reading, table, ball))
        return false;
    if (ball->target.x)
        shot->target = table_coordinates(pool, table, ball->target);
    if (ball->p.x)
        shot->p = table_coordinates(pool, table, ball->p);
    if (ball->v.x)
        shot->v = exprvec_unit(pool, ball->v);
    return ball->period.bounces || (ball->p.x && (ball->v.x || ball->target.x));
}

Table *table_keep(Reading *reading, const TableSpec *spec)
{
    Table *table = table_build(reading->names.scope.pool, spec, reading->messages);
    if (table) {
        PUSH(reading->store->tables, table);
        EACH (const Loop, loop, table->loops)
            reading->store->spent += (double)(loop->pieces.capacity * sizeof(Piece));
    }
    return table;
}

static Table *build_table(Reading *reading, const Written *first)
{
    reading->table.spec.rule = &RULE_MIRROR;
    reading->table.spec.flight = &FLIGHT_STRAIGHT;
    reading->table.spec.start = first->p;
    reading->table.spec.heading = first->v;
    return table_keep(reading, &reading->table.spec);
}

void balls_read(Reading *reading, bool table_is_read)
{
    Experiment *experiment = &reading->settings->plot.experiment;
    BallKeys keys = find_keys(reading);
    Written ball;
    bool valid = read_ball(reading, &keys, 0, &ball);
    bool complete = has_needed_keys(reading, &keys, &ball);
    /* Without its start, an implicit table might be looked for in the wrong place. */
    bool start_matters = reading->table.spec.shape.shape &&
                         reading->table.spec.shape.shape->parameters[0].type == PARAMETER_OF_XY;
    const Table *table = table_is_read && (ball.p.x || !keys.start || !start_matters)
                             ? build_table(reading, &ball)
                             : NULL;
    Wish *wishes = arena_allocate(reading->arena, reading->varied.ball_count, sizeof *wishes);
    Shot *shots = arena_allocate(reading->arena, reading->varied.ball_count, sizeof *shots);
    for (size_t i = 0; i < reading->varied.ball_count && (valid || i == 0); i++) {
        if (i > 0)
            valid = read_ball(reading, &keys, i, &ball);
        if (!valid)
            ball.period.bounces = 0;
        if (table)
            valid &= make_shot(reading, table, &ball, &shots[i], &wishes[i]) || !complete;
    }
    names_switch(reading, VARIABLES_NONE, true, 0);
    experiment->table = valid ? table : NULL;
    experiment->pool = reading->names.scope.pool;
    experiment->shots = shots;
    experiment->wishes = wishes;
    experiment->shot_count = complete && experiment->table ? reading->varied.ball_count : 0;
    experiment->portrait.shot =
        (Shot){.bounces = complete ? 0 : ball.bounces, .precision = reading->settings->precision};
}
