/* Runs a tape in interval arithmetic. Results are widened by a few ulps instead of rounded
 * outwards, so the rounding mode never changes. As in IEEE 1788, a function is applied to the part
 * of an interval that lies in its domain. */
#include "expr.h"

#include <float.h>
#include <stdlib.h>

static const Interval UNDEFINED = {NAN, NAN};
static const Interval UNBOUNDED = {-INFINITY, INFINITY};
/* libm is trusted to this many units in the last place. */
enum { LIBM_ULPS = 4 };

typedef struct {
    Interval *slots;
    bool in_domain; /* no operation has left its domain */
    /* The first angle whose argument straddles its branch cut. The tape is run once for each side
     * of that cut, and the results are joined. */
    const Step *cut;
    bool below_cut;
} IntervalRun;

/* Widens by a relative amount, so that 0 stays 0 and a square never appears negative. */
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

static inline bool contains_zero(Interval a)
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

static inline Interval hull(Interval a, Interval b)
{
    if (is_undefined(a) || is_undefined(b))
        return UNDEFINED;
    return (Interval){lesser(a.low, b.low), greater(a.high, b.high)};
}

static inline Interval sum(Interval a, Interval b)
{
    return widened(a.low + b.low, a.high + b.high, 1);
}

static inline Interval hull_of_four(double p, double q, double r, double s, double ulps)
{
    if (isunordered(p, q) || isunordered(r, s))
        return UNDEFINED;
    return widened(lesser(lesser(p, q), lesser(r, s)), greater(greater(p, q), greater(r, s)), ulps);
}

/* An infinite end is never reached, so 0 times it is 0. */
static double times(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static inline Interval product(Interval a, Interval b)
{
    Interval result =
        hull_of_four(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high, 1);
    if (!is_undefined(result) || is_undefined(a) || is_undefined(b))
        return result;
    return hull_of_four(times(a.low, b.low), times(a.low, b.high), times(a.high, b.low),
                        times(a.high, b.high), 1);
}

static Interval quotient(IntervalRun *run, Interval a, Interval b)
{
    if (!contains_zero(b))
        return product(a, widened(1 / b.high, 1 / b.low, 1));
    run->in_domain = false;
    if (b.low == 0 && b.high > 0)
        return product(a, widened(1 / b.high, INFINITY, 1));
    return product(a, b.high == 0 && b.low < 0 ? widened(-INFINITY, 1 / b.low, 1) : UNBOUNDED);
}

static Interval restrict_to_domain(IntervalRun *run, Interval a, double low, double high)
{
    run->in_domain = run->in_domain && a.low >= low && a.high <= high;
    return a.high < low || a.low > high ? UNDEFINED
                                        : (Interval){greater(a.low, low), lesser(a.high, high)};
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

/* Whether a contains one of the points phase + k period, to within rounding. */
static bool contains_phase(Interval a, double phase, double period)
{
    double slack = 8 * DBL_EPSILON * (1 + interval_magnitude(a));
    return floor((a.high + slack - phase) / period) >= ceil((a.low - slack - phase) / period);
}

static Interval sinusoid(double (*function)(double), double crest, Interval a)
{
    if (a.high - a.low >= 2 * PI)
        return (Interval){-1, 1};
    Interval ends = monotone(function, a);
    return (Interval){contains_phase(a, crest + PI, 2 * PI) ? -1 : greater(-1, ends.low),
                      contains_phase(a, crest, 2 * PI) ? 1 : lesser(1, ends.high)};
}

/* Its slope is 1 or -1, so its error is that of the 2 pi in doubles. */
static Interval zigzag(Interval a)
{
    double error = 2 * DBL_EPSILON * interval_magnitude(a);
    double first = zigzag_of(a.low);
    double second = zigzag_of(a.high);
    return widened(contains_phase(a, 0, 2 * PI) ? 0 : greater(0, lesser(first, second) - error),
                   contains_phase(a, PI, 2 * PI) ? PI : greater(first, second) + error, 1);
}

static Interval angle(IntervalRun *run, const Step *step, Interval y, Interval x)
{
    bool from_zero = step->op == OP_ANGLE;
    bool on_cut = y.low < 0 && y.high >= 0 && (from_zero ? x.high >= 0 : x.low <= 0);
    if ((contains_zero(x) && contains_zero(y)) || (on_cut && run->cut && run->cut != step))
        return from_zero ? widened(0, 2 * PI, 1) : widened(-PI, PI, 1);
    if (on_cut) {
        run->cut = step;
        y = run->below_cut ? (Interval){y.low, -DBL_TRUE_MIN} : (Interval){0, y.high};
    }
    /* Off the cut, the angle over a box is least and greatest at corners. */
    double corners[4];
    for (int i = 0; i < 4; i++) {
        double height = (i & 1 ? y.high : y.low) + 0.0;
        corners[i] = atan2(height, i & 2 ? x.high : x.low) + (from_zero && height < 0 ? 2 * PI : 0);
    }
    return hull_of_four(corners[0], corners[1], corners[2], corners[3], LIBM_ULPS);
}

static Interval real_power(double (*function)(double, double), Interval a, Interval b)
{
    return hull_of_four(function(a.low, b.low), function(a.low, b.high), function(a.high, b.low),
                        function(a.high, b.high), LIBM_ULPS);
}

/* A negative base has a power only where the exponent is whole. */
static Interval any_power(IntervalRun *run, Interval a, Interval b)
{
    if (b.low == 0 && b.high == 0)
        return (Interval){1, 1};
    Interval positive = restrict_to_domain(run, a, 0, INFINITY);
    if (a.low >= 0 || ceil(b.low) > b.high)
        return real_power(pow, positive, b);
    Interval size = real_power(pow, absolute(a), b);
    return (Interval){-size.high, size.high};
}

static Interval apply_function(IntervalRun *run, const Step *step, Interval a, Interval b)
{
    Op op = step->op;
    if (is_undefined(a) || is_undefined(b))
        return UNDEFINED;
    switch (op) {
    case OP_POW:
        return any_power(run, a, b);
    case OP_ODD_POW:
        return real_power(odd_power, a, b);
    case OP_SQRT:
    case OP_LOG:
        return monotone(UNARY_FUNCTIONS[op], restrict_to_domain(run, a, 0, INFINITY));
    case OP_ASIN:
    case OP_ACOS:
        return monotone(UNARY_FUNCTIONS[op], restrict_to_domain(run, a, -1, 1));
    case OP_SELECT:
        if (a.low > 0)
            return b;
        return a.high < 0 ? run->slots[step->c] : hull(b, run->slots[step->c]);
    case OP_MIN:
        return (Interval){lesser(a.low, b.low), lesser(a.high, b.high)};
    case OP_MAX:
        return (Interval){greater(a.low, b.low), greater(a.high, b.high)};
    case OP_ATAN2:
    case OP_ANGLE:
        return angle(run, step, a, b);
    case OP_JUMP:
        return contains_zero(a) ? UNBOUNDED : (Interval){0, 0};
    case OP_SIN:
        return sinusoid(sin, PI / 2, a);
    case OP_COS:
        return sinusoid(cos, 0, a);
    case OP_TAN:
        run->in_domain = run->in_domain && !contains_phase(a, PI / 2, PI);
        return contains_phase(a, PI / 2, PI) ? UNBOUNDED : monotone(tan, a);
    case OP_ZIGZAG:
        return zigzag(a);
    case OP_COSH:
        return monotone(cosh, absolute(a));
    default:
        return monotone(UNARY_FUNCTIONS[op], a);
    }
}

static inline Interval apply(IntervalRun *run, const Step *step)
{
    Interval a = run->slots[step->a];
    Interval b = run->slots[step->b];
    switch (step->op) {
    case OP_ADD:
        return sum(a, b);
    case OP_SUB:
        return sum(a, negated(b));
    case OP_MUL:
    case OP_CHAIN:
        return product(a, b);
    case OP_DIV:
        return quotient(run, a, b);
    case OP_NEG:
        return negated(a);
    case OP_SQUARE:
        return power(a, 2);
    case OP_POWER:
        return power(a, step->exponent);
    case OP_ABS:
        return absolute(a);
    default:
        return apply_function(run, step, a, b);
    }
}

static void run_steps(IntervalRun *run, const Tape *tape, Box over, size_t outputs)
{
    run->slots[0] = (Interval){over.min.x, over.max.x};
    run->slots[1] = (Interval){over.min.y, over.max.y};
    Interval *next = run->slots + FIRST_CONSTANT;
    for (size_t i = 0; i < tape->enclosures.count; i++)
        *next++ = tape->enclosures.items[i];
    for (size_t i = 0; i < tape->outputs.items[outputs - 1].steps; i++)
        *next++ = apply(run, &tape->steps.items[i]);
}

bool tape_intervals(const Tape *tape, Box over, Interval *out, size_t count)
{
    Interval on_stack[STACK_REGISTERS];
    size_t length = tape_length(tape);
    IntervalRun run = {.slots = length <= STACK_REGISTERS ? on_stack
                                                          : allocate(length, sizeof(Interval)),
                       .in_domain = true};
    for (int side = 0; side < (run.cut ? 2 : 1); side++) {
        run.below_cut = side > 0;
        run_steps(&run, tape, over, count);
        for (size_t i = 0; i < count; i++) {
            Interval result = run.slots[tape->outputs.items[i].slot];
            out[i] = hull(result, side ? out[i] : result);
        }
    }
    if (run.slots != on_stack)
        free(run.slots);
    return run.in_domain && !is_undefined(out[0]);
}

int tape_undecided_branches(const Tape *tape, Box over)
{
    IntervalRun run = {.slots = allocate(tape_length(tape), sizeof(Interval))};
    SCOPED(pointer_free) bool *needed = allocate(tape_length(tape), sizeof *needed);
    run_steps(&run, tape, over, 1);
    needed[tape->outputs.items[0].slot] = true;
    int undecided = 0;
    for (size_t i = tape->outputs.items[0].steps; i-- > 0;) {
        const Step *step = &tape->steps.items[i];
        if (!needed[tape_first_step(tape) + i])
            continue;
        Interval a = run.slots[step->a];
        Interval b = step->op == OP_ABS ? negated(a) : run.slots[step->b];
        bool chooses = op_has_branches(step->op);
        bool only_a = chooses && (step->op == OP_MIN ? a.high < b.low : a.low > b.high);
        bool only_b = chooses && (step->op == OP_MIN ? b.high < a.low : b.low > a.high);
        if (chooses && !only_a && !only_b)
            undecided++;
        needed[step->a] |= !only_b;
        needed[step->b] |= !only_a;
    }
    free(run.slots);
    return undecided;
}
