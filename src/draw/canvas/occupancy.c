/* The occupancy grid: a coarse raster of a frame that records what is drawn in each cell, and its
 * background colour. A query costs the same however much has been drawn. */
#include "billiards/draw/canvas.h"

#include <stdlib.h>
#include <string.h>

enum { CELLS_PER_EM = 16, MOST_CELLS_ACROSS = 1000 };

typedef struct {
    uint8_t what, red, green, blue;
} OccupancyCell;

typedef struct Occupancy {
    Vec2 corner;
    double side; /* of a cell, in points */
    int columns, rows;
    OccupancyCell *cells;
} Occupancy;

/* The cells from the first up to the last, inclusive. */
typedef struct {
    int left, right, top, bottom;
} CellRange;

static uint8_t mixed(uint8_t under, double paint, double alpha)
{
    return (uint8_t)lround(under + alpha * (UINT8_MAX * paint - under));
}

static void paint_cell(OccupancyCell *cell, Color color)
{
    cell->red = mixed(cell->red, color.red, color.alpha);
    cell->green = mixed(cell->green, color.green, color.alpha);
    cell->blue = mixed(cell->blue, color.blue, color.alpha);
}

void panel_begin(Panel *panel)
{
    Occupancy *grid = allocate(1, sizeof *grid);
    grid->corner = panel->frame.min;
    grid->side = greater(panel->canvas->font.size / CELLS_PER_EM,
                         box_size(panel->frame) / MOST_CELLS_ACROSS);
    grid->columns = (int)(box_extent(panel->frame).x / grid->side) + 1;
    grid->rows = (int)(box_extent(panel->frame).y / grid->side) + 1;
    size_t count = (size_t)grid->columns * (size_t)grid->rows;
    grid->cells = allocate(count, sizeof(OccupancyCell));
    OccupancyCell blank = {.what = panel_shows_table(panel) ? 0 : HAS_FLOOR};
    paint_cell(&blank, paper_color(panel->canvas));
    for (size_t i = 0; i < count; i++)
        grid->cells[i] = blank;
    panel->state->occupancy = grid;
}

void occupancy_free(Panel *panel)
{
    if (panel->state->occupancy)
        free(panel->state->occupancy->cells);
    free(panel->state->occupancy);
    panel->state->occupancy = NULL;
}

static int column_of(const Occupancy *grid, double x)
{
    return (int)clamp((x - grid->corner.x) / grid->side, 0, grid->columns - 1);
}

static int row_of(const Occupancy *grid, double y)
{
    return (int)clamp((y - grid->corner.y) / grid->side, 0, grid->rows - 1);
}

static OccupancyCell *row_at(const Occupancy *grid, int row)
{
    return grid->cells + (size_t)row * (size_t)grid->columns;
}

static OccupancyCell *cell_at(const Occupancy *grid, Vec2 at)
{
    return row_at(grid, row_of(grid, at.y)) + column_of(grid, at.x);
}

static Vec2 middle_of(const Occupancy *grid, int column, int row)
{
    return vec2_along(grid->corner, vec2(column + 0.5, row + 0.5), grid->side);
}

static CellRange cells_of(const Occupancy *grid, Box box)
{
    return (CellRange){.left = column_of(grid, box.min.x),
                       .right = column_of(grid, box.max.x),
                       .top = row_of(grid, box.min.y),
                       .bottom = row_of(grid, box.max.y)};
}

void occupancy_add_box(Panel *panel, Box box, unsigned what)
{
    CellRange range = cells_of(panel->state->occupancy, box);
    for (int row = range.top; row <= range.bottom; row++) {
        OccupancyCell *cells = row_at(panel->state->occupancy, row);
        for (int column = range.left; column <= range.right; column++)
            cells[column].what |= (uint8_t)what;
    }
}

void occupancy_add_line(Panel *panel, Segment line, double width, unsigned what)
{
    const Occupancy *grid = panel->state->occupancy;
    /* A cell is about as wide as a usual line, so only what is wider than that needs more. */
    double reach = greater(width - grid->side, 0) / 2;
    int steps = (int)(vec2_distance(line.from, line.to) / greater(grid->side, reach)) + 1;
    for (int i = 0; i <= steps; i++) {
        Vec2 at = vec2_mix(line.from, line.to, (double)i / steps);
        if (reach > 0)
            occupancy_add_box(panel, box_pad((Box){at, at}, reach), what);
        else
            cell_at(grid, at)->what |= (uint8_t)what;
    }
}

void occupancy_add_path(Panel *panel, const Path *path, Pen pen, unsigned what)
{
    SCOPED(array_free) Segments pieces = path_in_frame(panel, path);
    for (size_t i = 0; i < pieces.count && pen.color.alpha > 0; i++)
        occupancy_add_line(panel, pieces.items[i], pen.width, what);
}

void occupancy_add_image(Panel *panel, const Image *image)
{
    enum { BYTES_PER_PIXEL = 4, FAINTEST_ALPHA = 16 };
    const Occupancy *grid = panel->state->occupancy;
    Vec2 extent = box_extent(image->box);
    for (int row = 0; row < grid->rows; row++) {
        for (int column = 0; column < grid->columns; column++) {
            Vec2 at = vec2_sub(middle_of(grid, column, row), image->box.min);
            size_t x = (size_t)clamp(at.x / extent.x * image->width, 0, image->width - 1);
            size_t y = (size_t)clamp(at.y / extent.y * image->height, 0, image->height - 1);
            const uint8_t *pixel = image->pixels + BYTES_PER_PIXEL * (y * (size_t)image->width + x);
            OccupancyCell *cell = row_at(grid, row) + column;
            if (pixel[BYTES_PER_PIXEL - 1] >= FAINTEST_ALPHA && cell->what & HAS_FLOOR)
                cell->what |= HAS_ORBIT;
        }
    }
    panel->state->is_busy = true;
}

/* Where an outline crosses the middle of a row. */
typedef struct {
    int row;
    double x;
} RowCrossing;

static int compare_crossings(const void *left, const void *right)
{
    const RowCrossing *a = left;
    const RowCrossing *b = right;
    return a->row != b->row ? a->row - b->row : (a->x > b->x) - (a->x < b->x);
}

/* The first column whose middle is not left of x. */
static int column_from(const Occupancy *grid, double x)
{
    int column = column_of(grid, x);
    return middle_of(grid, column, 0).x < x ? column + 1 : column;
}

static OccupancyCell filled_cell(OccupancyCell cell, const AreaFill *area_fill)
{
    if ((cell.what & area_fill->only_on) != area_fill->only_on)
        return cell;
    cell.what = (uint8_t)((cell.what | area_fill->adds) & ~area_fill->removes);
    if (area_fill->color.alpha > 0)
        paint_cell(&cell, area_fill->color);
    return cell;
}

/* Neighbouring cells are mostly equal, so the last result is reused. */
static void fill_span(const Occupancy *grid, const RowCrossing *from, const RowCrossing *to,
                      AreaFill area_fill)
{
    OccupancyCell *cells = row_at(grid, from->row);
    OccupancyCell before = {0};
    OccupancyCell after = filled_cell(before, &area_fill);
    for (int column = column_from(grid, from->x), end = column_from(grid, to->x); column < end;
         column++) {
        if (memcmp(&cells[column], &before, sizeof before) != 0) {
            before = cells[column];
            after = filled_cell(before, &area_fill);
        }
        cells[column] = after;
    }
}

/* A scanline fill with the even-odd rule. */
void occupancy_fill(Panel *panel, const Path *path, AreaFill area_fill)
{
    const Occupancy *grid = panel->state->occupancy;
    SCOPED(array_free) Segments pieces = path_pieces(path, true);
    SCOPED(array_free) ARRAY(RowCrossing) crossings = {0};
    EACH (const Segment, piece, pieces) {
        Vec2 a = piece->from;
        Vec2 b = piece->to;
        CellRange range = cells_of(grid, box_of(a, b));
        for (int row = range.top; row <= range.bottom; row++) {
            double y = middle_of(grid, 0, row).y;
            if ((a.y < y) != (b.y < y))
                PUSH(crossings, (RowCrossing){row, vec2_mix(a, b, (y - a.y) / (b.y - a.y)).x});
        }
    }
    if (crossings.count)
        qsort(crossings.items, crossings.count, sizeof(RowCrossing), compare_crossings);
    for (size_t i = 0; i + 1 < crossings.count; i += 2)
        fill_span(grid, &crossings.items[i], &crossings.items[i + 1], area_fill);
}

unsigned occupancy_at(const Panel *panel, Vec2 at)
{
    return frame_holds(panel, at) ? cell_at(panel->state->occupancy, at)->what : 0;
}

OccupancySurvey occupancy_survey(const Panel *panel, Box box)
{
    CellRange range = cells_of(panel->state->occupancy, box);
    OccupancySurvey survey = {.all = ~0U};
    int inked = 0;
    for (int row = range.top; row <= range.bottom; row++) {
        const OccupancyCell *cells = row_at(panel->state->occupancy, row);
        for (int column = range.left; column <= range.right; column++) {
            survey.some |= cells[column].what;
            survey.all &= cells[column].what;
            inked += (cells[column].what & HAS_ORBIT) != 0;
        }
    }
    survey.orbit_share =
        inked / ((range.right - range.left + 1.0) * (range.bottom - range.top + 1));
    return survey;
}

Color occupancy_backdrop(const Panel *panel, Vec2 at)
{
    const OccupancyCell *cell = cell_at(panel->state->occupancy, at);
    const double full = UINT8_MAX;
    return (Color){cell->red / full, cell->green / full, cell->blue / full, 1};
}
