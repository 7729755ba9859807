/* Fonts, and the layout of text, in points. In a text, $...$ is mathematics in TeX notation and
 * all else is literal. */
#pragma once

#include "billiards/base.h"

enum { MAX_TEXT_BYTES = 2000, MAX_MATH_NESTING = 20 };

typedef struct {
    const char *family; /* serif, sans, latex, or a family's name */
    double size;
    bool bold;
} Font;

/* One thread's fonts. */
typedef struct Typesetter Typesetter;

Typesetter *typesetter_new(void);
void typesetter_free(Typesetter *typesetter);

typedef enum { FAMILY_FOUND, FAMILY_REPLACED, FAMILY_NO_FONTS } FamilyCheck;

/* On FAMILY_REPLACED, names the family that is missing and the one that will be used. */
FamilyCheck family_check(Typesetter *typesetter, const char *family, Buffer *wanted, Buffer *used);

bool text_check(Span text, Messages *messages);
void text_plain(const char *text, Buffer *out); /* with the mathematics in plain Unicode */
/* Whether the byte at this offset is inside $...$. */
bool text_is_math_at(Span text, size_t offset);

/* One line of a Pango layout, with the left end of its baseline. */
typedef struct {
    void *layout; /* a reference of its own to a PangoLayout */
    int line;
    Vec2 at;
} TextRun;

/* A stroke of a fraction bar or a root sign. */
typedef struct {
    Vec2 from, to;
    double width;
} TextRule;

/* Lines of text, centred on each other. Its origin is the left end of the first baseline. */
typedef struct {
    Box ink;
    double width, last_baseline;
    bool lacks_glyphs;
    ARRAY(TextRun) runs;
    ARRAY(TextRule) rules;
} Text;

/* Lays text out, wrapped or else shrunk to fit `most_width`. */
Text *text_new(Typesetter *typesetter, const char *source, Font font, double most_width);
void text_free(Text *text);

/* ---- For code that paints a text ---- */

/* Held round all that may touch a font. Cairo keeps ten font files open for the whole process, and
 * with more in use it can close one under another thread. */
void fonts_lock(void);
void fonts_unlock(void);
bool family_has_color(const char *family); /* as an emoji font has */
