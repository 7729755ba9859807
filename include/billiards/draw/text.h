/* Fonts, and the layout of text, in points. In a text, $...$ is mathematics in TeX notation and
 * \\ breaks the line; all else is literal. */
#pragma once

#include "billiards/base.h"

enum { MAX_TEXT_BYTES = 2000, MAX_MATH_NESTING = 20 };

typedef struct {
    const char *family; /* serif, sans, latex, or a family's name */
    double size;
    bool bold;
    double least_script; /* subscripts and fractions are no smaller than this; may be 0 */
} Font;

/* One thread's fonts. */
typedef struct Typesetter Typesetter;

Typesetter *typesetter_new(void);
void typesetter_free(Typesetter *typesetter);

typedef enum { FAMILY_FOUND, FAMILY_REPLACED, FAMILY_NO_FONTS } FamilyCheck;

/* On FAMILY_REPLACED, names the family that is missing and the one that will be used. */
FamilyCheck family_check(Typesetter *typesetter, const char *family, Buffer *wanted, Buffer *used);

bool text_check(Span text, Messages *messages);
/* Like text_check, but accepts unknown commands: they may be macros that the paper defines. */
bool text_check_for_latex(Span text, Messages *messages);
/* Appends the name of each unknown command, followed by a space. */
void text_list_macros(Span text, Buffer *out);
void text_plain(const char *text, Buffer *out); /* with the mathematics in plain Unicode */
/* Whether the byte at this offset is inside $...$. */
bool text_is_math_at(Span text, size_t offset);

/* One line of a Pango layout, with the left end of its baseline. */
typedef struct {
    void *layout; /* a PangoLayout, to which the run holds a reference */
    int line;
    Vec2 at;
} TextRun;

/* A stroke of a fraction bar or a root sign. */
typedef struct {
    Vec2 from, to;
    double width;
} TextRule;

/* One line of a text as LaTeX source. */
typedef struct {
    Buffer latex;
    Vec2 at; /* the left end of its baseline */
    double width;
} TextLine;

/* Lines of text, centred on each other. Its origin is the left end of the first baseline. */
typedef struct {
    Box ink;
    double width, last_baseline;
    ARRAY(TextRun) runs;
    ARRAY(TextRule) rules;
    ARRAY(TextLine) lines;
    double size; /* of the type, after any shrinking */
    bool bold, is_sans;
    bool has_macros; /* only LaTeX can typeset it; the runs hold placeholders */
} Text;

/* Lays text out, wrapped or else shrunk to fit `most_width`. */
Text *text_new(Typesetter *typesetter, const char *source, Font font, double most_width);
void text_free(Text *text);

typedef ARRAY(uint32_t) Characters;
/* Adds to *missing, without duplicates, each character that no installed font has. */
void text_find_missing(const Text *text, Characters *missing);

/* ---- For code that writes LaTeX ---- */

/* The macro that wraps each character that pdfLaTeX cannot typeset without a package. */
#define LATEX_RARE_CHARACTER "\\billiardsCharacter"

/* Appends a line for each command in `latex` that plain LaTeX lacks. It defines the command within
 * the current group, unless the paper has done so. */
void latex_provide(const char *latex, Buffer *out);
/* The command that stands for this character, without its backslash, or NULL. */
const char *latex_name_of(Span character);

/* ---- For code that paints a text ---- */

/* Hold this lock during any call that may use a font. Cairo keeps at most ten font files open for
 * the whole process, so one thread can make it close a file that another is reading. */
void fonts_lock(void);
void fonts_unlock(void);
bool family_has_color(const char *family); /* as an emoji font has */
