/* Reads the `vary` lines, which make one ball for each of their values. */
#include "keys.h"

#include <stdlib.h>

static bool has_room(const Reading *reading, const Binding *binding, int64_t more, Span place)
{
    if ((int64_t)binding->values.count + more <= MAX_BALLS)
        return true;
    report_error(reading->messages, place, "a table may have %d balls; use fewer values",
                 MAX_BALLS);
    return false;
}

/* from + (to - from) i / steps, exactly. */
static const Expr *between(ExprPool *pool, const Expr *from, const Expr *to, int64_t i,
                           int64_t steps)
{
    if (!from || i == 0)
        return from;
    const Expr *share =
        expr_div(pool, expr_number(pool, (double)i), expr_number(pool, (double)steps));
    return expr_add(pool, from, expr_mul(pool, expr_sub(pool, to, from), share));
}

static bool add_linspace(Reading *reading, Binding *binding, Span item, Span inside)
{
    ExprPool *pool = reading->names.scope.pool;
    Spans parts = split_list(inside);
    Value from;
    Value to;
    int64_t count = 0;
    bool valid = inside.start && parts.count == 3;
    if (!valid)
        report_error(reading->messages, item,
                     "linspace takes three values and nothing after its `)`; write `linspace(from, "
                     "to, count)`, with units inside and decimal points");
    valid = valid && read_value(reading, parts.items[0], &from) &&
            read_value(reading, parts.items[1], &to) &&
            read_whole(reading, parts.items[2], 1, MAX_BALLS, &count) &&
            has_room(reading, binding, count, item);
    free(parts.items);
    if (!valid || !expect_constant(reading, item, from) || !expect_constant(reading, item, to))
        return false;
    if (!from.y != !to.y) {
        report_error(reading->messages, item,
                     "one end is a point and the other a number; make them alike");
        return false;
    }
    bool shows_unit =
        (from.shows_unit || !expr_sign(from.x)) && (to.shows_unit || !expr_sign(to.x));
    for (int64_t i = 0; i < count; i++) {
        PUSH(binding->values, (Value){.x = between(pool, from.x, to.x, i, count - 1),
                                      .y = between(pool, from.y, to.y, i, count - 1),
                                      .shows_unit = shows_unit,
                                      .in_degrees = from.in_degrees || to.in_degrees});
        PUSH(binding->items, item);
    }
    return true;
}

/* The list may stand in brackets of its own, unless it could then be a point. For a name, [1, 2] is
 * a list. */
static Spans list_items(Span text, bool may_be_point)
{
    Span inside = inside_brackets(text);
    Spans items = split_list(inside.start ? inside : text);
    size_t most_in_one_value = may_be_point || text.start[0] == '(' ? 2 : 1;
    if (inside.start && items.count <= most_in_one_value &&
        !inside_brackets(items.items[0]).start) {
        items.items[0] = text;
        items.count = 1;
    }
    return items;
}

/* Some commas have a space after them and some stand between digits: 0,5, 1,5. */
static bool mixes_commas(const Spans *items)
{
    bool tight = false;
    bool spaced = false;
    for (size_t i = 1; i < items->count; i++) {
        Span before = items->items[i - 1];
        Span joint = {before.source, before.start + before.length - (before.length > 0),
                      before.length ? 3 : 0};
        tight |= items->items[i].length && has_decimal_comma(joint);
        spaced |= items->items[i].start > before.start + before.length + 1;
    }
    return tight && spaced;
}

static bool read_values(Reading *reading, Binding *binding)
{
    if (!binding->text.length)
        return false;
    const Entry *entry = binding->entry;
    Spans items =
        list_items(binding->text, entry_is(entry, "p") || entry_is(entry, "v") ||
                                      entry_is(entry, "aim") || entry_is(entry, "target"));
    bool valid = !mixes_commas(&items);
    if (!valid)
        report_error(reading->messages, binding->text,
                     "some of these commas look like decimal commas; write decimals with a point, "
                     "and `, ` between values");
    for (size_t i = 0; i < items.count && valid; i++) {
        Span item = items.items[i];
        Span rest = item;
        Span word = formula_next_name(&rest);
        Value value;
        if (word.start == item.start && span_is(word, "linspace")) {
            valid = add_linspace(reading, binding, item, inside_brackets(span_trim(rest)));
        } else if ((valid = has_room(reading, binding, 1, item) &&
                            read_value(reading, item, &value) &&
                            expect_constant(reading, item, value))) {
            PUSH(binding->values, value);
            PUSH(binding->items, item);
        }
    }
    free(items.items);
    return valid;
}

/* A varied key has a binding that no formula can name. */
static Binding *binding_for_key(Reading *reading, const Entry *entry)
{
    Binding *binding = allocate(1, sizeof *binding);
    *binding = (Binding){.name = entry->name, .entry = entry};
    if (!entry_value(reading, entry, &binding->text))
        binding->text.length = 0;
    PUSH(reading->names.bindings, binding);
    return binding;
}

static bool read_binding(Reading *reading, Binding *binding)
{
    binding->progress = PROGRESS_FAILED;
    if (!read_values(reading, binding))
        return false;
    if (reading->varied.bindings.count && binding->values.count != reading->varied.ball_count) {
        report_error(reading->messages, binding->text,
                     "this has %zu values and `vary %.*s` has %zu; they advance together, so give "
                     "them as many each",
                     binding->values.count, SPAN_ARGS(reading->varied.bindings.items[0]->name),
                     reading->varied.ball_count);
        return false;
    }
    binding->progress = PROGRESS_DONE;
    reading->varied.ball_count = binding->values.count;
    PUSH(reading->varied.bindings, binding);
    return true;
}

static void read_early(Reading *reading, Binding *binding)
{
    const Entry *entry = reading->entry;
    Variables variables = reading->names.variables;
    if (!reading->varied.of_table)
        reading->varied.of_table = binding->entry;
    reading->entry = binding->entry;
    reading->table.is_being_read = false;
    names_switch(reading, VARIABLES_NONE, false, reading->names.ball);
    reading->names.generation++;
    read_binding(reading, binding);
    names_switch(reading, variables, false, reading->names.ball);
    reading->table.is_being_read = true;
    reading->entry = entry;
}

static bool read_line(Reading *reading, const Entry *entry, const Dict *used)
{
    Binding *binding =
        entry->key ? binding_for_key(reading, entry) : names_find(reading, entry->name);
    if (binding && binding->entry != entry && binding->entry && binding->entry->kind == ENTRY_KEY)
        return true; /* a later line has set the table's key */
    if (!binding || binding->entry != entry || binding->progress != PROGRESS_NONE)
        return binding && binding->progress == PROGRESS_DONE;
    if (entry->key || dict_get(used, binding->name.start, binding->name.length))
        return read_binding(reading, binding);
    if (entry->section == reading->section && reading->table.progress == PROGRESS_DONE)
        report_error(reading->messages, entry->name,
                     "nothing about the ball or the table uses `%.*s`; use it in a key such as "
                     "`p`, `angle` or `bounces`, or vary one of those",
                     SPAN_ARGS(entry->name));
    return true;
}

bool vary_read(Reading *reading)
{
    Dict used = {0}; /* the names in the ball's keys */
    for (size_t i = 0; i < reading->entries.count; i++) {
        const Entry *entry = reading->entries.items[i];
        if (entry->kind == ENTRY_KEY && entry->key && entry->key->varies)
            names_gather(&reading->entries, entry->value, &used);
    }
    bool valid = true;
    /* What the table has worked out from a varied name does not hold here. */
    reading->names.generation++;
    for (size_t i = 0; i < reading->entries.count; i++) {
        reading->entry = reading->entries.items[i];
        if (reading->entry->kind == ENTRY_VARY)
            valid &= read_line(reading, reading->entry, &used);
    }
    dict_free(&used);
    return valid;
}

/* Of a key such as `magnetic`, whose value is one number or point. */
static const Key *varied_table_key(const Reading *reading, const Entry *entry)
{
    const Key *key = entry->kind == ENTRY_VARY ? key_find(reading->vocabulary, entry->name) : NULL;
    if (!key || !key_row(key)->may_be_swept)
        return NULL;
    Dict used = {0};
    for (size_t i = 0; i < reading->entries.count; i++) {
        const Entry *other = reading->entries.items[i];
        if (other->kind == ENTRY_KEY && (!other->key || key_row(other->key)->group <= GROUP_BALL))
            names_gather(&reading->entries, other->value, &used);
    }
    bool is_constant = dict_get(&used, entry->name.start, entry->name.length);
    dict_free(&used);
    return is_constant ? NULL : key;
}

/* `vary magnetic = ...` varies a name, and brings the line `magnetic = magnetic` with it. */
void vary_begin(Reading *reading)
{
    Entries *entries = &reading->entries;
    reading->varied = (Varied){.ball_count = 1, .read_early = read_early};
    for (size_t i = 0, count = entries->count; i < count; i++) {
        const Entry *vary = entries->items[i];
        const Key *key = varied_table_key(reading, vary);
        if (!key)
            continue;
        Entry line = {
            .name = vary->name, .value = vary->name, .key = key, .section = vary->section};
        size_t at = 0;
        while (at < entries->count && entries->items[at]->key != key)
            at++;
        if (at == entries->count)
            PUSH(*entries, arena_copy(reading->arena, &line, 1, sizeof line));
        else if (entries->items[at]->section == vary->section)
            report_error(reading->messages, vary->name,
                         "`%s` is repeated: this section already sets it; remove one of the two",
                         key->name);
        else if (at < i)
            entries->items[at] = arena_copy(reading->arena, &line, 1, sizeof line);
    }
}

void vary_follow_shots(Reading *reading)
{
    const Experiment *experiment = &reading->settings->plot.experiment;
    for (size_t i = 0; i < reading->varied.bindings.count && experiment->shot_count; i++) {
        Binding *binding = reading->varied.bindings.items[i];
        Binding written = *binding;
        binding->values = (Values){0};
        binding->items = (Spans){0};
        for (size_t ball = 0; ball < experiment->shot_count; ball++) {
            PUSH(binding->values, written.values.items[experiment->shots[ball].written]);
            PUSH(binding->items, written.items.items[experiment->shots[ball].written]);
        }
        free(written.values.items);
        free(written.items.items);
    }
    Names *names = &reading->names;
    BallPoints *written =
        arena_copy(reading->arena, names->points.items, names->points.count, sizeof *written);
    if (experiment->shot_count) {
        names->points.count = 0;
        reading->varied.ball_count = experiment->shot_count;
    }
    for (size_t ball = 0; ball < experiment->shot_count; ball++)
        PUSH(names->points, written[experiment->shots[ball].written]);
    names->generation++;
}
