/* A wall that is given only by a formula H(x, y): how it is made, reversed and freed, and its
 * normal, depth and cost. Its hits are found in level_hit.c. */
#include "level_wall.h"

#include <stdlib.h>

static double level_normal(const Wall *wall, Vec2 q, Vec2 *normal)
{
    /* In radians: an approximate normal is far nearer than this to the gradient, unless branches
     * tie. */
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
    double depth = h == 0 ? 0 : h / slope;
    return (Depth){.depth = isnan(h) ? INFINITY : depth,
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

static void index_edges(LevelWall *wall)
{
    grid_begin(&wall->grid, wall->box, 2 * sqrt((double)wall->edges.count),
               SHORT_EDGE * wall->size);
    for (size_t i = 0; i < wall->edges.count; i++)
        grid_add(&wall->grid, &wall->edges.items[i], (int)i);
    grid_finish(&wall->grid);
    wall->strips = strips_make(wall->edges.items, wall->edges.count, wall->size);
}

static void level_wall_reverse(ExprPool *pool, Wall *copy)
{
    const LevelWall *front = copy->level;
    LevelWall *wall = copy->level = allocate(1, sizeof *wall);
    *wall = (LevelWall){.level = level_make(pool, expr_unary(pool, OP_NEG, front->level.formula)),
                        .size = front->size,
                        .box = front->box};
    EACH (const Box, doubt, front->unresolved)
        PUSH(wall->unresolved, *doubt);
    for (size_t i = front->edges.count; i-- > 0;)
        PUSH(wall->edges, cubic_part(&front->edges.items[i], 1, 0));
    index_edges(wall);
}

static void level_wall_free(Wall *owner)
{
    LevelWall *wall = owner->level;
    level_free(&wall->level);
    grid_free(&wall->grid);
    strips_free(&wall->strips);
    free(wall->edges.items);
    free(wall->unresolved.items);
    free(wall);
}

static const WallKind LEVEL_WALL = {.search = level_search,
                                    .reverse = level_wall_reverse,
                                    .normal = level_normal,
                                    .depth = level_depth,
                                    .formula = level_formula,
                                    .exact = &(const ExactKind){.search = level_search_exact},
                                    .cost = level_cost,
                                    .release = level_wall_free};

Wall level_wall(Level level, Tracing *found)
{
    LevelWall *wall = allocate(1, sizeof *wall);
    *wall = (LevelWall){.level = level, .box = BOX_EMPTY, .unresolved = found->unresolved};
    found->unresolved = (Boxes){0};
    EACH (const Loop, loop, found->loops) {
        wall->box = box_union(wall->box, loop->box);
        for (size_t i = 0; i < loop->pieces.count; i++)
            PUSH(wall->edges, loop_edge(loop, i).curve);
    }
    wall->size = box_size(wall->box);
    index_edges(wall);
    wall->box = box_pad(wall->box, SHORT_EDGE * wall->size);
    return (Wall){.kind = &LEVEL_WALL, .level = wall};
}
