/* The words and signs of a formula. */
#ifndef FORMULA_TOKEN_H
#define FORMULA_TOKEN_H

#include "billiards/formula.h"

/* A sign's kind is its ASCII form, such as '-' for any dash. */
enum {
    TOKEN_END = 0,
    TOKEN_NUMBER = 256,
    TOKEN_NAME,
    TOKEN_ROOT,        /* the radical sign */
    TOKEN_SUPERSCRIPT, /* raised digits, perhaps with a raised minus */
    TOKEN_UNKNOWN
};

typedef struct {
    int kind;
    Span text;
    Span name;   /* of a TOKEN_NAME; "pi" for the Greek letter, "deg" for the degree sign */
    bool spaced; /* a blank comes before it */
} Token;

Token token_next(Span *rest);
/* Appends a TOKEN_NUMBER or TOKEN_SUPERSCRIPT in ASCII. */
void token_digits(Token token, Buffer *out);

#endif
