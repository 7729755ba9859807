/* Reads the keys that hold text (titles and legends): checks their markup, evaluates their
 * `@{name}` substitutions, and generates automatic legends. */
#include "destination.h"
#include "keys.h"

#include <float.h>
#include <string.h>

/* Evaluates the contents of `@{...}`: a name, or a formula such as `hit 2`. */
static NameResult look_up(const Reading *reading, Span text, Value *out, Suggestion *suggestion)
{
    if (span_equals(text, "table.length") && names_find(reading, span_of("length")))
        return names_lookup(reading, span_from(text, strlen("table.")), out, suggestion);
    if (is_one_name(text) && !is_loop_variable(reading, text))
        return names_lookup(reading, text, out, suggestion);
    return read_value(reading, text, out) ? NAME_FOUND : NAME_FAILED;
}

static bool check_quote(const Reading *reading, Quote quote)
{
    Messages *messages = reading->messages;
    if (quote.whole.start[quote.whole.length - 1] != '}')
        return report_error(messages, span_slice(quote.whole, 0, 2),
                            "this `@{` is never closed; add a `}`");
    if (!quote_format_is_valid(quote.format))
        return report_error(messages, quote.format,
                            "unknown format `%.*s`; write one such as `.3f`, `.2e`, `.4g` or `,d`",
                            SPAN_ARGS(quote.format));
    Suggestion suggestion = {.typed = quote.name};
    Value value;
    reading->captions->quotes_truth |= span_equals(quote.name, "true_bounces");
    bool is_fact =
        quote_names_fact(quote.name, &suggestion) && !is_loop_variable(reading, quote.name);
    reading->captions->quotes_facts |= is_fact;
    size_t uses = reading->orbit->uses;
    NameResult found = is_fact && !names_find(reading, quote.name)
                           ? NAME_UNKNOWN
                           : look_up(reading, quote.name, &value, &suggestion);
    if (found == NAME_FOUND && value.along.x)
        return report_error(messages, quote.name,
                            "`%.*s` is a line, which cannot be quoted; quote a point or a number",
                            SPAN_ARGS(quote.name));
    if (found == NAME_FOUND) {
        Fact field = {.name = arena_string(reading->arena, quote.name.start, quote.name.length)};
        field.type = value.y ? FACT_VECTOR : FACT_NUMBER;
        /* A value that depends on the orbit is shown as 0 if it is below this many table sizes,
         * since it is then only rounding error. */
        const double rounding = 1e-12;
        const Table *table = reading->plot->experiment.table;
        double zero = reading->orbit->uses > uses && table ? rounding * table->size : 0;
        Vec2 parts = vec2(expr_value(value.x), value.y ? expr_value(value.y) : 0);
        field.number = fabs(parts.x) < zero ? 0 : parts.x;
        field.vector = vec2(field.number, fabs(parts.y) < zero ? 0 : parts.y);
        /* `length` means the length of the path, even if the table has a parameter `length`. */
        if (!is_fact || !is_parameter_name(reading->vocabulary, quote.name))
            PUSH(reading->captions->constants, field);
        else if (quote.name.start[-1] != '.')
            report(messages, SEVERITY_WARNING, quote.name,
                   "`@{length}` is the length of the path; write `@{table.length}` for the "
                   "table's, or `@{path.length}` if the path's is meant");
        return expect_constant(reading, quote.name, value);
    }
    if (is_fact || found == NAME_FAILED)
        return is_fact;
    report_error(messages, quote.name, "unknown name `%.*s` in the text", SPAN_ARGS(quote.name));
    report_suggestion(messages, &suggestion);
    report_fix(messages, "quote a field of `billiards info`, a constant, or a size of the table");
    return false;
}

/* Unknown commands are accepted as the paper's own macros if only LaTeX will typeset the text. */
static bool check_markup(const Reading *reading, Span text)
{
    SCOPED(messages_free) Messages strict = {0};
    bool valid = text_check(text, &strict);
    if (!valid &&
        formats_all_have(section_destinations(reading->store, reading->section), FORMAT_LATEX)) {
        valid = text_check_for_latex(text, reading->messages);
        if (valid)
            text_list_macros(text, &reading->store->macros);
        if (!reading->store->first_macro_place.source)
            reading->store->first_macro_place = text;
    } else if (!valid) {
        bool suits_latex = text_check_for_latex(text, NULL);
        EACH (const Message, message, strict.list) {
            report_error(reading->messages, message->place, "%s", message->cause);
            if (message->fix)
                report_fix(reading->messages, "%s%s", message->fix,
                           suits_latex
                               ? " (with `formats = tikz` alone, your paper's macros are allowed)"
                               : "");
        }
    }
    return valid;
}

void note_macros(const Store *store, Messages *messages)
{
    SCOPED(dict_free) Dict seen = {0};
    SCOPED(buffer_free) Buffer list = {0};
    for (Span rest = span_of(buffer_string(&store->macros)); rest.length;) {
        Span name = take_until(&rest, ' ');
        if (!dict_get(&seen, name.start, name.length))
            buffer_printf(&list, "%s`\\%.*s`", list.length ? ", " : "", SPAN_ARGS(name));
        dict_put(&seen, name.start, name.length, 1);
    }
    if (list.length)
        report(messages, SEVERITY_NOTE, store->first_macro_place,
               "these commands are left to your paper, which must define them: %s", list.data);
}

static bool check_caption(const Reading *reading, Span text)
{
    bool valid = check_markup(reading, text);
    for (Span rest = text; rest.length && text.length <= MAX_TEXT_BYTES;) {
        Quote quote = quote_next(&rest);
        if (quote.whole.length)
            valid &= check_quote(reading, quote);
    }
    return valid;
}

bool read_caption(const Reading *reading, Span value, void *out)
{
    *(Span *)out = value_text(value, reading->messages);
    return check_caption(reading, *(Span *)out);
}

static size_t count_distinct_texts(const Binding *binding, int digits)
{
    SCOPED(dict_free) Dict texts = {0};
    EACH (const Value, value, binding->values) {
        SCOPED(buffer_free) Buffer text = {0};
        value_describe(&text, *value, digits);
        dict_put(&texts, text.data, text.length, 1);
    }
    return texts.count;
}

/* The fewest significant digits, at least 4, with which distinct values print differently. */
static int digits_to_tell_apart(const Binding *binding)
{
    enum { DEFAULT_DIGITS = 4 };
    size_t different = count_distinct_texts(binding, DBL_DIG);
    int digits = DEFAULT_DIGITS;
    while (digits < DBL_DIG && count_distinct_texts(binding, digits) < different)
        digits++;
    return digits;
}

static void add_varied_value(Buffer *out, const Binding *binding, size_t ball)
{
    Value value = binding->values.items[ball];
    Span item = binding->items.items[ball];
    buffer_add(out, binding->name.length == 1 ? "$" : "");
    buffer_append(out, binding->name.start, binding->name.length);
    buffer_add(out, binding->name.length == 1 ? "$ = " : " = ");
    SCOPED(buffer_free) Buffer number = {0};
    if (!begins_with(item, "linspace") && find_range_dots(item) == item.length && !value.shows_unit)
        buffer_append(&number, item.start, item.length);
    else
        value_describe(&number, value, digits_to_tell_apart(binding));
    for (const char *c = buffer_string(&number); *c; c++)
        buffer_add(out, *c == '-' ? "−" : (char[]){*c, '\0'});
}

/* The first ball of the next legend entry. There is one entry per ball, or per series in a
 * graph. */
static size_t next_entry(const Reading *reading, size_t ball)
{
    const Plot *plot = reading->plot;
    const Experiment *experiment = &plot->experiment;
    size_t next = ball + 1;
    while (
        plot->series && next < experiment->shot_count &&
        (plot->series == 1 || experiment->shots[next].written == experiment->shots[ball].written))
        next++;
    return next;
}

static size_t entry_count(const Reading *reading)
{
    size_t series = reading->plot->series;
    return series ? series : reading->varied->ball_count;
}

Span name_in_legend(const Reading *reading)
{
    SCOPED(buffer_free) Buffer text = {0};
    EACH (RepeatValue, repeat, reading->settings->repeats) {
        Binding one = {.name = repeat->entry->name,
                       .values = {&repeat->value, 1, 0},
                       .items = {&repeat->item, 1, 0}};
        buffer_add(&text, text.length ? ", " : "");
        add_varied_value(&text, &one, 0);
    }
    return span_of(text.length ? arena_string(reading->arena, text.data, text.length)
                               : reading->settings->name);
}

/* Labels each legend entry with the values of the varied names. */
static const Span *automatic_legend(const Reading *reading)
{
    Span *names = arena_allocate(reading->arena, entry_count(reading), sizeof *names);
    for (size_t entry = 0, ball = 0; entry < entry_count(reading);
         entry++, ball = next_entry(reading, ball)) {
        SCOPED(buffer_free) Buffer text = {0};
        for (size_t i = 0; i < reading->varied->bindings.count; i++) {
            buffer_add(&text, i ? ", " : "");
            add_varied_value(&text, reading->varied->bindings.items[i], ball);
        }
        if (!text.length && entry_count(reading) == 1 &&
            reading->store->uses[reading->section->index].is_named_by[LINK_LAYERS])
            buffer_add(&text, name_in_legend(reading).start);
        if (!text.length)
            buffer_printf(&text, "ball %zu", ball + 1);
        names[entry] = span_of(arena_string(reading->arena, text.data, text.length));
    }
    return names;
}

void series_read(const Reading *reading)
{
    enum { MOST_NAMED = 12 };
    Plot *plot = reading->plot;
    const Experiment *experiment = &plot->experiment;
    if (!plot_is_statistical(plot) || !experiment->shot_count)
        return;
    /* If X is a varied name, the axis already separates the values, so one series is enough. */
    size_t written = experiment->shots[experiment->shot_count - 1].written + 1;
    bool has_groups = experiment->random_starts > 1 && plot->axis_inputs[0] && !plot->has_means;
    /* Many histograms in one frame could not be told apart, so their values are pooled. */
    if (plot->kind->source == SOURCE_VALUES)
        has_groups = (plot->counts_hits || experiment->random_starts > 1) && written <= MOST_NAMED;
    plot->series = has_groups ? written : 1;
    if (plot->series > 1 && plot->series <= MOST_NAMED)
        plot->series_names = automatic_legend(reading);
}

/* Strips quotes that enclose the whole list, but not those of its first and last items. */
static Span unquoted_list(Span value)
{
    return find_outside(value, ',') < value.length ? value : unquoted(value);
}

/* Whether the value is a position such as `top right`, which other programs accept for a legend. */
static bool names_a_place(Span value)
{
    static const char *const places =
        "top bottom left right upper lower center centre above below best inside outside north "
        "south east west northeast northwest southeast southwest topleft topright bottomleft "
        "bottomright";
    Span text = value_without_comment(value, false);
    for (Span rest = text; rest.length; rest = span_trim(rest))
        if (!words_have(places, take_until(&rest, ' ')))
            return false;
    return text.length > 0;
}

static bool read_entries(const Reading *reading, const Spans *items, const Span **out)
{
    bool valid = true;
    EACH (Span, item, *items) {
        valid = valid && read_caption(reading, *item, item);
        *item = item->length ? *item : span_of(" ");
    }
    *out = arena_copy(reading->arena, items->items, items->count, sizeof(Span));
    return valid;
}

/* Beside `layers`, texts that do not match the section's own balls are for all layers. Returns
 * whether the value is used up. */
static bool read_legend_of_layers(const Reading *reading, Span value, Answer answer)
{
    Plot *plot = reading->plot;
    SCOPED(array_free) Spans items = split_list(unquoted_list(value));
    plot->names_layers = answer == ANSWER_YES;
    if (answer != ANSWER_OTHER || items.count == plot_entry_count(plot))
        return plot->is_frame_only || (plot->names_layers && plot_entry_count(plot) < 2);
    reading->settings->layer_legend_place = value;
    plot->layer_legend_count = items.count;
    read_entries(reading, &items, &plot->layer_legend);
    return true;
}

/* The only series of a graph is named after what it shows. */
static const Span *name_of_series(const Reading *reading)
{
    const Plot *plot = reading->plot;
    const Scale *scale = &plot->scales[plot->kind->source == SOURCE_VALUES ? 0 : 1];
    SCOPED(buffer_free) Buffer text = {0};
    buffer_printf(&text, scale->is_words ? "%s" : "$%s$", scale->name);
    Span name = span_of(arena_string(reading->arena, text.data, text.length));
    return arena_copy(reading->arena, &name, 1, sizeof name);
}

bool read_legend(const Reading *reading, Span value, void *out)
{
    Plot *plot = reading->plot;
    const Experiment *experiment = &plot->experiment;
    size_t count = entry_count(reading);
    Answer answer = value_answer(unquoted(value_without_comment(value, false)));
    plot->hides_keys = answer == ANSWER_NO;
    plot->series_names = plot->hides_keys ? NULL : plot->series_names;
    if (reading->settings->first_layer && read_legend_of_layers(reading, value, answer))
        return true;
    const Span **names = plot->series ? &plot->series_names : out;
    if (answer == ANSWER_NO || answer == ANSWER_AUTO || !experiment->table ||
        (answer == ANSWER_YES && plot_has_cells(plot)))
        return true;
    if (!experiment->shot_count || count > MAX_LEGEND_ENTRIES) {
        if (is_own(reading, reading->entry))
            report_error(reading->messages, value,
                         "a legend needs 1 to %d balls with starts of your own; remove it",
                         MAX_LEGEND_ENTRIES);
        return !is_own(reading, reading->entry);
    }
    if (answer == ANSWER_YES) {
        *names = plot->series == 1 ? name_of_series(reading) : automatic_legend(reading);
        return true;
    }
    if (names_a_place(value))
        report(reading->messages, SEVERITY_WARNING, value,
               "this is taken as the text of an entry, for a legend finds its own place; write "
               "`legend = yes`, or put the text in quotes");
    SCOPED(array_free) Spans items = split_list(count > 1 ? unquoted_list(value) : value);
    if (items.count != count)
        return report_error(
            reading->messages, value,
            "the legend has %zu entries for %zu %s; give one for each, or write `yes`", items.count,
            count, plot->series ? "series" : "balls");
    return read_entries(reading, &items, names);
}
