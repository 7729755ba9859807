/* Runs a tape on intervals. Results are widened, not rounded, so the rounding mode stays put. */
#include "expr.h"

#include <float.h>
#include <stdlib.h>

static const Interval UNDEFINED = {NAN, NAN};
/* libm is trusted to this many units in the last place. */
enum { LIBM_ULPS = 4 };

/* By factors, so that 0 stays 0: a square is never taken for negative. */
static inline Interval widened(double low, double high, double ulps)
{
    double up = 1 + ulps * DBL_EPSILON;
    double down = 1 - ulps * DBL_EPSILON;
    return (Interval){lesser(low * up, low * down), greater(high * up, high * down)};
}

static inline bool is_undefined(Interval a)
{
    return !(a.low <= a.high);
}

static inline bool holds_zero(Interval a)
{
    return a.low <= 0 && a.high >= 0;
}

static inline Interval negated(Interval a)
{
    return (Interval){-a.high, -a.low};
}

static inline Interval absolute(Interval a)
{
    return (Interval){greater(0, greater(a.low, -a.high)), greater(-a.low, a.high)};
}

Interval interval_add(Interval a, Interval b)
{
    return widened(a.low + b.low, a.high + b.high, 1);
}

static inline Interval hull_of_four(double p, double q, double r, double s, double ulps)
{
    if (isunordered(p, q) || isunordered(r, s))
        return UNDEFINED;
    return widened(lesser(lesser(p, q), lesser(r, s)), greater(greater(p, q), greater(r, s)), ulps);
}

Interval interval_mul(Interval a, Interval b)
{
    return hull_of_four(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high, 1);
}

static Interval quotient(Interval a, Interval b)
{
    if (holds_zero(b))
        return UNDEFINED;
    return hull_of_four(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high, 1);
}

static inline Interval power(Interval a, int exponent)
{
    if (exponent % 2 == 0)
        a = absolute(a);
    return widened(whole_power(a.low, exponent), whole_power(a.high, exponent), exponent);
}

static Interval monotone(double (*function)(double), Interval a)
{
    double first = function(a.low);
    double second = function(a.high);
    return hull_of_four(first, first, second, second, LIBM_ULPS);
}

/* Whether a holds, or nearly holds, one of the points phase + k period. */
static bool holds_phase(Interval a, double phase, double period)
{
    double slack = 8 * DBL_EPSILON * (1 + interval_magnitude(a));
    return floor((a.high + slack - phase) / period) >= ceil((a.low - slack - phase) / period);
}

static Interval wave(double (*function)(double), double crest, Interval a)
{
    if (a.high - a.low >= 2 * PI)
        return (Interval){-1, 1};
    Interval ends = monotone(function, a);
    return (Interval){holds_phase(a, crest + PI, 2 * PI) ? -1 : greater(-1, ends.low),
                      holds_phase(a, crest, 2 * PI) ? 1 : lesser(1, ends.high)};
}

/* Off the cut, the angle over a box is least and greatest at corners. */
static Interval angle(Op op, Interval y, Interval x)
{
    bool from_zero = op == OP_ANGLE;
    bool on_cut = y.low < 0 && y.high >= 0 && (from_zero ? x.high >= 0 : x.low <= 0);
    if (on_cut || (holds_zero(x) && holds_zero(y)))
        return from_zero ? widened(0, 2 * PI, 1) : widened(-PI, PI, 1);
    double corners[4];
    for (int i = 0; i < 4; i++) {
        double height = (i & 1 ? y.high : y.low) + 0.0;
        corners[i] = atan2(height, i & 2 ? x.high : x.low) + (from_zero && height < 0 ? 2 * PI : 0);
    }
    return hull_of_four(corners[0], corners[1], corners[2], corners[3], LIBM_ULPS);
}

static Interval apply_function(Op op, Interval a, Interval b)
{
    static double (*const monotone_functions[])(double) = {
        [OP_SQRT] = sqrt, [OP_CBRT] = cbrt, [OP_EXP] = exp,   [OP_LOG] = log,  [OP_ASIN] = asin,
        [OP_ACOS] = acos, [OP_ATAN] = atan, [OP_SINH] = sinh, [OP_TANH] = tanh};
    if (is_undefined(a) || is_undefined(b))
        return UNDEFINED;
    switch (op) {
    case OP_POW:
        return a.low < 0 ? UNDEFINED
                         : hull_of_four(pow(a.low, b.low), pow(a.low, b.high), pow(a.high, b.low),
                                        pow(a.high, b.high), LIBM_ULPS);
    case OP_MIN:
        return (Interval){lesser(a.low, b.low), lesser(a.high, b.high)};
    case OP_MAX:
        return (Interval){greater(a.low, b.low), greater(a.high, b.high)};
    case OP_ATAN2:
    case OP_ANGLE:
        return angle(op, a, b);
    case OP_SIGN:
        return (Interval){a.low > 0 ? 1 : -1, a.high < 0 ? -1 : 1};
    case OP_JUMP:
        return holds_zero(a) ? UNDEFINED : (Interval){0, 0};
    case OP_SIN:
        return wave(sin, PI / 2, a);
    case OP_COS:
        return wave(cos, 0, a);
    case OP_TAN:
        return holds_phase(a, PI / 2, PI) ? UNDEFINED : monotone(tan, a);
    case OP_COSH:
        return monotone(cosh, absolute(a));
    default:
        return monotone(monotone_functions[op], a);
    }
}

static inline Interval apply(const Step *step, Interval a, Interval b)
{
    switch (step->op) {
    case OP_ADD:
        return interval_add(a, b);
    case OP_SUB:
        return interval_add(a, negated(b));
    case OP_MUL:
        return interval_mul(a, b);
    case OP_DIV:
        return quotient(a, b);
    case OP_NEG:
        return negated(a);
    case OP_SQUARE:
        return power(a, 2);
    case OP_POWER:
        return power(a, step->exponent);
    case OP_ABS:
        return absolute(a);
    default:
        return apply_function(step->op, a, b);
    }
}

void tape_intervals(const Tape *tape, Box over, Interval *out, size_t count)
{
    Interval on_stack[STACK_REGISTERS];
    size_t length = tape_length(tape);
    Interval *slots = length <= STACK_REGISTERS ? on_stack : allocate(length, sizeof *slots);
    slots[0] = (Interval){over.min.x, over.max.x};
    slots[1] = (Interval){over.min.y, over.max.y};
    Interval *next = slots + FIRST_CONSTANT;
    for (size_t i = 0; i < tape->enclosures.count; i++)
        *next++ = tape->enclosures.items[i];
    for (size_t i = 0; i < tape->outputs.items[count - 1].steps; i++) {
        const Step *step = &tape->steps.items[i];
        *next++ = apply(step, slots[step->a], slots[step->b]);
    }
    for (size_t i = 0; i < count; i++) {
        Interval result = slots[tape->outputs.items[i].slot];
        out[i] = is_undefined(result) ? UNDEFINED : result;
    }
    if (slots != on_stack)
        free(slots);
}
