/* Lays out mathematics, after the rules for text style in Appendix G of The TeXbook. A number that
 * multiplies `em` is a length in ems of the current size. y points down from the baseline. */
#include "typeset.h"

static const double AXIS = 0.25;  /* the height of a minus sign */
static const double RULE = 0.045; /* the thickness of a fraction bar */

typedef struct {
    Typesetter *typesetter;
    Font font; /* at the current size */
    double full_size;
    bool in_script;
} MathStyle;

static Text set_list(MathStyle style, const MathNode *list);

static MathStyle smaller(MathStyle style)
{
    const double script = 0.72;
    const double script_script = 0.56;
    style.font.size = greater(style.full_size * (style.in_script ? script_script : script),
                              lesser(style.font.least_script, style.full_size));
    style.in_script = true;
    return style;
}

/* Latin Modern Math has its slanted Greek only among Unicode's mathematical letters. */
static uint32_t mathematical_greek(uint32_t c, bool bold)
{
    static const uint32_t variants[] = {U'ϵ', U'ϑ', U'ϰ', U'ϕ', U'ϱ', U'ϖ'};
    uint32_t alpha = bold ? U'𝜶' : U'𝛼';
    for (uint32_t i = 0; i < COUNT_OF(variants); i++)
        if (c == variants[i])
            return alpha + 26 + i; /* after the 25 from α to ω, and ∂ */
    return c <= U'ω' ? alpha + c - U'α' : c;
}

static Text set_characters(MathStyle style, const char *characters, bool italic, bool bold)
{
    uint32_t c = 0;
    utf8_decode(characters, strlen(characters), &c);
    enum { GENERAL_PUNCTUATION = 0x2000 }; /* Unicode's symbols begin with this block */
    FontRole role = ROLE_TEXT;
    if (c >= U'Α' && c <= U'ϵ')
        role = ROLE_GREEK;
    else if ((c >= GENERAL_PUNCTUATION && c != U'…') ||
             character_index("+=<>|±×÷", first_character(span_of(characters))) >= 0)
        role = ROLE_SYMBOL;
    /* As in TeX, a bold heading leaves its mathematics alone: bold would mean a vector. */
    Font font = {.family = style.font.family, .size = style.font.size, .bold = bold};
    SCOPED(buffer_free) Buffer text = {0};
    if (role == ROLE_GREEK && italic && span_is(span_of(font.family), "latex")) {
        buffer_add_codepoint(&text, mathematical_greek(c, bold));
        italic = font.bold = false;
    } else {
        buffer_add(&text, characters);
    }
    PangoLayout *layout =
        typesetter_layout(style.typesetter, buffer_string(&text), font, italic, role);
    Text result = text_of_line(layout, 0);
    g_object_unref(layout);
    return result;
}

/* TeX's prime is large and stands on the baseline, to be raised as a superscript. That of a text
 * font is small and raised already, so it is brought to TeX's size and place. */
static Text set_prime(MathStyle style)
{
    const double height = 0.48;
    const double lift = 0.05;
    const double side_room = 0.02;
    const double most_growth = 2;
    double em = style.font.size;
    Text sample = set_characters(style, "′", false, false);
    style.font.size *= height * em / greater(box_extent(sample.ink).y, height * em / most_growth);
    text_clear(&sample);
    Text glyph = set_characters(style, "′", false, false);
    Text text = {.width = box_extent(glyph.ink).x + side_room * em};
    text_merge(&text, &glyph, vec2(side_room * em - glyph.ink.min.x, -lift * em - glyph.ink.max.y));
    return text;
}

static void append(Text *text, Text part, double rise)
{
    double left = text->width;
    text->width += part.width;
    text_merge(text, &part, vec2(left, -rise));
}

static Text set_symbol(MathStyle style, const MathNode *node)
{
    if (strcmp(node->text, "′") == 0 && !node->in_text)
        return set_prime(style);
    /* As in LaTeX, these letters are TeX's own whatever the font of the text. */
    if (node->calligraphic)
        style.font.family = "latex";
    Text glyphs = set_characters(style, node->text, node->italic, node->bold);
    if (!node->italic || glyphs.ink.min.x >= 0)
        return glyphs;
    /* The tail of an italic f or p must not run into what comes before. */
    double shift = -0.7 * glyphs.ink.min.x;
    Text text = {.width = glyphs.width + shift};
    text_merge(&text, &glyphs, vec2(shift, 0));
    return text;
}

static Text set_fraction(MathStyle style, const MathNode *node)
{
    double em = style.font.size;
    Text above = set_list(smaller(style), node->body);
    Text below = set_list(smaller(style), node->other);
    Text text = {.width = greater(above.width, below.width) + 0.3 * em};
    double gap = 2.2 * RULE * em;
    double rise = greater(0.39 * em, AXIS * em + gap + above.ink.max.y);
    double drop = greater(0.35 * em, -AXIS * em + gap - below.ink.min.y);
    text_merge(&text, &above, vec2((text.width - above.width) / 2, -rise));
    text_merge(&text, &below, vec2((text.width - below.width) / 2, drop));
    text_add_rule(&text, vec2(0.11 * em, -AXIS * em), vec2(text.width - 0.11 * em, -AXIS * em),
                  RULE * em);
    return text;
}

/* The radical sign is drawn with four rules, so that it fits its contents in any font: a short
 * serif up to `hook`, a thick stroke down to `foot`, a thin one up to `peak`, and the bar. */
static Text set_root(MathStyle style, const MathNode *node)
{
    double em = style.font.size;
    Text body = set_list(style, node->body);
    Text index = set_list(smaller(smaller(style)), node->other);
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
    text_merge(&text, &index, vec2(left + 0.38 * em - index.width, hook.y - 0.12 * em));
    text_merge(&text, &body, vec2(peak.x + 0.05 * em, 0));
    return text;
}

/* A \widehat or a \widetilde, drawn with rules over the whole width of the text. */
static void add_wide_accent(Text *text, bool is_hat, double bottom, double em)
{
    enum { PIECES = 16 };
    double height = clamp(0.15 * text->width, 0.13 * em, 0.22 * em);
    Vec2 from = {0, 0};
    for (int i = 0; i <= PIECES; i++) {
        double u = (double)i / PIECES;
        double rise = is_hat ? 1 - fabs(2 * u - 1) : 0.5 + 0.4 * sin(2 * PI * (1.2 * u - 0.1));
        Vec2 to = vec2(0.08 * em + u * (text->width - 0.05 * em), bottom - height * rise);
        if (i > 0)
            text_add_rule(text, from, to, RULE * em);
        from = to;
    }
}

static Text set_accent(MathStyle style, const MathNode *node)
{
    double em = style.font.size;
    Text text = set_list(style, node->body);
    double height = text.ink.min.y - 0.09 * em;
    if (!node->text) {
        text_add_rule(&text, vec2(0.08 * em, height - RULE * em),
                      vec2(text.width, height - RULE * em), RULE * em);
        return text;
    }
    if (strchr("^~", node->text[0])) {
        add_wide_accent(&text, node->text[0] == '^', height, em);
        return text;
    }
    bool arrow = strcmp(node->text, "→") == 0;
    Text accent = set_characters(arrow ? smaller(smaller(style)) : style, node->text, false, false);
    text_merge(
        &text, &accent,
        vec2(text.width / 2 + 0.05 * em - box_center(accent.ink).x, height - accent.ink.max.y));
    return text;
}

/* An empty column as tall as the rows of the array that begins here. */
static Text set_rows(MathStyle style, const MathNode *begin)
{
    const double row_height = 1.2;
    double em = style.font.size;
    int rows = 1;
    for (const MathNode *node = begin; node && !span_equals(node->typed, "\\end");
         node = node->next)
        rows += span_equals(node->typed, "\\\\");
    return (Text){.ink = box_around(vec2(0, -AXIS * em), vec2(0, rows * row_height * em))};
}

/* The size of a macro is unknown. It is estimated as that of its argument or, if it has none, as
 * that of a capital letter. */
static Text set_macro(MathStyle style, const MathNode *node)
{
    if (span_equals(node->typed, "\\begin"))
        return set_rows(style, node);
    const MathNode *next = node->next;
    bool has_argument = next && next->kind == MATH_GROUP && !next->typed.length;
    return set_characters(style, has_argument ? "" : "H", true, false);
}

static void add_bracket(MathStyle style, const MathNode *bracket, double height, Text *text)
{
    /* In ems: TeX's \nulldelimiterspace, and the heights of its plain and its \big brackets. */
    const double no_bracket = 0.12;
    const double plain = 1;
    const double big = 1.2;
    double em = style.font.size;
    if (!bracket)
        text->width += no_bracket * em;
    else if (height <= plain || bracket->kind == MATH_MACRO)
        append(text, set_list(style, bracket), 0);
    else
        append(text, bracket_draw(bracket->text, greater(height, big), em), AXIS * em);
}

static Text set_fence(MathStyle style, const MathNode *node)
{
    /* TeX's \delimiterfactor, and its \delimitershortfall in ems. */
    const double least_share = 0.901;
    const double shortfall = 0.5;
    double em = style.font.size;
    Text body = set_list(style, node->body);
    double span = 2 * greater(-body.ink.min.y / em - AXIS, body.ink.max.y / em + AXIS);
    double height = greater(least_share * span, span - shortfall);
    Text text = {0};
    add_bracket(style, node->left, height, &text);
    append(&text, body, 0);
    add_bracket(style, node->right, height, &text);
    return text;
}

static void add_scripts(MathStyle style, const MathNode *node, Text *text)
{
    double em = style.font.size;
    /* The italic correction: a slanted letter overhangs its width, and only a subscript may go
     * under the overhang. */
    double corrected_width = node->italic ? greater(text->width, text->ink.max.x) : text->width;
    if (!node->subscript && !node->superscript && !node->primes) {
        text->width = corrected_width;
        return;
    }
    Text upper = {0};
    for (int i = 0; i < node->primes; i++)
        append(&upper, set_prime(smaller(style)), 0);
    append(&upper, set_list(smaller(style), node->superscript), 0);
    Text lower = set_list(smaller(style), node->subscript);
    double rise =
        greater(greater(0.38 * em, -text->ink.min.y - 0.36 * em), upper.ink.max.y + 0.11 * em);
    double drop =
        greater(greater(0.16 * em, text->ink.max.y - 0.1 * em), -lower.ink.min.y - 0.36 * em);
    if (node->subscript && (node->superscript || node->primes))
        drop = greater(drop, upper.ink.max.y - rise + 4 * RULE * em - lower.ink.min.y);
    double left = text->width;
    text->width = greater(corrected_width + upper.width, left + lower.width) + 0.05 * em;
    text_merge(text, &upper, vec2(corrected_width + 0.02 * em, -rise));
    text_merge(text, &lower, vec2(left, drop));
}

static Text set_node(MathStyle style, const MathNode *node)
{
    switch (node->kind) {
    case MATH_SYMBOL:
        return set_symbol(style, node);
    case MATH_SPACE:
        return (Text){.width = node->space * style.font.size};
    case MATH_FRACTION:
        return set_fraction(style, node);
    case MATH_ROOT:
        return set_root(style, node);
    case MATH_ACCENT:
        return set_accent(style, node);
    case MATH_FENCE:
        return set_fence(style, node);
    case MATH_MACRO:
        return set_macro(style, node);
    default:
        return set_list(style, node->body);
    }
}

/* A binary operator that lacks an operand, as in -x, is unary and gets no space. */
static AtomClass class_in_context(const MathNode *node, AtomClass before)
{
    bool operand_before = before == ATOM_ORDINARY || before == ATOM_CLOSE;
    const MathNode *next = node->next;
    bool operand_after = next && next->atom != ATOM_RELATION && next->atom < ATOM_CLOSE;
    return node->atom == ATOM_BINARY && !(operand_before && operand_after) ? ATOM_ORDINARY
                                                                           : node->atom;
}

/* In mu, after the table in chapter 18 of The TeXbook. Scripts keep only the thin space around an
 * operator such as sin. */
static int space_between(AtomClass left, AtomClass right, bool in_script)
{
    enum { THIN = 3, MEDIUM = 4, THICK = 5 };
    /* The rows are for the left atom and the columns for the right, in the order of AtomClass. */
    static const int spaces[][ATOM_PUNCTUATION + 1] = {
        [ATOM_ORDINARY] = {0, THIN, MEDIUM, THICK, 0, 0, 0},
        [ATOM_OPERATOR] = {THIN, THIN, MEDIUM, THICK, 0, 0, 0},
        [ATOM_BINARY] = {MEDIUM, MEDIUM, MEDIUM, MEDIUM, MEDIUM, MEDIUM, MEDIUM},
        [ATOM_RELATION] = {THICK, THICK, MEDIUM, 0, THICK, 0, 0},
        [ATOM_OPEN] = {0, 0, MEDIUM, 0, 0, 0, 0},
        [ATOM_CLOSE] = {0, THIN, MEDIUM, THICK, 0, 0, 0},
        [ATOM_PUNCTUATION] = {THIN, THIN, THIN, THIN, THIN, THIN, THIN}};
    int space = spaces[left][right];
    return in_script && (space != THIN || left == ATOM_PUNCTUATION) ? 0 : space;
}

static Text set_list(MathStyle style, const MathNode *list)
{
    Text text = {0};
    AtomClass before = ATOM_OPEN; /* a list is spaced as if it followed an opening bracket */
    for (const MathNode *node = list; node; node = node->next) {
        if (node->kind != MATH_SPACE) {
            AtomClass atom = class_in_context(node, before);
            text.width +=
                space_between(before, atom, style.in_script) * style.font.size / MU_PER_EM;
            before = atom;
        }
        Text part = set_node(style, node);
        add_scripts(style, node, &part);
        append(&text, part, 0);
    }
    return text;
}

Text math_layout(Typesetter *typesetter, const MathNode *list, Font font)
{
    return set_list((MathStyle){typesetter, font, font.size, false}, list);
}
