/* Reads a mark, `WHERE` or `WHERE: TEXT`. Its kind says what WHERE means. */
#include "keys.h"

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
                         .whole = read_whole,
                         .point = read_plot_point};
    if (!mark.kind->read(&reader, &mark))
        return false;
    PUSH(reading->captions.marks, mark);
    return true;
}
