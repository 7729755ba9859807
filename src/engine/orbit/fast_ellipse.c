/* The fast path for a table that is one ellipse. It has the same flight and reflection as the
 * general loop, arranged so that each bounce waits for only two divisions. A test compares the two.
 */
#include "steps.h"

bool ellipse_can_run(const Table *table)
{
    return table->is_plain && table_sole_conic(table);
}

void ellipse_run(const Table *table, Bounce last, Bounce *out, size_t count)
{
    const Conic conic = *table_sole_conic(table);
    double determinant = vec2_cross(conic.rows[0], conic.rows[1]);
    double bend = determinant * determinant * table->size;
    double per_size = 1 / table->size;
    Vec2 p = last.point;
    Vec2 v = last.velocity;
    Vec2 d = conic_map(&conic, vec2_sub(p, conic.center));
    for (size_t i = 0; i < count; i++) {
        /* The far root of a t^2 + 2 b t + c, to first order in c, which is only rounding error. For
         * a grazing ball the expansion fails, and c is taken as 0. */
        Vec2 w = conic_map(&conic, v);
        double a = vec2_dot(w, w);
        double b = vec2_dot(d, w);
        double ac = b * b > GRAZING_ANGLE_SQUARED * a ? a * (vec2_dot(d, d) - 1) : 0;
        double t = b < 0 ? (ac - 4 * b * b) / (2 * a * b) : 0;
        p = vec2_along(p, v, t);
        d = conic_map(&conic, vec2_sub(p, conic.center));
        Vec2 gradient = vec2_along(vec2_scale(conic.rows[0], d.x), conic.rows[1], d.y);
        double square = vec2_dot(gradient, gradient);
        double shrink = 1 / sqrt(square);
        double cosine = greater(vec2_dot(v, gradient) * shrink, LEAST_COSINE);
        v = vec2_scale(v, speed_correction(v));
        v = vec2_along(v, gradient, -2 * vec2_dot(v, gradient) / square);
        Hit hit = {t, p, vec2_scale(gradient, shrink), 0, last.contact, ORDER_SMOOTH};
        arrive(&out[i], &last, &hit, v,
               jacobian_then(drift(t * per_size), focus(bend * shrink * shrink * shrink, cosine)));
    }
}
