/* Finds the windows of a ray, the ranges of t on which it is near the outline of a level wall, and
 * searches them in order for a root of H. */
#include "level_wall.h"

/* A range of t on which the ray is near the outline. It is transversal if the ray simply crosses
 * one edge there. */
typedef struct {
    double from, to;
    bool transversal;
    double guess; /* these two only if it is transversal */
    Vec2 tangent; /* in the ray's frame */
} RayWindow;

typedef struct {
    double from, to, blur;
    RayWindow first;
} WindowSearch;

static void offer(WindowSearch *search, RayWindow window)
{
    RayWindow *first = &search->first;
    if (window.to <= search->from || window.from > first->to)
        return;
    if (window.to >= first->from) {
        window.from = lesser(window.from, first->from);
        window.to = greater(window.to, first->to);
        window.transversal = window.transversal && first->transversal;
    }
    *first = window;
}

/* 1 if the edge runs steeply across the ray from right to left, -1 if the other way, and else 0. */
static int crossing_direction(const Cubic *edge)
{
    int sum = 0;
    for (int i = 0; i < 3; i++) {
        Vec2 step = vec2_sub(edge->p[i + 1], edge->p[i]);
        sum += fabs(step.y) <= EDGE_GRAZING_SLOPE * fabs(step.x) ? 0 : step.y > 0 ? 1 : -1;
    }
    return sum / 3;
}

static RayWindow transversal_window(const Cubic *edge, double blur)
{
    /* Newton's method needs two or three steps, and more only near a graze. After a step below the
     * tolerance, the next would be less than the error of the outline. */
    enum { MOST_ROUNDS = 30 };
    const double tolerance = 1e-6;
    double u = clamp(edge->p[0].y / (edge->p[0].y - edge->p[3].y), 0, 1);
    double before = INFINITY;
    Vec2 velocity = {0, 0};
    for (int round = 0; round < MOST_ROUNDS && fabs(u - before) > tolerance; round++) {
        before = u;
        velocity = cubic_velocity(edge, u);
        u = clamp(u - cubic_point(edge, u).y / velocity.y, 0, 1);
    }
    Vec2 tangent = vec2_unit(velocity);
    double t = cubic_point(edge, u).x;
    return (RayWindow){t - 2 * blur / tangent.y, t + 2 * blur / tangent.y, true, t, tangent};
}

/* The edge is in the ray's frame: x is the time, and y is to the left. An edge of negative
 * direction is skipped, because the ray can only come in through it. */
static void try_edge(WindowSearch *search, const Cubic *edge, int splits_left)
{
    Box hull = box_pad(cubic_hull(edge), search->blur);
    if (hull.min.y > 0 || hull.max.y < 0 || hull.max.x <= search->from || hull.min.x > search->to)
        return;
    int direction = splits_left ? crossing_direction(edge) : 0;
    if (direction > 0) {
        offer(search, transversal_window(edge, search->blur));
    } else if (!splits_left || box_extent(hull).y < 4 * search->blur) {
        if (direction == 0)
            offer(search, (RayWindow){.from = hull.min.x, .to = hull.max.x});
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
static RayWindow first_window(const LevelWall *wall, Vec2 p, Vec2 v, double from, double to)
{
    WindowSearch search = {from, to, EDGE_BLUR * wall->size, {.from = INFINITY, .to = INFINITY}};
    EACH (const Box, doubt, wall->unresolved) {
        RayWindow window = {.from = from, .to = to};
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

static LevelEvent search_range(const LevelWall *wall, Vec2 p, Vec2 v, double from, double to)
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
        RayWindow window = first_window(wall, p, v, from, to);
        if (window.from > to)
            break;
        if (window.transversal && window.from > from) {
            double t = level_root(&wall->level, p, v, window.from, window.guess, window.to);
            if (fabs(t - window.guess) < (window.to - window.from) / 4)
                return event_at(wall, p, v, (Crossing){CROSSING_SURE, t, window.from, window.to},
                                vec2_right(vec2_rotate(window.tangent, v)));
            /* The wall is not where its outline is, so H alone must find it. */
            return search_range(wall, p, v, from, to);
        }
        event = search_range(wall, p, v, greater(from, window.from), window.to);
        from = window.to;
    }
    return event;
}
