/* Reads the list of values of a `vary` line or a `for`, and expands `linspace` and `..`. */
#include "reading.h"

static int most_values(const Binding *binding)
{
    return binding->entry->kind == ENTRY_KEY ? MAX_MARKS
           : binding->entry->is_repeat       ? MAX_REPEATS
                                             : MAX_BALLS;
}

static bool has_room(const Reading *reading, const Binding *binding, int64_t more, Span place)
{
    bool is_loop = binding->entry->kind == ENTRY_KEY;
    int most = most_values(binding);
    if ((int64_t)binding->values.count + more <= most)
        return true;
    if (binding->entry->is_repeat)
        return report_error(reading->messages, place,
                            "`repeat` may make %d figures; use fewer values", most);
    return report_error(reading->messages, place, "%s may have %d %s; use fewer values",
                        is_loop ? "a range" : "a table", most, is_loop ? "values" : "balls");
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
                 read_whole(reading, parts.items[2], 1,
                            binding->entry->is_repeat ? INT32_MAX : most_values(binding), &count) &&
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

size_t find_range_dots(Span item)
{
    for (size_t at = 0; at + 1 < item.length; at++) {
        at += find_outside(span_from(item, at), '.');
        if (span_equals(span_slice(item, at, at + 2), ".."))
            return at;
    }
    return item.length;
}

/* `A..B`: the whole numbers from A to B. There are none if B is less than A. */
static bool add_range(const Reading *reading, Binding *binding, Span item, size_t dots)
{
    const double largest = 1e15; /* so that doubles can count */
    const Span texts[] = {span_trim(span_slice(item, 0, dots)),
                          span_trim(span_from(item, dots + 2))};
    int64_t ends[2];
    for (int i = 0; i < 2; i++) {
        const Expr *end = NULL;
        if (!read_number(reading, texts[i], &end))
            return false;
        if (!expr_is_whole(end) || fabs(expr_value(end)) > largest)
            return report_error(reading->messages, texts[i],
                                "the ends of `..` are whole numbers, and this is %.15g; for other "
                                "steps, write `linspace(from, to, count)`",
                                expr_value(end));
        ends[i] = (int64_t)expr_value(end);
    }
    if (!has_room(reading, binding, ends[1] - ends[0] + 1, item))
        return false;
    for (int64_t i = ends[0]; i <= ends[1]; i++) {
        PUSH(binding->values, (Value){.x = expr_number(reading->pool, (double)i)});
        PUSH(binding->items, item);
    }
    return true;
}

static bool add_item(const Reading *reading, Binding *binding, Span item)
{
    if (span_is(leading_name(item), "linspace"))
        return add_linspace(reading, binding, item);
    if (find_range_dots(item) < item.length)
        return add_range(reading, binding, item, find_range_dots(item));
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

/* Each item is a list itself, which its key reads from the text. Its value is its number. */
static bool add_bracketed(const Reading *reading, Binding *binding)
{
    SCOPED(array_free) Spans items = split_list(binding->text);
    EACH (const Span, item, items) {
        if (!inside_brackets(*item).start)
            return report_error(
                reading->messages, *item,
                "each itinerary needs brackets; write them as in `(1, 2), (1, 2, 3)`");
        PUSH(binding->values,
             (Value){.x = expr_number(reading->pool, (double)binding->items.count + 1)});
        PUSH(binding->items, *item);
    }
    return has_room(reading, binding, 0, binding->text);
}

bool value_list_read(const Reading *reading, Binding *binding)
{
    if (!binding->text.length)
        return false;
    const Entry *entry = binding->entry;
    if (entry_is(entry, "itinerary"))
        return add_bracketed(reading, binding);
    SCOPED(array_free)
    Spans items = list_items(binding->text, entry_is(entry, "birkhoff") || entry_is(entry, "p") ||
                                                entry_is(entry, "v") || entry_is(entry, "aim") ||
                                                entry_is(entry, "target"));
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
    if (!value_list_read(reading, binding))
        return false;
    if (!binding->values.count)
        return report_error(reading->messages, binding->text,
                            "this range is empty; write its smaller end first, as in `1..5`");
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
