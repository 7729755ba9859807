/* A uniform grid of curves. Each empty cell knows its distance from the nearest occupied one, so
 * that a ray can skip empty space. */
#include "billiards/engine/outline.h"

#include <stdlib.h>

void grid_begin(Grid *grid, Box box, double cells_on_longer_side, double pad)
{
    enum { MOST_CELLS_ON_A_SIDE = 512 };
    cells_on_longer_side = floor(clamp(cells_on_longer_side, 1, MOST_CELLS_ON_A_SIDE));
    box = box_pad(box, 2 * pad);
    *grid =
        (Grid){.corner = box.min, .cell_size = box_size(box) / cells_on_longer_side, .pad = pad};
    grid->columns = (int)ceil(box_extent(box).x / grid->cell_size);
    grid->rows = (int)ceil(box_extent(box).y / grid->cell_size);
    grid->cells = allocate((size_t)grid->columns * (size_t)grid->rows, sizeof(Cell));
}

static int column_of(const Grid *grid, double x)
{
    return (int)clamp((x - grid->corner.x) / grid->cell_size, 0, grid->columns - 1);
}

static int row_of(const Grid *grid, double y)
{
    return (int)clamp((y - grid->corner.y) / grid->cell_size, 0, grid->rows - 1);
}

const Cell *grid_cell_at(const Grid *grid, Vec2 p)
{
    return &grid->cells[row_of(grid, p.y) * grid->columns + column_of(grid, p.x)];
}

void grid_add(Grid *grid, const Cubic *curve, int id)
{
    Box hull = cubic_hull(curve);
    Vec2 extent = vec2(grid->columns * grid->cell_size, grid->rows * grid->cell_size);
    Box box = box_pad(hull, grid->pad);
    if (!boxes_meet(box, (Box){grid->corner, vec2_add(grid->corner, extent)}))
        return;
    if (box_size(hull) > grid->cell_size / 2) {
        for (int half = 0; half < 2; half++) {
            Cubic part = cubic_part(curve, half * 0.5, (half + 1) * 0.5);
            grid_add(grid, &part, id);
        }
        return;
    }
    for (int row = row_of(grid, box.min.y); row <= row_of(grid, box.max.y); row++) {
        for (int column = column_of(grid, box.min.x); column <= column_of(grid, box.max.x);
             column++) {
            int index = row * grid->columns + column;
            Cell *cell = &grid->cells[index];
            /* Until the grid is finished, `first` is the id added last. */
            if (cell->count && cell->first == id)
                continue;
            cell->first = id;
            cell->count++;
            PUSH(grid->entries, (GridEntry){index, id});
        }
    }
}

/* One of the two sweeps of the chessboard distance transform. */
static void spread_clearance(Grid *grid, int step)
{
    static const int neighbours[][2] = {{-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    int total = grid->columns * grid->rows;
    for (int i = step > 0 ? 0 : total - 1; i >= 0 && i < total; i += step) {
        for (size_t k = 0; k < COUNT_OF(neighbours); k++) {
            int column = i % grid->columns + step * neighbours[k][0];
            int row = i / grid->columns + step * neighbours[k][1];
            if (column < 0 || column >= grid->columns || row < 0 || row >= grid->rows)
                continue;
            const Cell *other = &grid->cells[row * grid->columns + column];
            int allowed = other->count ? 0 : other->clearance + 1;
            if (allowed < grid->cells[i].clearance)
                grid->cells[i].clearance = allowed;
        }
    }
}

void grid_finish(Grid *grid)
{
    int end = 0;
    for (int i = 0; i < grid->columns * grid->rows; i++) {
        Cell *cell = &grid->cells[i];
        end += cell->count;
        cell->first = end;
        cell->clearance = cell->count ? 0 : grid->columns + grid->rows;
    }
    grid->ids = allocate(grid->entries.count, sizeof(int));
    EACH (const GridEntry, entry, grid->entries)
        grid->ids[--grid->cells[entry->cell].first] = entry->id;
    free(grid->entries.items);
    grid->entries.items = NULL;
    spread_clearance(grid, 1);
    spread_clearance(grid, -1);
}

void grid_free(Grid *grid)
{
    free(grid->cells);
    free(grid->ids);
}

void grid_enter(GridWalk *walk)
{
    /* In cells: far less than the padding round what was added. */
    const double inset = 1e-8;
    Box inside = box_pad((Box){{0, 0}, {walk->grid->columns, walk->grid->rows}}, -inset);
    double from = 0;
    double to = INFINITY;
    if (box_clip_ray(inside, walk->p, walk->v, &from, &to)) {
        /* From here on the walk counts from that point, so that a far start costs no digits. */
        walk->p = vec2_along(walk->p, walk->v, from);
    }
}
