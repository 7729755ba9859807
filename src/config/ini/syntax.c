/* Lexical helpers for values: comments, quotes, brackets, lists and names. */
#include "billiards/config/ini.h"
#include "billiards/formula.h"

#include <ctype.h>
#include <string.h>

static char char_at(Span text, size_t at)
{
    return *(at < text.length ? text.start + at : "");
}

static bool is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

/* The length in bytes of the quotation mark at this offset, or 0. Sets *is_double to its kind. */
static size_t quote_at(Span text, size_t at, bool *is_double)
{
    static const char *const marks[] = {"\"", "“", "”", "„", "'", "‘", "’", "‚"};
    for (size_t i = 0; i < COUNT_OF(marks) && at < text.length; i++) {
        *is_double = i < COUNT_OF(marks) / 2;
        if (text.start[at] == marks[i][0] &&
            span_equals(span_slice(text, at, at + strlen(marks[i])), marks[i]))
            return strlen(marks[i]);
    }
    return 0;
}

/* The length of the quoted string at the start of the text, provided that one of `followers` or
 * nothing comes after it; else 0. `"A" and "B"` is not one string, but `"say "A""` is. */
static size_t quoted_length(Span text, const char *followers, Span *inner)
{
    bool opens_double = false;
    size_t open = quote_at(text, 0, &opens_double);
    bool first = true;
    for (size_t at = open; open && at < text.length; at++) {
        bool is_double = false;
        size_t close = quote_at(text, at, &is_double);
        if (!close || is_double != opens_double)
            continue;
        Span after = span_trim(span_from(text, at + close));
        *inner = span_slice(text, open, at);
        if (!after.length || is_one_of(after.start[0], followers))
            return at + close;
        if (first && span_blank(text, at + close))
            break;
        first = false;
    }
    return 0;
}

Span unquoted(Span text)
{
    Span inner;
    return quoted_length(text, "", &inner) ? span_trim(inner) : text;
}

/* If a quoted string follows the `=` at this offset, as in `legend="a, b"`, returns the offset of
 * its closing quote. Otherwise returns the same offset. */
static size_t skip_option_string(Span text, size_t at)
{
    if (text.start[at] != '=')
        return at;
    size_t from = at + 1 + span_blank(text, at + 1);
    bool opens_double = false;
    size_t open = quote_at(text, from, &opens_double);
    for (size_t end = from + open; open && end < text.length; end++) {
        bool is_double = false;
        if (quote_at(text, end, &is_double) && is_double == opens_double)
            return end;
    }
    return at;
}

size_t comment_start(Span raw, bool has_colors)
{
    for (size_t at = 0; at < raw.length; at++) {
        at = skip_option_string(raw, at);
        if (raw.start[at] == ';')
            return at;
        if (raw.start[at] != '#')
            continue;
        Span before = span_trim(span_slice(raw, 0, at));
        char last = char_at(before, before.length - 1);
        bool is_option = last == '='; /* as in `fill=#fde` */
        bool color = (has_colors || is_option) && !isalnum((unsigned char)last) &&
                     isalnum((unsigned char)char_at(raw, at + 1));
        bool power = before.length == at && at > 0 && char_at(raw, at + 1) == '#' &&
                     at + 2 < raw.length && !span_blank(raw, at + 2) && raw.start[at + 2] != '#';
        if (!color && !power)
            return at;
        if (power)
            at++;
    }
    return raw.length;
}

Span value_without_comment(Span raw, bool has_colors)
{
    return span_trim(span_slice(raw, 0, comment_start(raw, has_colors)));
}

Span value_text(Span raw, Messages *messages)
{
    Span inner;
    if (quoted_length(raw, ";#", &inner))
        return inner;
    for (size_t at = 1; at + 1 < raw.length; at++) {
        if (raw.start[at] == '#' && span_blank(raw, at - 1) && span_blank(raw, at + 1)) {
            report(messages, SEVERITY_WARNING, span_from(raw, at),
                   "this `#` and what follows are part of the text, not a comment; put the text in "
                   "quotes to say where it ends");
            break;
        }
    }
    return raw;
}

/* The bracket depth after this character. An unmatched closing bracket is ignored. */
static int depth_after(char c, int depth)
{
    if (is_one_of(c, "([{"))
        return depth + 1;
    return depth > 0 && is_one_of(c, ")]}") ? depth - 1 : depth;
}

size_t find_outside(Span text, char c)
{
    int depth = 0;
    Span inner;
    for (size_t at = quoted_length(text, ",:;#", &inner); at < text.length; at++) {
        char here = text.start[at];
        if (here == c && depth == 0)
            return at;
        size_t to_dollar = here == '$' ? span_find(span_from(text, at + 1), '$') + 1 : 0;
        if (at + to_dollar < text.length)
            at += to_dollar;
        at = skip_option_string(text, at);
        depth = depth_after(here, depth);
    }
    return text.length;
}

Spans split_list(Span text)
{
    Spans items = {0};
    do {
        text = span_trim(text);
        size_t comma = find_outside(text, ',');
        PUSH(items, span_trim(span_slice(text, 0, comma)));
        text = span_trim(span_from(text, comma + 1));
    } while (text.length);
    return items;
}

Span inside_brackets(Span text)
{
    int depth = 0;
    for (size_t at = 0; at < text.length; at++) {
        at = skip_option_string(text, at);
        depth = depth_after(text.start[at], depth);
        if (depth == 0)
            return at > 0 && at + 1 == text.length ? span_slice(text, 1, at) : (Span){0};
    }
    return (Span){0};
}

bool has_decimal_comma(Span text)
{
    for (size_t at = 1; at + 1 < text.length; at++)
        if (text.start[at] == ',' && isdigit((unsigned char)text.start[at - 1]) &&
            isdigit((unsigned char)text.start[at + 1]))
            return true;
    return false;
}

bool begins_with(Span text, const char *prefix)
{
    return span_is(span_slice(text, 0, strlen(prefix)), prefix);
}

Span take_until(Span *rest, char separator)
{
    Span taken = span_slice(*rest, 0, span_find(*rest, separator));
    *rest = span_from(*rest, taken.length + 1);
    return taken;
}

Span leading_name(Span text)
{
    Span rest = text;
    Span name = formula_next_name(&rest);
    return name.start == text.start ? name : span_slice(text, 0, 0);
}

bool is_one_name(Span text)
{
    return leading_name(text).length == text.length;
}

Span sole_name(Span text)
{
    Span name = formula_next_name(&text);
    return text.length ? (Span){0} : name;
}

bool uses_name(Span text, const char *name)
{
    while (text.length)
        if (span_equals(formula_next_name(&text), name))
            return true;
    return false;
}

Answer value_answer(Span text)
{
    static const char *const pairs[][2] = {
        {"yes", "no"}, {"true", "false"}, {"on", "off"}, {"1", "0"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (span_is(text, pairs[i][0]))
            return ANSWER_YES;
        if (span_is(text, pairs[i][1]))
            return ANSWER_NO;
    }
    return span_is(text, "auto") ? ANSWER_AUTO : ANSWER_OTHER;
}

/* The offset of the first `for NAME in` that is outside brackets and quotes, or text.length. The
 * likely slip `for NAME =` counts too, so that it can be reported. */
static size_t find_clause(Span text)
{
    for (size_t at = 1; at < text.length; at++) {
        at += find_outside(span_from(text, at), 'f');
        Span rest = span_from(text, at);
        Span before = span_slice(text, 0, at);
        if (span_trim(before).length == before.length || !span_equals(leading_name(rest), "for"))
            continue;
        rest = span_from(rest, sizeof "for" - 1);
        Span after = span_trim(rest);
        if (after.length < rest.length && formula_next_name(&after).length &&
            (span_is(leading_name(span_trim(after)), "in") || begins_with(span_trim(after), "=")))
            return at;
    }
    return text.length;
}

Span take_loops(Span *text)
{
    Span clauses = span_from(*text, find_clause(*text));
    *text = span_trim(span_slice(*text, 0, text->length - clauses.length));
    return clauses;
}
