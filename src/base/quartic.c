/* Finds the roots at which a quartic crosses zero upwards.
 *
 * Between two inflection points the quartic is convex or concave, so it has at most one such root,
 * and Newton's method converges to it monotonically from one end. Householder's method of order 3
 * is faster, and is tried first where a sign change brackets the root, or where the cubic formula
 * gives a first guess. */
#include "billiards/base.h"

#include <float.h>
#include <string.h>

typedef struct {
    double low, high;
} RootBracket;

static inline double value_at(const double c[5], double u)
{
    double square = u * u;
    return (c[0] + c[1] * u) + square * ((c[2] + c[3] * u) + c[4] * square);
}

static inline double slope_at(const double c[5], double u)
{
    return (c[1] + 2 * c[2] * u) + u * u * (3 * c[3] + 4 * c[4] * u);
}

static inline double half_second_derivative(const double c[5], double u)
{
    return c[2] + u * (3 * c[3] + 6 * c[4] * u);
}

/* Returns NaN if an iterate leaves the range, or if the slope there is not positive. */
static double newton(const double c[5], double u, RootBracket range)
{
    /* Even at a double root, where it only halves the error, this many steps are enough. */
    enum { MAX_NEWTON_STEPS = 200 };
    for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
        double slope = slope_at(c, u);
        double step = value_at(c, u) / slope;
        /* Taylor's formula bounds the value of the quartic after the step. */
        double third = fabs(c[3] + 4 * c[4] * u) + fabs(c[4] * step);
        double residual = (fabs(half_second_derivative(c, u)) + third * fabs(step)) * step * step;
        u -= step;
        if (!(slope > 0 && u >= range.low && u <= range.high))
            return NAN;
        if (residual <= DBL_EPSILON / 2 * u * slope)
            break;
    }
    return u;
}

/* Returns NaN unless it converges to a root in the range within a few steps. */
static inline double householder(const double c[5], double u, RootBracket range)
{
    /* Convergence is of order 4. Once a step is this small, relative both to u and to the scale on
     * which the slope changes, the remaining relative error is about 1e-16. */
    const double last_step = 1e-4;
    enum { MAX_HOUSEHOLDER_STEPS = 6 };
    for (int i = 0; i < MAX_HOUSEHOLDER_STEPS; i++) {
        double value = value_at(c, u);
        double slope = slope_at(c, u);
        double second = half_second_derivative(c, u);
        double third = c[3] + 4 * c[4] * u;
        double inner = slope * slope - value * second;
        double step = value * inner / (slope * (inner - value * second) + value * value * third);
        u -= step;
        if (fabs(step) < last_step * u && fabs(second * step) < last_step * slope &&
            fabs(value) < 2 * fabs(step) * slope + DBL_MIN &&
            fabs(third) * step * step < last_step * last_step * slope)
            return u >= range.low && u <= range.high ? u : NAN;
    }
    return NAN;
}

static inline double root_within(const double c[5], RootBracket range, double first, double last)
{
    /* Relative, and far above rounding error, so that a root at an inflection point lies in the
     * ranges on both sides of it. */
    const double overlap = 1e-12;
    bool convex = half_second_derivative(c, (range.low + range.high) / 2) > 0;
    if (convex ? last < 0 : first > 0)
        return NAN;
    RootBracket wider = {range.low * (1 - overlap), range.high * (1 + overlap)};
    double root = NAN;
    if (first < 0 && last > 0) {
        double fraction = first / (first - last);
        fraction = convex ? (1 + fraction) / 2 : fraction / 2;
        root = householder(c, range.low + fraction * (range.high - range.low), wider);
    }
    return isnan(root) ? newton(c, convex ? range.high : range.low, wider) : root;
}

int quartic_rising_roots(const double c[5], double to, double roots[3])
{
    double first = -c[2] / (3 * c[3]);
    double second = to;
    if (c[4] != 0) {
        double q = -(3 * c[3] + copysign(sqrt(9 * c[3] * c[3] - 24 * c[4] * c[2]), c[3])) / 2;
        first = q / (6 * c[4]);
        second = c[2] / q;
    }
    first = first > 0 && first < to ? first : to;
    second = second > 0 && second < to ? second : to;
    double cuts[] = {0, lesser(first, second), greater(first, second), to};
    double before = c[0];
    int count = 0;
    for (int i = 0; i < 3 && cuts[i] < to; i++) {
        double after = value_at(c, cuts[i + 1]);
        roots[count] = root_within(c, (RootBracket){cuts[i], cuts[i + 1]}, before, after);
        if (roots[count] > 0)
            count++;
        before = after;
    }
    return count;
}

/* The cube root to a relative error of 3e-5. Dividing the bit pattern by 3 and restoring the
 * exponent's bias gives it to 4%, and one step of Halley's method cubes that error. */
static inline double rough_cube_root(double x)
{
    const uint64_t bias = 0x2A9F7893ULL << 32; /* 2/3 of 1023, less a little to centre the error */
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = bits / 3 + bias;
    double root;
    memcpy(&root, &bits, sizeof root);
    double cube = root * root * root;
    return root * (cube + 2 * x) / (2 * cube + x);
}

/* The largest root of x^3 = 3 p x + 2 q, to about 3e-5. The discriminant is q^2 - p^3. Uses
 * Cardano's formula if there is one real root, and Viete's trigonometric one if there are three. */
static inline double rough_largest_root(double p, double q, double discriminant)
{
    /* The least squares fit to 2 cos(2/3 acos(s)), for s from 0 to 1. */
    static const double fit[] = {1.000038, 1.153475, -0.212712, 0.076670, -0.017499};
    if (discriminant > 0) {
        double part = rough_cube_root(fabs(q) + sqrt(discriminant));
        return copysign(part + p / part, q);
    }
    double scale = sqrt(p);
    return scale * value_at(fit, sqrt(0.5 + q / (2 * p * scale)));
}

double cubic_first_root(const double c[5])
{
    /* Relative to its terms. The sign of a smaller discriminant could be due to rounding. */
    const double min_discriminant = 1e-10;
    /* Relative. A root that is further than this from the guess may not be the first one. */
    const double guess_tolerance = 1e-3;
    /* With u = -3 c[0] / (x + c[1]), the first root is the largest x. */
    double p = c[1] * c[1] - 3 * c[0] * c[2];
    double cube = c[1] * c[1] * c[1];
    double q = cube + 4.5 * c[0] * (3 * c[0] * c[3] - c[1] * c[2]);
    double discriminant = q * q - p * p * p;
    if (!(fabs(discriminant) > min_discriminant * (q * q + cube * cube) + DBL_MIN))
        return NAN;
    double guess = -3 * c[0] / (rough_largest_root(p, q, discriminant) + c[1]);
    return householder(c, guess,
                       (RootBracket){(1 - guess_tolerance) * guess, (1 + guess_tolerance) * guess});
}
