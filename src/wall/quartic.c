/* The rising roots of a quartic. Between two points of inflection it has at most one, and Newton's
 * method comes to that from one end without ever passing it. */
#include "kinds.h"

#include <float.h>

static inline double value_at(const double c[5], double u)
{
    double square = u * u;
    return (c[0] + c[1] * u) + square * ((c[2] + c[3] * u) + c[4] * square);
}

static inline double slope_at(const double c[5], double u)
{
    return (c[1] + 2 * c[2] * u) + u * u * (3 * c[3] + 4 * c[4] * u);
}

static inline double half_bend_at(const double c[5], double u)
{
    return c[2] + u * (3 * c[3] + 6 * c[4] * u);
}

/* NaN if it leaves the range, or comes to where the quartic falls. */
static double newton(const double c[5], double u, Interval range)
{
    /* Even at a double root, where it only halves the error, this many steps are enough. */
    enum { MOST_STEPS = 200 };
    for (int i = 0; i < MOST_STEPS; i++) {
        double slope = slope_at(c, u);
        double step = value_at(c, u) / slope;
        /* By Taylor's formula, the quartic is no more than this after the step. */
        double third = fabs(c[3] + 4 * c[4] * u) + fabs(c[4] * step);
        double left = (fabs(half_bend_at(c, u)) + third * fabs(step)) * step * step;
        u -= step;
        if (!(slope > 0 && u >= range.low && u <= range.high))
            return NAN;
        if (left <= DBL_EPSILON / 2 * u * slope)
            break;
    }
    return u;
}

static double root_within(const double c[5], Interval range)
{
    /* Far above rounding, so that a root at a point of inflection is in the ranges on both sides.
     */
    const double overlap = 1e-12;
    bool convex = half_bend_at(c, (range.low + range.high) / 2) > 0;
    double u = convex ? range.high : range.low;
    if (convex ? value_at(c, u) < 0 : value_at(c, u) > 0)
        return NAN;
    return newton(c, u, (Interval){range.low * (1 - overlap), range.high * (1 + overlap)});
}

int quartic_rising_roots(const double c[5], double to, double roots[3])
{
    double first = rising_root(6 * c[4], 3 * c[3], c[2]);
    double second = rising_root(-6 * c[4], -3 * c[3], -c[2]);
    first = first > 0 && first < to ? first : to;
    second = second > 0 && second < to ? second : to;
    double cuts[] = {0, lesser(first, second), greater(first, second), to};
    int count = 0;
    for (int i = 0; i < 3 && cuts[i] < to; i++) {
        roots[count] = root_within(c, (Interval){cuts[i], cuts[i + 1]});
        count += roots[count] > 0;
    }
    return count;
}
