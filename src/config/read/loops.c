/* Repeats a line for each value of its clauses `for NAME in RANGE`, which nest from left to right.
 */
#include "keys.h"

#include <stdlib.h>

static void count_up(ExprPool *pool, size_t count, Values *out)
{
    for (size_t i = 1; i <= count; i++)
        PUSH(*out, (Value){.x = expr_number(pool, (double)i)});
}

/* Reads the text of a range into its values. */
static bool read_range(const Reading *reading, Binding *range)
{
    Span text = range->text;
    bool of_orbit = span_is(text, "hits") || span_is(text, "copies");
    bool of_table = span_is(text, "sides") || span_is(text, "vertices");
    if (!text.length)
        return report_error(reading->messages, range->name,
                            "a range is missing after `in`; write one such as `1..5`");
    if (!of_orbit && !of_table && !span_is(text, "balls"))
        return value_list_read(reading, range);
    if (reading->phase < PHASE_DRAFT)
        return report_error(
            reading->messages, text,
            "only marks can go through the `%.*s`; write numbers here, as in `1..4`",
            SPAN_ARGS(text));
    if (of_orbit)
        return orbit_list_numbers(reading, text, span_is(text, "copies"), &range->values);
    const Table *table = of_table ? numbered_table(reading, text) : NULL;
    if (table)
        count_up(reading->pool, (size_t)table->side_count, &range->values);
    else if (!of_table && reading->plot->experiment.shot_count)
        count_up(reading->pool, reading->varied->ball_count, &range->values);
    return table || (!of_table && reading->plot->experiment.table);
}

typedef struct {
    Span clauses;
    LineReader *read;
    void *context;
    size_t most, lines; /* how many lines may be made, and how many have been */
    size_t empty_ranges;
    Span last_empty;
    bool is_too_long;
} LoopRun;

/* Adds the variable's value to the messages from `first` on. */
static void name_value(Messages *messages, size_t first, const LoopVariable *variable)
{
    SCOPED(buffer_free) Buffer value = {0};
    value_describe(&value, variable->value, 10);
    for (size_t i = first; messages && i < messages->list.count; i++)
        if (messages->list.items[i].severity == SEVERITY_ERROR)
            message_prefix(&messages->list.items[i], "for %.*s = %s, ", SPAN_ARGS(variable->name),
                           value.data);
}

static bool run_clauses(const Reading *reading, Span clauses, int depth, LoopRun *run)
{
    enum { MOST_NESTED = 8 };
    run->is_too_long = run->lines + run->empty_ranges >= run->most || depth > MOST_NESTED;
    if (run->is_too_long)
        return report_error(
            reading->messages, run->clauses,
            "a line of `%s` may be repeated %zu times, by up to %d `for`; shorten the ranges",
            reading->entry->key->name, run->most, MOST_NESTED);
    if (!clauses.length) {
        run->lines++;
        return run->read(reading, run->context);
    }
    Binding range = {.entry = reading->entry, .text = clauses};
    formula_next_name(&range.text); /* `for` */
    range.name = formula_next_name(&range.text);
    if (begins_with(span_trim(range.text), "="))
        return report_error(reading->messages, clauses,
                            "a loop has `in` where this has `=`; write `for %.*s in 1..5`",
                            SPAN_ARGS(range.name));
    formula_next_name(&range.text); /* `in` */
    range.text = span_trim(range.text);
    Span inner = take_loops(&range.text);
    bool valid =
        !formula_reserves(range.name)
            ? read_range(reading, &range)
            : report_error(reading->messages, clauses,
                           "the name `%.*s` clashes with one that is built in; choose another",
                           SPAN_ARGS(range.name));
    if (!range.values.count) {
        run->empty_ranges++;
        run->last_empty = range.text;
    }
    for (size_t i = 0; valid && i < range.values.count; i++) {
        LoopVariable variable = {range.name, range.values.items[i], i, reading->loop};
        Reading body = *reading;
        body.loop = &variable;
        size_t first = reading->messages ? reading->messages->list.count : 0;
        valid = run_clauses(&body, inner, depth + 1, run);
        if (!valid && !run->is_too_long)
            name_value(reading->messages, first, &variable);
    }
    free(range.values.items);
    free(range.items.items);
    return valid;
}

/* An inner range may be empty for some values of the outer ones, as `i + 1..n` is at i = n. */
bool loops_run(const Reading *reading, Span clauses, size_t most, LineReader *read, void *context)
{
    LoopRun run = {.clauses = clauses, .read = read, .context = context, .most = most};
    if (!run_clauses(reading, clauses, 0, &run))
        return false;
    if (run.lines || !is_own(reading, reading->entry) || reading->settings->repeats.count)
        return true;
    return report_error(
        reading->messages, run.last_empty, "this range is empty, so the line makes nothing; %s",
        is_one_name(run.last_empty) ? "this figure has none of those, so remove the line"
                                    : "write its smaller end first, as in `1..5`");
}
