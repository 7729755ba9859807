/* Reads a mark, `WHERE` or `WHERE: TEXT`. Its kind says what WHERE means. */
#include "keys.h"

#include <ctype.h>
#include <string.h>

/* Whether a text ends as a value does, so that no name could follow it. */
static bool is_complete(Span text)
{
    static const char *const before_numbers[] = {"hit",     "bounce", "touch", "chord",
                                                 "tangent", "normal", "ball"};
    Span word = {0};
    for (Span rest = text, next; (next = formula_next_name(&rest)).length;)
        word = next;
    for (size_t i = 0; i < COUNT_OF(before_numbers); i++)
        if (span_is(word, before_numbers[i]) &&
            word.start + word.length == text.start + text.length)
            return false;
    return text.length && !strchr("+-*/^,(=", text.start[text.length - 1]);
}

/* Takes a word such as `above` off the end of the place. */
static bool take_side(Mark *mark)
{
    static const struct {
        const char *word;
        Vec2 way;
    } sides[] = {{"above", {0, -1}}, {"below", {0, 1}}, {"left", {-1, 0}}, {"right", {1, 0}}};
    size_t at = mark->place.length;
    while (at > 0 && isalpha((unsigned char)mark->place.start[at - 1]))
        at--;
    Span before = span_trim(span_slice(mark->place, 0, at));
    for (size_t i = 0; i < COUNT_OF(sides) && before.length < at && is_complete(before); i++) {
        if (span_is(span_from(mark->place, at), sides[i].word) &&
            vec2_dot(mark->side, sides[i].way) == 0) {
            mark->side = vec2_add(mark->side, sides[i].way);
            mark->place = before;
            return true;
        }
    }
    return false;
}

static bool is_number(Reading *reading, Span text)
{
    Value value;
    return try_value(reading, text, &value) && !value.y;
}

bool read_mark(Reading *reading, Span value, void *out)
{
    const Plot *plot = out;
    const Entry *entry = reading->entry;
    Mark mark = {.kind = key_row(entry->key)->mark};
    if (mark.kind->needs_table && !plot->kind->space->is_table) {
        bool inherited = entry->section != reading->section;
        if (!inherited)
            report_error(reading->messages, entry->name, "%s, not in %s; remove this line",
                         mark.kind->needs_table, plot->kind->space->name);
        return inherited;
    }
    if (entry_is_none(entry))
        return true;
    value = unquoted(value);
    size_t colon = find_outside(value_without_comment(value, false), ':');
    bool has_text = colon < value.length && value.start[colon] == ':';
    if (!value_clean(reading->vocabulary, has_text ? span_slice(value, 0, colon) : value, false,
                     &mark.place, reading->messages))
        return false;
    if (has_text && !read_caption(reading, span_trim(span_from(value, colon + 1)), &mark.text))
        return false;
    if (take_side(&mark)) {
        take_side(&mark);
        mark.side = vec2_unit(mark.side);
    }
    if (reading->captions.marks.count >= MAX_MARKS) {
        report_error(reading->messages, entry->name, "a figure may have %d marks; remove some",
                     MAX_MARKS);
        return false;
    }
    MarkReader reader = {.plot = plot,
                         .ball_count = reading->varied.ball_count,
                         .key = entry->name,
                         .messages = reading->messages,
                         .context = reading,
                         .is_number = is_number,
                         .whole = read_whole,
                         .point = read_plot_point};
    if (!mark.kind->read && !primitive_read(reading, &mark))
        return false;
    if (mark.kind->read && !mark.kind->read(&reader, &mark))
        return false;
    PUSH(reading->captions.marks, mark);
    return true;
}
