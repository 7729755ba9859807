/* Draws tall brackets with rules, so that they keep their weight at any height in any font. */
#include "typeset.h"

/* In ems. */
static const double THIN = 0.04;
static const double THICK = 0.075;
static const double SIDE_BEARING = 0.13;

enum { CURVE_PIECES = 24 };

/* A point on the upper or lower half of an opening bracket, from the middle (u = 0) to the end (u =
 * 1). `across` is a fraction of the width, and `weight` runs from 0 (THIN) to 1 (THICK). */
typedef struct {
    double across, weight;
} BracketStroke;

static BracketStroke parenthesis(double u)
{
    return (BracketStroke){u * u * (1 + u * u) / 2, 1 - u * u};
}

/* A straight stem that curves to the brace's cusp at u = 0 and to its end at u = 1. */
static BracketStroke brace(double u)
{
    double turn = pow(2 * u - 1, 7);
    return (BracketStroke){(1 + turn) / 2, 1 - fabs(turn)};
}

static BracketStroke angle(double u)
{
    return (BracketStroke){u, 0};
}

static BracketStroke stem(double u)
{
    (void)u;
    return (BracketStroke){0, 0};
}

typedef struct {
    const char *opening, *closing;
    double width;                    /* in ems */
    BracketStroke (*half)(double u); /* NULL for a slash */
    bool has_top, has_bottom, is_double;
} BracketShape;

static const BracketShape BRACKETS[] = {
    {"(", ")", 0.24, .half = parenthesis},
    {"{", "}", 0.32, .half = brace},
    {"⟨", "⟩", 0.25, .half = angle},
    {"[", "]", 0.18, .half = stem, .has_top = true, .has_bottom = true},
    {"⌈", "⌉", 0.2, .half = stem, .has_top = true},
    {"⌊", "⌋", 0.2, .half = stem, .has_bottom = true},
    {"‖", "‖", 0.2, .half = stem, .is_double = true},
    {"/", "\\", 0.4, .half = NULL},
    {"|", "|", 0, .half = stem}};

/* `end` is the outer end of the half, relative to `middle`. */
static void add_half(Text *text, const BracketShape *bracket, Vec2 middle, Vec2 end, double em)
{
    int pieces = bracket->half == stem || bracket->half == angle ? 1 : CURVE_PIECES;
    Vec2 from = middle;
    for (int i = 1; i <= pieces; i++) {
        double u = (double)i / pieces;
        BracketStroke stroke = bracket->half(u);
        Vec2 to = vec2_add(middle, vec2(stroke.across * end.x, u * end.y));
        text_add_rule(text, from, to, (THIN + (THICK - THIN) * stroke.weight) * em);
        from = to;
    }
    if (end.y < 0 ? bracket->has_top : bracket->has_bottom)
        text_add_rule(text, from, vec2_add(middle, end), THIN * em);
    if (bracket->is_double)
        text_add_rule(text, vec2(middle.x + end.x, 0), vec2_add(middle, end), THIN * em);
}

Text bracket_draw(const char *bracket, double height, double em)
{
    const BracketShape *row = BRACKETS;
    while (row + 1 < BRACKETS + COUNT_OF(BRACKETS) && strcmp(bracket, row->opening) != 0 &&
           strcmp(bracket, row->closing) != 0)
        row++;
    bool opens = strcmp(bracket, row->opening) == 0;
    Text text = {.width = (row->width + 2 * SIDE_BEARING) * em};
    Vec2 middle = vec2(opens ? SIDE_BEARING * em : text.width - SIDE_BEARING * em, 0);
    Vec2 end = vec2((opens ? em : -em) * row->width, (height - THIN) * em / 2);
    if (row->half) {
        add_half(&text, row, middle, end, em);
        add_half(&text, row, middle, vec2(end.x, -end.y), em);
    } else {
        text_add_rule(&text, vec2(middle.x, end.y), vec2(middle.x + end.x, -end.y), THIN * em);
    }
    return text;
}
