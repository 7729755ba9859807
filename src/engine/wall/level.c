/* A wall that is given only by a formula H(x, y). */
#include "level_wall.h"

static double level_normal(const Wall *wall, Vec2 q, Vec2 *normal)
{
    /* In radians: a rough normal is far nearer than this to the gradient, unless branches tie. */
    const double same_normal = 1e-3;
    Vec2 rough = *normal;
    Vec2 flanks[2];
    level_flanks(q, rough, wall->level->size, flanks);
    for (int i = 0; i < 2; i++) {
        double curvature = level_curvature(&wall->level->level, i ? flanks[0] : q, normal);
        if (vec2_distance(*normal, rough) < same_normal)
            return curvature;
    }
    *normal = rough;
    return 0;
}

static Depth level_depth(const Wall *wall, Vec2 p)
{
    Vec2 gradient;
    double h = level_value(&wall->level->level, p, &gradient);
    Interval range = level_enclose_point(&wall->level->level, p);
    double slope = hypot(gradient.x, gradient.y);
    return (Depth){.depth = isnan(h) ? INFINITY
                            : h == 0 ? 0
                                     : h / slope,
                   .rounding = (range.high - range.low) / slope,
                   .normal = vec2_scale(gradient, 1 / slope)};
}

static const Expr *level_formula(ExprPool *pool, const Wall *wall, ExprVec p)
{
    return expr_substitute(pool, wall->level->level.formula, p);
}

static double level_cost(const Wall *wall, bool is_ordinary)
{
    const Tape *tape = wall->level->level.tape;
    return is_ordinary && wall->level->strips.runs.count ? ordinary_cost(tape, WITH_VALUE)
                                                         : tape_cost(tape);
}

static const WallKind LEVEL = {.search = level_search,
                               .reverse = level_wall_reverse,
                               .normal = level_normal,
                               .depth = level_depth,
                               .formula = level_formula,
                               .exact = &(const ExactKind){.search = level_search_exact},
                               .cost = level_cost,
                               .release = level_wall_free};

Wall level_wall(Level level, Tracing *found)
{
    return (Wall){.kind = &LEVEL, .level = level_wall_new(level, found)};
}
