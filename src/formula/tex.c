/* Writes a formula in TeX notation, token by token, so that it keeps the form that the user chose.
 */
#include "token.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Span rest;
    NameSpeller *spell;
    void *context;
    Buffer *out;
} TexWriter;

/* The letters and the functions that TeX has commands for. */
static const char *const TEX_COMMANDS[] = {
    "alpha",   "beta",   "gamma", "delta", "epsilon", "zeta",  "eta",    "theta",  "iota",
    "kappa",   "lambda", "mu",    "nu",    "xi",      "pi",    "rho",    "sigma",  "tau",
    "upsilon", "phi",    "chi",   "psi",   "omega",   "Gamma", "Delta",  "Theta",  "Lambda",
    "Xi",      "Sigma",  "Phi",   "Psi",   "Omega",   "sin",   "cos",    "tan",    "cot",
    "sec",     "csc",    "sinh",  "cosh",  "tanh",    "exp",   "arcsin", "arccos", "arctan",
    "log",     "ln",     "min",   "max"};

static void add_word(Span word, Buffer *out)
{
    bool is_upright = word.length > 1 && isalpha((unsigned char)word.start[0]);
    for (size_t i = 0; i < COUNT_OF(TEX_COMMANDS); i++) {
        if (span_equals(word, TEX_COMMANDS[i])) {
            buffer_printf(out, "\\%s ", TEX_COMMANDS[i]);
            return;
        }
    }
    buffer_add(out, is_upright ? "\\mathrm{" : "");
    buffer_add_escaped(out, word, "_", '\\');
    buffer_add(out, is_upright ? "}" : "");
}

/* `x0` and `r_in` have subscripts. */
static void add_name(Span name, Buffer *out)
{
    if (span_is(name, "asin") || span_is(name, "acos") || span_is(name, "atan")) {
        buffer_printf(out, "\\arc%s ", function_find(name)->name + strlen("a"));
        return;
    }
    size_t stem = 0;
    while (stem < name.length && name.start[stem] != '_' &&
           !isdigit((unsigned char)name.start[stem]))
        stem++;
    bool has_underscore = stem < name.length && name.start[stem] == '_';
    Span index = span_from(name, has_underscore ? stem + 1 : stem);
    bool is_symbol = stem == 1 || (stem > 1 && index.length == 1);
    if (!is_symbol || !index.length || span_is(name, "atan2")) {
        add_word(name, out);
        return;
    }
    add_word(span_slice(name, 0, stem), out);
    buffer_add(out, "_{");
    add_word(index, out);
    buffer_add(out, "}");
}

static Token peek(const TexWriter *writer)
{
    Span rest = writer->rest;
    return token_next(&rest);
}

static void add_until_closed(TexWriter *writer);

/* Writes the bracketed group that comes next, with `before` and `after` in place of its
 * brackets. */
static void add_enclosed(TexWriter *writer, const char *before, const char *after)
{
    token_next(&writer->rest);
    buffer_add(writer->out, before);
    add_until_closed(writer);
    buffer_add(writer->out, after);
}

/* A name that is spelled as more than one symbol needs brackets where it binds tightly. */
static void add_variable(TexWriter *writer, Token token, int before)
{
    SCOPED(buffer_free) Buffer spelled = {0};
    if (!writer->spell(writer->context, token.name, &spelled))
        add_name(token.name, &spelled);
    int after = peek(writer).kind;
    const char *text = buffer_string(&spelled);
    bool is_quotient = strchr(text, '/') && !strchr(text, '{');
    bool is_raised = after == '^' || after == TOKEN_SUPERSCRIPT;
    bool bracket = (is_quotient && (before == '/' || is_raised)) ||
                   (is_raised && strncmp(text, "\\sin\\", strlen("\\sin\\")) == 0);
    buffer_printf(writer->out, bracket ? "(%s)" : "%s", text);
}

static void add_token(TexWriter *writer, Token token, int before);

static void add_exponent(TexWriter *writer)
{
    buffer_add(writer->out, "^{");
    while (peek(writer).kind == '-' || peek(writer).kind == '+')
        add_token(writer, token_next(&writer->rest), '^');
    bool is_call = peek(writer).kind == TOKEN_NAME && function_find(peek(writer).name);
    if (peek(writer).kind == '(')
        add_enclosed(writer, "", "");
    else
        add_token(writer, token_next(&writer->rest), '^');
    if (is_call && peek(writer).kind == '(')
        add_enclosed(writer, "(", ")");
    if (peek(writer).kind == '^')
        add_token(writer, token_next(&writer->rest), '^');
    buffer_add(writer->out, "}");
}

static void add_number(Token token, Buffer *out)
{
    SCOPED(buffer_free) Buffer digits = {0};
    token_digits(token, &digits);
    const char *text = buffer_string(&digits);
    size_t length = strcspn(text, "eE");
    if (token.kind == TOKEN_SUPERSCRIPT)
        buffer_printf(out, "^{%s}", text);
    else if (text[length] && length == 1 && text[0] == '1')
        buffer_printf(out, "10^{%s}", text + length + 1);
    else if (text[length])
        buffer_printf(out, "%.*s\\times10^{%s}", (int)length, text, text + length + 1);
    else
        buffer_add(out, text);
}

static void add_token(TexWriter *writer, Token token, int before)
{
    Buffer *out = writer->out;
    bool is_call = peek(writer).kind == '(';
    bool is_named = token.kind == TOKEN_NAME;
    if (is_call && (token.kind == TOKEN_ROOT || (is_named && span_is(token.name, "sqrt"))))
        add_enclosed(writer, "\\sqrt{", "}");
    else if (token.kind == TOKEN_ROOT)
        buffer_add(out, "√");
    else if (is_call && is_named && span_is(token.name, "abs"))
        add_enclosed(writer, "\\lvert ", "\\rvert ");
    else if (is_named && (span_is(token.name, "log10") || span_is(token.name, "log2")))
        buffer_printf(out, "\\log_{%.*s}", SPAN_ARGS(span_from(token.name, strlen("log"))));
    else if (is_named && span_is(token.name, "deg") && before == TOKEN_NUMBER)
        buffer_add(out, "^\\circ ");
    else if (is_named)
        add_variable(writer, token, before);
    else if (token.kind == TOKEN_NUMBER || token.kind == TOKEN_SUPERSCRIPT)
        add_number(token, out);
    else if (token.kind == '(' || token.kind == '[') {
        buffer_add(out, "(");
        add_until_closed(writer);
        buffer_add(out, ")");
    } else if (token.kind == '^')
        add_exponent(writer);
    else if (token.kind == '*')
        buffer_add(out, peek(writer).kind == TOKEN_NUMBER ? "\\cdot " : "\\,");
    else if (token.kind > TOKEN_END && token.kind < TOKEN_NUMBER && strchr("+-/,|=", token.kind))
        buffer_printf(out, "%c", token.kind);
}

static void add_until_closed(TexWriter *writer)
{
    int before = TOKEN_END;
    Token token = token_next(&writer->rest);
    while (token.kind != TOKEN_END && token.kind != ')' && token.kind != ']') {
        add_token(writer, token, before);
        before = token.kind;
        token = token_next(&writer->rest);
    }
}

void formula_in_tex(Span text, NameSpeller *spell, void *context, Buffer *out)
{
    add_until_closed(&(TexWriter){text, spell, context, out});
}
