/* The options of a mark, such as `size=4`. Each is a row of OPTIONS, or a property of its look. */
#include "keys.h"

#include <stddef.h>

static bool read_shift(const Reading *reading, Span value, void *out)
{
    const double farthest = 5000; /* in points */
    Mark *mark = out;
    Value shift;
    if (!read_value(reading, value, &shift))
        return false;
    mark->is_pinned = shift.y && !shift.along.x;
    mark->shift = mark->is_pinned ? vec2(expr_value(shift.x), -expr_value(shift.y)) : vec2(0, 0);
    return (mark->is_pinned && vec2_length(mark->shift) <= farthest) ||
           report_error(reading->messages, value,
                        "`shift` is two numbers of up to %g, in points to the right and up; write "
                        "it as in `shift=(6, -4)`",
                        farthest);
}

static bool read_ticks(const Reading *reading, Span value, void *out)
{
    enum { MOST_TICKS = 3 };
    return read_whole(reading, value, 0, MOST_TICKS, out);
}

static bool read_layer(const Reading *reading, Span value, void *out)
{
    static const char *const names[] = {
        [LAYER_AUTO] = "auto", [LAYER_UNDER] = "under", [LAYER_OVER] = "over", NULL};
    const char *const *name = read_choice(reading->messages, value, "layer", names, sizeof *names);
    *(MarkLayer *)out = name ? (MarkLayer)(name - names) : LAYER_AUTO;
    return name != NULL;
}

static bool read_reflex(const Reading *reading, Span value, void *out)
{
    *(bool *)out = value_answer(value) == ANSWER_YES;
    return value_answer(value) != ANSWER_OTHER ||
           report_error(reading->messages, value,
                        "`%.*s` is neither yes nor no; write `reflex=yes`", SPAN_ARGS(value));
}

static bool read_from(const Reading *reading, Span value, void *out)
{
    static const char *const names[] = {"normal", "wall", NULL};
    const char *const *name =
        read_choice(reading->messages, value, "direction", names, sizeof *names);
    *(bool *)out = name == &names[1];
    return name != NULL;
}

typedef struct {
    const char *name;
    KeyReader *read;
    size_t offset;  /* of the reader's `out` in Mark */
    unsigned flag;  /* that MarkKind.options must have, or 0 */
    bool needs_ink; /* so a `label` does not take it */
} Option;

static const Option OPTIONS[] = {
    {"size", read_mark_size, offsetof(Mark, size), TAKES_SIZE, false},
    {"shift", read_shift, 0, 0, false},
    {"ticks", read_ticks, offsetof(Mark, ticks), TAKES_TICKS, true},
    {"layer", read_layer, offsetof(Mark, layer), 0, false},
    {"legend", read_caption, offsetof(Mark, legend), 0, true},
    {"reflex", read_reflex, offsetof(Mark, is_reflex), TAKES_REFLEX, true},
    {"from", read_from, offsetof(Mark, is_from_wall), TAKES_FROM, true}};

static const Option *option_find(Span name)
{
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (span_is(name, OPTIONS[i].name))
            return &OPTIONS[i];
    return NULL;
}

static bool kind_takes(const MarkKind *kind, const Option *option)
{
    return (kind->options & option->flag) == option->flag &&
           !(option->needs_ink && kind->needs_text);
}

bool is_option_name(Span name)
{
    return property_find(name) || option_find(name);
}

void take_options(const Reading *reading, Span *list, bool in_brackets, Options *options)
{
    SCOPED(array_free) Spans parts = split_list(*list);
    size_t kept = parts.count;
    /* In brackets, `from` is a key of a curve. */
    for (Entry option;
         kept > (in_brackets ? 0 : 1) &&
         entry_parse(reading->vocabulary, parts.items[kept - 1], &option) &&
         (!in_brackets || (is_option_name(option.name) && !span_is(option.name, "from")));
         kept--)
        PUSH(*options, option);
    Span last = kept ? parts.items[kept - 1] : span_slice(*list, 0, 0);
    if (kept < parts.count)
        list->length = (size_t)(last.start + last.length - list->start);
}

bool report_unknown_option(const Reading *reading, const MarkKind *kind, Span name)
{
    SCOPED(array_free) Words names = {0};
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < PROPERTY_COUNT; i++) {
        PUSH(names, PROPERTIES[i].name);
        if (words_have(PROPERTIES[i].words, name))
            suggestion.typed = span_of(PROPERTIES[i].name);
    }
    for (size_t i = 0; kind && i < COUNT_OF(OPTIONS); i++)
        if (kind_takes(kind, &OPTIONS[i]))
            PUSH(names, OPTIONS[i].name);
    for (size_t i = 0; i < names.count && !option_find(name); i++)
        suggestion_offer(&suggestion, span_of(names.items[i]));
    SCOPED(buffer_free) Buffer list = {0};
    words_join(&names, ", ", " and ", &list);
    report_error(reading->messages, name, "%s `%.*s`; this %s takes %s",
                 option_find(name) ? "there is no use here for the option" : "unknown option",
                 SPAN_ARGS(name), kind ? "mark" : reading->entry->key->name, list.data);
    report_suggestion(reading->messages, &suggestion);
    return false;
}

/* The list runs from the last option to the first. Of two with one name, the later one holds. */
bool options_read(const Reading *reading, const MarkKind *kind, const Options *options, Mark *mark)
{
    bool valid = true;
    for (size_t i = options->count; i-- > 0;) {
        const Entry *given = &options->items[i];
        const Property *property = property_find(given->name);
        const Option *option = option_find(given->name);
        if (property)
            valid &= property->read(reading, unquoted(given->value),
                                    (char *)&mark->look + property->offset);
        else if (option && kind && kind_takes(kind, option))
            valid &= option->read(
                reading, option->read == read_caption ? given->value : unquoted(given->value),
                (char *)mark + option->offset);
        else
            valid = report_unknown_option(reading, kind, given->name);
    }
    return valid;
}
