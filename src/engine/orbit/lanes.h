/* What the vector kernels share: the arithmetic of base.h and steps.h, for four balls at once.
 * Operations stand in the same order as there, so that they round alike. */
#pragma once

#include "steps.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

LaneKernel lanes_run_walls, lanes_run_ellipse;

#define LANE_FUNCTION static inline FOR_AVX2 __attribute__((always_inline))

/* A condition has all bits set in the lanes where it holds. */
typedef __m256d Four;

typedef struct {
    Four x, y;
} FourVec;

LANE_FUNCTION Four four(double a)
{
    return _mm256_set1_pd(a);
}
LANE_FUNCTION FourVec four_vec(Vec2 a)
{
    return (FourVec){four(a.x), four(a.y)};
}
LANE_FUNCTION Four is_less(Four a, Four b)
{
    return _mm256_cmp_pd(a, b, _CMP_LT_OQ);
}
LANE_FUNCTION Four is_at_most(Four a, Four b)
{
    return _mm256_cmp_pd(a, b, _CMP_LE_OQ);
}
LANE_FUNCTION Four is_equal(Four a, Four b)
{
    return _mm256_cmp_pd(a, b, _CMP_EQ_OQ);
}
LANE_FUNCTION Four both(Four a, Four b)
{
    return _mm256_and_pd(a, b);
}
LANE_FUNCTION Four either(Four a, Four b)
{
    return _mm256_or_pd(a, b);
}
LANE_FUNCTION Four and_not(Four a, Four b)
{
    return _mm256_andnot_pd(b, a);
}
LANE_FUNCTION Four four_abs(Four a)
{
    return and_not(a, four(-0.0));
}
LANE_FUNCTION Four four_greater(Four a, Four b)
{
    return _mm256_max_pd(a, b);
}

LANE_FUNCTION Four choose(Four condition, Four if_so, Four if_not)
{
    return _mm256_blendv_pd(if_not, if_so, condition);
}

LANE_FUNCTION Four four_clamp(Four value, double limit)
{
    return _mm256_min_pd(four_greater(value, four(-limit)), four(limit));
}

LANE_FUNCTION FourVec four_sub(FourVec a, FourVec b)
{
    return (FourVec){a.x - b.x, a.y - b.y};
}
LANE_FUNCTION FourVec four_scale(FourVec a, Four factor)
{
    return (FourVec){a.x * factor, a.y * factor};
}
LANE_FUNCTION FourVec four_along(FourVec p, FourVec v, Four t)
{
    return (FourVec){p.x + v.x * t, p.y + v.y * t};
}
LANE_FUNCTION Four four_dot(FourVec a, FourVec b)
{
    return a.x * b.x + a.y * b.y;
}
LANE_FUNCTION Four four_cross(FourVec a, FourVec b)
{
    return a.x * b.y - a.y * b.x;
}

LANE_FUNCTION FourVec four_map(const FourVec rows[2], FourVec a)
{
    return (FourVec){four_dot(rows[0], a), four_dot(rows[1], a)};
}

LANE_FUNCTION Four four_speed_correction(FourVec v)
{
    return 1.5 - four_dot(v, v) / 2;
}

/* Four lanes, in registers. While one such group waits for a division, the other has work. */
enum { GROUP_SIZE = 4, GROUP_COUNT = LANE_COUNT / GROUP_SIZE };
#define EACH_GROUP(group)                                                                          \
    _Pragma("GCC unroll 2") for (size_t group = 0; (group) < GROUP_COUNT; (group)++)

typedef struct {
    FourVec p, v, perturbation;
    Four wall, length, rounded, lost;
} FourBalls;

LANE_FUNCTION FourBalls balls_load(const Lanes *lanes, size_t group)
{
    size_t first = group * GROUP_SIZE;
    return (FourBalls){
        .p = {_mm256_loadu_pd(lanes->x + first), _mm256_loadu_pd(lanes->y + first)},
        .v = {_mm256_loadu_pd(lanes->vx + first), _mm256_loadu_pd(lanes->vy + first)},
        .perturbation = {_mm256_loadu_pd(lanes->aside + first),
                         _mm256_loadu_pd(lanes->turned + first)},
        .wall = _mm256_loadu_pd(lanes->wall + first),
        .length = _mm256_loadu_pd(lanes->length + first),
        .rounded = _mm256_loadu_pd(lanes->rounded + first),
        .lost = _mm256_loadu_pd(lanes->lost + first)};
}

LANE_FUNCTION void balls_store(const FourBalls *balls, Lanes *lanes, size_t group)
{
    size_t first = group * GROUP_SIZE;
    _mm256_storeu_pd(lanes->x + first, balls->p.x);
    _mm256_storeu_pd(lanes->y + first, balls->p.y);
    _mm256_storeu_pd(lanes->vx + first, balls->v.x);
    _mm256_storeu_pd(lanes->vy + first, balls->v.y);
    _mm256_storeu_pd(lanes->aside + first, balls->perturbation.x);
    _mm256_storeu_pd(lanes->turned + first, balls->perturbation.y);
    _mm256_storeu_pd(lanes->wall + first, balls->wall);
    _mm256_storeu_pd(lanes->length + first, balls->length);
    _mm256_storeu_pd(lanes->rounded + first, balls->rounded);
    _mm256_storeu_pd(lanes->lost + first, balls->lost);
}

/* Adds a flight of length t, or `in_sizes` table sizes, to the sums, and applies `drift` and
 * `focus` to the tangent vectors. Returns false once one of them must be renormalised. */
LANE_FUNCTION bool balls_measure(FourBalls *balls, Four t, Four in_sizes, Four curvature,
                                 Four cosine)
{
    Four power =
        four_clamp(2 * curvature / four_greater(cosine, four(LEAST_COSINE)), STRONGEST_FOCUS);
    FourVec old = balls->perturbation;
    balls->perturbation =
        (FourVec){-old.x - in_sizes * old.y, power * old.x + (power * in_sizes - 1) * old.y};
    balls->length += t;
    Four total = balls->rounded + t;
    Four taken = total - balls->rounded;
    balls->lost += (balls->rounded - (total - taken)) + (t - taken);
    balls->rounded = total;
    return !_mm256_movemask_pd(
        is_less(four(LONGEST_TANGENT_VECTOR),
                four_abs(balls->perturbation.x) + four_abs(balls->perturbation.y)));
}
#endif

/* With more, a grid finds the first wall sooner. */
enum { MOST_LANE_WALLS = 16 };
