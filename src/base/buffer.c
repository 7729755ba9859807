/* Growing strings, and UTF-8. */
#include "billiards/base.h"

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

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
{
    enum { USUAL_LENGTH = 200 };
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(make_room(buffer, USUAL_LENGTH), USUAL_LENGTH + 1, format, arguments);
    if (length > USUAL_LENGTH)
        length = vsnprintf(make_room(buffer, (size_t)length), (size_t)length + 1, format, again);
    va_end(again);
    buffer->length += length > 0 ? (size_t)length : 0;
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_add_codepoint(Buffer *buffer, uint32_t codepoint)
{
    static const unsigned char lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = codepoint < 0x80 ? 1 : codepoint < 0x800 ? 2 : codepoint < 0x10000 ? 3 : 4;
    unsigned char bytes[4];
    for (size_t i = length - 1; i > 0; i--, codepoint >>= 6)
        bytes[i] = (unsigned char)(0x80 | (codepoint & 0x3f));
    bytes[0] = (unsigned char)(lead[length] | codepoint);
    buffer_append(buffer, bytes, length);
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
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *codepoint = 0;
    if (available == 0 || (bytes[0] & 0xc0) == 0x80 || bytes[0] >= 0xf8)
        return 0;
    size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    if (length > available)
        return 0;
    uint32_t value = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
        return 0;
    *codepoint = value;
    return length;
}
