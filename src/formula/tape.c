/* Compiles expressions to a tape, a straight-line program with one register for each step, and runs
 * it in doubles. */
#include "expr.h"

#include <stdlib.h>

typedef struct {
    Tape *tape;
    Dict slots; /* from an Expr to its register, plus 1 */
    bool from_literals;
} Compiler;

static bool is_preloaded(const Compiler *compiler, const Expr *e)
{
    return e->constant && (!compiler->from_literals || !e->a);
}

static void gather_constants(Compiler *compiler, Dict *seen, const Expr *e)
{
    if (!e || dict_get(seen, &e, sizeof e))
        return;
    dict_put(seen, &e, sizeof e, 1);
    if (!is_preloaded(compiler, e)) {
        gather_constants(compiler, seen, e->a);
        gather_constants(compiler, seen, e->b);
        gather_constants(compiler, seen, e->c);
        return;
    }
    Tape *tape = compiler->tape;
    dict_put(&compiler->slots, &e, sizeof e, tape_first_step(tape) + 1);
    PUSH(tape->constants, e);
    PUSH(tape->values, e->value);
    PUSH(tape->enclosures,
         (Interval){mpfr_get_d(e->exact, MPFR_RNDD), mpfr_get_d(e->exact, MPFR_RNDU)});
}

static int compile(Compiler *compiler, const Expr *e)
{
    if (e->op == OP_X || e->op == OP_Y)
        return e->op == OP_X ? 0 : 1;
    uintptr_t known = dict_get(&compiler->slots, &e, sizeof e);
    if (known)
        return (int)known - 1;
    Tape *tape = compiler->tape;
    int a = e->a ? compile(compiler, e->a) : 0;
    int b = e->b ? compile(compiler, e->b) : a;
    int c = e->c ? compile(compiler, e->c) : a;
    PUSH(tape->steps, (Step){e->op, a, b, c, e->exponent});
    dict_put(&compiler->slots, &e, sizeof e, tape_length(tape));
    return (int)tape_length(tape) - 1;
}

static Tape *build(const Expr *const *outputs, size_t count, bool from_literals)
{
    Compiler compiler = {.tape = allocate(1, sizeof(Tape)), .from_literals = from_literals};
    SCOPED(dict_free) Dict seen = {0};
    for (size_t i = 0; i < count; i++)
        gather_constants(&compiler, &seen, outputs[i]);
    for (size_t i = 0; i < count; i++) {
        int slot = compile(&compiler, outputs[i]);
        PUSH(compiler.tape->outputs, (Output){slot, compiler.tape->steps.count});
    }
    dict_free(&compiler.slots);
    return compiler.tape;
}

Tape *tape_new(const Expr *const *outputs, size_t count)
{
    return build(outputs, count, false);
}

Tape *tape_from_literals(const Expr *constant)
{
    return build(&constant, 1, true);
}

void tape_free(Tape *tape)
{
    if (!tape)
        return;
    free(tape->constants.items);
    free(tape->values.items);
    free(tape->enclosures.items);
    free(tape->steps.items);
    free(tape->outputs.items);
    free(tape);
}

size_t tape_length(const Tape *tape)
{
    return tape_first_step(tape) + tape->steps.count;
}

double tape_cost(const Tape *tape)
{
    return tape_cost_of_first(tape, tape->outputs.count);
}

double tape_cost_of_first(const Tape *tape, size_t count)
{
    enum { TRANSCENDENTAL_COST = 50 }; /* in multiplications */
    double cost = 0;
    for (size_t i = 0; i < tape->outputs.items[count - 1].steps; i++) {
        const Step *step = &tape->steps.items[i];
        bool is_transcendental = step->op >= OP_EXP || step->op == OP_POW ||
                                 step->op == OP_ODD_POW || step->op == OP_ATAN2 ||
                                 step->op == OP_ANGLE;
        cost += is_transcendental ? TRANSCENDENTAL_COST : 1;
    }
    return cost;
}

bool tape_is_smooth(const Tape *tape)
{
    static const bool makes_kinks[OP_TANH + 1] = {
        [OP_POW] = true,  [OP_ODD_POW] = true, [OP_ATAN2] = true, [OP_ANGLE] = true,
        [OP_SQRT] = true, [OP_CBRT] = true,    [OP_ASIN] = true,  [OP_ACOS] = true,
        [OP_TAN] = true,  [OP_ZIGZAG] = true};
    EACH (const Step, step, tape->steps)
        if (makes_kinks[step->op])
            return false;
    return !tape_has_branches(tape);
}

bool tape_has_branches(const Tape *tape)
{
    EACH (const Step, step, tape->steps)
        if (op_has_branches(step->op))
            return true;
    return false;
}

double (*const UNARY_FUNCTIONS[])(double) = {
    [OP_SQRT] = sqrt, [OP_CBRT] = cbrt, [OP_EXP] = exp,   [OP_LOG] = log,         [OP_SIN] = sin,
    [OP_COS] = cos,   [OP_TAN] = tan,   [OP_ASIN] = asin, [OP_ACOS] = acos,       [OP_ATAN] = atan,
    [OP_SINH] = sinh, [OP_COSH] = cosh, [OP_TANH] = tanh, [OP_ZIGZAG] = zigzag_of};

static double apply_function(Op op, double a, double b)
{
    if (isnan(a) || isnan(b))
        return NAN;
    switch (op) {
    case OP_POW:
        return pow(a, b);
    case OP_ODD_POW:
        return odd_power(a, b);
    case OP_MIN:
        return lesser(a, b);
    case OP_MAX:
        return greater(a, b);
    case OP_ATAN2:
        return atan2(a + 0.0, b);
    case OP_ANGLE:
        return atan2(a + 0.0, b) + (a < 0 ? 2 * PI : 0);
    case OP_JUMP:
        return 0;
    default:
        return UNARY_FUNCTIONS[op](a);
    }
}

static inline __attribute__((always_inline)) double apply(const Step *step, const double *slots)
{
    double a = slots[step->a];
    double b = slots[step->b];
    switch (step->op) {
    case OP_ADD:
        return a + b;
    case OP_SUB:
        return a - b;
    case OP_MUL:
        return a * b;
    case OP_DIV:
        return a / b;
    case OP_NEG:
        return -a;
    case OP_SQUARE:
        return a * a;
    case OP_POWER:
        return whole_power(a, step->exponent);
    case OP_SQRT:
        return sqrt(a);
    case OP_ABS:
        return fabs(a);
    case OP_CHAIN:
        return b == 0 ? 0 : a * b;
    case OP_SELECT:
        return a >= 0 ? b : slots[step->c];
    default:
        return apply_function(step->op, a, b);
    }
}

static inline double input_of(const Step *step, const Vec2 *inputs)
{
    Vec2 input = inputs[step->exponent / INPUT_STRIDE];
    return step->exponent & INPUT_IS_Y ? input.y : input.x;
}

static inline __attribute__((always_inline)) void run(const Tape *tape, Vec2 at, const Vec2 *inputs,
                                                      double *out, size_t count)
{
    double on_stack[STACK_REGISTERS];
    size_t length = tape_length(tape);
    double *slots = length <= STACK_REGISTERS ? on_stack : allocate(length, sizeof *slots);
    slots[0] = at.x;
    slots[1] = at.y;
    double *next = slots + FIRST_CONSTANT;
    for (size_t i = 0; i < tape->values.count; i++)
        *next++ = tape->values.items[i];
    for (size_t i = 0; i < tape->outputs.items[count - 1].steps; i++) {
        const Step *step = &tape->steps.items[i];
        *next++ = inputs && step->op == OP_INPUT ? input_of(step, inputs) : apply(step, slots);
    }
    for (size_t i = 0; i < count; i++)
        out[i] = slots[tape->outputs.items[i].slot];
    if (slots != on_stack)
        free(slots);
}

void tape_doubles(const Tape *tape, Vec2 at, double *out, size_t count)
{
    run(tape, at, NULL, out, count);
}

void tape_inputs(const Tape *tape, Vec2 at, const Vec2 *inputs, double *out, size_t count)
{
    run(tape, at, inputs, out, count);
}
