/* Splits a text into literal words and $...$ mathematics, checks it, and converts it to plain
 * Unicode. */
#include "tex.h"

#include <ctype.h>

static bool is_digit_at(Span text, size_t at)
{
    return at < text.length && isdigit((unsigned char)text.start[at]);
}

/* The position of the dollar that closes the one at `open`, or 0 if there is none. Dollars that
 * look like prices, as in "$5 or $6", do not delimit mathematics. */
static size_t closing_dollar(Span text, size_t open)
{
    size_t at = open + 1;
    while (at < text.length && text.start[at] != '$')
        at += text.start[at] == '\\' ? 2 : 1;
    bool prices = is_digit_at(text, open + 1) &&
                  (is_digit_at(text, at + 1) || span_blank(text, at - 1)) &&
                  span_find(span_slice(text, open, at), '\\') == at - open;
    return at < text.length && at > open + 1 && !prices ? at : 0;
}

/* Blanks beside a break would put its lines off centre. Returns where the next line starts. */
static size_t add_break(Span text, size_t at, Buffer *words)
{
    while (words->length && words->data[words->length - 1] == ' ')
        words->data[--words->length] = '\0';
    buffer_add(words, "\n");
    for (at += 2; span_blank(text, at);)
        at += span_blank(text, at);
    return at;
}

/* Appends the literal text at the start of *rest to `words`, and returns the mathematics that
 * follows it, with .start NULL if there is none. Advances *rest past both. */
static Span next_math(Span *rest, Buffer *words)
{
    Span text = *rest;
    for (size_t at = 0; at < text.length;) {
        size_t close = text.start[at] == '$' ? closing_dollar(text, at) : 0;
        if (close) {
            *rest = span_from(text, close + 1);
            return span_slice(text, at + 1, close);
        }
        if (has_at(text, at, "\\\\")) {
            at = add_break(text, at, words);
            continue;
        }
        if (has_at(text, at, "\\$"))
            at++; /* an escaped dollar stands for itself */
        buffer_append(words, text.start[at] == '\t' ? " " : text.start + at, 1);
        at++;
    }
    *rest = span_from(text, text.length);
    return (Span){0};
}

/* The first \\ outside braces and environments, or the length. */
static size_t find_break(Span math)
{
    int depth = 0;
    for (size_t at = 0; at < math.length; at += math.start[at] == '\\' ? 2 : 1) {
        if (depth == 0 && has_at(math, at, "\\\\"))
            return at;
        if (math.start[at] == '{' || has_at(math, at, "\\begin{"))
            depth++;
        else if (math.start[at] == '}' || has_at(math, at, "\\end{"))
            depth--;
    }
    return math.length;
}

Passages text_split(Span text, Arena *arena)
{
    Passages found = {0};
    while (text.length) {
        SCOPED(buffer_free) Buffer literal = {0};
        Span math = next_math(&text, &literal);
        const char *words = arena_string(arena, buffer_string(&literal), literal.length);
        for (size_t at; math.start && (at = find_break(math)) < math.length; words = "\n") {
            PUSH(found, (Passage){words, span_slice(math, 0, at)});
            math = span_from(math, at + 2);
        }
        PUSH(found, (Passage){words, math});
    }
    return found;
}

bool text_is_math_at(Span text, size_t offset)
{
    const char *target = text.start + offset;
    SCOPED(buffer_free) Buffer literal = {0};
    bool inside = false;
    for (Span math; (math = next_math(&text, &literal)).start;)
        inside |= target >= math.start && target < math.start + math.length;
    return inside;
}

static bool check(Span text, bool allow_macros, Messages *messages)
{
    if (text.length > MAX_TEXT_BYTES)
        return report_error(messages, text, "this text is over %d bytes long; shorten it",
                            MAX_TEXT_BYTES);
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(array_free) Passages passages = text_split(text, &arena);
    bool valid = true;
    EACH (const Passage, passage, passages)
        if (passage->math.start && !math_parse(passage->math, allow_macros, &arena, messages))
            valid = false;
    return valid;
}

bool text_check(Span text, Messages *messages)
{
    return check(text, false, messages);
}

bool text_check_for_latex(Span text, Messages *messages)
{
    return check(text, true, messages);
}

void text_list_macros(Span text, Buffer *out)
{
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(array_free) Passages passages = text_split(text, &arena);
    EACH (const Passage, passage, passages)
        if (passage->math.start)
            latex_list_macros(math_parse(passage->math, true, &arena, NULL), out);
}

static void math_plain(const MathNode *list, Buffer *out);

static void add_part(Buffer *out, const char *before, const MathNode *part)
{
    if (!part)
        return;
    const MathNode *inner = part;
    while (inner->kind == MATH_GROUP && inner->body && !inner->next)
        inner = inner->body;
    bool compound = inner->next || inner->kind == MATH_FRACTION;
    buffer_printf(out, "%s%s", before, compound ? "(" : "");
    math_plain(part, out);
    buffer_add(out, compound ? ")" : "");
}

static void math_plain(const MathNode *list, Buffer *out)
{
    for (const MathNode *node = list; node; node = node->next) {
        const char *gap = node->atom == ATOM_RELATION ? " " : "";
        if (node->kind == MATH_SYMBOL) {
            bool spaced =
                node->atom == ATOM_PUNCTUATION ||
                (node->atom == ATOM_OPERATOR && node->next && node->next->atom != ATOM_OPEN);
            buffer_printf(out, "%s%s%s", gap, node->text, spaced ? " " : gap);
        } else if (node->kind == MATH_SPACE) {
            buffer_add(out, node->space > 0 ? " " : "");
        } else if (node->kind == MATH_FRACTION) {
            add_part(out, "", node->body);
            add_part(out, "/", node->other);
        } else if (node->kind == MATH_ROOT) {
            add_part(out, "", node->other);
            add_part(out, "√", node->body);
        } else if (node->kind == MATH_MACRO) {
            buffer_add(out, node->text);
        } else {
            math_plain(node->left, out);
            math_plain(node->body, out);
            math_plain(node->right, out);
        }
        for (int i = 0; i < node->primes; i++)
            buffer_add(out, "′");
        add_part(out, "_", node->subscript);
        add_part(out, "^", node->superscript);
    }
}

void text_plain(const char *text, Buffer *out)
{
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(array_free) Passages passages = text_split(span_of(text), &arena);
    EACH (const Passage, passage, passages) {
        for (const char *c = passage->words; *c; c++)
            buffer_append(out, *c == '\n' ? " " : c, 1);
        if (passage->math.start)
            math_plain(math_parse(passage->math, true, &arena, NULL), out);
    }
}
