/* Growing strings, and UTF-8. */
#include "billiards/base.h"

#include <glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *make_room(Buffer *buffer, size_t more)
{
    buffer->data = array_grow(buffer->data, &buffer->capacity, buffer->length + more + 1, 1);
    return buffer->data + buffer->length;
}

void buffer_append(Buffer *buffer, const void *bytes, size_t length)
{
    char *end = make_room(buffer, length);
    if (length)
        memcpy(end, bytes, length);
    end[length] = '\0';
    buffer->length += length;
}

void buffer_add(Buffer *buffer, const char *string)
{
    buffer_append(buffer, string, strlen(string));
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    enum { USUAL_LENGTH = 200 };
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(make_room(buffer, USUAL_LENGTH), USUAL_LENGTH + 1, format, arguments);
    va_end(arguments);
    if (length > USUAL_LENGTH) {
        va_start(arguments, format);
        length =
            vsnprintf(make_room(buffer, (size_t)length), (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    buffer->length += length > 0 ? (size_t)length : 0;
}

void buffer_add_codepoint(Buffer *buffer, uint32_t codepoint)
{
    enum { MAX_UTF8_BYTES = 6 }; /* as GLib asks */
    char bytes[MAX_UTF8_BYTES];
    buffer_append(buffer, bytes, (size_t)g_unichar_to_utf8(codepoint, bytes));
}

void buffer_add_xml(Buffer *buffer, const char *text)
{
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found)
            buffer_add(buffer, entities[found - special]);
        else
            buffer_append(buffer, text, 1);
    }
}

void buffer_add_escaped(Buffer *buffer, Span text, const char *special, char escape)
{
    for (size_t i = 0; i < text.length; i++) {
        if (strchr(special, text.start[i]))
            buffer_append(buffer, &escape, 1);
        buffer_append(buffer, &text.start[i], 1);
    }
}

const char *buffer_string(const Buffer *buffer)
{
    return buffer->length ? buffer->data : "";
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}

size_t utf8_decode(const char *text, size_t available, uint32_t *codepoint)
{
    gunichar c = available && text[0] ? g_utf8_get_char_validated(text, (gssize)available) : 0;
    bool is_valid = available && g_unichar_validate(c);
    *codepoint = is_valid ? c : 0;
    return is_valid ? (size_t)g_unichar_to_utf8(c, NULL) : 0;
}
