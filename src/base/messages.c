/* Collects errors, warnings and notes, and lays them out as a compiler does. */
#include "billiards/base.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

bool report(Messages *messages, Severity severity, Span place, const char *format, ...)
{
    if (!messages)
        return false;
    va_list arguments;
    va_start(arguments, format);
    char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    PUSH(messages->list, (Message){severity, place, cause, NULL});
    if (severity == SEVERITY_ERROR)
        messages->errors++;
    return false;
}

void message_prefix(Message *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *prefix = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *cause = message->cause;
    message->cause = g_strconcat(prefix, cause, NULL);
}

void report_fix(Messages *messages, const char *format, ...)
{
    if (!messages || !messages->list.count || LAST(messages->list).fix)
        return;
    va_list arguments;
    va_start(arguments, format);
    LAST(messages->list).fix = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

void report_suggestion(Messages *messages, const Suggestion *suggestion)
{
    if (suggestion->best.length)
        report_fix(messages, "did you mean `%.*s`?", SPAN_ARGS(suggestion->best));
}

static size_t offset_of(Span place)
{
    return place.source && place.start ? (size_t)(place.start - place.source->text) : 0;
}

/* Orders by place and then by cause, so that duplicates are adjacent. The sort is stable, so the
 * duplicate that was reported first is the one that is printed. */
static int compare_messages(const void *left, const void *right, void *unused)
{
    (void)unused;
    const Message *a = left;
    const Message *b = right;
    const Source *first = a->place.source;
    const Source *second = b->place.source;
    int by_name = strcmp(first ? first->name : "", second ? second->name : "");
    if (by_name)
        return by_name;
    if (offset_of(a->place) != offset_of(b->place))
        return offset_of(a->place) < offset_of(b->place) ? -1 : 1;
    return strcmp(a->cause, b->cause);
}

static size_t count_characters(const char *from, const char *to)
{
    size_t count = 0;
    for (; from < to; from++)
        if (!utf8_is_continuation(*from))
            count++;
    return count;
}

/* A position in a source, with its line and column. Messages are sorted, so one pass over the
 * source finds the positions of all of them. */
typedef struct {
    const Source *source;
    const char *at, *line_start;
    size_t line, column;
} Cursor;

static void move_cursor(Cursor *cursor, Span place)
{
    const char *target = place.source->text + offset_of(place);
    if (cursor->source != place.source || target < cursor->at)
        *cursor = (Cursor){place.source, place.source->text, place.source->text, 1, 1};
    for (; cursor->at < target; cursor->at++) {
        if (*cursor->at == '\n')
            *cursor = (Cursor){place.source, cursor->at, cursor->at + 1, cursor->line + 1, 1};
        else if (!utf8_is_continuation(*cursor->at))
            cursor->column++;
    }
}

/* Shows the line, or the part of a long one around the place, with a caret under the place. */
static void add_excerpt(Buffer *out, const Cursor *cursor, Span place)
{
    enum { CONTEXT_BYTES = 90 };
    const char *end = place.source->text + place.source->length;
    const char *from = cursor->line_start;
    const char *to = cursor->at;
    if (to - from > CONTEXT_BYTES)
        for (from = to - CONTEXT_BYTES; utf8_is_continuation(*from);)
            from++;
    while (to < end && *to != '\n' &&
           (to - cursor->at < CONTEXT_BYTES || utf8_is_continuation(*to)))
        to++;
    buffer_add(out, "    ");
    for (const char *c = from; c < to; c++)
        buffer_append(out, (unsigned char)*c < ' ' ? " " : c, 1);
    buffer_printf(out, "\n    %*s^", (int)count_characters(from, cursor->at), "");
    const char *stop = place.length < (size_t)(to - cursor->at) ? cursor->at + place.length : to;
    for (size_t i = count_characters(cursor->at, stop); i > 1; i--)
        buffer_add(out, "~");
    buffer_add(out, "\n");
}

void messages_format(Messages *messages, Buffer *out)
{
    static const char *const labels[] = {"error", "warning", "note"};
    Cursor cursor = {0};
    g_qsort_with_data(messages->list.items, (int)messages->list.count, sizeof(Message),
                      compare_messages, NULL);
    EACH (const Message, message, messages->list) {
        if (message > messages->list.items && compare_messages(message - 1, message, NULL) == 0)
            continue;
        Span place = message->place;
        if (place.source) {
            move_cursor(&cursor, place);
            buffer_printf(out, "%s:%zu:%zu: ", place.source->name, cursor.line, cursor.column);
        } else {
            buffer_add(out, "billiards: ");
        }
        buffer_printf(out, "%s: %s", labels[message->severity], message->cause);
        if (message->fix)
            buffer_printf(out, "; %s", message->fix);
        buffer_add(out, "\n");
        if (place.source && place.start && message->severity != SEVERITY_NOTE)
            add_excerpt(out, &cursor, place);
    }
}

void messages_move(Messages *to, Messages *from)
{
    EACH (const Message, message, from->list)
        PUSH(to->list, *message);
    to->errors += from->errors;
    free(from->list.items);
    *from = (Messages){0};
}

void messages_free(Messages *messages)
{
    EACH (Message, message, messages->list) {
        g_free(message->cause);
        g_free(message->fix);
    }
    free(messages->list.items);
    *messages = (Messages){0};
}
