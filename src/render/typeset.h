/* Fonts, and the pieces that a Text is made of. */
#ifndef RENDER_TYPESET_H
#define RENDER_TYPESET_H

#include "tex.h"

#include <pango/pangocairo.h>

/* Pango works at this many of its units to a point, to keep small type from being rounded. */
#define UNITS_PER_POINT PANGO_SCALE

/* One line of a layout, with the left end of its baseline. */
typedef struct TextRun {
    PangoLayout *layout; /* a reference of its own */
    int line;
    Vec2 at;
} TextRun;

/* A stroke of a fraction bar or a root sign. */
typedef struct TextRule {
    Segment segment;
    double width;
} TextRule;

/* Held round all that may touch a font. Cairo keeps ten font files open for the whole process, and
 * with more in use it can close one under another thread. */
void fonts_lock(void);
void fonts_unlock(void);

typedef enum { ROLE_TEXT, ROLE_SIGN, ROLE_GREEK } FontRole;

PangoLayout *typesetter_layout(Typesetter *typesetter, const char *text, Font font, bool italic,
                               FontRole role);
bool font_has_color(PangoFont *font); /* as an emoji font has */
bool family_is_latex(const char *family);

#define TEXT_EMPTY ((Text){.ink = {{0, 0}, {0, 0}}})

Text text_layout(Typesetter *typesetter, const char *text, Font font, double most_width);
Text math_layout(Typesetter *typesetter, const MathNode *list, Font font);
/* One line of a layout, with its ink and its width. */
Text text_of_line(PangoLayout *layout, int line);
/* Moves the pieces of `part` into `text`, at an offset. */
void text_absorb(Text *text, Text *part, Vec2 offset);
void text_clear(Text *text);

#endif
