/* Chooses an orbit that avoids all pockets and doors from a Poncelet family of an ellipse, by
 * trying starts on ever finer dyadic subdivisions of the wall. If none does, the default orbit is
 * kept. */
#include "period.h"

static bool avoids_openings(const Table *table, const Shot *shot, int bounces)
{
    Bounce last = shot_start(shot);
    for (int i = 0; i < bounces && !last.stop; i++)
        ball_run(table, last, &last, 1);
    return !last.stop;
}

/* The point (a cos t, b sin t) of the wall, where t = 2 pi step / steps. */
static ExprVec point_of_wall(const PeriodFinder *finder, int step, int steps)
{
    ExprPool *pool = finder->pool;
    const ShapeSpec *spec = &finder->table->spec.shape;
    ExprVec axes;
    shape_semi_axes(spec, &axes);
    const Expr *t = expr_times(pool, 2.0 * step / steps, expr_leaf(pool, OP_PI));
    ExprVec p = {expr_mul(pool, axes.x, expr_unary(pool, OP_COS, t)),
                 expr_mul(pool, axes.y, expr_unary(pool, OP_SIN, t))};
    return exprvec_add(pool, table_coordinates(pool, finder->table, spec->center),
                       exprvec_rotate(pool, p, spec->turn));
}

PeriodResult poncelet_find_clear(PeriodFinder *finder, Period period, Shot *shot)
{
    /* Starts are tried at halves of a turn, then at quarters, and so on down to a third of a
     * degree. So the orbit is a symmetric one where it can be. */
    enum { MOST_STEPS = 1024 };
    PeriodResult result = poncelet_find(finder, period, shot);
    if (result != PERIOD_FOUND || avoids_openings(finder->table, shot, period.bounces))
        return result;
    for (int steps = 2; steps <= MOST_STEPS; steps *= 2) {
        for (int step = 1; step < steps; step += 2) {
            Shot other = *shot;
            other.p = point_of_wall(finder, step, steps);
            if (poncelet_find(finder, period, &other) == PERIOD_FOUND &&
                avoids_openings(finder->table, &other, period.bounces)) {
                *shot = other;
                return PERIOD_FOUND;
            }
        }
    }
    return PERIOD_FOUND;
}
