/* Sets mathematics by TeX's rules for text style. All lengths are in ems of the current size. */
#include "typeset.h"

#include <string.h>

static const double AXIS = 0.25;  /* the height of a minus sign */
static const double RULE = 0.045; /* the thickness of a fraction bar */

typedef struct {
    Typesetter *typesetter;
    Font font; /* at the current size */
    double full_size;
    int level; /* 0, then 1 in a script and 2 in the script of a script */
} Setter;

static Text set_list(Setter setter, const MathNode *list);

static Setter smaller(Setter setter)
{
    setter.level += setter.level < 2;
    setter.font.size = greater(setter.full_size * (setter.level == 1 ? 0.72 : 0.56),
                               lesser(setter.font.least_script, setter.full_size));
    return setter;
}

/* Latin Modern Math has its slanted Greek only among Unicode's mathematical letters. */
static uint32_t mathematical_greek(uint32_t c, bool bold)
{
    static const uint32_t variants[] = {0x3f5, 0x3d1, 0x3f0, 0x3d5, 0x3f1, 0x3d6};
    uint32_t alpha = bold ? 0x1d736 : 0x1d6fc;
    for (uint32_t i = 0; i < COUNT_OF(variants); i++)
        if (c == variants[i])
            return alpha + 26 + i;
    return c <= 0x3c9 ? alpha + c - 0x3b1 : c;
}

static Text set_characters(Setter setter, const char *characters, bool italic, bool bold)
{
    uint32_t c = 0;
    utf8_decode(characters, strlen(characters), &c);
    bool greek = c >= 0x391 && c <= 0x3f5;
    bool sign = (c >= 0x2000 && c != 0x2026) || (c && c < 0x80 && strchr("+=<>|", (int)c)) ||
                c == 0xb1 || c == 0xd7 || c == 0xf7;
    /* As in TeX, a bold heading leaves its mathematics alone: bold would mean a vector. */
    Font font = {.family = setter.font.family, .size = setter.font.size, .bold = bold};
    SCOPED(buffer_free) Buffer text = {0};
    if (greek && italic && span_is(span_of(font.family), "latex")) {
        buffer_add_codepoint(&text, mathematical_greek(c, bold));
        italic = font.bold = false;
    } else {
        buffer_add(&text, characters);
    }
    PangoLayout *layout = typesetter_layout(setter.typesetter, buffer_string(&text), font, italic,
                                            greek  ? ROLE_GREEK
                                            : sign ? ROLE_SIGN
                                                   : ROLE_TEXT);
    Text result = text_of_line(layout, 0);
    g_object_unref(layout);
    return result;
}

/* TeX's prime is large and stands on the baseline, to be raised as a superscript. That of a text
 * font is small and raised already, so it is brought to TeX's size and place. */
static Text set_prime(Setter setter)
{
    const double height = 0.48;
    const double lift = 0.05;
    const double side_room = 0.02;
    const double most_growth = 2;
    double em = setter.font.size;
    Text sample = set_characters(setter, "′", false, false);
    setter.font.size *= height * em / greater(box_extent(sample.ink).y, height * em / most_growth);
    text_clear(&sample);
    Text glyph = set_characters(setter, "′", false, false);
    Text text = {.width = box_extent(glyph.ink).x + side_room * em};
    text_absorb(&text, &glyph,
                vec2(side_room * em - glyph.ink.min.x, -lift * em - glyph.ink.max.y));
    return text;
}

static void append(Text *text, Text part, double rise)
{
    double left = text->width;
    text->width += part.width;
    text_absorb(text, &part, vec2(left, -rise));
}

static Text set_symbol(Setter setter, const MathNode *node)
{
    if (strcmp(node->text, "′") == 0 && !node->in_text)
        return set_prime(setter);
    /* As in LaTeX, these letters are TeX's own whatever the font of the text. */
    if (node->calligraphic)
        setter.font.family = "latex";
    Text glyphs = set_characters(setter, node->text, node->italic, node->bold);
    if (!node->italic || glyphs.ink.min.x >= 0)
        return glyphs;
    /* The tail of an italic f or p must not run into what comes before. */
    double shift = -0.7 * glyphs.ink.min.x;
    Text text = {.width = glyphs.width + shift};
    text_absorb(&text, &glyphs, vec2(shift, 0));
    return text;
}

static Text set_fraction(Setter setter, const MathNode *node)
{
    double em = setter.font.size;
    Text above = set_list(smaller(setter), node->body);
    Text below = set_list(smaller(setter), node->other);
    Text text = {.width = greater(above.width, below.width) + 0.3 * em};
    double gap = 2.2 * RULE * em;
    double rise = greater(0.39 * em, AXIS * em + gap + above.ink.max.y);
    double drop = greater(0.35 * em, -AXIS * em + gap - below.ink.min.y);
    text_absorb(&text, &above, vec2((text.width - above.width) / 2, -rise));
    text_absorb(&text, &below, vec2((text.width - below.width) / 2, drop));
    text_add_rule(&text, vec2(0.11 * em, -AXIS * em), vec2(text.width - 0.11 * em, -AXIS * em),
                  RULE * em);
    return text;
}

/* The sign is drawn, so that it fits what is under it in any font. */
static Text set_root(Setter setter, const MathNode *node)
{
    double em = setter.font.size;
    Text body = set_list(setter, node->body);
    Text index = set_list(smaller(smaller(setter)), node->other);
    double top = lesser(body.ink.min.y, -0.6 * em) - 0.14 * em;
    double bottom = greater(body.ink.max.y, 0) + 0.06 * em;
    double left = greater(0, index.width - 0.3 * em);
    Vec2 hook = vec2(left + 0.17 * em, bottom - 0.46 * em);
    Vec2 foot = vec2(left + 0.35 * em, bottom);
    Vec2 peak = vec2(left + 0.62 * em, top);
    Text text = {.width = peak.x + body.width + 0.14 * em};
    text_add_rule(&text, vec2(left + 0.06 * em, hook.y + 0.07 * em), hook, RULE * em);
    text_add_rule(&text, hook, vec2(foot.x - 0.01 * em, foot.y - 0.03 * em), 1.7 * RULE * em);
    text_add_rule(&text, foot, peak, RULE * em);
    text_add_rule(&text, peak, vec2(text.width - 0.05 * em, top), RULE * em);
    text_absorb(&text, &index, vec2(left + 0.38 * em - index.width, hook.y - 0.12 * em));
    text_absorb(&text, &body, vec2(peak.x + 0.05 * em, 0));
    return text;
}

static Text set_accent(Setter setter, const MathNode *node)
{
    double em = setter.font.size;
    Text text = set_list(setter, node->body);
    double height = text.ink.min.y - 0.09 * em;
    if (!node->text) {
        text_add_rule(&text, vec2(0.08 * em, height - RULE * em),
                      vec2(text.width, height - RULE * em), RULE * em);
        return text;
    }
    bool arrow = strcmp(node->text, "→") == 0;
    Text accent =
        set_characters(arrow ? smaller(smaller(setter)) : setter, node->text, false, false);
    text_absorb(
        &text, &accent,
        vec2(text.width / 2 + 0.05 * em - box_center(accent.ink).x, height - accent.ink.max.y));
    return text;
}

/* An empty column as tall as the rows of the array that begins here. */
static Text set_rows(Setter setter, const MathNode *begin)
{
    const double row_height = 1.2;
    double em = setter.font.size;
    int rows = 1;
    for (const MathNode *node = begin; node && !span_equals(node->typed, "\\end");
         node = node->next)
        rows += span_equals(node->typed, "\\\\");
    return (Text){.ink = box_around(vec2(0, -AXIS * em), vec2(0, rows * row_height * em))};
}

/* A macro with an argument is taken to be as large as that, and any other as a capital letter. */
static Text set_macro(Setter setter, const MathNode *node)
{
    if (span_equals(node->typed, "\\begin"))
        return set_rows(setter, node);
    const MathNode *next = node->next;
    bool has_argument = next && next->kind == MATH_GROUP && !next->typed.length;
    return set_characters(setter, has_argument ? "" : "H", true, false);
}

static void add_bracket(Setter setter, const MathNode *bracket, double height, Text *text)
{
    /* In ems: TeX's \nulldelimiterspace, and the heights of its plain and its \big brackets. */
    const double no_bracket = 0.12;
    const double plain = 1;
    const double big = 1.2;
    double em = setter.font.size;
    if (!bracket)
        text->width += no_bracket * em;
    else if (height <= plain || bracket->kind == MATH_MACRO)
        append(text, set_list(setter, bracket), 0);
    else
        append(text, bracket_draw(bracket->text, greater(height, big), em), AXIS * em);
}

static Text set_fence(Setter setter, const MathNode *node)
{
    /* TeX's \delimiterfactor, and its \delimitershortfall in ems. */
    const double least_share = 0.901;
    const double shortfall = 0.5;
    double em = setter.font.size;
    Text body = set_list(setter, node->body);
    double span = 2 * greater(-body.ink.min.y / em - AXIS, body.ink.max.y / em + AXIS);
    double height = greater(least_share * span, span - shortfall);
    Text text = {0};
    add_bracket(setter, node->left, height, &text);
    append(&text, body, 0);
    add_bracket(setter, node->right, height, &text);
    return text;
}

static void add_scripts(Setter setter, const MathNode *node, Text *text)
{
    double em = setter.font.size;
    /* An italic letter leans over its width; only a subscript may tuck in under it. */
    double leaning = node->italic ? greater(text->width, text->ink.max.x) : text->width;
    if (!node->subscript && !node->superscript && !node->primes) {
        text->width = leaning;
        return;
    }
    Text upper = {0};
    for (int i = 0; i < node->primes; i++)
        append(&upper, set_prime(smaller(setter)), 0);
    append(&upper, set_list(smaller(setter), node->superscript), 0);
    Text lower = set_list(smaller(setter), node->subscript);
    double rise =
        greater(greater(0.38 * em, -text->ink.min.y - 0.36 * em), upper.ink.max.y + 0.11 * em);
    double drop =
        greater(greater(0.16 * em, text->ink.max.y - 0.1 * em), -lower.ink.min.y - 0.36 * em);
    if (node->subscript && (node->superscript || node->primes))
        drop = greater(drop, upper.ink.max.y - rise + 4 * RULE * em - lower.ink.min.y);
    double left = text->width;
    text->width = greater(leaning + upper.width, left + lower.width) + 0.05 * em;
    text_absorb(text, &upper, vec2(leaning + 0.02 * em, -rise));
    text_absorb(text, &lower, vec2(left, drop));
}

static Text set_node(Setter setter, const MathNode *node)
{
    switch (node->kind) {
    case MATH_SYMBOL:
        return set_symbol(setter, node);
    case MATH_SPACE:
        return (Text){.width = node->space * setter.font.size};
    case MATH_FRACTION:
        return set_fraction(setter, node);
    case MATH_ROOT:
        return set_root(setter, node);
    case MATH_ACCENT:
        return set_accent(setter, node);
    case MATH_FENCE:
        return set_fence(setter, node);
    case MATH_MACRO:
        return set_macro(setter, node);
    default:
        return set_list(setter, node->body);
    }
}

/* A plus or minus with nothing to its left or right is a sign, and gets no space. */
static AtomClass class_in_context(const MathNode *node, int before)
{
    bool operand_before = before == ATOM_ORDINARY || before == ATOM_CLOSE;
    const MathNode *next = node->next;
    bool operand_after = next && next->atom != ATOM_RELATION && next->atom < ATOM_CLOSE;
    return node->atom == ATOM_BINARY && !(operand_before && operand_after) ? ATOM_ORDINARY
                                                                           : node->atom;
}

/* In eighteenths of an em. Scripts keep only the space round a function's name. */
static int space_between(int left, AtomClass right, bool in_script)
{
    bool named = (left == ATOM_OPERATOR && right <= ATOM_OPERATOR) ||
                 (right == ATOM_OPERATOR && (left == ATOM_ORDINARY || left == ATOM_CLOSE));
    if (left < 0 || named || in_script)
        return left >= 0 && named ? 3 : 0;
    if (left == ATOM_PUNCTUATION)
        return 3;
    if (left == ATOM_BINARY || right == ATOM_BINARY)
        return 4;
    bool related = (left == ATOM_RELATION) != (right == ATOM_RELATION);
    return related && left != ATOM_OPEN && right < ATOM_CLOSE ? 5 : 0;
}

static Text set_list(Setter setter, const MathNode *list)
{
    Text text = {0};
    int before = -1;
    for (const MathNode *node = list; node; node = node->next) {
        if (node->kind != MATH_SPACE) {
            AtomClass atom = class_in_context(node, before);
            text.width += space_between(before, atom, setter.level > 0) * setter.font.size / 18;
            before = (int)atom;
        }
        Text part = set_node(setter, node);
        add_scripts(setter, node, &part);
        append(&text, part, 0);
    }
    return text;
}

Text math_layout(Typesetter *typesetter, const MathNode *list, Font font)
{
    return set_list((Setter){typesetter, font, font.size, 0}, list);
}
