/* fast_ellipse.c for many balls at once, with AVX2. A test compares the two. */
#include "lanes.h"

#if HAS_AVX2_KERNELS
typedef struct {
    FourVec rows[2], center;
    double bend, per_size;
} Ellipse;

LANE_FUNCTION bool bounce(const Ellipse *ellipse, FourBalls *balls)
{
    const FourVec *rows = ellipse->rows;
    FourVec d = four_map(rows, four_sub(balls->p, ellipse->center));
    FourVec w = four_map(rows, balls->v);
    Four a = four_dot(w, w);
    Four b = four_dot(d, w);
    Four ac = both(is_less(GRAZING_ANGLE_SQUARED * a, b * b), a * (four_dot(d, d) - 1));
    Four t = both(is_less(b, four(0)), (ac - 4 * b * b) / (2 * a * b));
    balls->p = four_along(balls->p, balls->v, t);
    d = four_map(rows, four_sub(balls->p, ellipse->center));
    FourVec gradient = four_along(four_scale(rows[0], d.x), rows[1], d.y);
    Four square = four_dot(gradient, gradient);
    Four shrink = 1 / _mm256_sqrt_pd(square);
    Four cosine = four_dot(balls->v, gradient) * shrink;
    FourVec v = four_scale(balls->v, four_speed_correction(balls->v));
    balls->v = four_along(v, gradient, -2 * four_dot(v, gradient) / square);
    return balls_measure(balls, t, t * ellipse->per_size, ellipse->bend * shrink * shrink * shrink,
                         cosine);
}

FOR_AVX2 int64_t lanes_run_ellipse(const Table *table, Lanes *lanes, int64_t most,
                                   unsigned *unusual)
{
    const Conic *conic = table_sole_conic(table);
    double determinant = vec2_cross(conic->rows[0], conic->rows[1]);
    const Ellipse ellipse = {.rows = {four_vec(conic->rows[0]), four_vec(conic->rows[1])},
                             .center = four_vec(conic->center),
                             .bend = determinant * determinant * table->size,
                             .per_size = 1 / table->size};
    FourBalls balls[GROUP_COUNT];
    EACH_GROUP (group)
        balls[group] = balls_load(lanes, group);
    int64_t done = 0;
    for (bool goes_on = true; goes_on && done < most; done++)
        EACH_GROUP (group)
            goes_on &= bounce(&ellipse, &balls[group]);
    EACH_GROUP (group)
        balls_store(&balls[group], lanes, group);
    *unusual = 0;
    return done;
}
#endif
