/* The functions that a formula may call. */
#ifndef FORMULA_FUNCTION_H
#define FORMULA_FUNCTION_H

#include "billiards/formula.h"

typedef enum { FORM_PLAIN, FORM_RECIPROCAL, FORM_BASE_10, FORM_BASE_2, FORM_HYPOT } FunctionForm;

typedef struct {
    const char *name;
    int arguments; /* min and max take any number from this one up */
    Op op;
    FunctionForm form;
} Function;

const Function *function_find(Span name);
void function_offer_names(Suggestion *suggestion);
bool function_gives_angle(const Function *function);
const Expr *function_apply(ExprPool *pool, const Function *function, const Expr *a, const Expr *b);

#endif
