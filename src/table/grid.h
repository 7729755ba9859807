/* A uniform grid that finds what lies near a point or along a ray. */
#ifndef TABLE_GRID_H
#define TABLE_GRID_H

#include "billiards/base.h"

typedef struct {
    int first, count; /* in `ids` */
    int clearance;    /* this many rings of cells around it are empty too */
} Cell;

typedef struct {
    int cell, id;
} Entry;

typedef struct {
    Vec2 corner;
    double cell_size, pad;
    int columns, rows;
    Cell *cells;
    int *ids;
    ARRAY(Entry) entries; /* until grid_finish */
} Grid;

void grid_begin(Grid *grid, Box box, int cells_on_longer_side, double pad);
/* Curves with the same id must be added one after another. */
void grid_add(Grid *grid, const Cubic *curve, int id);
void grid_finish(Grid *grid);
void grid_free(Grid *grid);
const Cell *grid_cell_at(const Grid *grid, Vec2 p);

/* Steps along a ray, in units of cells. */
typedef struct {
    const Grid *grid;
    Vec2 p, v, inverse;
    double t;
} GridWalk;

static inline GridWalk grid_walk(const Grid *grid, Vec2 p, Vec2 v)
{
    /* Adding 0 turns -0 into 0, whose inverse is the infinity that no step reaches. */
    return (GridWalk){grid, vec2_scale(vec2_sub(p, grid->corner), 1 / grid->cell_size), v,
                      vec2(1 / (v.x + 0.0), 1 / (v.y + 0.0)), 0};
}

/* The next cell that holds anything, or NULL once the ray has left the grid or passed `to`. */
static inline const Cell *grid_next(GridWalk *walk, double to)
{
    /* In cells: enough to get over an edge, and far less than the padding of what was added. */
    const double nudge = 1e-9;
    const Grid *grid = walk->grid;
    while (walk->t * grid->cell_size <= to) {
        Vec2 at = vec2_along(walk->p, walk->v, walk->t);
        if (!(at.x >= 0 && at.y >= 0 && at.x < grid->columns && at.y < grid->rows))
            break;
        int column = (int)at.x;
        int row = (int)at.y;
        const Cell *cell = &grid->cells[row * grid->columns + column];
        double exit_x =
            walk->v.x < 0 ? column - cell->clearance - nudge : column + 1 + cell->clearance + nudge;
        double exit_y =
            walk->v.y < 0 ? row - cell->clearance - nudge : row + 1 + cell->clearance + nudge;
        walk->t =
            lesser((exit_x - walk->p.x) * walk->inverse.x, (exit_y - walk->p.y) * walk->inverse.y);
        if (cell->count)
            return cell;
    }
    return NULL;
}

#endif
