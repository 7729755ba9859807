/* `plot = map`: each cell of the portrait is a start, coloured by what becomes of its ball. */
#include "map_colors.h"
#include "portrait_frame.h"

#include <stdlib.h>
#include <string.h>

static void release(void *data)
{
    ColoredMap *colored = data;
    map_free_cells(&colored->map);
    free(colored->categories.items);
    dict_free(&colored->ranks);
    free(colored);
}

static bool compute(Results *results)
{
    PhaseMap map;
    if (!plot_run_map(results->plot, results->workers, results->messages, &map))
        return false;
    ColoredMap *colored = results->data = allocate(1, sizeof *colored);
    colored->map = map;
    results->facts = map.facts;
    return colors_choose(results, colored) || map.too_short ||
           report_error(results->messages, results->plot->map.place,
                        "this has no finite value in any cell; check the formula");
}

/* The cells under a pixel: the one at its middle, or all whose middles lie in it. */
typedef struct {
    size_t first, count;
} CellSpan;

static CellSpan cells_under(double from, double to, size_t cells)
{
    double last = (double)cells - 1;
    double first = clamp(round(from * (double)cells), 0, last);
    double end = clamp(round(to * (double)cells), 0, last + 1);
    if (end - first > 1)
        return (CellSpan){(size_t)first, (size_t)(end - first)};
    return (CellSpan){(size_t)clamp(floor((from + to) / 2 * (double)cells), 0, last), 1};
}

static void paint_pixel(const Panel *panel, CellSpan columns, CellSpan rows, uint8_t *pixel)
{
    const ColoredMap *colored = panel->results->data;
    double sums[4] = {0};
    for (size_t row = rows.first; row < rows.first + rows.count; row++) {
        for (size_t column = columns.first; column < columns.first + columns.count; column++) {
            Color color = cell_color(panel, colored, row * colored->map.grid.counts[0] + column);
            sums[0] += color.red * color.alpha;
            sums[1] += color.green * color.alpha;
            sums[2] += color.blue * color.alpha;
            sums[3] += color.alpha;
        }
    }
    for (int i = 0; i < 3 && sums[3] > 0; i++)
        pixel[i] = (uint8_t)lround(UINT8_MAX * sums[i] / sums[3]);
    pixel[3] = (uint8_t)lround(UINT8_MAX * sums[3] / (double)(rows.count * columns.count));
}

/* The image has the page's own pixels, so that no viewer blurs the edges of the cells. */
static void draw_cells(Panel *panel)
{
    enum { CHANNELS = 4 };
    const MapGrid *grid = &((const ColoredMap *)panel->results->data)->map.grid;
    /* As a layer, a map may fill only a part of the frame, or reach beyond it. */
    Box cells =
        box_of(panel_point(panel, grid->spec.view.min), panel_point(panel, grid->spec.view.max));
    Box seen = {box_nearest(panel->frame, cells.min), box_nearest(panel->frame, cells.max)};
    if (!(box_extent(seen).x > 0 && box_extent(seen).y > 0))
        return;
    Image image = image_new(seen, panel->canvas->scene->dpi);
    Vec2 frame = box_extent(cells);
    Vec2 pixel = vec2(box_extent(image.box).x / image.width / frame.x,
                      box_extent(image.box).y / image.height / frame.y);
    double left = (image.box.min.x - cells.min.x) / frame.x;
    double top = (cells.max.y - image.box.min.y) / frame.y;
    size_t stride = CHANNELS * (size_t)image.width;
    CellSpan above = {0};
    for (int y = 0; y < image.height; y++) {
        uint8_t *line = image.pixels + (size_t)y * stride;
        CellSpan rows = cells_under(top - (y + 1) * pixel.y, top - y * pixel.y, grid->counts[1]);
        bool repeats = rows.first == above.first && rows.count == above.count;
        if (repeats)
            memcpy(line, line - stride, stride);
        for (int x = 0; x < image.width && !repeats; x++)
            paint_pixel(panel,
                        cells_under(left + x * pixel.x, left + (x + 1) * pixel.x, grid->counts[0]),
                        rows, line + (size_t)CHANNELS * (size_t)x);
        above = rows;
    }
    int depth = panel_clip(panel);
    draw_image(panel, image);
    scene_unclip_to(panel->canvas->scene, depth);
    panel_fill_marks(panel);
    marks_draw_casings(panel);
}

static void name_exit(const Table *table, uint64_t code, Buffer *name)
{
    EACH (const Opening, opening, table->openings)
        if ((uint64_t)opening->number + CODE_OF_NO_EXIT == code && !name->length)
            buffer_printf(name, "%s %d", opening->spec->name, opening->number);
    buffer_add(name, name->length ? "" : "no exit");
}

static void name_itinerary(const MapGrid *grid, size_t cell, Buffer *name)
{
    enum { LONGEST = 60 }; /* in bytes */
    const Table *table = grid->spec.experiment->table;
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Shot shot;
    map_shot(grid, cell, pool, &shot);
    Orbit *orbit = orbit_plan(table, &shot, MAX_CELLS, false, &(Workers){.threads = 1});
    itinerary_of(orbit, name);
    const char *dash = name->length > LONGEST ? strstr(name->data + LONGEST / 2, "–") : NULL;
    if (dash) {
        name->length = (size_t)(dash - name->data);
        buffer_add(name, "–…");
    }
    buffer_add(name, name->length ? "" : "no wall");
    orbit_free(orbit);
}

static void list_keys(Panel *panel, LegendKeys *keys)
{
    const double rim = 0.3; /* in points */
    const ColoredMap *colored = panel->results->data;
    if (colored->categories.count > MOST_KEYED || panel->plot->hides_keys)
        return;
    EACH (const Category, category, colored->categories) {
        LegendKey key = {.sample = SAMPLE_PATCH,
                         .pen = {cell_color(panel, colored, category->cell), rim, DASH_SOLID}};
        if (panel->plot->map.kind == MAP_OF_EXITS)
            name_exit(panel->table, category->code, &key.text);
        else
            name_itinerary(&colored->map.grid, category->cell, &key.text);
        PUSH(*keys, key);
    }
}

static const Space MAP_SPACE = {.name = "a map", .scales = BIRKHOFF_SCALES, .aspect = 0.7};

const PlotKind MAP_PLOT = {.name = "map",
                           .description = "Map of phase space",
                           .space = &MAP_SPACE,
                           .usual_bounces = 1000,
                           .least_bounces = 1,
                           .chooses_starts = true,
                           .hides_floor = true,
                           .source = SOURCE_CELLS,
                           .refusal = portrait_refusal,
                           .compute = compute,
                           .draw_orbits = draw_cells,
                           .draw_marks = portrait_draw_joints,
                           .list_keys = list_keys,
                           .release = release};
