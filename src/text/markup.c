/* Tells the mathematics in a text from the rest, checks it, and spells it without fonts. */
#include "tex.h"

#include <ctype.h>

static bool is_digit_at(Span text, size_t at)
{
    return at < text.length && isdigit((unsigned char)text.start[at]);
}

/* The dollar that closes the one at `open`, or 0. Two that both come before digits are prices. */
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

Span text_next_math(Span *rest, Buffer *literal)
{
    Span text = *rest;
    for (size_t at = 0; at < text.length; at++) {
        size_t close = text.start[at] == '$' ? closing_dollar(text, at) : 0;
        if (close) {
            *rest = span_from(text, close + 1);
            return span_slice(text, at + 1, close);
        }
        if (span_equals(span_slice(text, at, at + 2), "\\$"))
            at++; /* an escaped dollar stands for itself */
        buffer_append(literal, text.start[at] == '\t' ? " " : text.start + at, 1);
    }
    *rest = span_from(text, text.length);
    return (Span){0};
}

bool text_is_math_at(Span text, size_t offset)
{
    const char *target = text.start + offset;
    Buffer literal = {0};
    bool inside = false;
    for (Span math; (math = text_next_math(&text, &literal)).start;)
        inside |= target >= math.start && target < math.start + math.length;
    buffer_free(&literal);
    return inside;
}

bool text_check(Span text, Messages *messages)
{
    if (text.length > MAX_TEXT_BYTES) {
        report_error(messages, text, "this text is over %d bytes long; shorten it", MAX_TEXT_BYTES);
        return false;
    }
    Arena arena = {0};
    Buffer literal = {0};
    bool valid = true;
    for (Span math; (math = text_next_math(&text, &literal)).start;)
        valid &= math_parse(math, &arena, messages) != NULL;
    buffer_free(&literal);
    arena_free(&arena);
    return valid;
}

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

void math_plain(const MathNode *list, Buffer *out)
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
        } else {
            math_plain(node->body, out);
        }
        add_part(out, "_", node->subscript);
        add_part(out, "^", node->superscript);
    }
}

void text_plain(const char *text, Buffer *out)
{
    Arena arena = {0};
    Messages ignored = {0};
    Span rest = span_of(text);
    for (Span math; (math = text_next_math(&rest, out)).start;)
        math_plain(math_parse(math, &arena, &ignored), out);
    messages_free(&ignored);
    arena_free(&arena);
}
