/* The private structure of expressions and tapes. */
#pragma once

#include "billiards/formula.h"

struct Expr {
    Op op;
    const Expr *a, *b, *c;
    int exponent; /* of OP_POWER; an OP_INPUT keeps its index, its part and its unit here */
    int depth;
    InputSet inputs;
    int radians; /* the exponent of the radian in its unit: 1 for an angle */
    bool constant;
    bool typed;          /* a number from the user's text */
    const char *decimal; /* an OP_NUMBER as typed, or NULL if `exact` is all there is to it */
    mpfr_t exact;        /* a constant's value; its digits live in the pool's arena */
    double value;
};

const Expr *expr_decimal(ExprPool *pool, const char *digits);
const Expr *expr_power(ExprPool *pool, const Expr *a, int exponent);
const Expr *expr_select(ExprPool *pool, const Expr *test, const Expr *if_positive,
                        const Expr *if_negative);

/* The exponent of an OP_INPUT is its index times INPUT_STRIDE, plus these flags. */
enum { INPUT_IS_Y = 1, INPUT_IS_ANGLE = 2, INPUT_STRIDE = 4 };

/* input.c: sets `depth`, `inputs` and `radians` from the operands. */
void expr_infer_attributes(Expr *e);

/* Registers 0 and 1 hold x and y, then come the constants, then one for each step. */
typedef struct {
    Op op;
    int a, b, c, exponent;
} Step;

typedef struct {
    int slot;
    size_t steps; /* how many this output and those before it need */
} Output;

struct Tape {
    ARRAY(const Expr *) constants;
    ARRAY(double) values;
    ARRAY(Interval) enclosures;
    ARRAY(Step) steps;
    ARRAY(Output) outputs;
};

enum { FIRST_CONSTANT = 2, STACK_REGISTERS = 512 };

static inline size_t tape_first_step(const Tape *tape)
{
    return FIRST_CONSTANT + tape->constants.count;
}

/* A tape that computes a constant from its literals, where tape_new would take its known value. */
Tape *tape_from_literals(const Expr *constant);
void mp_init_constant(mpfr_ptr out, const Expr *constant, mpfr_prec_t bits);
void mp_apply(mpfr_ptr out, Op op, mpfr_srcptr a, mpfr_srcptr b, int exponent);
/* Both at once, with the same results as mp_apply. */
void mp_sin_cos(mpfr_ptr sine, mpfr_ptr cosine, mpfr_srcptr angle);

/* The function on doubles, for OP_SQRT, OP_CBRT and each Op from OP_EXP on. */
extern double (*const UNARY_FUNCTIONS[])(double);

static inline bool op_has_branches(Op op)
{
    return op == OP_MIN || op == OP_MAX || op == OP_ABS || op == OP_SELECT;
}

static inline double zigzag_of(double angle)
{
    return fabs(remainder(angle, 2 * PI));
}

static inline double odd_power(double base, double exponent)
{
    return copysign(pow(fabs(base), exponent), base);
}

static inline double whole_power(double base, int exponent)
{
    double result = exponent & 1 ? base : 1;
    while (exponent >>= 1) {
        base *= base;
        if (exponent & 1)
            result *= base;
    }
    return result;
}
