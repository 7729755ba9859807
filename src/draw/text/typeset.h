/* Fonts, and the pieces that a Text is made of. */
#pragma once

#include "tex.h"

#include <pango/pangocairo.h>

/* Pango works at this many of its units to a point, to keep small type from being rounded. */
#define UNITS_PER_POINT PANGO_SCALE

static inline double points(int units)
{
    return (double)units / UNITS_PER_POINT;
}

/* The kind of character, which chooses the list of font families. */
typedef enum { ROLE_TEXT, ROLE_SYMBOL, ROLE_GREEK } FontRole;

PangoLayout *typesetter_layout(Typesetter *typesetter, const char *text, Font font, bool italic,
                               FontRole role);

Text math_layout(Typesetter *typesetter, const MathNode *list, Font font);
/* A bracket of this height in ems, drawn with rules and centred on the baseline. */
Text bracket_draw(const char *bracket, double height, double em);
void text_add_rule(Text *text, Vec2 from, Vec2 to, double width);
/* One line of a layout, with its ink and its width. */
Text text_of_line(PangoLayout *layout, int line);
/* Moves the runs and rules of `part` into `text`, at an offset, and leaves `part` empty. */
void text_merge(Text *text, Text *part, Vec2 offset);
void text_clear(Text *text);
