/* Reads the mathematics between two dollars. */
#include "tex.h"

#include <ctype.h>
#include <string.h>

typedef enum {
    FACE_MATH,
    FACE_UPRIGHT,
    FACE_ITALIC,
    FACE_BOLD,
    FACE_BOLD_MATH,
    FACE_TEXT,
    FACE_BLACKBOARD
} Face;

typedef struct {
    Span rest;
    Arena *arena;
    Messages *messages;
    Face face;
    int nesting;
    bool failed;
} Parser;

typedef enum {
    COMMAND_FACE,
    COMMAND_SPACE,
    COMMAND_FRACTION,
    COMMAND_ROOT,
    COMMAND_ACCENT,
    COMMAND_DELIMITER
} CommandKind;

typedef struct {
    const char *name;
    CommandKind kind;
    int value; /* a face, an atom class, or eighteenths of an em */
    const char *text;
} Command;

static const Command COMMANDS[] = {{"mathbf", COMMAND_FACE, FACE_BOLD, NULL},
                                   {"mathrm", COMMAND_FACE, FACE_UPRIGHT, NULL},
                                   {"bm", COMMAND_FACE, FACE_BOLD_MATH, NULL},
                                   {"mathit", COMMAND_FACE, FACE_ITALIC, NULL},
                                   {"boldsymbol", COMMAND_FACE, FACE_BOLD_MATH, NULL},
                                   {"mathbb", COMMAND_FACE, FACE_BLACKBOARD, NULL},
                                   {"text", COMMAND_FACE, FACE_TEXT, NULL},
                                   {"textrm", COMMAND_FACE, FACE_TEXT, NULL},
                                   {"operatorname", COMMAND_FACE, FACE_UPRIGHT, NULL},
                                   {",", COMMAND_SPACE, 3, NULL},
                                   {":", COMMAND_SPACE, 4, NULL},
                                   {";", COMMAND_SPACE, 5, NULL},
                                   {"!", COMMAND_SPACE, -3, NULL},
                                   {" ", COMMAND_SPACE, 5, NULL},
                                   {"quad", COMMAND_SPACE, 18, NULL},
                                   {"qquad", COMMAND_SPACE, 36, NULL},
                                   {"frac", COMMAND_FRACTION, 0, NULL},
                                   {"tfrac", COMMAND_FRACTION, 0, NULL},
                                   {"dfrac", COMMAND_FRACTION, 0, NULL},
                                   {"sqrt", COMMAND_ROOT, 0, NULL},
                                   {"bar", COMMAND_ACCENT, 0, NULL},
                                   {"overline", COMMAND_ACCENT, 0, NULL},
                                   {"hat", COMMAND_ACCENT, 0, "ˆ"},
                                   {"tilde", COMMAND_ACCENT, 0, "˜"},
                                   {"dot", COMMAND_ACCENT, 0, "˙"},
                                   {"ddot", COMMAND_ACCENT, 0, "¨"},
                                   {"vec", COMMAND_ACCENT, 0, "→"},
                                   {"left", COMMAND_DELIMITER, ATOM_OPEN, NULL},
                                   {"right", COMMAND_DELIMITER, ATOM_CLOSE, NULL}};

static MathNode *parse_list(Parser *parser, char closer);
static MathNode *parse_atom(Parser *parser, bool one_character);

static char peek(const Parser *parser)
{
    return *(parser->rest.length ? parser->rest.start : "");
}

static Span take(Parser *parser, size_t length)
{
    Span taken = span_slice(parser->rest, 0, length);
    parser->rest = span_from(parser->rest, length);
    return taken;
}

static void skip_blanks(Parser *parser)
{
    while (parser->face != FACE_TEXT && span_blank(parser->rest, 0))
        take(parser, span_blank(parser->rest, 0));
}

static MathNode *new_node(Parser *parser, MathKind kind)
{
    MathNode *node = arena_allocate(parser->arena, 1, sizeof *node);
    node->kind = kind;
    return node;
}

/* Reports only the first mistake, and gives a node to go on with. */
static MathNode *fail(Parser *parser, Span place, const char *cause)
{
    if (!parser->failed)
        report_error(parser->messages, place, "`%.*s` %s", SPAN_ARGS(place), cause);
    parser->failed = true;
    return new_node(parser, MATH_GROUP);
}

static const char *blackboard_letter(Span text)
{
    static const char letters[] = "CNQRTZ";
    static const char *const doubled[] = {"ℂ", "ℕ", "ℚ", "ℝ", "𝕋", "ℤ"};
    const char *found = text.length == 1 ? strchr(letters, text.start[0]) : NULL;
    return found && *found ? doubled[found - letters] : NULL;
}

static MathNode *symbol(Parser *parser, Span text, AtomClass atom)
{
    uint32_t c = 0;
    utf8_decode(text.start, text.length, &c);
    bool letter = (c < 0x80 && isalpha((int)c)) || (c >= 0x3b1 && c <= 0x3f5);
    Face face = parser->face;
    MathNode *node = new_node(parser, MATH_SYMBOL);
    node->text = arena_string(parser->arena, text.start, text.length);
    node->atom = face == FACE_TEXT ? ATOM_ORDINARY : atom;
    node->bold = face == FACE_BOLD || face == FACE_BOLD_MATH;
    node->italic = letter && atom == ATOM_ORDINARY &&
                   (face == FACE_MATH || face == FACE_ITALIC || face == FACE_BOLD_MATH);
    if (face == FACE_BLACKBOARD && blackboard_letter(text))
        node->text = blackboard_letter(text);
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

static MathNode *parse_argument(Parser *parser, Span owner)
{
    skip_blanks(parser);
    if (!peek(parser) || strchr("}^_", peek(parser)))
        return fail(parser, owner, "needs something after it; put that in braces, as in `x^{2}`");
    return parse_atom(parser, true);
}

static MathNode *parse_with_face(Parser *parser, Span name, Face face)
{
    Face outer = parser->face;
    skip_blanks(parser);
    parser->face = face;
    MathNode *node = new_node(parser, MATH_GROUP);
    node->body = parse_argument(parser, name);
    node->atom = span_equals(name, "\\operatorname") ? ATOM_OPERATOR : ATOM_ORDINARY;
    parser->face = outer;
    return node;
}

static MathNode *run_command(Parser *parser, const Command *command, Span name)
{
    static const MathKind kinds[] = {[COMMAND_SPACE] = MATH_SPACE,
                                     [COMMAND_FRACTION] = MATH_FRACTION,
                                     [COMMAND_ROOT] = MATH_ROOT,
                                     [COMMAND_ACCENT] = MATH_ACCENT};
    if (command->kind == COMMAND_FACE)
        return parse_with_face(parser, name, (Face)command->value);
    if (command->kind == COMMAND_DELIMITER) {
        MathNode *node = parse_argument(parser, name);
        node->atom = (AtomClass)command->value;
        if (node->kind == MATH_SYMBOL && strcmp(node->text, ".") == 0)
            node->kind = MATH_SPACE;
        return node;
    }
    MathNode *node = new_node(parser, kinds[command->kind]);
    node->text = command->text;
    node->space = command->value / 18.0;
    if (command->kind == COMMAND_ROOT && peek(parser) == '[')
        node->other = parse_list(parser, ']');
    if (command->kind != COMMAND_SPACE)
        node->body = parse_argument(parser, name);
    if (command->kind == COMMAND_FRACTION)
        node->other = parse_argument(parser, name);
    return node;
}

static size_t character_length(Span text)
{
    uint32_t c = 0;
    size_t length = utf8_decode(text.start, text.length, &c);
    return length ? length : 1;
}

static MathNode *parse_command(Parser *parser)
{
    size_t length = 1;
    while (length < parser->rest.length && isalpha((unsigned char)parser->rest.start[length]))
        length++;
    Span whole =
        take(parser, length > 1 ? length : 1 + character_length(span_from(parser->rest, 1)));
    Suggestion suggestion = {.typed = span_from(whole, 1)};
    for (const MathSymbol *known = MATH_SYMBOLS; known->name; known++)
        if (span_equals(suggestion.typed, known->name))
            return symbol(parser, span_of(known->text), known->atom);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (span_equals(suggestion.typed, COMMANDS[i].name))
            return run_command(parser, &COMMANDS[i], whole);
    for (const MathSymbol *known = MATH_SYMBOLS; known->name; known++)
        suggestion_offer(&suggestion, span_of(known->name));
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        suggestion_offer(&suggestion, span_of(COMMANDS[i].name));
    if (!parser->failed) {
        report_error(parser->messages, whole, "unknown command `%.*s`", SPAN_ARGS(whole));
        if (suggestion.best.length)
            report_fix(parser->messages, "did you mean `\\%.*s`?", SPAN_ARGS(suggestion.best));
        report_fix(parser->messages, "type the character itself, or write `\\$` for a dollar sign");
    }
    parser->failed = true;
    return new_node(parser, MATH_GROUP);
}

/* A number or an upright word is one symbol, so that it is kerned and can be searched for. */
static size_t word_length(const Parser *parser)
{
    Span rest = parser->rest;
    size_t length = 0;
    for (; length < rest.length; length++) {
        unsigned char c = (unsigned char)rest.start[length];
        bool joins = parser->face == FACE_TEXT ? !strchr("\\{}", c)
                     : isalpha(rest.start[0] & 0x7f) && rest.start[0] > 0
                         ? isalpha(c) && parser->face == FACE_UPRIGHT
                         : isdigit(c) || c == '.';
        if (!joins)
            break;
    }
    return length ? length : character_length(rest);
}

static MathNode *parse_character(Parser *parser, bool one_character)
{
    Span text = take(parser, one_character ? character_length(parser->rest) : word_length(parser));
    if (parser->face == FACE_TEXT)
        return symbol(parser, text, ATOM_ORDINARY);
    if (span_equals(text, "~")) {
        MathNode *space = new_node(parser, MATH_SPACE);
        space->space = 0.25;
        return space;
    }
    text = span_equals(text, "-")   ? span_of("−")
           : span_equals(text, "*") ? span_of("∗")
           : span_equals(text, "'") ? span_of("′")
                                    : text;
    return symbol(parser, text, class_of(text));
}

static MathNode *parse_atom(Parser *parser, bool one_character)
{
    if (parser->nesting >= MAX_MATH_NESTING)
        return fail(parser, take(parser, character_length(parser->rest)),
                    "is nested more than 20 deep; simplify the mathematics");
    parser->nesting++;
    MathNode *node = peek(parser) == '{'    ? parse_list(parser, '}')
                     : peek(parser) == '\\' ? parse_command(parser)
                                            : parse_character(parser, one_character);
    parser->nesting--;
    return node;
}

static void parse_script(Parser *parser, MathNode *base)
{
    Span sign = take(parser, 1);
    MathNode **script = sign.start[0] == '^' ? &base->superscript : &base->subscript;
    if (*script)
        fail(parser, sign, "comes twice on one symbol; group with braces, as in `x^{a^b}`");
    else
        *script = parse_argument(parser, sign);
}

/* Reads from an opening bracket to `closer`, or everything if that is NUL. */
static MathNode *parse_list(Parser *parser, char closer)
{
    Span opener = take(parser, closer ? 1 : 0);
    MathNode *group = new_node(parser, MATH_GROUP);
    MathNode *last = NULL;
    for (skip_blanks(parser); peek(parser) != closer && !parser->failed; skip_blanks(parser)) {
        char c = peek(parser);
        if (!c)
            return fail(parser, opener, "is never closed; add the closing bracket");
        if (c == '}')
            return fail(parser, take(parser, 1), "closes nothing; remove it, or write `\\}`");
        bool script = (c == '^' || c == '_') && parser->face != FACE_TEXT;
        if (!script || !last) {
            MathNode *node = script ? new_node(parser, MATH_GROUP) : parse_atom(parser, false);
            *(last ? &last->next : &group->body) = node;
            last = node;
        }
        if (script)
            parse_script(parser, last);
    }
    take(parser, 1);
    return group;
}

MathNode *math_parse(Span source, Arena *arena, Messages *messages)
{
    Parser parser = {.rest = source, .arena = arena, .messages = messages};
    MathNode *group = parse_list(&parser, '\0');
    return parser.failed ? NULL : group;
}
