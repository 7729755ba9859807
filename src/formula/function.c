/* The functions that a formula may call. */
#include "token.h"

static const Function MATH_FUNCTIONS[] = {
    {"sqrt", 1, OP_SQRT, FORM_PLAIN},    {"cbrt", 1, OP_CBRT, FORM_PLAIN},
    {"abs", 1, OP_ABS, FORM_PLAIN},      {"exp", 1, OP_EXP, FORM_PLAIN},
    {"log", 1, OP_LOG, FORM_PLAIN},      {"ln", 1, OP_LOG, FORM_PLAIN},
    {"log10", 1, OP_LOG, FORM_BASE_10},  {"log2", 1, OP_LOG, FORM_BASE_2},
    {"sin", 1, OP_SIN, FORM_PLAIN},      {"cos", 1, OP_COS, FORM_PLAIN},
    {"tan", 1, OP_TAN, FORM_PLAIN},      {"csc", 1, OP_SIN, FORM_RECIPROCAL},
    {"sec", 1, OP_COS, FORM_RECIPROCAL}, {"cot", 1, OP_TAN, FORM_RECIPROCAL},
    {"asin", 1, OP_ASIN, FORM_PLAIN},    {"acos", 1, OP_ACOS, FORM_PLAIN},
    {"atan", 1, OP_ATAN, FORM_PLAIN},    {"arcsin", 1, OP_ASIN, FORM_PLAIN},
    {"arccos", 1, OP_ACOS, FORM_PLAIN},  {"arctan", 1, OP_ATAN, FORM_PLAIN},
    {"atan2", 2, OP_ATAN2, FORM_PLAIN},  {"sinh", 1, OP_SINH, FORM_PLAIN},
    {"cosh", 1, OP_COSH, FORM_PLAIN},    {"tanh", 1, OP_TANH, FORM_PLAIN},
    {"min", 2, OP_MIN, FORM_PLAIN},      {"max", 2, OP_MAX, FORM_PLAIN},
    {"hypot", 2, OP_SQRT, FORM_HYPOT}};

const Function *function_find(Span name)
{
    for (size_t i = 0; i < COUNT_OF(MATH_FUNCTIONS); i++)
        if (span_is(name, MATH_FUNCTIONS[i].name))
            return &MATH_FUNCTIONS[i];
    return NULL;
}

void function_offer_names(Suggestion *suggestion)
{
    for (size_t i = 0; i < COUNT_OF(MATH_FUNCTIONS); i++)
        suggestion_offer(suggestion, span_of(MATH_FUNCTIONS[i].name));
}

const Expr *function_apply(ExprPool *pool, const Function *function, const Expr *a, const Expr *b)
{
    Op op = function->op;
    switch (function->form) {
    case FORM_RECIPROCAL:
        if (op == OP_TAN)
            return expr_div(pool, expr_unary(pool, OP_COS, a), expr_unary(pool, OP_SIN, a));
        return expr_div(pool, expr_number(pool, 1), expr_unary(pool, op, a));
    case FORM_BASE_10:
    case FORM_BASE_2:
        b = expr_number(pool, function->form == FORM_BASE_2 ? 2 : 10);
        return expr_div(pool, expr_unary(pool, op, a), expr_unary(pool, op, b));
    case FORM_HYPOT:
        return expr_unary(pool, op, exprvec_dot(pool, (ExprVec){a, b}, (ExprVec){a, b}));
    default:
        return b ? expr_binary(pool, op, a, b) : expr_unary(pool, op, a);
    }
}
