/* A coarse map of a frame, which tells what is drawn where and on what colour. Looking at a place
 * costs the same however much has been drawn. */
#include "billiards/draw/canvas.h"

#include <stdlib.h>
#include <string.h>

enum { CELLS_AN_EM = 16, MOST_CELLS_ACROSS = 1000 };

typedef struct {
    uint8_t what, red, green, blue;
} Patch;

typedef struct Occupancy {
    Vec2 corner;
    double side; /* of a cell, in points */
    int columns, rows;
    Patch *cells;
} Occupancy;

/* The cells from the first up to the last, inclusive. */
typedef struct {
    int left, right, top, bottom;
} Block;

static uint8_t mixed(uint8_t under, double paint, double alpha)
{
    return (uint8_t)lround(under + alpha * (UINT8_MAX * paint - under));
}

static void paint_cell(Patch *cell, Color color)
{
    cell->red = mixed(cell->red, color.red, color.alpha);
    cell->green = mixed(cell->green, color.green, color.alpha);
    cell->blue = mixed(cell->blue, color.blue, color.alpha);
}

void panel_begin(Panel *panel)
{
    Occupancy *map = allocate(1, sizeof *map);
    map->corner = panel->frame.min;
    map->side =
        greater(panel->canvas->font.size / CELLS_AN_EM, box_size(panel->frame) / MOST_CELLS_ACROSS);
    map->columns = (int)(box_extent(panel->frame).x / map->side) + 1;
    map->rows = (int)(box_extent(panel->frame).y / map->side) + 1;
    size_t count = (size_t)map->columns * (size_t)map->rows;
    map->cells = allocate(count, sizeof(Patch));
    Patch blank = {.what = panel->plot->kind->space->is_table ? 0 : HAS_FLOOR};
    paint_cell(&blank, paper_color(panel->canvas));
    for (size_t i = 0; i < count; i++)
        map->cells[i] = blank;
    panel->occupancy = map;
}

void occupancy_free(Panel *panel)
{
    if (panel->occupancy)
        free(panel->occupancy->cells);
    free(panel->occupancy);
    panel->occupancy = NULL;
}

static int column_of(const Occupancy *map, double x)
{
    return (int)clamp((x - map->corner.x) / map->side, 0, map->columns - 1);
}

static int row_of(const Occupancy *map, double y)
{
    return (int)clamp((y - map->corner.y) / map->side, 0, map->rows - 1);
}

static Patch *row_at(const Occupancy *map, int row)
{
    return map->cells + (size_t)row * (size_t)map->columns;
}

static Patch *cell_at(const Occupancy *map, Vec2 at)
{
    return row_at(map, row_of(map, at.y)) + column_of(map, at.x);
}

static Vec2 middle_of(const Occupancy *map, int column, int row)
{
    return vec2_along(map->corner, vec2(column + 0.5, row + 0.5), map->side);
}

static Block block_of(const Occupancy *map, Box box)
{
    return (Block){.left = column_of(map, box.min.x),
                   .right = column_of(map, box.max.x),
                   .top = row_of(map, box.min.y),
                   .bottom = row_of(map, box.max.y)};
}

static void change_box(const Occupancy *map, Box box, unsigned adds, unsigned removes)
{
    Block block = block_of(map, box);
    for (int row = block.top; row <= block.bottom; row++) {
        Patch *cells = row_at(map, row);
        for (int column = block.left; column <= block.right; column++)
            cells[column].what = (uint8_t)((cells[column].what | adds) & ~removes);
    }
}

void occupancy_add_box(Panel *panel, Box box, unsigned what)
{
    change_box(panel->occupancy, box, what, 0);
}

void occupancy_remove_box(Panel *panel, Box box, unsigned what)
{
    change_box(panel->occupancy, box, 0, what);
}

void occupancy_add_line(Panel *panel, Segment line, double width, unsigned what)
{
    const Occupancy *map = panel->occupancy;
    /* A cell is about as wide as a usual line, so only what is wider than that needs more. */
    double reach = greater(width - map->side, 0) / 2;
    int steps = (int)(vec2_distance(line.from, line.to) / greater(map->side, reach)) + 1;
    for (int i = 0; i <= steps; i++) {
        Vec2 at = vec2_mix(line.from, line.to, (double)i / steps);
        if (reach > 0)
            change_box(map, box_pad((Box){at, at}, reach), what, 0);
        else
            cell_at(map, at)->what |= (uint8_t)what;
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
    enum { BYTES_A_PIXEL = 4, FAINTEST_ALPHA = 16 };
    const Occupancy *map = panel->occupancy;
    Vec2 extent = box_extent(image->box);
    for (int row = 0; row < map->rows; row++) {
        for (int column = 0; column < map->columns; column++) {
            Vec2 at = vec2_sub(middle_of(map, column, row), image->box.min);
            size_t x = (size_t)clamp(at.x / extent.x * image->width, 0, image->width - 1);
            size_t y = (size_t)clamp(at.y / extent.y * image->height, 0, image->height - 1);
            const uint8_t *pixel = image->pixels + BYTES_A_PIXEL * (y * (size_t)image->width + x);
            Patch *cell = row_at(map, row) + column;
            if (pixel[BYTES_A_PIXEL - 1] >= FAINTEST_ALPHA && cell->what & HAS_FLOOR)
                cell->what |= HAS_ORBIT;
        }
    }
    panel->is_busy = true;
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
static int column_from(const Occupancy *map, double x)
{
    int column = column_of(map, x);
    return column + (middle_of(map, column, 0).x < x);
}

static Patch coated(Patch cell, const AreaFill *area_fill)
{
    if ((cell.what & area_fill->only_on) != area_fill->only_on)
        return cell;
    cell.what = (uint8_t)((cell.what | area_fill->adds) & ~area_fill->removes);
    if (area_fill->color.alpha > 0)
        paint_cell(&cell, area_fill->color);
    return cell;
}

/* Most cells are like the one before, and come out like it. */
static void coat_row(const Occupancy *map, const RowCrossing *from, const RowCrossing *to,
                     AreaFill area_fill)
{
    Patch *cells = row_at(map, from->row);
    Patch before = {0};
    Patch after = coated(before, &area_fill);
    for (int column = column_from(map, from->x), end = column_from(map, to->x); column < end;
         column++) {
        if (memcmp(&cells[column], &before, sizeof before) != 0) {
            before = cells[column];
            after = coated(before, &area_fill);
        }
        cells[column] = after;
    }
}

void occupancy_fill(Panel *panel, const Path *path, AreaFill area_fill)
{
    const Occupancy *map = panel->occupancy;
    SCOPED(array_free) Segments pieces = path_pieces(path, true);
    SCOPED(array_free) ARRAY(RowCrossing) crossings = {0};
    EACH (const Segment, piece, pieces) {
        Vec2 a = piece->from;
        Vec2 b = piece->to;
        Block block = block_of(map, box_of(a, b));
        for (int row = block.top; row <= block.bottom; row++) {
            double y = middle_of(map, 0, row).y;
            if ((a.y < y) != (b.y < y))
                PUSH(crossings, (RowCrossing){row, vec2_mix(a, b, (y - a.y) / (b.y - a.y)).x});
        }
    }
    if (crossings.count)
        qsort(crossings.items, crossings.count, sizeof(RowCrossing), compare_crossings);
    for (size_t i = 0; i + 1 < crossings.count; i += 2)
        coat_row(map, &crossings.items[i], &crossings.items[i + 1], area_fill);
}

unsigned occupancy_at(const Panel *panel, Vec2 at)
{
    return frame_holds(panel, at) ? cell_at(panel->occupancy, at)->what : 0;
}

Survey occupancy_survey(const Panel *panel, Box box)
{
    Block block = block_of(panel->occupancy, box);
    Survey survey = {.all = ~0U};
    int inked = 0;
    for (int row = block.top; row <= block.bottom; row++) {
        const Patch *cells = row_at(panel->occupancy, row);
        for (int column = block.left; column <= block.right; column++) {
            survey.some |= cells[column].what;
            survey.all &= cells[column].what;
            inked += (cells[column].what & HAS_ORBIT) != 0;
        }
    }
    survey.orbit_share =
        inked / ((block.right - block.left + 1.0) * (block.bottom - block.top + 1));
    return survey;
}

Color occupancy_backdrop(const Panel *panel, Vec2 at)
{
    const Patch *cell = cell_at(panel->occupancy, at);
    const double full = UINT8_MAX;
    return (Color){cell->red / full, cell->green / full, cell->blue / full, 1};
}
