/* The tokens of a formula, and the functions that it may call. */
#pragma once

#include "billiards/formula.h"

/* A sign's kind is its ASCII form, such as '-' for any dash. */
enum {
    TOKEN_END = 0,
    TOKEN_NUMBER = 256,
    TOKEN_NAME,
    TOKEN_ROOT,        /* the radical sign */
    TOKEN_SUPERSCRIPT, /* superscript digits, perhaps with a minus */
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

typedef enum { FORM_PLAIN, FORM_RECIPROCAL, FORM_BASE_10, FORM_BASE_2, FORM_HYPOT } FunctionForm;

typedef struct {
    const char *name;
    int arguments; /* min and max take any number from this one up */
    Op op;
    FunctionForm form;
} Function;

const Function *function_find(Span name);
void function_offer_names(Suggestion *suggestion);
const Expr *function_apply(ExprPool *pool, const Function *function, const Expr *a, const Expr *b);

/* construct.c: a function of two points or lines. */
typedef struct {
    const char *name;
    bool takes_line[2];
    const char *form; /* for a message */
    /* Returns NULL, or why there is no result and what to do. */
    const char *(*make)(ExprPool *pool, Value a, Value b, Value *out);
} Construction;

const Construction *construction_find(Span name);
void construction_offer_names(Suggestion *suggestion);
