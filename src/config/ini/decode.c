/* Converts a config file to UTF-8 with \n line endings, and rejects characters that are not text.
 * UTF-16 and UTF-32 are detected from the first four bytes. Any other file is read as UTF-8, with
 * Windows-1252 as the fallback for invalid bytes. */
#include "billiards/config/ini.h"

#include <glib.h>
#include <string.h>

enum { HIGH_SURROGATES = 0xd800, LOW_SURROGATES = 0xdc00, SURROGATES_END = 0xe000 };

typedef enum { ENCODING_BYTES, ENCODING_LITTLE, ENCODING_BIG } ByteOrder;

typedef struct {
    const unsigned char *at, *end;
    ByteOrder order;
    int unit; /* the size of a code unit, in bytes */
} Decoder;

/* A config is mostly ASCII, so zero bytes reveal UTF-16 or UTF-32 even with no byte-order mark. */
static Decoder detect(Span bytes)
{
    const unsigned char *b = (const unsigned char *)(bytes.length ? bytes.start : "");
    Decoder decoder = {b, b + bytes.length, ENCODING_BYTES, 1};
    if (bytes.length < 4)
        return decoder;
    bool little = (b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1] && !b[3]);
    bool big = (b[0] == 0xfe && b[1] == 0xff) || (!b[0] && !b[2] && b[1]) ||
               memcmp(b, "\0\0\xfe\xff", 4) == 0;
    if (little || big) {
        decoder.order = little ? ENCODING_LITTLE : ENCODING_BIG;
        decoder.unit = (little ? b[2] | b[3] : b[0] | b[1]) ? 2 : 4;
    }
    return decoder;
}

static uint32_t next_unit(Decoder *decoder)
{
    uint32_t unit = 0;
    for (int i = 0; i < decoder->unit && decoder->at < decoder->end; i++)
        unit |= (uint32_t)*decoder->at++
                << 8 * (decoder->order == ENCODING_LITTLE ? i : decoder->unit - 1 - i);
    return unit;
}

static uint32_t next_character(Decoder *decoder)
{
    /* Windows-1252 from 0x80 to 0x9f; above that it is Latin-1. */
    static const uint16_t windows[] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    uint32_t c = 0;
    if (decoder->order == ENCODING_BYTES) {
        size_t length =
            utf8_decode((const char *)decoder->at, (size_t)(decoder->end - decoder->at), &c);
        if (!length)
            c = *decoder->at < 0xa0 ? windows[*decoder->at % COUNT_OF(windows)] : *decoder->at;
        decoder->at += length ? length : 1;
        return c;
    }
    c = next_unit(decoder);
    if (c >= HIGH_SURROGATES && c < LOW_SURROGATES) {
        uint32_t low = next_unit(decoder);
        if (low < LOW_SURROGATES || low >= SURROGATES_END)
            return 0;
        return 0x10000 + ((c - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
    }
    return g_unichar_validate(c) ? c : 0;
}

Buffer decode(Span bytes)
{
    enum { BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a, LINE_SEPARATOR = 0x2028 };
    Decoder decoder = detect(bytes);
    Buffer text = {0};
    for (uint32_t last = 0; decoder.at < decoder.end;) {
        uint32_t c = next_character(&decoder);
        bool skipped = c == BYTE_ORDER_MARK || (last == '\r' && c == '\n') ||
                       (c == DOS_END_OF_FILE && decoder.at == decoder.end);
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
