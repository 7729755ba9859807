/* Lays out a text. Pango breaks the lines, with a placeholder of the right width for each formula.
 */
#include "typeset.h"

#include <stdlib.h>

typedef struct {
    Text text;
    int index; /* of its placeholder, in bytes */
    Buffer latex;
} InlineFormula;

typedef ARRAY(InlineFormula) InlineFormulas;

static const char PLACEHOLDER[] = "\xef\xbf\xbc"; /* U+FFFC, the object replacement character */

static InlineFormula make_formula(Typesetter *typesetter, Span math, Font font, Arena *arena)
{
    const MathNode *group = math_parse(math, true, arena, NULL);
    InlineFormula formula = {.text = math_layout(typesetter, group, font)};
    formula.text.has_macros = !math_parse(math, false, arena, NULL);
    latex_add_math(&formula.latex, group ? group->body : NULL, font);
    return formula;
}

static PangoLayout *make_layout(Typesetter *typesetter, const char *text, Font font,
                                InlineFormulas *formulas)
{
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(buffer_free) Buffer literal = {0};
    PangoAttrList *attributes = pango_attr_list_new();
    /* Without ligatures, every viewer finds a word as it was typed. */
    pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    SCOPED(array_free) Passages passages = text_split(span_of(text), &arena);
    EACH (const Passage, passage, passages) {
        buffer_add(&literal, passage->words);
        if (!passage->math.start)
            continue;
        InlineFormula formula = make_formula(typesetter, passage->math, font, &arena);
        formula.index = (int)literal.length;
        PangoRectangle no_ink = {0};
        PangoRectangle room = {.width = (int)(clamp(formula.text.width, 0, 1e5) * UNITS_PER_POINT)};
        PangoAttribute *shape = pango_attr_shape_new(&no_ink, &room);
        shape->start_index = (guint)literal.length;
        buffer_add(&literal, PLACEHOLDER);
        shape->end_index = (guint)literal.length;
        pango_attr_list_insert(attributes, shape);
        PUSH(*formulas, formula);
    }
    PangoLayout *layout =
        typesetter_layout(typesetter, buffer_string(&literal), font, false, ROLE_TEXT);
    pango_layout_set_attributes(layout, attributes);
    pango_attr_list_unref(attributes);
    return layout;
}

/* Balances the lines: finds by bisection the narrowest width that needs no extra line, so that no
 * word is left alone on the last. */
static void wrap_evenly(PangoLayout *layout, double most_width)
{
    int width = 0;
    pango_layout_get_size(layout, &width, NULL);
    if (points(width) <= most_width)
        return;
    int wide = (int)(greater(most_width, 1) * UNITS_PER_POINT);
    pango_layout_set_width(layout, wide);
    pango_layout_get_size(layout, &width, NULL);
    if (width > wide) {
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        return;
    }
    int lines = pango_layout_get_line_count(layout);
    for (int narrow = wide / 2; wide - narrow > 2 * UNITS_PER_POINT;) {
        int middle = (narrow + wide) / 2;
        pango_layout_set_width(layout, middle);
        if (pango_layout_get_line_count(layout) > lines)
            narrow = middle;
        else
            wide = middle;
    }
    pango_layout_set_width(layout, wide);
}

/* Moves the formulas of a line into their places, and appends the whole line to *latex. */
static Text set_line(PangoLayout *layout, int index, const InlineFormulas *formulas, Buffer *latex)
{
    PangoLayoutLine *line = pango_layout_get_line_readonly(layout, index);
    Text text = text_of_line(layout, index);
    Span all = span_of(pango_layout_get_text(layout));
    size_t from = (size_t)line->start_index;
    size_t end = from + (size_t)line->length;
    while (end > from && all.start[end - 1] == ' ')
        end--;
    EACH (InlineFormula, formula, *formulas) {
        size_t at = (size_t)formula->index;
        if (at < from || at >= end)
            continue;
        int leading = 0;
        int trailing = 0;
        pango_layout_line_index_to_x(line, formula->index, FALSE, &leading);
        pango_layout_line_index_to_x(line, formula->index, TRUE, &trailing);
        text_merge(&text, &formula->text, vec2(points(MIN(leading, trailing)), 0));
        latex_add_words(latex, span_slice(all, from, at));
        if (formula->latex.length)
            buffer_printf(latex, "$%s$", formula->latex.data);
        from = at + strlen(PLACEHOLDER);
    }
    latex_add_words(latex, span_slice(all, from, end));
    return text;
}

static Text stack_lines(PangoLayout *layout, const InlineFormulas *formulas, double size)
{
    /* In ems: between baselines, and between the ink of lines that hold tall formulas. */
    const double line_spacing = 1.18;
    const double least_gap = 0.12;
    Text text = {0};
    SCOPED(array_free) ARRAY(Text) lines = {0};
    for (int i = 0; i < pango_layout_get_line_count(layout); i++) {
        PUSH(text.lines, (TextLine){0});
        PUSH(lines, set_line(layout, i, formulas, &LAST(text.lines).latex));
        text.width = greater(text.width, LAST(lines).width);
    }
    EACH (Text, line, lines) {
        if (line > lines.items)
            text.last_baseline = greater(text.last_baseline + line_spacing * size,
                                         text.ink.max.y + least_gap * size - line->ink.min.y);
        double middle = lines.count > 1 ? box_center(line->ink).x : line->width / 2;
        TextLine *placed = &text.lines.items[line - lines.items];
        placed->at = vec2(text.width / 2 - middle, text.last_baseline);
        placed->width = 2 * middle;
        text_merge(&text, line, placed->at);
    }
    return text;
}

static Text text_layout(Typesetter *typesetter, const char *text, Font font, double most_width)
{
    /* A formula cannot be broken, so the type is shrunk until the widest one fits. Width is
     * not quite in proportion to size, so it aims a little low, and may try again. */
    enum { MOST_SHRINKS = 2 };
    const double undershoot = 0.98;
    const double smallest_size = 0.5;
    for (int round = 0;; round++) {
        SCOPED(array_free) InlineFormulas formulas = {0};
        PangoLayout *layout = make_layout(typesetter, text, font, &formulas);
        double widest = 0;
        EACH (const InlineFormula, formula, formulas)
            widest = greater(widest, formula->text.width);
        bool fits = widest <= most_width || round == MOST_SHRINKS;
        Text result = {0};
        if (fits) {
            wrap_evenly(layout, most_width);
            result = stack_lines(layout, &formulas, font.size);
            result.size = font.size;
            result.bold = font.bold;
            result.is_sans = font_is_sans(font);
        }
        EACH (InlineFormula, formula, formulas) {

            text_clear(&formula->text);
            buffer_free(&formula->latex);
        }
        g_object_unref(layout);
        if (fits)
            return result;
        font.size = greater(smallest_size, undershoot * font.size * most_width / widest);
    }
}

Text *text_new(Typesetter *typesetter, const char *source, Font font, double most_width)
{
    Text *text = allocate(1, sizeof *text);
    fonts_lock();
    *text = text_layout(typesetter, source, font, most_width);
    fonts_unlock();
    return text;
}

void text_free(Text *text)
{
    fonts_lock();
    text_clear(text);
    fonts_unlock();
    free(text);
}
