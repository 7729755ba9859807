/* Mathematics in TeX notation, as a tree. */
#pragma once

#include "billiards/draw/text.h"

#include <string.h>

/* The first UTF-8 character of the text, or its first byte if that is not valid UTF-8. */
Span first_character(Span text);
/* The position of a character among the UTF-8 characters of `list`, or -1 if it is absent. */
int character_index(const char *list, Span character);

static inline bool has_at(Span text, size_t at, const char *word)
{
    return span_equals(span_slice(text, at, at + strlen(word)), word);
}

/* TeX's classes of atom, which decide the space between adjacent atoms. */
typedef enum {
    ATOM_ORDINARY,
    ATOM_OPERATOR,
    ATOM_BINARY,
    ATOM_RELATION,
    ATOM_OPEN,
    ATOM_CLOSE,
    ATOM_PUNCTUATION
} AtomClass;

/* TeX measures the spaces in mathematics in mu, or math units. */
#define MU_PER_EM 18.0

typedef enum {
    MATH_SYMBOL,
    MATH_SPACE,
    MATH_GROUP,
    MATH_FRACTION,
    MATH_ROOT,
    MATH_ACCENT,
    MATH_FENCE, /* \left ... \right */
    MATH_MACRO  /* a command that only the paper knows */
} MathKind;

typedef struct MathNode {
    MathKind kind;
    AtomClass atom;
    const char *text; /* of a symbol or an accent; NULL for an accent that is a bar */
    bool italic, bold, calligraphic;
    double space;                  /* in ems */
    struct MathNode *body, *other; /* lists: `other` is a denominator, or the index of a root */
    struct MathNode *subscript, *superscript;
    int primes;                    /* they come before the superscript */
    struct MathNode *left, *right; /* the brackets of a fence; NULL where it has none */
    Span typed;                /* the command or the characters; empty for a group in bare braces */
    bool in_text, after_blank; /* it is in \text; a blank was typed before it */
    struct MathNode *next;
} MathNode;

typedef struct {
    const char *name, *text;
    AtomClass atom;
} MathSymbol;

extern const MathSymbol MATH_SYMBOLS[]; /* ends at a NULL name */

/* A group that lives in the arena, or NULL after an error. */
MathNode *math_parse(Span source, bool allow_macros, Arena *arena, Messages *messages);

/* Literal text, with \n for each line break, and the mathematics after it, without its dollars. */
typedef struct {
    const char *words;
    Span math; /* .start is NULL if there is none */
} Passage;

typedef ARRAY(Passage) Passages;

/* The caller frees the array. The words live in the arena. */
Passages text_split(Span text, Arena *arena);

/* These append LaTeX. The mathematics comes without dollars. */
void latex_add_words(Buffer *out, Span words);
void latex_add_math_characters(Buffer *out, Span characters);
void latex_add_math(Buffer *out, const MathNode *list, Font font);
bool font_is_sans(Font font);

bool latex_command_is_refused(Span name);                  /* without its backslash */
void latex_list_macros(const MathNode *list, Buffer *out); /* each name, and a blank after it */
