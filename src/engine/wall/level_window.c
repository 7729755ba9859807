/* Finds the stretches of a ray that are near the outline of a level wall. */
#include "level_wall.h"

#include <stdlib.h>

static void index_edges(LevelWall *wall)
{
    grid_begin(&wall->grid, wall->box, 2 * sqrt((double)wall->edges.count),
               SHORT_EDGE * wall->size);
    for (size_t i = 0; i < wall->edges.count; i++)
        grid_add(&wall->grid, &wall->edges.items[i], (int)i);
    grid_finish(&wall->grid);
    wall->strips = strips_make(wall->edges.items, wall->edges.count, wall->size);
}

LevelWall *level_wall_new(Level level, Tracing *found)
{
    LevelWall *wall = allocate(1, sizeof *wall);
    *wall = (LevelWall){.level = level, .box = BOX_EMPTY, .doubts = found->doubts};
    found->doubts = (Boxes){0};
    EACH (const Loop, loop, found->loops) {
        wall->box = box_union(wall->box, loop->box);
        for (size_t i = 0; i < loop->pieces.count; i++)
            PUSH(wall->edges, loop_edge(loop, i, NULL));
    }
    wall->size = box_size(wall->box);
    index_edges(wall);
    wall->box = box_pad(wall->box, SHORT_EDGE * wall->size);
    return wall;
}

void level_wall_reverse(ExprPool *pool, Wall *copy)
{
    const LevelWall *front = copy->level;
    LevelWall *wall = copy->level = allocate(1, sizeof *wall);
    *wall = (LevelWall){.level = level_make(pool, expr_unary(pool, OP_NEG, front->level.formula)),
                        .size = front->size,
                        .box = front->box};
    EACH (const Box, doubt, front->doubts)
        PUSH(wall->doubts, *doubt);
    for (size_t i = front->edges.count; i-- > 0;)
        PUSH(wall->edges, cubic_part(&front->edges.items[i], 1, 0));
    index_edges(wall);
}

void level_wall_free(Wall *owner)
{
    LevelWall *wall = owner->level;
    level_free(&wall->level);
    grid_free(&wall->grid);
    strips_free(&wall->strips);
    free(wall->edges.items);
    free(wall->doubts.items);
    free(wall);
}

/* A stretch of the ray that is near the outline. It is plain if the ray simply crosses one edge. */
typedef struct {
    double from, to;
    bool plain;
    double guess; /* these two if it is plain */
    Vec2 tangent; /* in the ray's frame */
} Window;

typedef struct {
    double from, to, blur;
    Window first;
} WindowSearch;

static void offer(WindowSearch *search, Window window)
{
    Window *first = &search->first;
    if (window.to <= search->from || window.from > first->to)
        return;
    if (window.to >= first->from) {
        window.from = lesser(window.from, first->from);
        window.to = greater(window.to, first->to);
        window.plain = window.plain && first->plain;
    }
    *first = window;
}

/* 1 if the edge runs steeply across the ray from right to left, -1 if the other way, and else 0. */
static int crossing_direction(const Cubic *edge)
{
    int sum = 0;
    for (int i = 0; i < 3; i++) {
        Vec2 step = vec2_sub(edge->p[i + 1], edge->p[i]);
        sum += fabs(step.y) <= SKIMMING * fabs(step.x) ? 0 : step.y > 0 ? 1 : -1;
    }
    return sum / 3;
}

static Window plain_window(const Cubic *edge, double blur)
{
    /* Newton's method needs two or three steps, and more only where the ray all but skims. After a
     * step this short, the next would be lost in the blur. */
    enum { MOST_ROUNDS = 30 };
    const double settled = 1e-6;
    double u = clamp(edge->p[0].y / (edge->p[0].y - edge->p[3].y), 0, 1);
    double before = INFINITY;
    Vec2 velocity = {0, 0};
    for (int round = 0; round < MOST_ROUNDS && fabs(u - before) > settled; round++) {
        before = u;
        velocity = cubic_velocity(edge, u);
        u = clamp(u - cubic_point(edge, u).y / velocity.y, 0, 1);
    }
    Vec2 tangent = vec2_unit(velocity);
    double t = cubic_point(edge, u).x;
    return (Window){t - 2 * blur / tangent.y, t + 2 * blur / tangent.y, true, t, tangent};
}

/* The edge is in the ray's frame: x is the time, and y is to the left. */
static void try_edge(WindowSearch *search, const Cubic *edge, int splits_left)
{
    Box hull = box_pad(cubic_hull(edge), search->blur);
    if (hull.min.y > 0 || hull.max.y < 0 || hull.max.x <= search->from || hull.min.x > search->to)
        return;
    int direction = splits_left ? crossing_direction(edge) : 0;
    if (direction > 0) {
        offer(search, plain_window(edge, search->blur));
    } else if (!splits_left || box_extent(hull).y < 4 * search->blur) {
        if (direction == 0)
            offer(search, (Window){.from = hull.min.x, .to = hull.max.x});
    } else if (direction == 0) {
        for (int half = 0; half < 2; half++) {
            Cubic part = cubic_part(edge, half * 0.5, (half + 1) * 0.5);
            try_edge(search, &part, splits_left - 1);
        }
    }
}

static void try_cell(WindowSearch *search, const LevelWall *wall, const Cell *cell, Vec2 p, Vec2 v)
{
    enum { MOST_SPLITS = 12 };
    for (int i = 0; i < cell->count; i++) {
        const Cubic *edge = &wall->edges.items[wall->grid.ids[cell->first + i]];
        /* Most edges of a cell are wholly to one side: an edge strays less than twice its chord. */
        Vec2 span = vec2_sub(edge->p[3], edge->p[0]);
        if (fabs(vec2_cross(v, vec2_sub(edge->p[0], p))) >
            2 * (fabs(span.x) + fabs(span.y) + search->blur))
            continue;
        Cubic seen;
        for (int k = 0; k < 4; k++) {
            Vec2 offset = vec2_sub(edge->p[k], p);
            seen.p[k] = vec2(vec2_dot(v, offset), vec2_cross(v, offset));
        }
        Vec2 chord = vec2_sub(seen.p[3], seen.p[0]);
        bool is_short = fabs(chord.x) + fabs(chord.y) < SHORT_EDGE * wall->size;
        try_edge(search, &seen, is_short ? 0 : MOST_SPLITS);
    }
}

/* Its `from` is infinite if there is none. */
static Window first_window(const LevelWall *wall, Vec2 p, Vec2 v, double from, double to)
{
    WindowSearch search = {from, to, EDGE_BLUR * wall->size, {.from = INFINITY, .to = INFINITY}};
    EACH (const Box, doubt, wall->doubts) {
        Window window = {.from = from, .to = to};
        if (box_clip_ray(*doubt, p, v, &window.from, &window.to))
            offer(&search, window);
    }
    if (!box_clip_ray(wall->box, p, v, &from, &to))
        return search.first;
    GridWalk walk = grid_walk(&wall->grid, vec2_along(p, v, from), v);
    for (const Cell *cell; (cell = grid_next(&walk, lesser(to, search.first.to) - from));)
        try_cell(&search, wall, cell, p, v);
    return search.first;
}

static LevelEvent event_at(const LevelWall *wall, Vec2 p, Vec2 v, Crossing crossing, Vec2 normal)
{
    LevelEvent event = {crossing, normal, 0};
    if (!level_refine_normal(&wall->level, vec2_along(p, v, crossing.t), wall->size, &event.normal,
                             &event.curvature))
        event.crossing.kind = CROSSING_DOUBTFUL;
    return event;
}

static LevelEvent search_stretch(const LevelWall *wall, Vec2 p, Vec2 v, double from, double to)
{
    Crossing crossing = level_cross(&wall->level, p, v, from, to);
    if (crossing.kind != CROSSING_SURE)
        return (LevelEvent){.crossing = crossing};
    Vec2 normal;
    level_curvature(&wall->level, vec2_along(p, v, crossing.t), &normal);
    return event_at(wall, p, v, crossing, normal);
}

LevelEvent level_wall_next(const LevelWall *wall, Vec2 p, Vec2 v, double from, double to)
{
    LevelEvent event = {.crossing.kind = CROSSING_NONE};
    while (event.crossing.kind == CROSSING_NONE && from < to) {
        Window window = first_window(wall, p, v, from, to);
        if (window.from > to)
            break;
        if (window.plain && window.from > from) {
            double t = level_root(&wall->level, p, v, window.from, window.guess, window.to);
            if (fabs(t - window.guess) < (window.to - window.from) / 4)
                return event_at(wall, p, v, (Crossing){CROSSING_SURE, t, window.from, window.to},
                                vec2_right(vec2_rotate(window.tangent, v)));
            /* The wall is not where its outline is, so H alone must find it. */
            return search_stretch(wall, p, v, from, to);
        }
        event = search_stretch(wall, p, v, greater(from, window.from), window.to);
        from = window.to;
    }
    return event;
}
