/* The symbol table for a section's formulas. Names are evaluated lazily, with caching and cycle
 * detection, so their order in the file does not matter. */
#include "keys.h"

#include <stdlib.h>
#include <string.h>

static bool is_variable(Span name)
{
    return span_equals(name, "x") || span_equals(name, "y") || span_equals(name, "theta");
}

static bool is_landmark(Span name)
{
    return span_is(name, "center") || span_is(name, "centre") || span_is(name, "focus1") ||
           span_is(name, "focus2");
}

Binding *names_bind(const Reading *reading, Span name, Span text, const Entry *entry)
{
    Span spelled = sole_name(name);
    const Binding *other = names_find(reading, spelled);
    if (other || formula_reserves(spelled) || is_landmark(spelled)) {
        const Entry *at_fault = is_user_defined(other) ? other->entry : entry;
        Span place = at_fault ? at_fault->name : name;
        report_error(reading->messages, place, "the name `%.*s` clashes with %s; choose another",
                     SPAN_ARGS(name), other ? "a key of the table" : "one that is built in");
        return NULL;
    }
    Binding *binding = arena_allocate(reading->arena, 1, sizeof *binding);
    *binding = (Binding){.name = spelled, .text = text, .entry = entry};
    dict_put(&reading->names->by_name, spelled.start, spelled.length, (uintptr_t)binding);
    PUSH(reading->names->bindings, binding);
    return binding;
}

static NameResult varied_value(const Reading *reading, Binding *binding, Span use, Value *out)
{
    if (reading->phase == PHASE_TABLE && binding->progress == PROGRESS_NONE) {
        if (!reading->varied->of_table)
            reading->varied->of_table = binding->entry;
        varied_values_read(reading, binding);
    }
    if (reading->phase == PHASE_VARY)
        report_error(reading->messages, use,
                     "`%.*s` is varied itself; list the values, or use `let`", SPAN_ARGS(use));
    if (reading->phase == PHASE_VARY || reading->ball >= binding->values.count)
        return NAME_FAILED;
    *out = binding->values.items[reading->ball];
    return NAME_FOUND;
}

static NameResult value_of(const Reading *reading, Binding *binding, Span use, Value *out)
{
    if (binding->entry && binding->entry->is_repeat) {
        const RepeatValue *repeat = repeat_value(&reading->settings->repeats, binding->entry);
        *out = repeat ? repeat->value : (Value){0};
        return repeat ? NAME_FOUND : NAME_FAILED;
    }
    if (binding->entry && binding->entry->kind == ENTRY_VARY)
        return varied_value(reading, binding, use, out);
    if (binding->progress == PROGRESS_BUSY) {
        report_error(reading->messages, use,
                     "`%.*s` is defined in terms of itself; give it a value", SPAN_ARGS(use));
        return NAME_FAILED;
    }
    bool is_stale = binding->phase != reading->phase || binding->variables != reading->variables ||
                    binding->ball != reading->ball;
    if (binding->progress == PROGRESS_NONE || (binding->progress == PROGRESS_DONE && is_stale)) {
        binding->progress = PROGRESS_BUSY;
        size_t errors = reading->messages ? reading->messages->errors : 0;
        size_t uses = reading->orbit->uses;
        Reading definition = *reading; /* which is outside the line that uses it */
        definition.loop = NULL;
        definition.subject = NULL;
        definition.pool = reading->names->pool;
        bool valid =
            binding->text.length && read_value(&definition, binding->text, &binding->value);
        /* A failure with no error is not cached: it came from a trial parse, or from an orbit that
         * is not available yet. */
        bool is_reported = reading->messages && reading->messages->errors > errors;
        binding->progress = valid ? PROGRESS_DONE : is_reported ? PROGRESS_FAILED : PROGRESS_NONE;
        binding->phase = reading->phase;
        binding->variables = reading->variables;
        binding->ball = reading->ball;
        binding->of_orbit = reading->orbit->uses > uses;
    }
    if (binding->of_orbit)
        reading->orbit->uses++;
    *out = binding->value;
    return binding->progress == PROGRESS_DONE ? NAME_FOUND : NAME_FAILED;
}

/* How messages name the kinds of formula that may not use x and y. NULL for the other kinds. */
static const char *const FORMULAS_OF_ONE_VARIABLE[VARIABLES_FACTS + 1] = {
    [VARIABLES_T] = "a curve",
    [VARIABLES_LAW] = "a law or a reflectance",
    [VARIABLES_THETA] = "a polar radius"};

/* Resolves x, y or theta. A polar radius stores theta as the variable x. In H, theta is the polar
 * angle of (x, y). */
static NameResult variable(const Reading *reading, Span name, Value *out)
{
    ExprPool *pool = reading->pool;
    ExprVec xy = exprvec_variables(pool);
    bool theta = span_equals(name, "theta");
    const char *of_one_variable = FORMULAS_OF_ONE_VARIABLE[reading->variables];
    if (of_one_variable && (!theta || reading->variables == VARIABLES_T)) {
        report_error(reading->messages, name, "%s cannot use `%.*s`; write it in `%s`",
                     of_one_variable, SPAN_ARGS(name),
                     reading->variables == VARIABLES_T ? "t" : "theta");
        return NAME_FAILED;
    }
    *out = (Value){.x = span_equals(name, "y") ? xy.y : xy.x};
    if (theta && !of_one_variable)
        out->x = expr_binary(pool, OP_ANGLE, xy.y, xy.x);
    return NAME_FOUND;
}

static BallPoints current_ball(const Reading *reading)
{
    const Names *names = reading->names;
    return reading->ball < names->points.count ? names->points.items[reading->ball]
                                               : (BallPoints){0};
}

static NameResult landmark(const Reading *reading, Span name, Value *out)
{
    ExprPool *pool = reading->pool;
    const Table *own = current_ball(reading).table;
    const ShapeSpec *shape = own ? &own->spec.shape : &reading->table->spec.shape;
    if (reading->varied->of_table && reading->phase == PHASE_VARY) {
        report_error(reading->messages, name,
                     "`%.*s` moves with the varied table; use it in `p` or `aim`, not here",
                     SPAN_ARGS(name));
        return NAME_FAILED;
    }
    if (reading->table->progress == PROGRESS_BUSY)
        report_error(
            reading->messages, name,
            "`%.*s` depends on the table, so the table cannot use it; write the point itself",
            SPAN_ARGS(name));
    if (reading->table->progress != PROGRESS_DONE)
        return NAME_FAILED;
    ExprVec points[2] = {shape_center(pool, shape)};
    if (begins_with(name, "focus") && !shape_foci(pool, shape, points)) {
        report_error(reading->messages, name,
                     "only a circle or an ellipse has foci, and this table is `%s`; write the "
                     "point's coordinates",
                     shape->shape->name);
        return NAME_FAILED;
    }
    ExprVec point = span_is(name, "focus2") ? points[1] : points[0];
    *out = (Value){.x = point.x, .y = point.y};
    return NAME_FOUND;
}

/* Whether `name` refers to this key of the ball. The key must be set, and cannot refer to
 * itself. */
static bool names_ball_key(const Reading *reading, Span name, const char *key)
{
    const Entry *entry = span_equals(name, key) ? entries_find(&reading->entries, key) : NULL;
    if (!entry && span_equals(name, key) && span_equals(name, "p") && reading->phase >= PHASE_DRAFT)
        entry = entries_find(&reading->entries, "birkhoff");
    return entry && !entry_is_none(entry) && entry != reading->entry &&
           reading->phase >= PHASE_BALLS;
}

static NameResult ball_point(const Reading *reading, Span name, Value *out)
{
    BallPoints points = current_ball(reading);
    *out = value_of_point(span_equals(name, "p") ? points.start : points.target);
    return out->x ? NAME_FOUND : NAME_FAILED;
}

static bool has_inputs(const Reading *reading)
{
    return reading->variables == VARIABLES_STATE || reading->variables == VARIABLES_FACTS;
}

NameResult names_lookup(const Reading *reading, Span name, Value *out, Suggestion *suggestion)
{
    static const char *const built_in[] = {"pi",    "center", "focus1", "focus2",
                                           "theta", "x",      "y",      "end"};
    enum { MOST_SUGGESTIONS = 500 };
    Binding *binding = names_find(reading, name);
    /* The parameter t of a curve is stored as the variable x, and shadows a constant named t. */
    if (reading->variables == VARIABLES_T && span_equals(name, "t")) {
        *out = (Value){.x = expr_leaf(reading->pool, OP_X)};
        return NAME_FOUND;
    }
    /* Likewise, `theta` and `random` in a reflection law are stored as x and y. */
    if (reading->variables == VARIABLES_LAW &&
        (span_equals(name, "theta") || span_equals(name, "random"))) {
        *out = (Value){.x = expr_leaf(reading->pool, span_equals(name, "theta") ? OP_X : OP_Y)};
        return NAME_FOUND;
    }
    if (has_inputs(reading)) {
        /* User-defined names take priority. Among the facts, `length` means the length of the path,
         * unless the table's `length` is varied. */
        bool is_users = is_user_defined(binding);
        bool is_fact = reading->variables == VARIABLES_FACTS && quantity_find(name) >= 0;
        if (!is_users && inputs_varied_key(reading, name))
            return varied_value(reading, inputs_varied_key(reading, name), name, out);
        NameResult found = is_users || (binding && !is_fact)
                               ? NAME_UNKNOWN
                               : inputs_lookup(reading, name, out, suggestion);
        if (found != NAME_UNKNOWN)
            return found;
    }
    if (binding && is_variable(name) &&
        (reading->variables == VARIABLES_XY || reading->variables == VARIABLES_THETA)) {
        report_error(
            reading->messages, binding->entry ? binding->entry->name : name,
            "the name `%.*s` clashes with the variable of the table's formula; choose another",
            SPAN_ARGS(name));
        return NAME_FAILED;
    }
    if (binding)
        return value_of(reading, binding, name, out);
    if (is_variable(name))
        return variable(reading, name, out);
    if (is_landmark(name))
        return landmark(reading, name, out);
    bool in_start = reading->entry && entry_is(reading->entry, "p");
    if (names_ball_key(reading, name, "p") ||
        (names_ball_key(reading, name, "target") && !in_start))
        return ball_point(reading, name, out);
    if (span_is(name, "end"))
        return orbit_end(reading, name, out) ? NAME_FOUND : NAME_FAILED;
    EACH (const RepeatValue, repeat, reading->settings->repeats) {
        *out = repeat->value;
        if (span_same(repeat->entry->name, name)) /* a key, such as `angle` */
            return NAME_FOUND;
    }
    for (size_t i = 0; i < reading->names->bindings.count && i < MOST_SUGGESTIONS; i++)
        suggestion_offer(suggestion, reading->names->bindings.items[i]->name);
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        suggestion_offer(suggestion, span_of(built_in[i]));
    if (reading->variables == VARIABLES_THETA &&
        (span_equals(name, "t") || span_equals(name, "phi")))
        suggestion->best = span_of("theta");
    if (reading->variables == VARIABLES_LAW)
        suggestion_offer(suggestion, span_of("random"));
    /* If the table could not be read, its error also covers the uses of its parameters. */
    return reading->table->progress == PROGRESS_FAILED &&
                   is_parameter_name(reading->vocabulary, name)
               ? NAME_FAILED
               : NAME_UNKNOWN;
}

bool is_unknown_word(const Reading *reading, Span text)
{
    Value unused;
    return is_one_name(text) && !names_find(reading, text) && !is_landmark(text) &&
           !try_value(reading, text, &unused);
}

/* Whether the name between the two spans is an argument's key, like `law` in
 * `circle(r=1, law=theta)`. */
static bool names_an_argument(Span before, Span after)
{
    before = span_trim(before);
    return before.length && strchr("(,", before.start[before.length - 1]) &&
           span_equals(span_slice(span_trim(after), 0, 1), "=");
}

void names_gather(const Entries *entries, Span text, Dict *set)
{
    SCOPED(dict_free) Dict definitions = {0};
    for (EACH_POINTER(Entry, entry, *entries))
        if ((!entry->key || entry->key->yields_to_constant) && entry->kind != ENTRY_VARY)
            dict_put(&definitions, entry->name.start, entry->name.length, (uintptr_t)entry);
    SCOPED(array_free) Spans waiting = {0};
    PUSH(waiting, text);
    while (waiting.count) {
        Span rest = value_without_comment(waiting.items[--waiting.count], false);
        Span from = rest;
        for (Span name; (name = formula_next_name(&rest)).length; from = rest) {
            size_t end = from.length - rest.length;
            if (end >= name.length &&
                names_an_argument(span_slice(from, 0, end - name.length), rest))
                continue;
            const Entry *entry = (const Entry *)dict_get(&definitions, name.start, name.length);
            if (entry && !dict_get(set, name.start, name.length))
                PUSH(waiting, entry->value);
            dict_put(set, name.start, name.length, 1);
        }
    }
}

/* The variable of a `for` hides any other of its name. */
static NameResult look_up(void *context, Span name, Value *out, Suggestion *suggestion)
{
    const Reading *reading = context;
    for (const LoopVariable *loop = reading->loop; loop; loop = loop->outer) {
        *out = loop->value;
        if (span_same(loop->name, name))
            return NAME_FOUND;
    }
    return names_lookup(reading, name, out, suggestion);
}

static bool swap_ball(void *context, Span place, size_t *ball)
{
    Reading *reading = context;
    size_t count = reading->varied->ball_count;
    if (reading->phase < PHASE_DRAFT)
        return report_error(
            reading->messages, place,
            "`of ball` has a meaning only in the marks and texts of a section with balls; "
            "write the value itself here");
    if (*ball >= count)
        return report_error(reading->messages, place, "there %s only %zu %s; choose from 1 to %zu",
                            count == 1 ? "is" : "are", count, count == 1 ? "ball" : "balls", count);
    size_t before = reading->ball;
    reading->ball = *ball;
    *ball = before;
    return true;
}

void names_begin(const Reading *reading)
{
    reading->names->pool = reading->pool;
    reading->names->scope = (Scope){
        .lookup = look_up, .orbit = orbit_value, .swap_ball = swap_ball, .advise = forms_advise};
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        Span text;
        if (entry->kind == ENTRY_KEY || entry->key)
            continue;
        if (!entry_value(reading, entry, &text))
            text.length = 0;
        names_bind(reading, entry->name, text, entry);
    }
}

/* Whether the definition is valid as a formula in a ball's state or facts, so that a section that
 * inherits it could use it in `coordinates`. */
static bool is_of_inputs(const Reading *reading, const Binding *binding)
{
    Reading of_state = reading_with(reading, VARIABLES_STATE);
    Reading of_facts = reading_with(reading, VARIABLES_FACTS);
    Value unused;
    return try_value(&of_state, binding->text, &unused) ||
           try_value(&of_facts, binding->text, &unused);
}

void names_check_unused(const Reading *reading)
{
    Value unused;
    for (EACH_POINTER(Binding, binding, reading->names->bindings)) {
        const Entry *entry = binding->entry;
        if (entry && entry->kind == ENTRY_LET && is_own(reading, entry) && !binding->progress &&
            !(reading->store->uses[reading->section->index].is_named_by[LINK_LIKE] &&
              is_of_inputs(reading, binding)))
            value_of(reading, binding, binding->name, &unused);
    }
}

Constants names_list_points(const Reading *reading)
{
    enum { MOST_NAMES = 200 };
    Fact points[MOST_NAMES];
    size_t count = 0;
    for (size_t i = 0; i < reading->names->bindings.count && i < MOST_NAMES; i++) {
        const Binding *binding = reading->names->bindings.items[i];
        Value value;
        if (binding->entry && binding->entry->kind == ENTRY_LET &&
            try_value(reading, binding->name, &value) && value.y && !value.along.x &&
            vec2_is_finite(exprvec_value((ExprVec){value.x, value.y})))
            points[count++] = (Fact){
                .name = arena_string(reading->arena, binding->name.start, binding->name.length),
                .type = FACT_VECTOR,
                .vector = exprvec_value((ExprVec){value.x, value.y})};
    }
    return (Constants){.items = arena_copy(reading->arena, points, count, sizeof(Fact)),
                       .count = count};
}

void names_end(const Reading *reading)
{
    for (EACH_POINTER(Binding, binding, reading->names->bindings)) {
        free(binding->values.items);
        free(binding->items.items);
    }
    free(reading->names->bindings.items);
    free(reading->names->points.items);
    free(reading->varied->bindings.items);
    dict_free(&reading->names->by_name);
}
