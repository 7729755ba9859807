/* Traces where a formula changes sign, by marching squares. Each crossing is then found by
 * bisection, and a corner is put back where the tangents on its two sides meet. */
#include "shared.h"

#include <stdlib.h>

typedef struct {
    int x, y;
} GridNode;

/* The outermost nodes count as outside, so that every contour closes. */
typedef struct {
    Tape *tape;
    Vec2 origin, cell;
    int columns, rows;
    bool *inside;
    bool *crossed; /* the edge from each node to the one on its right */
} ContourGrid;

/* In units of the cells. */
typedef struct {
    Vec2 at, gradient;
    bool is_zero;
} CellCrossing;

static Vec2 place_of(const ContourGrid *grid, Vec2 at)
{
    return vec2(grid->origin.x + at.x * grid->cell.x, grid->origin.y + at.y * grid->cell.y);
}

static double value_at(const ContourGrid *grid, Vec2 at)
{
    double value;
    tape_doubles(grid->tape, place_of(grid, at), &value, 1);
    return value;
}

static size_t index_of(const ContourGrid *grid, GridNode node)
{
    return (size_t)node.y * (size_t)grid->columns + (size_t)node.x;
}

static bool is_on_edge(const ContourGrid *grid, GridNode node)
{
    return node.x == 0 || node.y == 0 || node.x == grid->columns - 1 || node.y == grid->rows - 1;
}

static CellCrossing find_crossing(const ContourGrid *grid, GridNode inner, GridNode outer)
{
    enum { HALVINGS = 32 };
    /* After bisection, the formula changes by less than this share of its change along the whole
     * edge if it has a zero there, and by more at a jump or a pole. */
    const double continuous = 0.02;
    const double h = 1e-4;
    Vec2 in = vec2(inner.x, inner.y);
    Vec2 out = vec2(outer.x, outer.y);
    if (is_on_edge(grid, outer))
        return (CellCrossing){.at = out};
    double step = greater(value_at(grid, out), 0) - value_at(grid, in);
    Bisection share = bisection_of(0, 1, HALVINGS);
    while (share.steps_left)
        bisection_step(&share, value_at(grid, vec2_mix(in, out, share.middle)) < 0);
    Vec2 beyond = vec2_mix(in, out, share.high);
    in = vec2_mix(in, out, share.low);
    Vec2 rise = vec2(value_at(grid, vec2(in.x + h, in.y)) - value_at(grid, vec2(in.x - h, in.y)),
                     value_at(grid, vec2(in.x, in.y + h)) - value_at(grid, vec2(in.x, in.y - h)));
    return (CellCrossing){in, vec2_scale(rise, 1 / (2 * h)),
                          value_at(grid, beyond) - value_at(grid, in) < continuous * step};
}

/* The corner between two crossings; not finite if the curve is smooth there. */
static Vec2 corner_between(const ContourGrid *grid, const CellCrossing *a, const CellCrossing *b)
{
    const double least_turn = 0.1; /* in radians */
    const double farthest = 8; /* the tip of a thin wedge lies some cells beyond its last node */
    const double on_curve = 0.05;
    Vec2 tangent = vec2_left(a->gradient);
    Vec2 corner =
        vec2_along(a->at, tangent,
                   vec2_dot(vec2_sub(b->at, a->at), b->gradient) / vec2_dot(tangent, b->gradient));
    bool is_corner = a->is_zero && b->is_zero &&
                     fabs(vec2_angle(a->gradient, b->gradient)) > least_turn &&
                     vec2_distance(corner, a->at) < farthest &&
                     fabs(value_at(grid, corner)) < on_curve * vec2_length(a->gradient);
    return is_corner ? corner : vec2(NAN, NAN);
}

/* Goes on to the next edge that has one end inside, keeping the inside on the left. */
static void march(const ContourGrid *grid, GridNode *inner, GridNode *outer)
{
    GridNode forward = {inner->y - outer->y, outer->x - inner->x};
    GridNode left = {inner->x + forward.x, inner->y + forward.y};
    GridNode right = {outer->x + forward.x, outer->y + forward.y};
    bool left_inside = grid->inside[index_of(grid, left)];
    Vec2 middle = vec2((inner->x + right.x) / 2.0, (inner->y + right.y) / 2.0);
    if (grid->inside[index_of(grid, right)] && (left_inside || value_at(grid, middle) < 0)) {
        *inner = right;
    } else if (left_inside) {
        *inner = left;
        *outer = right;
    } else {
        *outer = left;
    }
}

/* Adds one closed contour and a gap. Returns whether its zero set runs out of the grid. */
static bool follow(const ContourGrid *grid, GridNode inner, GridNode outer, ContourForm form,
                   Points *points)
{
    bool leaves_box = false;
    CellCrossing before = {0};
    for (bool closed = false; !closed; march(grid, &inner, &outer)) {
        if (inner.y == outer.y) {
            bool *crossed = &grid->crossed[index_of(grid, inner.x < outer.x ? inner : outer)];
            closed = *crossed;
            *crossed = true;
        }
        CellCrossing crossing = find_crossing(grid, inner, outer);
        Vec2 corner = place_of(grid, corner_between(grid, &before, &crossing));
        if (vec2_is_finite(corner))
            PUSH(*points, corner);
        bool is_kept = crossing.is_zero || form == CONTOUR_LOOPS;
        PUSH(*points, is_kept ? place_of(grid, crossing.at) : vec2(NAN, NAN));
        leaves_box |= is_on_edge(grid, outer) && before.is_zero;
        before = crossing;
    }
    PUSH(*points, vec2(NAN, NAN));
    return leaves_box;
}

Points contours_trace(const Expr *formula, Box box, Vec2 cells, ContourForm form, bool *leaves_box)
{
    /* So many cells surround the box. The grid is shifted, so that no node lies on a line of
     * symmetry. */
    enum { BORDER_CELLS = 4 };
    const Vec2 shift = {0.381, 0.273};
    Vec2 extent = box_extent(box);
    ContourGrid grid = {.tape = tape_new(&formula, 1),
                        .origin = box.min,
                        .cell = vec2(extent.x / cells.x, extent.y / cells.y),
                        .columns = (int)cells.x + 2 * BORDER_CELLS + 1,
                        .rows = (int)cells.y + 2 * BORDER_CELLS + 1};
    grid.origin = place_of(&grid, vec2_sub(shift, vec2(BORDER_CELLS, BORDER_CELLS)));
    size_t count = (size_t)grid.columns * (size_t)grid.rows;
    grid.inside = allocate(count, sizeof(bool));
    grid.crossed = allocate(count, sizeof(bool));
    for (int y = 1; y < grid.rows - 1; y++)
        for (int x = 1; x < grid.columns - 1; x++)
            grid.inside[index_of(&grid, (GridNode){x, y})] = value_at(&grid, vec2(x, y)) < 0;
    Points points = {0};
    for (int y = 1; y < grid.rows - 1; y++) {
        for (int x = 0; x < grid.columns - 1; x++) {
            size_t i = index_of(&grid, (GridNode){x, y});
            if (grid.inside[i] == grid.inside[i + 1] || grid.crossed[i])
                continue;
            GridNode inner = {grid.inside[i] ? x : x + 1, y};
            GridNode outer = {grid.inside[i] ? x + 1 : x, y};
            *leaves_box |= follow(&grid, inner, outer, form, &points);
        }
    }
    tape_free(grid.tape);
    free(grid.inside);
    free(grid.crossed);
    return points;
}
