/* The first root of H along a ray, in doubles. Interval arithmetic isolates it, and Newton's method
 * refines it. */
#include "billiards/engine/level.h"

#include <float.h>

typedef struct {
    const Level *level;
    Vec2 p, v;
    double finest; /* no shorter range of t is split */
} Ray;

/* Encloses the ray from t = a to b, and any ray that differs from it only by rounding. */
static inline Box range_box(const Ray *ray, double a, double b)
{
    Box box = box_of(vec2_along(ray->p, ray->v, a), vec2_along(ray->p, ray->v, b));
    Vec2 pad = vec2(fabs(ray->p.x) + fabs(ray->v.x * b), fabs(ray->p.y) + fabs(ray->v.y * b));
    return (Box){vec2_along(box.min, pad, -2 * DBL_EPSILON),
                 vec2_along(box.max, pad, 2 * DBL_EPSILON)};
}

static Interval enclose_at(const Ray *ray, double t)
{
    Interval h;
    tape_intervals(ray->level->tape, range_box(ray, t, t), &h, WITH_VALUE);
    return h;
}

typedef enum { RAY_INSIDE, RAY_FALLING, RAY_RISING, RAY_SPLIT, RAY_UNRESOLVED } RayRange;

static RayRange classify(const Ray *ray, double a, double b, bool tight)
{
    Interval h[WITH_GRADIENT];
    level_enclose(ray->level, range_box(ray, a, b), tight, h);
    if (h[LEVEL_H].high < 0)
        return RAY_INSIDE;
    Interval slope = level_slope(h, ray->v);
    if (slope.high < 0 || slope.low > 0)
        return slope.low > 0 ? RAY_RISING : RAY_FALLING;
    /* On a short range, the mean value theorem bounds H more tightly than its plain enclosure. */
    Interval middle = enclose_at(ray, (a + b) / 2);
    double change = interval_magnitude(slope) * (b - a) / 2;
    if (middle.high + change < 0)
        return RAY_INSIDE;
    bool noise = change <= middle.high - middle.low;
    return noise || b - a <= ray->finest ? RAY_UNRESOLVED : RAY_SPLIT;
}

/* The rounding error of p + t v, for t up to `to`. */
static double ray_rounding(Vec2 p, double to)
{
    return 2 * DBL_EPSILON * (fabs(p.x) + fabs(p.y) + to);
}

/* Newton's method, bisecting wherever it would leave the bracket or is slow. */
double level_root(const Level *level, Vec2 p, Vec2 v, double low, double guess, double high)
{
    /* Bisection alone is down to the last bit long before this. */
    enum { MOST_ROUNDS = 200 };
    /* The remaining error must be this many times below the rounding: more if it is only predicted
     * from the rate of convergence. */
    const double observed_margin = 4;
    const double predicted_margin = 64;
    double rounding = ray_rounding(p, high);
    double t = guess;
    double last_step = INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Vec2 gradient;
        double h = level_value(level, vec2_along(p, v, t), &gradient);
        if (h == 0)
            break;
        if (h < 0)
            low = t;
        else
            high = t;
        double step = h / vec2_dot(gradient, v);
        bool good = t - step >= low && t - step <= high && fabs(step) < last_step / 2;
        if (!good)
            step = t - (low + high) / 2;
        t -= step;
        /* The next step of Newton's would be about step^3 / last_step^2. */
        double shrink = good && isfinite(last_step) ? step / last_step : 1;
        if (fabs(step) * shrink * shrink <=
            rounding / (shrink < 1 ? predicted_margin : observed_margin))
            break;
        last_step = good ? fabs(step) : INFINITY;
    }
    return t;
}

/* Where a doubtful range that begins at `from` ends: at a point that is surely outside, or before a
 * range on which H surely does not rise to 0. */
static double end_of_doubt(const Ray *ray, double from, double width, double to)
{
    from += width;
    while (from < to) {
        Interval here = enclose_at(ray, from);
        RayRange next = here.high < 0 ? classify(ray, from, from + width, true) : RAY_UNRESOLVED;
        if (here.low > 0 || next == RAY_INSIDE || next == RAY_FALLING)
            break;
        width *= 2;
        from += width;
    }
    return from;
}

Crossing level_cross(const Level *level, Vec2 p, Vec2 v, double from, double to)
{
    /* After USUAL_RANGES the enclosures are made tight. A search that takes MOST_RANGES is crawling
     * along a zero of H, and the rest of the ray is reported as doubtful. */
    enum { USUAL_RANGES = 40, MOST_RANGES = 2000 };
    Ray ray = {level, p, v, ray_rounding(p, to)};
    double low = from;
    double width = to - from;
    for (int count = 1; from < to; count++) {
        if (count == MOST_RANGES)
            return (Crossing){CROSSING_DOUBTFUL, NAN, low, to};
        width = greater(width, ray.finest);
        RayRange kind = classify(&ray, from, from + width, count > USUAL_RANGES);
        if (kind == RAY_SPLIT && width > ray.finest) {
            width /= 2;
            continue;
        }
        if (kind == RAY_SPLIT || kind == RAY_UNRESOLVED)
            return (Crossing){CROSSING_DOUBTFUL, NAN, low, end_of_doubt(&ray, from, width, to)};
        from += width;
        width *= 2;
        if (kind != RAY_RISING) {
            low = from;
            continue;
        }
        Interval end = enclose_at(&ray, from);
        if (end.low > 0)
            return (Crossing){CROSSING_SURE, level_root(level, p, v, low, (low + from) / 2, from),
                              low, from};
        low = end.high < 0 ? from : low;
    }
    return (Crossing){low < from ? CROSSING_DOUBTFUL : CROSSING_NONE, NAN, low, from};
}
