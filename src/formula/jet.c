/* Runs a tape on second-order jets (forward-mode automatic differentiation). Each libm function is
 * called once, where a tape of symbolic derivatives would need about three calls. */
#include "expr.h"

#include <stdlib.h>

typedef struct {
    double steepness;           /* so far */
    double angle, sine, cosine; /* cached from the last sine or cosine */
} JetRun;

static inline Jet jet_scaled(const Jet *a, double factor, double value)
{
    return (Jet){value,          factor * a->x,  factor * a->y,
                 factor * a->xx, factor * a->xy, factor * a->yy};
}

static inline Jet jet_sum(const Jet *a, const Jet *b, double sign)
{
    return (Jet){a->value + sign * b->value, a->x + sign * b->x,   a->y + sign * b->y,
                 a->xx + sign * b->xx,       a->xy + sign * b->xy, a->yy + sign * b->yy};
}

static inline Jet jet_product(const Jet *a, const Jet *b)
{
    return (Jet){a->value * b->value,
                 a->x * b->value + a->value * b->x,
                 a->y * b->value + a->value * b->y,
                 a->xx * b->value + a->value * b->xx + 2 * a->x * b->x,
                 a->xy * b->value + a->value * b->xy + (a->x * b->y + a->y * b->x),
                 a->yy * b->value + a->value * b->yy + 2 * a->y * b->y};
}

/* f(a), from f, f' and f'' there. */
static inline Jet chain(const Jet *a, double value, double first, double second)
{
    double x = second * a->x;
    double y = second * a->y;
    return (Jet){value,
                 first * a->x,
                 first * a->y,
                 first * a->xx + x * a->x,
                 first * a->xy + x * a->y,
                 first * a->yy + y * a->y};
}

/* Accounts for a function that reaches a singularity, or varies substantially, when its argument a
 * changes by 1 / inverse. Adds about 1 / d^2, where d is the distance over which a does so. */
static inline void add_steepness(JetRun *run, const Jet *a, double inverse)
{
    double x = a->x * inverse;
    double y = a->y * inverse;
    run->steepness += x * x + y * y + (fabs(a->xx) + fabs(a->xy) + fabs(a->yy)) * fabs(inverse);
}

/* The `value` of a power of a, with its derivatives. */
static inline Jet power(JetRun *run, const Jet *a, double exponent, double value)
{
    double inverse = 1 / a->value;
    double first = exponent * value * inverse;
    add_steepness(run, a, inverse);
    return chain(a, value, first, (exponent - 1) * first * inverse);
}

static Jet logarithm(JetRun *run, const Jet *a)
{
    double inverse = 1 / a->value;
    add_steepness(run, a, inverse);
    return chain(a, log(a->value), inverse, -inverse * inverse);
}

/* The `value` of a^b, which is exp(b log a). */
static Jet varying_power(JetRun *run, const Jet *a, const Jet *b, double value)
{
    Jet log_a = logarithm(run, a);
    Jet exponent = jet_product(b, &log_a);
    add_steepness(run, &exponent, 1);
    return chain(&exponent, value, value, value);
}

static inline Jet quotient(JetRun *run, const Jet *a, const Jet *b)
{
    Jet inverse = power(run, b, -1, 1 / b->value);
    Jet result = jet_product(a, &inverse);
    result.value = a->value / b->value;
    return result;
}

/* The angle of the point (b, a) is the imaginary part of log(b + i a). */
static inline Jet angle_of(JetRun *run, Op op, const Jet *a, const Jet *b)
{
    double inverse = 1 / (a->value * a->value + b->value * b->value);
    Vec2 reciprocal = vec2(b->value * inverse, a->value * inverse);
    Vec2 by_x =
        vec2(reciprocal.x * b->x + reciprocal.y * a->x, reciprocal.x * a->x - reciprocal.y * b->x);
    Vec2 by_y =
        vec2(reciprocal.x * b->y + reciprocal.y * a->y, reciprocal.x * a->y - reciprocal.y * b->y);
    double angle = atan2(a->value, b->value);
    double to_cut = op == OP_ANGLE ? fabs(angle) : PI - fabs(angle);
    Jet result = {angle + (op == OP_ANGLE && a->value < 0 ? 2 * PI : 0),
                  by_x.y,
                  by_y.y,
                  reciprocal.x * a->xx - reciprocal.y * b->xx - 2 * by_x.x * by_x.y,
                  reciprocal.x * a->xy - reciprocal.y * b->xy - (by_x.x * by_y.y + by_x.y * by_y.x),
                  reciprocal.x * a->yy - reciprocal.y * b->yy - 2 * by_y.x * by_y.y};
    double scale = fabs(reciprocal.x) + fabs(reciprocal.y);
    add_steepness(run, a, scale);
    add_steepness(run, b, scale);
    add_steepness(run, &result, 1 / to_cut);
    return result;
}

static inline Jet sinusoid(JetRun *run, Op op, const Jet *a)
{
    double angle = a->value;
    if (angle != run->angle) {
        run->angle = angle;
        run->sine = sin(angle);
        run->cosine = cos(angle);
    }
    add_steepness(run, a, 1);
    return op == OP_SIN ? chain(a, run->sine, run->cosine, -run->sine)
                        : chain(a, run->cosine, -run->sine, -run->cosine);
}

static Jet rare_function(JetRun *run, Op op, const Jet *a)
{
    double x = a->value;
    double f;
    double slope;
    add_steepness(run, a, 1);
    switch (op) {
    case OP_CBRT:
        return power(run, a, 1.0 / 3, cbrt(x));
    case OP_EXP:
        f = exp(x);
        return chain(a, f, f, f);
    case OP_LOG:
        return logarithm(run, a);
    case OP_TAN:
        f = tan(x);
        add_steepness(run, a, f);
        return chain(a, f, 1 + f * f, 2 * f * (1 + f * f));
    case OP_ZIGZAG:
        f = zigzag_of(x);
        add_steepness(run, a, 1 / lesser(f, PI - f));
        return jet_scaled(a, copysign(1, sin(x)), f);
    case OP_ASIN:
    case OP_ACOS:
        slope = (op == OP_ASIN ? 1 : -1) / sqrt(1 - x * x);
        add_steepness(run, a, 1 / (1 - fabs(x)));
        return chain(a, op == OP_ASIN ? asin(x) : acos(x), slope, x * slope * slope * slope);
    case OP_ATAN:
        slope = 1 / (1 + x * x);
        return chain(a, atan(x), slope, -2 * x * slope * slope);
    case OP_SINH:
        f = sinh(x);
        return chain(a, f, cosh(x), f);
    case OP_COSH:
        f = cosh(x);
        return chain(a, f, sinh(x), f);
    case OP_TANH:
        f = tanh(x);
        return chain(a, f, 1 - f * f, -2 * f * (1 - f * f));
    default: /* an input, or a step that only a derivative has */
        run->steepness = INFINITY;
        return *a;
    }
}

static inline bool is_constant(const Tape *tape, int slot)
{
    return (size_t)(slot - FIRST_CONSTANT) < tape->constants.count;
}

static inline Jet apply(JetRun *run, const Tape *tape, const Step *step, const Jet *slots)
{
    const Jet *a = &slots[step->a];
    const Jet *b = &slots[step->b];
    double x = a->value;
    switch (step->op) {
    case OP_ADD:
        return jet_sum(a, b, 1);
    case OP_SUB:
        return jet_sum(a, b, -1);
    case OP_MUL:
        return is_constant(tape, step->a) ? jet_scaled(b, x, x * b->value) : jet_product(a, b);
    case OP_DIV:
        return is_constant(tape, step->b) ? jet_scaled(a, 1 / b->value, x / b->value)
                                          : quotient(run, a, b);
    case OP_NEG:
        return jet_scaled(a, -1, -x);
    case OP_SQUARE:
        return chain(a, x * x, 2 * x, 2);
    case OP_POWER: {
        double n = step->exponent;
        double lower = whole_power(x, step->exponent - 2);
        return chain(a, whole_power(x, step->exponent), n * lower * x, n * (n - 1) * lower);
    }
    case OP_SQRT:
        return power(run, a, 0.5, sqrt(x));
    case OP_POW:
    case OP_ODD_POW: {
        double value = step->op == OP_POW ? pow(x, b->value) : odd_power(x, b->value);
        return is_constant(tape, step->b) ? power(run, a, b->value, value)
                                          : varying_power(run, a, b, value);
    }
    case OP_ABS:
        add_steepness(run, a, 1 / x);
        return jet_scaled(a, copysign(1, x), fabs(x));
    case OP_MIN:
    case OP_MAX: {
        Jet difference = jet_sum(a, b, -1);
        add_steepness(run, &difference, 1 / difference.value);
        return slots[(difference.value > 0) == (step->op == OP_MAX) ? step->a : step->b];
    }
    case OP_ATAN2:
    case OP_ANGLE:
        return angle_of(run, step->op, a, b);
    case OP_SIN:
    case OP_COS:
        return sinusoid(run, step->op, a);
    default:
        return rare_function(run, step->op, a);
    }
}

double tape_jets(const Tape *tape, Vec2 at, Jet *out, size_t count)
{
    Jet on_stack[STACK_REGISTERS];
    size_t steps = tape->outputs.items[count - 1].steps;
    size_t length = tape_first_step(tape) + steps;
    Jet *slots = length <= STACK_REGISTERS ? on_stack : allocate(length, sizeof *slots);
    slots[0] = (Jet){.value = at.x, .x = 1};
    slots[1] = (Jet){.value = at.y, .y = 1};
    Jet *next = slots + FIRST_CONSTANT;
    for (size_t i = 0; i < tape->values.count; i++)
        *next++ = (Jet){.value = tape->values.items[i]};
    JetRun run = {.angle = NAN};
    for (size_t i = 0; i < steps; i++)
        *next++ = apply(&run, tape, &tape->steps.items[i], slots);
    for (size_t i = 0; i < count; i++)
        out[i] = slots[tape->outputs.items[i].slot];
    if (slots != on_stack)
        free(slots);
    return run.steepness;
}
