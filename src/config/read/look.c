/* Reads the keys whose values have a syntax of their own: toggles, named choices, lengths with
 * units, colours, fonts, the precision and the view. */
#include "keys.h"

#include <string.h>

bool read_toggle(const Reading *reading, Span value, void *out)
{
    Answer answer = value_answer(value);
    *(Toggle *)out = answer == ANSWER_YES  ? TOGGLE_YES
                     : answer == ANSWER_NO ? TOGGLE_NO
                                           : TOGGLE_AUTO;
    if (answer != ANSWER_OTHER)
        return true;
    report_error(reading->messages, value, "`%.*s` is neither yes nor no", SPAN_ARGS(value));
    hint_for_toggle(reading->vocabulary, reading->entry->key, value, reading->messages);
    report_fix(reading->messages, "write `yes` or `no`");
    return false;
}

Words names_of_rows(const void *rows)
{
    Words names = {0};
    for (const char *const *const *row = rows; *row; row++)
        PUSH(names, **row);
    return names;
}

bool read_plot(const Reading *reading, Span value, void *out)
{
    SCOPED(array_free) Words names = names_of_rows(PLOT_KINDS);
    int index = read_word(reading->messages, value, "plot", &names);
    if (index >= 0)
        *(const PlotKind **)out = PLOT_KINDS[index];
    return index >= 0;
}

bool read_style(const Reading *reading, Span value, void *out)
{
    const Style **style = out;
    *style = read_choice(reading->messages, value, "style", STYLES, sizeof(Style));
    return *style != NULL;
}

bool read_journal(const Reading *reading, Span value, void *out)
{
    if (span_is(value, "none"))
        return true;
    const Journal **journal = out;
    *journal = read_choice(reading->messages, value, "journal", JOURNALS, sizeof(Journal));
    return *journal != NULL;
}

void formats_list(FormatSet formats, const char *between, const char *before_last, Buffer *out)
{
    SCOPED(array_free) Words names = {0};
    for (size_t i = 0; FORMATS[i]; i++)
        if (formats_have(formats, i))
            PUSH(names, FORMATS[i]->name);
    words_join(&names, between, before_last, out);
}

bool formats_parse(Span text, FormatSet *formats, Messages *messages)
{
    *formats = 0;
    if (span_is(text, "none"))
        return true;
    SCOPED(array_free) Words names = names_of_rows(FORMATS);
    bool valid = true;
    SCOPED(array_free)
    Spans items = split_list(inside_brackets(text).start ? inside_brackets(text) : text);
    EACH (const Span, item, items) {
        Span rest = *item;
        do {
            Span word = unquoted(take_until(&rest, ' '));
            rest = span_trim(rest);
            int index = read_word(messages, word, "format", &names);
            *formats |= index >= 0 ? 1U << index : 0;
            valid = valid && index >= 0;
        } while (rest.length);
    }
    return valid;
}

bool read_formats(const Reading *reading, Span value, void *out)
{
    return formats_parse(value, out, reading->messages);
}

typedef struct {
    const char *name;
    double size;
} Unit;

/* Removes one of these units from the end of the text and returns it; NULL if there is none. */
static const Unit *take_unit(Span *text, const Unit *units)
{
    for (const Unit *unit = units; unit->name; unit++) {
        size_t length = strlen(unit->name);
        if (text->length > length && span_is(span_from(*text, text->length - length), unit->name)) {
            *text = span_trim(span_slice(*text, 0, text->length - length));
            return unit;
        }
    }
    return NULL;
}

#define TEX_POINTS_PER_INCH 72.27

static const Unit LENGTHS[] = {{"mm", POINTS_PER_MM},
                               {"cm", 10 * POINTS_PER_MM},
                               {"in", POINTS_PER_INCH},
                               {"inch", POINTS_PER_INCH},
                               {"inches", POINTS_PER_INCH},
                               {"texpt", POINTS_PER_INCH / TEX_POINTS_PER_INCH},
                               {"pt", 1},
                               {"bp", 1},
                               {NULL, 0}};

/* Reads a number, multiplies it by `scale`, and checks it against `limits`. `range` describes the
 * limits in the error message. */
static bool read_within(const Reading *reading, Span text, double scale, Interval limits,
                        const char *range, double *out)
{
    const Expr *number = NULL;
    if (!read_number(reading, text, &number))
        return false;
    double value = expr_value(number) * scale;
    const double rounding = 1e-12; /* relative; allows for rounding in unit conversion */
    if (value >= limits.low * (1 - rounding) && value <= limits.high * (1 + rounding)) {
        *out = value;
        return true;
    }
    /* In a mark the value belongs to an option, so the message quotes it and not the key. */
    const Key *key = reading->entry->key;
    Span name = key->repeats ? text : span_of(key->name);
    return report_error(reading->messages, text, "`%.*s` %s; write %s", SPAN_ARGS(name),
                        value <= 0 ? "must be positive" : "is beyond its limit", range);
}

bool read_page_length(const Reading *reading, Span value, void *out)
{
    enum { FEWEST_PIXELS = 16 };
    static const Unit pixel[] = {{"px", 1}, {NULL, 0}};
    Length *length = out;
    bool is_width = length == &reading->settings->width;
    length->columns = 0;
    if (is_width && (span_is(value, "single") || span_is(value, "double")))
        length->columns = span_is(value, "single") ? 1 : 2;
    if (length->columns || span_is(value, "auto"))
        return true;
    int64_t pixels = 0;
    if (take_unit(&value, pixel)) {
        bool valid = read_whole(reading, value, FEWEST_PIXELS, MAX_PIXELS_ON_A_SIDE, &pixels);
        length->pixels = (int)pixels;
        return valid;
    }
    const Unit *unit = take_unit(&value, LENGTHS);
    if (unit)
        return read_within(reading, value, unit->size, (Interval){5 * POINTS_PER_MM, MAX_PAGE_SIDE},
                           "a length from 5mm to 5000mm", &length->points);
    return report_error(
        reading->messages, value,
        "`%.*s` has no known unit; this is the size of the page, not of the table, so "
        "write mm, cm, in, pt, texpt or px after it, as in `89mm`",
        SPAN_ARGS(value));
}

bool read_dpi(const Reading *reading, Span value, void *out)
{
    static const Unit dpi[] = {{"dpi", 1}, {NULL, 0}};
    take_unit(&value, dpi);
    return read_within(reading, value, 1, (Interval){10, 10000}, "a number from 10 to 10000", out);
}

/* Reads a length whose default unit is the point. */
static bool read_small_length(const Reading *reading, Span value, Interval limits,
                              const char *range, double *out)
{
    const Unit *unit = take_unit(&value, LENGTHS);
    if (span_is(span_from(value, value.length > 2 ? value.length - 2 : 0), "px"))
        return report_error(reading->messages, value, "px measures only the page; write %s", range);
    return span_is(value, "auto") ||
           read_within(reading, value, unit ? unit->size : 1, limits, range, out);
}

bool read_font_size(const Reading *reading, Span value, void *out)
{
    return read_small_length(reading, value, (Interval){2, 500}, "a size from 2pt to 500pt", out);
}

bool read_line_width(const Reading *reading, Span value, void *out)
{
    return read_small_length(reading, value, (Interval){0.01, 100}, "a width from 0.01pt to 100pt",
                             out);
}

bool read_opacity(const Reading *reading, Span value, void *out)
{
    static const Unit percent[] = {{"%", 0.01}, {NULL, 0}};
    const Unit *unit = take_unit(&value, percent);
    return span_is(value, "auto") ||
           read_within(reading, value, unit ? unit->size : 1, (Interval){1e-9, 1},
                       "a number above 0 and up to 1, or a percentage", out);
}

bool read_font(const Reading *reading, Span value, void *out)
{
    Page *page = out;
    page->font = arena_string(reading->arena, value.start, (size_t)span_quoted_length(value));
    page->font_place = value;
    Span number = value;
    take_unit(&number, LENGTHS);
    if (strspn(page->font, "0123456789.") == number.length)
        report(reading->messages, SEVERITY_WARNING, value,
               "`font` names a family; for a size, write `font_size = %s`", page->font);
    return true;
}

bool read_color(const Reading *reading, Span text, Color *out)
{
    if (color_parse(unquoted(text), out))
        return true;
    report_error(reading->messages, text, "unknown colour `%.*s`", SPAN_ARGS(text));
    hint_color(unquoted(text), reading->messages);
    return false;
}

bool read_colors(const Reading *reading, Span value, void *out)
{
    Plot *plot = out;
    plot->by_time = span_is(value, "time");
    plot->color_count = 0;
    if (plot->by_time || span_is(value, "auto"))
        return true;
    SCOPED(array_free) Spans items = split_list(value);
    Color *colors = arena_allocate(reading->arena, items.count, sizeof *colors);
    bool valid = true;
    for (size_t i = 0; i < items.count; i++)
        valid &= span_is(items.items[i], "none") || read_color(reading, items.items[i], &colors[i]);
    plot->colors = colors;
    plot->color_count = items.count;
    return valid;
}

bool read_background(const Reading *reading, Span value, void *out)
{
    Page *page = out;
    page->has_background = true;
    return span_is(value, "none") || span_is(value, "transparent") ||
           read_color(reading, value, &page->background);
}

bool read_hit_count(const Reading *reading, Span value, void *out)
{
    Answer answer = value_answer(value);
    if (span_is(value, "1") || answer == ANSWER_OTHER)
        return read_whole(reading, value, 0, MAX_MARKED_HITS, out);
    *(int64_t *)out = answer == ANSWER_YES ? MAX_MARKED_HITS : 0;
    return true;
}

bool read_arrows(const Reading *reading, Span value, void *out)
{
    Plot *plot = out;
    plot->hides_arrows = value_answer(value) == ANSWER_NO;
    return read_hit_count(reading, value, &plot->arrows);
}

bool read_mark_size(const Reading *reading, Span value, void *out)
{
    return read_small_length(reading, value, (Interval){0.01, 500}, "a size from 0.01pt to 500pt",
                             out);
}

bool read_margin(const Reading *reading, Span value, void *out)
{
    Page *page = out;
    page->has_margin = !span_is(value, "auto");
    return read_small_length(reading, value, (Interval){0, 500 * POINTS_PER_MM},
                             "a length from 0mm to 500mm", &page->margin);
}

bool read_widths(const Reading *reading, Span value, void *out)
{
    Page *page = out;
    page->fits_widths = span_is(value, "fit");
    if (page->fits_widths || span_is(value, "equal") || span_is(value, "auto"))
        return true;
    SCOPED(array_free) Spans items = split_list(value);
    double *widths = arena_allocate(reading->arena, items.count, sizeof *widths);
    page->widths = widths;
    page->width_count = items.count;
    for (size_t i = 0; i < items.count; i++)
        if (!read_within(reading, items.items[i], 1, (Interval){1e-3, 1e3},
                         "numbers from 0.001 to 1000, or `fit`", &widths[i]))
            return false;
    return true;
}

bool read_rail_fill(const Reading *reading, Span value, void *out)
{
    Rail *rail = out;
    rail->is_hatched = span_is(value, "hatch") || span_is(value, "hatched");
    rail->fill = (Paint){.is_set = !rail->is_hatched && !span_is(value, "auto")};
    return !rail->fill.is_set || span_is(value, "none") ||
           read_color(reading, value, &rail->fill.color);
}

bool read_copies(const Reading *reading, Span value, void *out)
{
    static const char *const names[] = {"path", "all", NULL};
    const char *const *name = read_choice(reading->messages, value, "value", names, sizeof *names);
    const Table *table = reading->plot->experiment.table;
    if (name != &names[1] || !table ||
        !find_if_it_applies(reading, "copies", reading->plot->kind->space->unfolds,
                            "is for an unfolded picture; add `plot = unfolded`, or remove it"))
        return name != NULL;
    *(bool *)out = !table->lattice.pairs;
    return table->lattice.pairs || table_tiles_plane(table) ||
           report_error(reading->messages, value,
                        "the mirror images of this table do not tile the plane; write `copies = "
                        "path`, or use a rectangle, a regular hexagon, or a triangle with the "
                        "angles 60-60-60, 45-45-90 or 30-60-90");
}

bool read_columns(const Reading *reading, Span value, void *out)
{
    return span_is(value, "auto") || read_whole(reading, value, 1, MAX_PANELS, out);
}

#define BITS_PER_DIGIT 3.321928094887362 /* log2(10) */

bool read_precision(const Reading *reading, Span value, void *out)
{
    static const char *const modes[] = {"auto", "exact", "double",
                                        "a size such as 200 bits or 60 digits", NULL};
    static const Unit units[] = {{"bits", 1}, {"bit", 1}, {"digits", BITS_PER_DIGIT}, {NULL, 0}};
    Precision *precision = out;
    const Unit *unit = take_unit(&value, units);
    int64_t count = 0;
    if (unit) {
        bool valid = read_whole(reading, value, (int64_t)ceil(DOUBLE_BITS / unit->size),
                                (int64_t)(MAX_PRECISION_BITS / unit->size), &count);
        *precision = (Precision){PRECISION_FIXED, (long)ceil((double)count * unit->size)};
        return valid;
    }
    const char *const *mode =
        read_choice(reading->messages, value, "precision", modes, sizeof *modes);
    precision->mode =
        mode && mode - modes < PRECISION_FIXED ? (PrecisionMode)(mode - modes) : PRECISION_AUTO;
    return mode != NULL;
}
