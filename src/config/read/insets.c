/* Reads `inset = NAME, at=WHERE, size=SHARE`. The section that it names is already among the
 * members. */
#include "keys.h"

/* Reads words such as `top right`, and returns how many of its first words are such. */
static int read_edge(Span text, Vec2 *out, Span *rest)
{
    static const struct {
        const char *words;
        Vec2 way;
    } edges[] = {{"top upper above north", {0, -1}},
                 {"bottom lower below south", {0, 1}},
                 {"left west", {-1, 0}},
                 {"right east", {1, 0}}};
    int count = 0;
    *out = vec2(0, 0);
    for (*rest = text; rest->length; count++) {
        Span word = leading_name(*rest);
        size_t i = 0;
        while (i < COUNT_OF(edges) && !words_have(edges[i].words, word))
            i++;
        if (i == COUNT_OF(edges) || vec2_dot(*out, edges[i].way) != 0)
            break;
        *out = vec2_add(*out, edges[i].way);
        *rest = span_trim(span_from(
            *rest, word.length + (begins_with(span_from(*rest, word.length), "-") ? 1 : 0)));
    }
    return count;
}

static bool read_place(const Reading *reading, Span value, Inset *inset)
{
    Span rest = value;
    bool is_edge =
        !names_find(reading, leading_name(value)) && read_edge(value, &inset->at, &rest) > 0;
    inset->placing = is_edge ? INSET_AT_EDGE : INSET_AT_POINT;
    if (is_edge ? rest.length > 0 : !span_is(value, "end") && is_unknown_word(reading, value))
        return report_error(
            reading->messages, value,
            "`%.*s` is neither a corner nor a point; write as in `at=top right` or `at=(1, 0.5)`",
            SPAN_ARGS(value));
    return is_edge || read_plot_point(reading, value, &inset->at);
}

static bool read_option(const Reading *reading, const Entry *option, Inset *inset)
{
    const Interval sizes = {0.02, 1};
    Span value = unquoted(option->value);
    const Expr *size = NULL;
    if (span_is(option->name, "at"))
        return read_place(reading, value, inset);
    if (!span_is(option->name, "size"))
        return report_error(reading->messages, option->name,
                            "unknown option `%.*s`; an inset takes at and size",
                            SPAN_ARGS(option->name));
    if (!read_number(reading, value, &size))
        return false;
    inset->size = expr_value(size);
    return (inset->size >= sizes.low && inset->size <= sizes.high) ||
           report_error(reading->messages, value,
                        "an inset of this size cannot fit; `size` is a share of the frame's width, "
                        "so write a number from %g to %g, such as 0.35",
                        sizes.low, sizes.high);
}

static bool add_insets(const Reading *reading, void *context)
{
    Span name = *(const Span *)context;
    Inset inset = {.place = name};
    SCOPED(array_free) Options options = {0};
    take_options(reading, &name, false, &options);
    if (find_outside(name, ',') < name.length)
        return report_error(reading->messages, name,
                            "an inset is one section, with its options; write `inset = NAME, "
                            "at=top right, size=0.35`, and a line for each inset");
    EACH (const Entry, option, options)
        if (!read_option(reading, option, &inset))
            return false;
    EACH (const Member, member, reading->settings->members) {
        inset.plot = &member->settings->plot;
        if (member->entry == reading->entry)
            PUSH(reading->captions->insets, inset);
    }
    return reading->captions->insets.count <= MAX_INSETS ||
           report_error(reading->messages, name, "a frame may have %d insets; use fewer",
                        MAX_INSETS);
}

bool read_inset(const Reading *reading, Span value, void *out)
{
    (void)out;
    return entry_is_none(reading->entry) ||
           loops_run(reading, take_loops(&value), MAX_INSETS, add_insets, &value);
}
