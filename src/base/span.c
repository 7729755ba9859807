/* Pieces of the user's text, and "did you mean". */
#include "billiards/base.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

int span_quoted_length(Span span)
{
    enum { LONGEST_QUOTE = 60 };
    size_t length = span_find(span, '\n');
    if (length > LONGEST_QUOTE)
        for (length = LONGEST_QUOTE; length > 0 && utf8_is_continuation(span.start[length]);)
            length--;
    return (int)length;
}

Span span_of(const char *string)
{
    return (Span){NULL, string, strlen(string)};
}

Span span_slice(Span span, size_t from, size_t to)
{
    to = to < span.length ? to : span.length;
    from = from < to ? from : to;
    return (Span){span.source, span.start ? span.start + from : NULL, to - from};
}

Span span_from(Span span, size_t from)
{
    return span_slice(span, from, span.length);
}

size_t span_blank(Span span, size_t at)
{
    uint32_t c = 0;
    size_t length = at < span.length ? utf8_decode(span.start + at, span.length - at, &c) : 0;
    bool blank = c == ' ' || c == '\t' || c == '\n' || c == 0xa0 || (c >= 0x2000 && c <= 0x200b) ||
                 c == 0x202f || c == 0x3000 || c == 0xfeff;
    return blank ? length : 0;
}

/* The length in bytes of the blank that ends the span, or 0. */
static size_t trailing_blank(Span span)
{
    enum { LONGEST_BLANK = 3 };
    for (size_t length = 1; length <= LONGEST_BLANK && length <= span.length; length++)
        if (span_blank(span, span.length - length) == length)
            return length;
    return 0;
}

Span span_trim(Span span)
{
    for (size_t blank; (blank = span_blank(span, 0)) > 0;)
        span = span_from(span, blank);
    for (size_t blank; (blank = trailing_blank(span)) > 0;)
        span.length -= blank;
    return span;
}

bool span_same(Span a, Span b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.start, b.start, a.length) == 0);
}

bool span_equals(Span span, const char *word)
{
    return span_same(span, span_of(word));
}

bool span_is(Span span, const char *word)
{
    return span.length == strlen(word) &&
           (span.length == 0 || strncasecmp(span.start, word, span.length) == 0);
}

size_t span_find(Span span, char c)
{
    const char *found = span.length ? memchr(span.start, c, span.length) : NULL;
    return found ? (size_t)(found - span.start) : span.length;
}

enum { LONGEST_WORD = 40 };

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The Damerau-Levenshtein distance (optimal string alignment): the fewest insertions, deletions,
 * substitutions and transpositions of adjacent letters that turn a into b. */
static size_t edit_distance(Span a, Span b)
{
    unsigned char cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a.length; i++) {
        for (size_t j = 0; j <= b.length; j++) {
            int best = (int)(i + j);
            if (i && j) {
                best = cost[i - 1][j - 1] + !same_letter(a.start[i - 1], b.start[j - 1]);
                best = cost[i - 1][j] < best ? cost[i - 1][j] + 1 : best;
                best = cost[i][j - 1] < best ? cost[i][j - 1] + 1 : best;
            }
            if (i > 1 && j > 1 && same_letter(a.start[i - 1], b.start[j - 2]) &&
                same_letter(a.start[i - 2], b.start[j - 1]) && cost[i - 2][j - 2] < best)
                best = cost[i - 2][j - 2] + 1;
            cost[i][j] = (unsigned char)best;
        }
    }
    return cost[a.length][b.length];
}

void suggestion_offer(Suggestion *suggestion, Span word)
{
    Span typed = suggestion->typed;
    if (typed.length > LONGEST_WORD || word.length > LONGEST_WORD)
        return;
    size_t distance = edit_distance(typed, word);
    size_t longer = typed.length > word.length ? typed.length : word.length;
    if (3 * distance <= longer && (!suggestion->best.length || distance < suggestion->distance)) {
        suggestion->best = word;
        suggestion->distance = distance;
    }
}
