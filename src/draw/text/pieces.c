/* Puts a Text together from runs of glyphs and rules. */
#include "typeset.h"

#include <stdlib.h>

Text text_of_line(PangoLayout *layout, int line)
{
    PangoRectangle ink;
    PangoRectangle logical;
    pango_layout_line_get_extents(pango_layout_get_line_readonly(layout, line), &ink, &logical);
    Text text = {.width = points(logical.width)};
    text.ink = (Box){{points(ink.x), points(ink.y)},
                     {points(ink.x + ink.width), points(ink.y + ink.height)}};
    PUSH(text.runs, (TextRun){g_object_ref(layout), line, {0, 0}});
    return text;
}

void text_merge(Text *text, Text *part, Vec2 offset)
{
    Box ink = {vec2_add(part->ink.min, offset), vec2_add(part->ink.max, offset)};
    if (box_size(ink) > 0)
        text->ink = box_size(text->ink) > 0 ? box_union(text->ink, ink) : ink;
    EACH (TextRun, run, part->runs)
        PUSH(text->runs, (TextRun){run->layout, run->line, vec2_add(run->at, offset)});
    EACH (TextRule, rule, part->rules) {
        PUSH(text->rules,
             (TextRule){vec2_add(rule->from, offset), vec2_add(rule->to, offset), rule->width});
    }
    text->has_macros |= part->has_macros;
    part->runs.count = 0;
    text_clear(part);
}

void text_add_rule(Text *text, Vec2 from, Vec2 to, double width)
{
    Text rule = {.ink = box_pad(box_of(from, to), width / 2)};
    PUSH(rule.rules, (TextRule){from, to, width});
    text_merge(text, &rule, vec2(0, 0));
}

void text_clear(Text *text)
{
    EACH (TextRun, run, text->runs)
        g_object_unref(run->layout);
    EACH (TextLine, line, text->lines)
        buffer_free(&line->latex);
    free(text->lines.items);
    free(text->runs.items);
    free(text->rules.items);
    *text = (Text){0};
}
