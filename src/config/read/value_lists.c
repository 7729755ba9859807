/* Reads the list of values of a `vary` line, and expands `linspace`. */
#include "reading.h"

static bool has_room(const Reading *reading, const Binding *binding, int64_t more, Span place)
{
    if ((int64_t)binding->values.count + more <= MAX_BALLS)
        return true;
    return report_error(reading->messages, place, "a table may have %d balls; use fewer values",
                        MAX_BALLS);
}

/* Linear interpolation, from + (to - from) i / steps, as an exact expression. */
static const Expr *between(ExprPool *pool, const Expr *from, const Expr *to, int64_t i,
                           int64_t steps)
{
    if (!from || i == 0)
        return from;
    const Expr *share =
        expr_div(pool, expr_number(pool, (double)i), expr_number(pool, (double)steps));
    return expr_add(pool, from, expr_mul(pool, expr_sub(pool, to, from), share));
}

static bool add_linspace(const Reading *reading, Binding *binding, Span item)
{
    ExprPool *pool = reading->pool;
    Span inside = inside_brackets(span_trim(span_from(item, leading_name(item).length)));
    SCOPED(array_free) Spans parts = split_list(inside);
    Value from;
    Value to;
    int64_t count = 0;
    if (!inside.start || parts.count != 3)
        return report_error(
            reading->messages, item,
            "linspace takes three values and nothing after its `)`; write `linspace(from, "
            "to, count)`, with units inside and decimal points");
    bool valid = read_value(reading, parts.items[0], &from) &&
                 read_value(reading, parts.items[1], &to) &&
                 read_whole(reading, parts.items[2], 1, MAX_BALLS, &count) &&
                 has_room(reading, binding, count, item);
    if (!valid || !expect_constant(reading, item, from) || !expect_constant(reading, item, to))
        return false;
    if (!from.y != !to.y)
        return report_error(reading->messages, item,
                            "one end is a point and the other a number; make them alike");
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

static bool add_item(const Reading *reading, Binding *binding, Span item)
{
    if (span_is(leading_name(item), "linspace"))
        return add_linspace(reading, binding, item);
    Value value;
    if (!has_room(reading, binding, 1, item) || !read_value(reading, item, &value) ||
        !expect_constant(reading, item, value))
        return false;
    PUSH(binding->values, value);
    PUSH(binding->items, item);
    return true;
}

/* Splits a list, which may be enclosed in brackets. `(1, 2)` is one point. `[1, 2]` is one point if
 * `may_be_point`, and otherwise a list of two numbers. */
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

/* Whether some commas are followed by a space and others stand between digits, as in `0,5, 1,5`.
 * That suggests decimal commas. */
static bool mixes_commas(const Spans *items)
{
    bool tight = false;
    bool spaced = false;
    for (size_t i = 1; i < items->count; i++) {
        Span before = items->items[i - 1];
        /* The comma, with one character on each side. */
        if (before.length && items->items[i].length)
            tight |= has_decimal_comma((Span){before.source, before.start + before.length - 1, 3});
        spaced |= items->items[i].start > before.start + before.length + 1;
    }
    return tight && spaced;
}

static bool read_values(const Reading *reading, Binding *binding)
{
    if (!binding->text.length)
        return false;
    const Entry *entry = binding->entry;
    SCOPED(array_free)
    Spans items =
        list_items(binding->text, entry_is(entry, "p") || entry_is(entry, "v") ||
                                      entry_is(entry, "aim") || entry_is(entry, "target"));
    if (mixes_commas(&items))
        return report_error(
            reading->messages, binding->text,
            "some of these commas look like decimal commas; write decimals with a point, "
            "and `, ` between values");
    EACH (const Span, item, items)
        if (!add_item(reading, binding, *item))
            return false;
    return true;
}

bool varied_values_read(const Reading *outer, Binding *binding)
{
    Reading list = reading_in(outer, PHASE_VARY, 0);
    list.entry = binding->entry;
    list.variables = VARIABLES_NONE;
    const Reading *reading = &list;
    binding->progress = PROGRESS_FAILED;
    if (!read_values(reading, binding))
        return false;
    if (reading->varied->bindings.count && binding->values.count != reading->varied->ball_count)
        return report_error(
            reading->messages, binding->text,
            "this has %zu values and `vary %.*s` has %zu; they advance together, so give "
            "them as many each",
            binding->values.count, SPAN_ARGS(reading->varied->bindings.items[0]->name),
            reading->varied->ball_count);
    binding->progress = PROGRESS_DONE;
    reading->varied->ball_count = binding->values.count;
    PUSH(reading->varied->bindings, binding);
    return true;
}
