/* Reads the keys of each ball, builds the table, and makes the shots. */
#include "shots.h"

#define MAX_SEED 1000000000000000

typedef struct {
    const Entry *start, *direction, *bounces, *time, *target, *speed, *seed;
} BallKeys;

/* Gets the text of a key for the current ball. If the key is varied, *out is its value, already
 * evaluated; otherwise out->x is NULL. */
static bool ball_text(const Reading *reading, const Entry *entry, Span *text, Value *out)
{
    *out = (Value){0};
    if (entry->kind != ENTRY_VARY)
        return entry_value(reading, entry, text);
    const RepeatValue *repeat = repeat_value(&reading->settings->repeats, entry);
    if (repeat) {
        *text = repeat->item;
        *out = repeat->value;
        return true;
    }
    for (EACH_POINTER(Binding, binding, reading->varied->bindings)) {
        if (binding->entry == entry) {
            *text = binding->items.items[reading->ball];
            *out = binding->values.items[reading->ball];
            return true;
        }
    }
    return false;
}

static bool lists_points(const Reading *reading, Span text)
{
    SCOPED(array_free) Spans items = split_list(text);
    Value first;
    return items.count > 1 && inside_brackets(items.items[0]).start &&
           try_value(reading, items.items[0], &first) && first.y;
}

static bool ball_value(const Reading *reading, const Entry *entry, Span *text, Value *out)
{
    Reading line = reading_at(reading, entry);
    if (!ball_text(reading, entry, text, out))
        return false;
    if (!out->x && lists_points(&line, *text))
        return report_error(
            reading->messages, *text,
            "these are several points; for a ball with each, write `vary %s = %.*s`",
            entry->key->name, SPAN_ARGS(*text));
    return out->x || read_value(&line, *text, out);
}

static bool read_direction(const Reading *reading, const Entry *entry, WrittenBall *ball)
{
    ExprPool *pool = reading->pool;
    Value value;
    const Expr *angle = NULL;
    if (entry_is(entry, "period"))
        return ball_text(reading, entry, &ball->v_place, &value) &&
               period_read(reading, ball->v_place, value, &ball->period);
    if (entry_is(entry, "itinerary")) {
        bool valid = ball_text(reading, entry, &ball->v_place, &value) &&
                     itinerary_read(reading, ball->v_place, &ball->itinerary);
        ball->period = (Period){
            .bounces = find_given(reading, "target") ? 0 : ball->itinerary.count, .turns = 1};
        return valid;
    }
    if (!ball_value(reading, entry, &ball->v_place, &value))
        return false;
    if (entry_is(entry, "birkhoff"))
        return expect_point(reading, ball->v_place, value, &ball->birkhoff);
    if (entry_is(entry, "angle")) {
        if (!expect_angle(reading, ball->v_place, value, &angle))
            return false;
        ball->v = exprvec_polar(pool, angle);
        return true;
    }
    bool aimed = entry_is(entry, "aim");
    ExprVec v;
    if (!expect_point(reading, ball->v_place, value, &v) || (aimed && !ball->p.x))
        return false;
    v = aimed ? exprvec_sub(pool, v, ball->p) : v;
    bool falls = !aimed && reading->table->spec.flight->changes_speed;
    if (falls)
        ball->speed = expr_unary(pool, OP_SQRT, exprvec_dot(pool, v, v));
    else if (exprvec_is_zero(v))
        return report_error(
            reading->messages, ball->v_place, "%s",
            aimed ? "`aim` is the start itself, so the direction is zero; aim at another point"
                  : "`v` is zero, so the ball has no direction; write one such as `1, 0`");
    ball->v = exprvec_is_zero(v) ? reading->table->spec.field : v;
    return true;
}

static bool read_count(const Reading *reading, const Entry *entry, int64_t most, int64_t *out)
{
    Span text;
    Value value;
    if (!ball_text(reading, entry, &text, &value))
        return false;
    return value.x ? expect_whole(reading, text, value, 0, most, out)
                   : read_whole(reading, text, 0, most, out);
}

static bool read_ball_point(const Reading *reading, const Entry *entry, Span *place, ExprVec *out)
{
    Value value;
    ExprVec point = {0};
    bool valid = !entry || (ball_value(reading, entry, place, &value) &&
                            expect_point(reading, *place, value, &point));
    *out = valid ? point : (ExprVec){0};
    return valid;
}

static bool read_time(const Reading *reading, const Entry *entry, WrittenBall *ball)
{
    Value value;
    if (!ball_value(reading, entry, &ball->time_place, &value) ||
        !expect_number(reading, ball->time_place, value, &ball->time))
        return false;
    if (expr_sign(ball->time) < 0)
        return report_error(
            reading->messages, ball->time_place,
            "this time is negative; write 0 or more, and turn `v` round to go backwards");
    return true;
}

/* Without gravity, an inherited `speed` is ignored. */
static bool read_speed(const Reading *reading, const Entry *entry, WrittenBall *ball)
{
    ExprPool *pool = reading->pool;
    Span text;
    Value value;
    const Expr *speed = expr_number(pool, 1);
    if (!reading->table->spec.flight->changes_speed) {
        if (is_own(reading, entry) && !find_given(reading, "gravity"))
            report_error(reading->messages, entry->name,
                         "without `gravity` the speed is 1, and another would not change the path; "
                         "remove this line, or add `gravity = 0, -1`");
        return true;
    }
    if (entry &&
        !(ball_value(reading, entry, &text, &value) && expect_number(reading, text, value, &speed)))
        return false;
    ball->speed = ball->speed ? expr_mul(pool, ball->speed, speed) : speed;
    double size = expr_value(ball->speed);
    if (size != 0 && !(size >= SMALLEST_LENGTH && size <= LARGEST_LENGTH))
        return report_error(reading->messages, entry ? text : ball->v_place,
                            "the speed is %s; keep it from %g to %g, or write 0",
                            size < 0 ? "negative" : "out of range", SMALLEST_LENGTH,
                            LARGEST_LENGTH);
    if (size == 0 && ball->v.x)
        ball->v = reading->table->spec.field;
    return true;
}

static int64_t default_bounces(const PlotKind *kind, const BallKeys *keys, const WrittenBall *ball)
{
    if (keys->target && !keys->direction)
        return 1;
    if (ball->itinerary.count)
        return ball->itinerary.count;
    if (!ball->period.bounces)
        return kind->usual_bounces;
    /* From a start off the wall, the rest of the first chord comes after the last hit. */
    return keys->target ? ball->period.bounces + 1 : ball->period.bounces;
}

static bool read_ball(const Reading *reading, const BallKeys *keys, WrittenBall *ball)
{
    const PlotKind *kind = reading->plot->kind;
    *ball = (WrittenBall){.bounces = -1, .seed = 1};
    PUSH(reading->names->points, (BallPoints){0});
    bool valid = read_ball_point(reading, keys->start, &ball->p_place, &ball->p);
    LAST(reading->names->points).start = ball->p;
    valid &= read_ball_point(reading, keys->target, &ball->target_place, &ball->target);
    LAST(reading->names->points).target = ball->target;
    valid &= !keys->direction || read_direction(reading, keys->direction, ball);
    ball->takes_any_bounces =
        span_is(entry_bare_value(keys->bounces), "any") && !names_find(reading, span_of("any"));
    if (ball->takes_any_bounces && (!keys->target || !keys->time || keys->direction))
        valid = report_error(reading->messages, keys->bounces->value,
                             "`bounces = any` finds every shot that reaches a `target` within a "
                             "`time`; give both of those, and no direction");
    valid &= !keys->bounces || ball->takes_any_bounces ||
             read_count(reading, keys->bounces, MAX_BOUNCES, &ball->bounces);
    valid &= !keys->seed || read_count(reading, keys->seed, MAX_SEED, &ball->seed);
    valid &= read_speed(reading, keys->speed, ball);
    valid &= !keys->time || read_time(reading, keys->time, ball);
    ball->runs_to_time = keys->time && (keys->direction || !keys->target) && !keys->bounces;
    if (ball->bounces < 0)
        ball->bounces = default_bounces(kind, keys, ball);
    if (ball->bounces < kind->least_bounces)
        ball->bounces = kind->least_bounces;
    return valid;
}

static BallKeys find_keys(const Reading *reading)
{
    BallKeys keys = {.start = find_given(reading, "p"),
                     .bounces = entries_find(&reading->entries, "bounces"),
                     .time = find_given(reading, "time"),
                     .target = find_given(reading, "target"),
                     .speed = find_given(reading, "speed"),
                     .seed = find_given(reading, "seed")};
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        if (!entry->key || !key_row(entry->key)->gives_direction || entry_is_none(entry))
            continue;
        if (reading->table->spec.flight->stays_outside && is_own(reading, entry))
            report_error(reading->messages, entry->name,
                         "`%s` has no meaning with `outer`, since the tangent from `p` gives each "
                         "step; remove it",
                         entry->key->name);
        else if (reading->table->spec.flight->stays_outside)
            continue;
        else if (keys.direction)
            report_error(reading->messages, entry->name,
                         "`%s` and `%s` both give the direction; keep only one of them",
                         keys.direction->key->name, entry->key->name);
        else
            keys.direction = entry;
    }
    return keys;
}

/* Whether the start chooses which region of an implicit curve is the table. */
static bool start_chooses_table(const Reading *reading)
{
    const Shape *shape = reading->table->spec.shape.shape;
    return shape && shape->parameters[0].type == PARAMETER_OF_XY;
}

/* A map starts a ball in each cell. Under gravity, `p` and the speed still set the balls'
 * energy. */
static void check_map_keys(const Reading *reading, const BallKeys *keys)
{
    const Entry *const starts[] = {keys->start, keys->direction};
    const Entry *const endings[] = {keys->time, keys->target};
    for (int i = 0; i < 2; i++) {
        const Entry *start = starts[i];
        bool is_of_table = i == 0 && start_chooses_table(reading);
        if (is_own(reading, start) && !reading->table->spec.flight->changes_speed && !is_of_table)
            report(reading->messages, SEVERITY_WARNING, start->name,
                   "a map starts a ball in each of its cells, so `%s` is not used; remove it",
                   start->key->name);
        if (is_own(reading, endings[i]))
            report_error(reading->messages, endings[i]->name,
                         "the balls of a map run for a number of `bounces`; remove `%s`",
                         endings[i]->key->name);
    }
}

static bool has_needed_keys(const Reading *reading, const BallKeys *keys, const WrittenBall *first)
{
    bool periodic = keys->direction && entry_is(keys->direction, "period");
    bool gives_start =
        keys->direction && (periodic || entry_is(keys->direction, "birkhoff") ||
                            (entry_is(keys->direction, "itinerary") && !keys->target));
    if (keys->start && keys->direction && entry_is(keys->direction, "birkhoff"))
        report_error(reading->messages, keys->start->name,
                     "`p` and `birkhoff` both give the start; keep only one of them, or write "
                     "`birkhoff = none`");
    find_if_it_applies(
        reading, "kind", periodic,
        "chooses among the closed orbits of an ellipse; add a `period`, or remove this line");
    if (plot_has_cells(reading->plot)) {
        check_map_keys(reading, keys);
        return false;
    }
    if (reading->plot->experiment.random_starts)
        return true;
    bool plot_chooses = reading->plot->kind->chooses_starts && !keys->start && !keys->direction;
    bool only_table = reading->settings->first_layer && !keys->start && !keys->direction &&
                      !is_own(reading, keys->bounces);
    bool optional = plot_chooses || only_table || (first->bounces == 0 && !keys->target);
    const Entry *ending = keys->time ? keys->time : keys->target;
    if (plot_chooses && is_own(reading, ending))
        report_error(reading->messages, ending->name,
                     "`%s` needs a start of your own; give `p`, or remove this line",
                     ending->key->name);
    if (!keys->start && !gives_start && !optional)
        report_missing(reading, "p", "`p = 0.5, 0` for the start");
    if (reading->table->spec.flight->stays_outside)
        return keys->start != NULL;
    if (!keys->direction && !keys->target && !optional)
        report_missing(reading, "v", "`v = 1, 1` for the direction, or `angle`, `aim` or `period`");
    return (keys->direction || keys->target) && (keys->start || gives_start);
}

/* Reads a ball after the first and returns its table, which is rebuilt if `vary` changes it. */
static const Table *next_ball(const Reading *reading, const BallKeys *keys, WrittenBall *ball)
{
    const Table *first = reading->names->points.items->table;
    bool is_varied = reading->varied->of_table && first;
    if ((is_varied && !table_read(reading, reading->ball)) || !read_ball(reading, keys, ball))
        return NULL;
    return is_varied ? table_make(reading, ball->p, ball->v) : first;
}

/* Adds a note with the varied values of the ball that failed. The earlier balls had no error, so
 * these values are the cause. */
static void note_varied_value(const Reading *reading, size_t index)
{
    for (EACH_POINTER(Binding, binding, reading->varied->bindings)) {
        Value value = binding->values.items[index];
        SCOPED(buffer_free) Buffer text = {0};
        if (value.y)
            buffer_printf(&text, "(%g, %g)", expr_value(value.x), expr_value(value.y));
        else
            buffer_printf(&text, "%g", expr_value(value.x));
        report(reading->messages, SEVERITY_NOTE, binding->items.items[index],
               "the error comes with value %zu of `vary %.*s`, which is %s", index + 1,
               SPAN_ARGS(binding->name), text.data);
    }
}

void balls_read(const Reading *reading, bool table_is_read)
{
    Experiment *experiment = &reading->plot->experiment;
    BallKeys keys = find_keys(reading);
    WrittenBall ball;
    bool valid = read_ball(reading, &keys, &ball);
    valid &= random_starts_read(reading, keys.start, keys.direction);
    bool complete = has_needed_keys(reading, &keys, &ball);
    /* Without its start, an implicit table might be looked for in the wrong place. */
    bool can_build = table_is_read && (ball.p.x || !keys.start || !start_chooses_table(reading)) &&
                     table_may_vary(reading, complete || !reading->plot->kind->chooses_starts);
    const Table *first = can_build ? table_make(reading, ball.p, ball.v) : NULL;
    valid &= !first || random_starts_check(reading, first, &ball);
    Request *requests =
        arena_allocate(reading->arena, reading->varied->ball_count, sizeof *requests);
    Shot *shots = arena_allocate(reading->arena, reading->varied->ball_count, sizeof *shots);
    for (size_t i = 0; i < reading->varied->ball_count && (valid || i == 0); i++) {
        size_t errors = reading->messages->errors;
        Reading of_ball = reading_in(reading, PHASE_BALLS, i);
        const Table *table = i ? next_ball(&of_ball, &keys, &ball) : first;
        LAST(reading->names->points).table = table;
        if (!valid)
            ball.period.bounces = ball.itinerary.count = 0;
        valid &= table && (shot_make(&of_ball, table, &ball, &shots[i], &requests[i]) || !complete);
        if (ball.birkhoff.x && valid)
            LAST(reading->names->points).start =
                exprvec_add(reading->pool, table->exact_origin, shots[i].p);
        if (i && reading->varied->of_table && reading->messages->errors > errors)
            note_varied_value(reading, i);
    }
    experiment->table = valid ? first : NULL;
    experiment->pool = reading->pool;
    experiment->shots = shots;
    experiment->requests = requests;
    experiment->shot_count = complete && experiment->table ? reading->varied->ball_count : 0;
    experiment->varies_table = reading->varied->of_table && experiment->shot_count;
    experiment->portrait.shot =
        (Shot){.bounces = complete || !reading->plot->kind->chooses_starts ? 0 : ball.bounces,
               .seed = (uint64_t)ball.seed,
               .precision = reading->settings->precision};
    experiment->portrait.energy = first ? ball_energy(first, &ball) : 0;
}
