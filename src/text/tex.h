/* Mathematics in TeX notation, as a tree. */
#pragma once

#include "billiards/text.h"

/* TeX's classes of atom, which decide the space between neighbours. */
typedef enum {
    ATOM_ORDINARY,
    ATOM_OPERATOR,
    ATOM_BINARY,
    ATOM_RELATION,
    ATOM_OPEN,
    ATOM_CLOSE,
    ATOM_PUNCTUATION
} AtomClass;

typedef enum {
    MATH_SYMBOL,
    MATH_SPACE,
    MATH_GROUP,
    MATH_FRACTION,
    MATH_ROOT,
    MATH_ACCENT
} MathKind;

typedef struct MathNode {
    MathKind kind;
    AtomClass atom;
    const char *text; /* of a symbol or an accent; NULL for an accent that is a bar */
    bool italic, bold;
    double space;                  /* in ems */
    struct MathNode *body, *other; /* lists: `other` is a denominator, or the index of a root */
    struct MathNode *subscript, *superscript;
    struct MathNode *next;
} MathNode;

typedef struct {
    const char *name, *text;
    AtomClass atom;
} MathSymbol;

extern const MathSymbol MATH_SYMBOLS[]; /* ends at a NULL name */

/* A group that lives in the arena, or NULL after an error. */
MathNode *math_parse(Span source, Arena *arena, Messages *messages);
void math_plain(const MathNode *list, Buffer *out);

/* Takes from *rest its next stretch of literal text, which it appends to `literal`, and the
 * mathematics after that, which it returns without the dollars; .start is NULL if there is none. */
Span text_next_math(Span *rest, Buffer *literal);
