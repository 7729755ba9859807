/* A recursive-descent parser for the TeX mathematics between two dollars. */
#include "tex.h"

#include <ctype.h>
#include <glib.h>

typedef enum {
    FACE_MATH,
    FACE_UPRIGHT,
    FACE_ITALIC,
    FACE_BOLD,
    FACE_BOLD_MATH,
    FACE_TEXT,
    FACE_BLACKBOARD,
    FACE_SCRIPT,
    FACE_FRAKTUR
} Face;

typedef struct {
    Span rest;
    Arena *arena;
    Messages *messages;
    Face face;
    char closer; /* of the innermost list */
    int nesting;
    bool allow_macros, failed;
} TexParser;

typedef struct {
    const char *name;
    MathKind kind;
    int value; /* the Face of a MATH_GROUP, or the width of a MATH_SPACE in mu */
    const char *text;
} TexCommand;

static const TexCommand MATH_COMMANDS[] = {{"mathbf", MATH_GROUP, FACE_BOLD, NULL},
                                           {"mathrm", MATH_GROUP, FACE_UPRIGHT, NULL},
                                           {"bm", MATH_GROUP, FACE_BOLD_MATH, NULL},
                                           {"mathit", MATH_GROUP, FACE_ITALIC, NULL},
                                           {"boldsymbol", MATH_GROUP, FACE_BOLD_MATH, NULL},
                                           {"mathbb", MATH_GROUP, FACE_BLACKBOARD, NULL},
                                           {"mathcal", MATH_GROUP, FACE_SCRIPT, NULL},
                                           {"mathfrak", MATH_GROUP, FACE_FRAKTUR, NULL},
                                           {"text", MATH_GROUP, FACE_TEXT, NULL},
                                           {"textrm", MATH_GROUP, FACE_TEXT, NULL},
                                           {"operatorname", MATH_GROUP, FACE_UPRIGHT, NULL},
                                           {",", MATH_SPACE, 3, NULL},
                                           {":", MATH_SPACE, 4, NULL},
                                           {";", MATH_SPACE, 5, NULL},
                                           {"!", MATH_SPACE, -3, NULL},
                                           {" ", MATH_SPACE, 5, NULL},
                                           {"quad", MATH_SPACE, 18, NULL},
                                           {"qquad", MATH_SPACE, 36, NULL},
                                           {"frac", MATH_FRACTION, 0, NULL},
                                           {"tfrac", MATH_FRACTION, 0, NULL},
                                           {"dfrac", MATH_FRACTION, 0, NULL},
                                           {"sqrt", MATH_ROOT, 0, NULL},
                                           {"bar", MATH_ACCENT, 0, NULL},
                                           {"overline", MATH_ACCENT, 0, NULL},
                                           {"hat", MATH_ACCENT, 0, "ˆ"},
                                           {"tilde", MATH_ACCENT, 0, "˜"},
                                           {"widehat", MATH_ACCENT, 0, "^"},
                                           {"widetilde", MATH_ACCENT, 0, "~"},
                                           {"dot", MATH_ACCENT, 0, "˙"},
                                           {"ddot", MATH_ACCENT, 0, "¨"},
                                           {"vec", MATH_ACCENT, 0, "→"},
                                           {"left", MATH_FENCE, 0, NULL},
                                           {"right", MATH_FENCE, 0, NULL}};

static MathNode *parse_list(TexParser *parser, char closer);
static MathNode *parse_atom(TexParser *parser, bool one_character);
static MathNode *parse_nodes(TexParser *parser, bool in_fence);

static char peek(const TexParser *parser)
{
    return *(parser->rest.length ? parser->rest.start : "");
}

static Span take(TexParser *parser, size_t length)
{
    Span taken = span_slice(parser->rest, 0, length);
    parser->rest = span_from(parser->rest, length);
    return taken;
}

static Span leading_letters(Span text)
{
    size_t length = 0;
    while (length < text.length && isalpha((unsigned char)text.start[length]))
        length++;
    return span_slice(text, 0, length);
}

static void skip_blanks(TexParser *parser)
{
    while (parser->face != FACE_TEXT && span_blank(parser->rest, 0))
        take(parser, span_blank(parser->rest, 0));
}

static MathNode *new_node(TexParser *parser, MathKind kind)
{
    MathNode *node = arena_allocate(parser->arena, 1, sizeof *node);
    node->kind = kind;
    node->in_text = parser->face == FACE_TEXT;
    return node;
}

/* Reports only the first error. Returns an empty node, so that callers need no check. */
static MathNode *fail(TexParser *parser, Span place, const char *cause)
{
    if (!parser->failed)
        report_error(parser->messages, place, "`%.*s` %s", SPAN_ARGS(place), cause);
    parser->failed = true;
    return new_node(parser, MATH_GROUP);
}

/* The character of `to` in the position that `character` has in `from`, or else `character`. */
static Span translate(Span character, const char *from, const char *to)
{
    int index = character_index(from, character);
    if (index < 0)
        return character;
    return first_character(span_of(g_utf8_offset_to_pointer(to, index)));
}

static MathNode *symbol(TexParser *parser, Span text, AtomClass atom)
{
    uint32_t c = 0;
    utf8_decode(text.start, text.length, &c);
    bool letter = (c < 0x80 && isalpha((int)c)) || (c >= U'α' && c <= U'ϵ');
    Face face = parser->face;
    Span shown = text;
    if (face == FACE_BLACKBOARD)
        shown = translate(text, "CNQRTZ", "ℂℕℚℝ𝕋ℤ");
    else if (face == FACE_SCRIPT)
        shown = translate(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵");
    else if (face == FACE_FRAKTUR)
        shown = translate(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
                          "𝔄𝔅ℭ𝔇𝔈𝔉𝔊ℌℑ𝔍𝔎𝔏𝔐𝔑𝔒𝔓𝔔ℜ𝔖𝔗𝔘𝔙𝔚𝔛𝔜ℨ𝔞𝔟𝔠𝔡𝔢𝔣𝔤𝔥𝔦𝔧𝔨𝔩𝔪𝔫𝔬𝔭𝔮𝔯𝔰𝔱𝔲𝔳𝔴𝔵𝔶𝔷");
    MathNode *node = new_node(parser, MATH_SYMBOL);
    node->text = arena_string(parser->arena, shown.start, shown.length);
    node->atom = face == FACE_TEXT ? ATOM_ORDINARY : atom;
    node->bold = face == FACE_BOLD || face == FACE_BOLD_MATH;
    node->italic = letter && atom == ATOM_ORDINARY &&
                   (face == FACE_MATH || face == FACE_ITALIC || face == FACE_BOLD_MATH);
    node->calligraphic = (face == FACE_SCRIPT || face == FACE_FRAKTUR) && !span_same(shown, text);
    return node;
}

static AtomClass class_of(Span text)
{
    static const char *const ascii[] = {[ATOM_BINARY] = "+",
                                        [ATOM_RELATION] = "=<>:",
                                        [ATOM_OPEN] = "([",
                                        [ATOM_CLOSE] = ")]!",
                                        [ATOM_PUNCTUATION] = ",;"};
    for (int atom = ATOM_BINARY; atom <= ATOM_PUNCTUATION; atom++)
        if (text.length == 1 && strchr(ascii[atom], text.start[0]))
            return (AtomClass)atom;
    for (const MathSymbol *known = MATH_SYMBOLS; known->name && text.length > 1; known++)
        if (span_equals(text, known->text))
            return known->atom;
    return span_equals(text, "−") ? ATOM_BINARY : ATOM_ORDINARY;
}

static MathNode *parse_argument(TexParser *parser, Span owner)
{
    skip_blanks(parser);
    if (!peek(parser) || strchr("}^_", peek(parser)))
        return fail(parser, owner, "needs something after it; put that in braces, as in `x^{2}`");
    return parse_atom(parser, true);
}

static MathNode *parse_with_face(TexParser *parser, Span name, Face face)
{
    Face outer = parser->face;
    skip_blanks(parser);
    MathNode *node = new_node(parser, MATH_GROUP);
    parser->face = face;
    node->body = parse_argument(parser, name);
    node->atom = span_equals(name, "\\operatorname") ? ATOM_OPERATOR : ATOM_ORDINARY;
    parser->face = outer;
    return node;
}

/* What follows \left or \right; NULL for the dot that stands for no bracket. */
static MathNode *parse_bracket(TexParser *parser, Span owner, AtomClass atom)
{

    skip_blanks(parser);
    Span before = parser->rest;
    MathNode *node = peek(parser) && peek(parser) != '}' ? parse_atom(parser, true) : NULL;
    if (node && node->kind == MATH_MACRO)
        return node;
    if (!node || node->kind != MATH_SYMBOL || !*node->text)
        return fail(parser, owner,
                    "needs a bracket after it, such as `(`, `\\{` or `|`, or `.` for none");
    Span bracket = translate(span_of(node->text), "<>", "⟨⟩");
    if (character_index("()[]{}⟨⟩⌊⌋⌈⌉|‖/\\", bracket) >= 0) {
        node->text = arena_string(parser->arena, bracket.start, bracket.length);
        node->atom = atom;
        return node;
    }
    /* Any other sign keeps its size, and is read again. */
    if (!span_equals(bracket, "."))
        parser->rest = before;
    return NULL;
}

static bool is_at_right(const TexParser *parser)
{
    return peek(parser) == '\\' &&
           span_equals(leading_letters(span_from(parser->rest, 1)), "right");
}

/* A \left or a \right may be unmatched, as happens when a line break separates the two. */
static MathNode *parse_fence(TexParser *parser, Span name)
{
    MathNode *node = new_node(parser, MATH_FENCE);
    if (node->in_text)
        return fail(parser, name, "has no meaning in `\\text`; move it outside the braces");
    if (span_equals(name, "\\left")) {
        node->left = parse_bracket(parser, name, ATOM_OPEN);
        node->body = parse_nodes(parser, true);
        if (!is_at_right(parser))
            return node;
        name = take(parser, strlen("\\right"));
    }
    node->right = parse_bracket(parser, name, ATOM_CLOSE);
    return node;
}

static MathNode *run_command(TexParser *parser, const TexCommand *command, Span name)
{
    if (command->kind == MATH_GROUP)
        return parse_with_face(parser, name, (Face)command->value);
    if (command->kind == MATH_FENCE)
        return parse_fence(parser, name);
    MathNode *node = new_node(parser, command->kind);
    node->text = command->text;
    node->space = command->value / MU_PER_EM;
    if (command->kind == MATH_ROOT && peek(parser) == '[')
        node->other = parse_list(parser, ']');
    if (command->kind != MATH_SPACE)
        node->body = parse_argument(parser, name);
    if (command->kind == MATH_FRACTION)
        node->other = parse_argument(parser, name);
    return node;
}

/* Whether a command is unsafe to pass on to LaTeX. `\begin{name}` runs the command \name, so the
 * name must be written out in letters, where it can be checked. */
static bool is_refused(TexParser *parser, Span name)
{
    if (span_equals(name, "^")) /* TeX reads ^^69 as the letter i */
        return peek(parser) == '^';
    if (!span_equals(name, "begin") && !span_equals(name, "end"))
        return latex_command_is_refused(name);
    Span rest = span_trim(parser->rest);
    Span environment = leading_letters(span_from(rest, 1));
    size_t end = 1 + environment.length;
    bool is_plain = has_at(rest, 0, "{") && (has_at(rest, end, "}") || has_at(rest, end, "*}"));
    return !is_plain || latex_command_is_refused(environment) ||
           span_equals(environment, "begin") || span_equals(environment, "end");
}

static MathNode *parse_named(TexParser *parser, Span whole)
{
    Suggestion suggestion = {.typed = span_from(whole, 1)};
    for (const MathSymbol *known = MATH_SYMBOLS; known->name; known++)
        if (span_equals(suggestion.typed, known->name))
            return symbol(parser, span_of(known->text), known->atom);
    for (size_t i = 0; i < COUNT_OF(MATH_COMMANDS); i++)
        if (span_equals(suggestion.typed, MATH_COMMANDS[i].name))
            return run_command(parser, &MATH_COMMANDS[i], whole);
    if (parser->allow_macros && suggestion.typed.length) {
        if (is_refused(parser, suggestion.typed))
            return fail(parser, whole,
                        "could make LaTeX read, write or define something, which a figure may not "
                        "do; put it into a macro of your paper, and use that");
        MathNode *macro = new_node(parser, MATH_MACRO);
        macro->text = arena_string(parser->arena, suggestion.typed.start, suggestion.typed.length);
        return macro;
    }
    if (span_equals(whole, "\\\\"))
        return fail(parser, whole, "cannot break the line inside braces; move it outside them");
    for (const MathSymbol *known = MATH_SYMBOLS; known->name; known++)
        suggestion_offer(&suggestion, span_of(known->name));
    for (size_t i = 0; i < COUNT_OF(MATH_COMMANDS); i++)
        suggestion_offer(&suggestion, span_of(MATH_COMMANDS[i].name));
    if (!parser->failed) {
        report_error(parser->messages, whole, "unknown command `%.*s`", SPAN_ARGS(whole));
        if (suggestion.best.length)
            report_fix(parser->messages, "did you mean `\\%.*s`?", SPAN_ARGS(suggestion.best));
        report_fix(parser->messages, "type the character itself, or write `\\$` for a dollar sign");
    }
    parser->failed = true;
    return new_node(parser, MATH_GROUP);
}

static MathNode *parse_command(TexParser *parser)
{
    Span after = span_from(parser->rest, 1);
    Span name = leading_letters(after).length ? leading_letters(after) : first_character(after);
    Span whole = take(parser, 1 + name.length);
    MathNode *node = parse_named(parser, whole);
    node->typed = whole;
    return node;
}

/* A number or an upright word is one symbol, so that it is kerned and can be searched for. */
static size_t word_length(const TexParser *parser)
{
    Span rest = parser->rest;
    size_t length = 0;
    if (parser->face == FACE_UPRIGHT && leading_letters(rest).length)
        return leading_letters(rest).length;
    for (; length < rest.length; length++) {
        unsigned char c = (unsigned char)rest.start[length];
        bool joins = parser->face == FACE_TEXT ? !strchr("\\{}", c) : isdigit(c) || c == '.';
        if (!joins)
            break;
    }
    return length ? length : first_character(rest).length;
}

static MathNode *character_node(TexParser *parser, Span text)
{
    if (parser->face == FACE_TEXT)
        return symbol(parser, text, ATOM_ORDINARY);
    if (span_equals(text, "~")) {
        MathNode *space = new_node(parser, MATH_SPACE);
        space->space = 0.25;
        return space;
    }
    text = translate(text, "-*'", "−∗′");
    return symbol(parser, text, class_of(text));
}

static MathNode *parse_character(TexParser *parser, bool one_character)
{
    Span text =
        take(parser, one_character ? first_character(parser->rest).length : word_length(parser));
    MathNode *node = character_node(parser, text);
    node->typed = text;
    return node;
}

static MathNode *parse_atom(TexParser *parser, bool one_character)
{
    if (parser->nesting >= MAX_MATH_NESTING)
        return fail(parser, take(parser, first_character(parser->rest).length),
                    "is nested more than 20 deep; simplify the mathematics");
    parser->nesting++;
    MathNode *node = peek(parser) == '{'    ? parse_list(parser, '}')
                     : peek(parser) == '\\' ? parse_command(parser)
                                            : parse_character(parser, one_character);
    parser->nesting--;
    return node;
}

static void parse_script(TexParser *parser, MathNode *base)
{
    Span sign = take(parser, 1);
    MathNode **script = sign.start[0] == '^' ? &base->superscript : &base->subscript;
    if (*script)
        fail(parser, sign, "comes twice on one symbol; group with braces, as in `x^{a^b}`");
    else
        *script = parse_argument(parser, sign);
}

/* Reads up to the end of the innermost list or, in a fence, up to \right. */
static MathNode *parse_nodes(TexParser *parser, bool in_fence)
{
    MathNode *first = NULL;
    MathNode *last = NULL;
    MathNode **link = &first;
    while (!parser->failed) {
        bool after_blank = span_blank(parser->rest, 0) && parser->face != FACE_TEXT;
        skip_blanks(parser);
        char c = peek(parser);
        if (!c || c == '}' || c == parser->closer || (in_fence && is_at_right(parser)))
            break;
        Span next = first_character(parser->rest);
        bool is_prime = parser->face != FACE_TEXT && (c == '\'' || span_equals(next, "′"));
        bool is_script = parser->face != FACE_TEXT && (c == '^' || c == '_');
        bool attaches = is_prime || is_script;
        if (!attaches || !last || (is_prime && last->superscript)) {
            last = attaches ? new_node(parser, MATH_GROUP) : parse_atom(parser, false);
            last->after_blank = after_blank;
            *link = last;
            link = &last->next;
        }
        if (is_prime) {
            take(parser, next.length);
            last->primes++;
        } else if (is_script) {
            parse_script(parser, last);
        }
    }
    return first;
}

/* Reads from an opening bracket to `closer`, or everything if that is NUL. */
static MathNode *parse_list(TexParser *parser, char closer)
{
    Span opener = take(parser, closer ? 1 : 0);
    MathNode *group = new_node(parser, MATH_GROUP);
    char outer = parser->closer;
    parser->closer = closer;
    group->body = parse_nodes(parser, false);
    parser->closer = outer;
    if (peek(parser) == '}' && closer != '}')
        return fail(parser, take(parser, 1), "closes nothing; remove it, or write `\\}`");
    if (peek(parser) != closer)
        return fail(parser, opener, "is never closed; add the closing bracket");
    take(parser, 1);
    return group;
}

MathNode *math_parse(Span source, bool allow_macros, Arena *arena, Messages *messages)
{
    TexParser parser = {
        .rest = source, .arena = arena, .messages = messages, .allow_macros = allow_macros};
    MathNode *group = parse_list(&parser, '\0');
    return parser.failed ? NULL : group;
}
