/* Clipping, cubic curves and seeded random numbers. */
#include "billiards/base.h"

static void clip_axis(double low, double high, double p, double v, double *from, double *to)
{
    if (v != 0) {
        double first = (low - p) / v;
        double second = (high - p) / v;
        *from = greater(*from, lesser(first, second));
        *to = lesser(*to, greater(first, second));
    } else if (p < low || p > high) {
        *to = -INFINITY;
    }
}

bool box_clip_ray(Box box, Vec2 p, Vec2 v, double *from, double *to)
{
    clip_axis(box.min.x, box.max.x, p.x, v.x, from, to);
    clip_axis(box.min.y, box.max.y, p.y, v.y, from, to);
    return *from <= *to;
}

bool box_clip_segment(Box box, Vec2 *a, Vec2 *b)
{
    if (box_contains(box, *a) && box_contains(box, *b))
        return true;
    Vec2 start = *a;
    Vec2 step = vec2_sub(*b, start);
    double from = 0;
    double to = 1;
    if (!vec2_is_finite(step) || !box_clip_ray(box, start, step, &from, &to))
        return false;
    *a = vec2_along(start, step, from);
    *b = vec2_along(start, step, to);
    return true;
}

/* On a circle the best handles are chord / (3 cos^2(turn / 4)) long. */
Cubic cubic_between(Vec2 a, Vec2 tangent_a, Vec2 b, Vec2 tangent_b)
{
    double cos_half_turn = sqrt(greater((1 + vec2_dot(tangent_a, tangent_b)) / 2, 0));
    double handle = 2 * vec2_distance(a, b) / (3 * (1 + cos_half_turn));
    return (Cubic){{a, vec2_along(a, tangent_a, handle), vec2_along(b, tangent_b, -handle), b}};
}

/* The blossom (polar form): de Casteljau's algorithm with a separate parameter at each level. */
static Vec2 blossom(const Cubic *cubic, double u, double v, double w)
{
    const Vec2 *p = cubic->p;
    Vec2 middle = vec2_mix(p[1], p[2], u);
    return vec2_mix(vec2_mix(vec2_mix(p[0], p[1], u), middle, v),
                    vec2_mix(middle, vec2_mix(p[2], p[3], u), v), w);
}

Vec2 cubic_point(const Cubic *cubic, double u)
{
    return blossom(cubic, u, u, u);
}

Cubic cubic_part(const Cubic *cubic, double from, double to)
{
    return (Cubic){{blossom(cubic, from, from, from), blossom(cubic, from, from, to),
                    blossom(cubic, from, to, to), blossom(cubic, to, to, to)}};
}

Vec2 cubic_velocity(const Cubic *cubic, double u)
{
    const Vec2 *p = cubic->p;
    Vec2 middle = vec2_sub(p[2], p[1]);
    Vec2 early = vec2_mix(vec2_sub(p[1], p[0]), middle, u);
    return vec2_scale(vec2_mix(early, vec2_mix(middle, vec2_sub(p[3], p[2]), u), u), 3);
}

/* Three-point Gauss quadrature on [0, 1], exact up to degree 5. */
static const double GAUSS_NODES[] = {0.1127016653792583, 0.5, 0.8872983346207417};
static const double GAUSS_WEIGHTS[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};

double cubic_length(const Cubic *cubic, double u)
{
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(GAUSS_NODES); i++)
        sum += GAUSS_WEIGHTS[i] * vec2_length(cubic_velocity(cubic, u * GAUSS_NODES[i]));
    return u * sum;
}

double cubic_swept_area(const Cubic *cubic)
{
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(GAUSS_NODES); i++) {
        double u = GAUSS_NODES[i];
        sum += GAUSS_WEIGHTS[i] * vec2_cross(cubic_point(cubic, u), cubic_velocity(cubic, u));
    }
    return sum / 2;
}

/* Projects p on the chord, and then refines that by Gauss-Newton steps. */
double cubic_nearest(const Cubic *cubic, Vec2 p)
{
    enum { PROJECTION_STEPS = 3 };
    Vec2 at = cubic->p[0];
    Vec2 velocity = vec2_sub(cubic->p[3], at);
    double u = 0;
    for (int step = 1;; step++) {
        u = clamp(u + vec2_dot(vec2_sub(p, at), velocity) / vec2_dot(velocity, velocity), 0, 1);
        if (step == PROJECTION_STEPS)
            return u;
        at = cubic_point(cubic, u);
        velocity = cubic_velocity(cubic, u);
    }
}

Box cubic_hull(const Cubic *cubic)
{
    return box_union(box_of(cubic->p[0], cubic->p[1]), box_of(cubic->p[2], cubic->p[3]));
}

/* A 64-bit linear congruential generator with Knuth's MMIX constants. The output is the top 53 bits
 * after one xorshift-multiply step. */
double random_next(uint64_t *state)
{
    const uint64_t multiplier = 6364136223846793005U;
    const uint64_t increment = 1442695040888963407U;
    *state = *state * multiplier + increment;
    uint64_t mixed = (*state ^ (*state >> 31)) * multiplier;
    return (double)(mixed >> 11) * 0x1p-53;
}
