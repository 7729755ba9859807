/* Splits a formula into tokens. Typographic signs, as pasted from a paper, are read as their ASCII
 * equivalents. */
#include "token.h"

#include <ctype.h>
#include <wchar.h>

typedef struct {
    const wchar_t *spellings;
    int kind;
    const char *name;
} Sign;

static const Sign SIGNS[] = {
    {L"\u2212\u2010\u2011\u2012\u2013\u2014", '-', NULL}, /* minus, hyphens and dashes */
    {L"×·⋅∗", '*', NULL},
    {L"÷∕⁄", '/', NULL},
    {L"√", TOKEN_ROOT, NULL},
    {L"π\U0001d70b", TOKEN_NAME, "pi"}, /* upright and italic */
    {L"θϑ", TOKEN_NAME, "theta"},
    {L"°º˚", TOKEN_NAME, "deg"}};

static const Sign *find_sign(uint32_t c)
{
    for (size_t i = 0; i < COUNT_OF(SIGNS) && c >= 0x80; i++)
        if (wcschr(SIGNS[i].spellings, (wchar_t)c))
            return &SIGNS[i];
    return NULL;
}

/* The character at a byte offset, or 0 at the end; *length is never 0 before the end. */
static uint32_t character(Span text, size_t at, size_t *length)
{
    uint32_t codepoint = 0;
    *length = at < text.length ? utf8_decode(text.start + at, text.length - at, &codepoint) : 0;
    if (at < text.length && codepoint == 0) {
        *length = 1;
        return 0xfffd;
    }
    return codepoint;
}

/* The ASCII form of a superscript digit or minus, or 0. */
static char from_superscript(uint32_t c)
{
    static const wchar_t superscripts[] = L"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    const wchar_t *found = wcschr(superscripts, (wchar_t)c);
    return *(found ? &"0123456789-"[found - superscripts] : "");
}

static bool is_letter(uint32_t c)
{
    if (c < 0x80)
        return isalpha((int)c) || c == '_';
    return !find_sign(c) && ((c >= 0xc0 && c < 0x2000) || (c >= 0x3040 && c < 0xd800));
}

static size_t skip_digits(Span text, size_t at)
{
    while (at < text.length && isdigit((unsigned char)text.start[at]))
        at++;
    return at;
}

static size_t number_length(Span text)
{
    size_t length = 0;
    size_t end = skip_digits(text, 0);
    if (character(text, end, &length) == '.')
        end = skip_digits(text, end + 1);
    uint32_t next = character(text, end, &length);
    if (next != 'e' && next != 'E')
        return end;
    size_t digits = end + 1;
    uint32_t sign = character(text, digits, &length);
    if (sign == '+' || sign == '-' || (find_sign(sign) && find_sign(sign)->kind == '-'))
        digits += length;
    return skip_digits(text, digits) > digits ? skip_digits(text, digits) : end;
}

static size_t run_length(Span text, bool superscript)
{
    size_t at = 0;
    for (size_t length = 0;; at += length) {
        uint32_t c = character(text, at, &length);
        if (superscript ? !from_superscript(c) : !is_letter(c) && (c < '0' || c > '9'))
            return at;
    }
}

Token token_next(Span *rest)
{
    Token token = {0};
    for (size_t blank; (blank = span_blank(*rest, 0)) > 0; token.spaced = true)
        *rest = span_from(*rest, blank);
    size_t length = 0;
    uint32_t c = character(*rest, 0, &length);
    const Sign *sign = find_sign(c);
    if (sign) {
        token.kind = sign->kind;
    } else if (skip_digits(*rest, 0) > 0 || (c == '.' && skip_digits(*rest, 1) > 1)) {
        token.kind = TOKEN_NUMBER;
        length = number_length(*rest);
    } else if (from_superscript(c) || is_letter(c)) {
        token.kind = from_superscript(c) ? TOKEN_SUPERSCRIPT : TOKEN_NAME;
        length = run_length(*rest, from_superscript(c));
    } else if ((c == '*' || c == '#') && rest->length > 1 && rest->start[1] == (char)c) {
        token.kind = '^';
        length = 2;
    } else {
        token.kind = c < 0x80 ? (int)c : TOKEN_UNKNOWN;
    }
    token.text = span_slice(*rest, 0, length);
    token.name = sign && sign->name ? span_of(sign->name) : token.text;
    *rest = span_from(*rest, length);
    return token;
}

void token_digits(Token token, Buffer *out)
{
    for (size_t at = 0, length = 0; at < token.text.length; at += length) {
        uint32_t c = character(token.text, at, &length);
        if (c >= 0x80)
            c = from_superscript(c) ? (uint32_t)from_superscript(c) : '-';
        buffer_add_codepoint(out, c);
    }
}

Span formula_next_name(Span *rest)
{
    for (;;) {
        Token token = token_next(rest);
        if (token.kind == TOKEN_NAME || token.kind == TOKEN_END)
            return token.name;
    }
}
