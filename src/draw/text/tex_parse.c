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
    FACE_BLACKBOARD,
    FACE_SCRIPT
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

typedef enum {
    COMMAND_FACE,
    COMMAND_SPACE,
    COMMAND_FRACTION,
    COMMAND_ROOT,
    COMMAND_ACCENT,
    COMMAND_LEFT,
    COMMAND_RIGHT
} CommandKind;

typedef struct {
    const char *name;
    CommandKind kind;
    int value; /* a face, or eighteenths of an em */
    const char *text;
} TexCommand;

static const TexCommand COMMANDS[] = {{"mathbf", COMMAND_FACE, FACE_BOLD, NULL},
                                      {"mathrm", COMMAND_FACE, FACE_UPRIGHT, NULL},
                                      {"bm", COMMAND_FACE, FACE_BOLD_MATH, NULL},
                                      {"mathit", COMMAND_FACE, FACE_ITALIC, NULL},
                                      {"boldsymbol", COMMAND_FACE, FACE_BOLD_MATH, NULL},
                                      {"mathbb", COMMAND_FACE, FACE_BLACKBOARD, NULL},
                                      {"mathcal", COMMAND_FACE, FACE_SCRIPT, NULL},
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
                                      {"left", COMMAND_LEFT, 0, NULL},
                                      {"right", COMMAND_RIGHT, 0, NULL}};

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

/* Reports only the first mistake, and gives a node to go on with. */
static MathNode *fail(TexParser *parser, Span place, const char *cause)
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

static const char *script_letter(Span text)
{
    static const char *const letters[] = {"𝒜", "ℬ", "𝒞", "𝒟", "ℰ", "ℱ", "𝒢", "ℋ", "ℐ",
                                          "𝒥", "𝒦", "ℒ", "ℳ", "𝒩", "𝒪", "𝒫", "𝒬", "ℛ",
                                          "𝒮", "𝒯", "𝒰", "𝒱", "𝒲", "𝒳", "𝒴", "𝒵"};
    bool is_capital = text.length == 1 && text.start[0] >= 'A' && text.start[0] <= 'Z';
    return is_capital ? letters[text.start[0] - 'A'] : NULL;
}

static MathNode *symbol(TexParser *parser, Span text, AtomClass atom)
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
    if (face == FACE_SCRIPT && script_letter(text))
        node->text = script_letter(text);
    node->calligraphic = face == FACE_SCRIPT && script_letter(text);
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
    static const char *const brackets[] = {"(", ")", "[", "]", "{", "}", "⟨", "⟩",
                                           "⌊", "⌋", "⌈", "⌉", "|", "‖", "/", "\\"};
    skip_blanks(parser);
    Span before = parser->rest;
    MathNode *node = peek(parser) && peek(parser) != '}' ? parse_atom(parser, true) : NULL;
    if (node && node->kind == MATH_MACRO)
        return node;
    const char *text = node && node->kind == MATH_SYMBOL ? node->text : "";
    if (strcmp(text, ".") == 0)
        return NULL;
    text = strcmp(text, "<") == 0 ? "⟨" : strcmp(text, ">") == 0 ? "⟩" : text;
    for (size_t i = 0; node && i < COUNT_OF(brackets); i++) {
        if (strcmp(text, brackets[i]) == 0) {
            node->text = text;
            node->atom = atom;
            return node;
        }
    }
    if (!*text)
        return fail(parser, owner,
                    "needs a bracket after it, such as `(`, `\\{` or `|`, or `.` for none");
    /* Any other sign keeps its size, and is read again. */
    parser->rest = before;
    return NULL;
}

static bool is_at_right(const TexParser *parser)
{
    size_t length = strlen("\\right");
    return span_equals(span_slice(parser->rest, 0, length), "\\right") &&
           !(length < parser->rest.length && isalpha((unsigned char)parser->rest.start[length]));
}

/* A \left or a \right may stand alone, as it does when a line break parts the two. */
static MathNode *parse_fence(TexParser *parser, Span name, bool opens)
{
    MathNode *node = new_node(parser, MATH_FENCE);
    if (node->in_text)
        return fail(parser, name, "has no meaning in `\\text`; move it outside the braces");
    if (opens) {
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
    static const MathKind kinds[] = {[COMMAND_SPACE] = MATH_SPACE,
                                     [COMMAND_FRACTION] = MATH_FRACTION,
                                     [COMMAND_ROOT] = MATH_ROOT,
                                     [COMMAND_ACCENT] = MATH_ACCENT};
    if (command->kind == COMMAND_FACE)
        return parse_with_face(parser, name, (Face)command->value);
    if (command->kind == COMMAND_LEFT || command->kind == COMMAND_RIGHT)
        return parse_fence(parser, name, command->kind == COMMAND_LEFT);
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

/* `\begin{name}` runs the command of that name, so the name must be plain to see. */
static bool is_refused(TexParser *parser, Span name)
{
    if (span_equals(name, "^")) /* TeX reads ^^69 as the letter i */
        return peek(parser) == '^';
    if (!span_equals(name, "begin") && !span_equals(name, "end"))
        return latex_command_is_refused(name);
    Span rest = span_trim(parser->rest);
    size_t end = 1;
    while (end < rest.length && isalpha((unsigned char)rest.start[end]))
        end++;
    Span environment = span_slice(rest, 1, end);
    end += span_equals(span_slice(rest, end, end + 1), "*");
    return !span_equals(span_slice(rest, 0, 1), "{") ||
           !span_equals(span_slice(rest, end, end + 1), "}") ||
           latex_command_is_refused(environment) || span_equals(environment, "begin") ||
           span_equals(environment, "end");
}

static MathNode *parse_named(TexParser *parser, Span whole)
{
    Suggestion suggestion = {.typed = span_from(whole, 1)};
    for (const MathSymbol *known = MATH_SYMBOLS; known->name; known++)
        if (span_equals(suggestion.typed, known->name))
            return symbol(parser, span_of(known->text), known->atom);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (span_equals(suggestion.typed, COMMANDS[i].name))
            return run_command(parser, &COMMANDS[i], whole);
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

static MathNode *parse_command(TexParser *parser)
{
    size_t length = 1;
    while (length < parser->rest.length && isalpha((unsigned char)parser->rest.start[length]))
        length++;
    Span whole =
        take(parser, length > 1 ? length : 1 + character_length(span_from(parser->rest, 1)));
    MathNode *node = parse_named(parser, whole);
    node->typed = whole;
    return node;
}

/* A number or an upright word is one symbol, so that it is kerned and can be searched for. */
static size_t word_length(const TexParser *parser)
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

static MathNode *character_node(TexParser *parser, Span text)
{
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

static MathNode *parse_character(TexParser *parser, bool one_character)
{
    Span text = take(parser, one_character ? character_length(parser->rest) : word_length(parser));
    MathNode *node = character_node(parser, text);
    node->typed = text;
    return node;
}

static MathNode *parse_atom(TexParser *parser, bool one_character)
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

static void parse_script(TexParser *parser, MathNode *base)
{
    Span sign = take(parser, 1);
    MathNode **script = sign.start[0] == '^' ? &base->superscript : &base->subscript;
    if (*script)
        fail(parser, sign, "comes twice on one symbol; group with braces, as in `x^{a^b}`");
    else
        *script = parse_argument(parser, sign);
}

/* The bytes of the prime that comes next, or 0. */
static size_t prime_length(const TexParser *parser)
{
    size_t typeset = strlen("′");
    if (parser->face == FACE_TEXT)
        return 0;
    return peek(parser) == '\''                                     ? 1
           : span_equals(span_slice(parser->rest, 0, typeset), "′") ? typeset
                                                                    : 0;
}

/* Reads up to the end of the innermost list or, in a fence, up to \right. */
static MathNode *parse_nodes(TexParser *parser, bool in_fence)
{
    MathNode *first = NULL;
    MathNode *last = NULL;
    while (!parser->failed) {
        bool after_blank = span_blank(parser->rest, 0) && parser->face != FACE_TEXT;
        skip_blanks(parser);
        char c = peek(parser);
        if (!c || c == '}' || c == parser->closer || (in_fence && is_at_right(parser)))
            break;
        size_t prime = prime_length(parser);
        bool attaches = prime || ((c == '^' || c == '_') && parser->face != FACE_TEXT);
        if (!attaches || !last || (prime && last->superscript)) {
            MathNode *node = attaches ? new_node(parser, MATH_GROUP) : parse_atom(parser, false);
            node->after_blank = after_blank;
            *(last ? &last->next : &first) = node;
            last = node;
        }
        last->primes += take(parser, prime).length > 0;
        if (attaches && !prime)
            parse_script(parser, last);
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
