/* Converts a config file to UTF-8 with \n line endings, and rejects characters that are not text.
 * UTF-16 and UTF-32 are detected from the first four bytes. Any other file is read as UTF-8, with
 * Windows-1252 as the fallback for invalid bytes. */
#include "billiards/config/ini.h"

#include <glib.h>
#include <string.h>

/* NULL for any other encoding. A config is mostly ASCII, so zero bytes reveal UTF-16 or UTF-32 even
 * with no byte-order mark. */
static const char *wide_encoding(Span bytes)
{
    const unsigned char *b = (const unsigned char *)bytes.start;
    if (bytes.length < 4)
        return NULL;
    if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1] && !b[3]))
        return b[2] || b[3] ? "UTF-16LE" : "UTF-32LE";
    if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && !b[2] && b[1]))
        return "UTF-16BE";
    return memcmp(b, "\0\0\xfe\xff", 4) == 0 ? "UTF-32BE" : NULL;
}

static uint32_t take_character(Span *rest)
{
    /* Windows-1252 from 0x80 to 0x9f; above that it is Latin-1. */
    static const uint16_t windows[] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    uint32_t c = 0;
    unsigned char byte = (unsigned char)rest->start[0];
    size_t length = utf8_decode(rest->start, rest->length, &c);
    *rest = span_from(*rest, length ? length : 1);
    return length ? c : byte < 0xa0 ? windows[byte % COUNT_OF(windows)] : byte;
}

/* Invalid UTF-16 or UTF-32 is left as it is, and check_characters rejects its zero bytes. */
Buffer decode(Span bytes)
{
    enum { BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a, LINE_SEPARATOR = 0x2028 };
    const char *encoding = wide_encoding(bytes);
    gsize length = 0;
    g_autofree char *converted = encoding ? g_convert(bytes.start, (gssize)bytes.length, "UTF-8",
                                                      encoding, &(gsize){0}, &length, NULL)
                                          : NULL;
    Span rest = converted ? (Span){NULL, converted, length} : bytes;
    Buffer text = {0};
    for (uint32_t last = 0; rest.length;) {
        uint32_t c = take_character(&rest);
        bool skipped = c == BYTE_ORDER_MARK || (last == '\r' && c == '\n') ||
                       (c == DOS_END_OF_FILE && !rest.length);
        if (!skipped)
            buffer_add_codepoint(&text, c == '\r' || c == '\f' || c == LINE_SEPARATOR ? '\n' : c);
        last = c;
    }
    return text;
}

bool check_characters(const Source *source, Messages *messages)
{
    bool in_comment = false;
    for (size_t at = 0, length; at < source->length; at += length) {
        uint32_t c = 0;
        length = utf8_decode(source->text + at, source->length - at, &c);
        if (at == 0 || source->text[at - 1] == '\n')
            in_comment = c == '#' || c == ';';
        /* A comment line may be in another code page, so its non-ASCII characters are not
         * checked. */
        if (in_comment && c >= 0x80)
            continue;
        if ((c < ' ' && c != '\n' && c != '\t') || (c >= 0x7f && c < 0xa0) ||
            (c & 0xfffe) == 0xfffe || (c >= 0xfdd0 && c <= 0xfdef))
            return report_error(
                messages, (Span){source, source->text + at, 1},
                "the character U+%04X is not text; save the file as plain text, in UTF-8",
                (unsigned)c);
    }
    return true;
}
