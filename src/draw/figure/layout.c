/* Places the panels on the page. The frames in a row have one height. The room for labels depends
 * on the ticks and the ticks on the frame, so it takes a few rounds. */
#include "tile.h"

#include <stdlib.h>

static const double SMALLEST_FRAME = 18; /* in points */

typedef struct {
    double heading, below, frame; /* heights */
} PanelRow;

typedef struct {
    const Figure *figure;
    Canvas *canvas;
    Tile *tiles;
    size_t count, columns, row_count;
    double row_width, gap;     /* the first is that of a row's tiles, without the gaps */
    Insets insets[MAX_PANELS]; /* for the axes, by column; `bottom` is kept by row */
    PanelRow *rows;
    const SeriesLayout *series; /* or NULL */
} Layout;

static Insets insets_of(const Layout *layout, const Tile *tile)
{
    return layout->insets[(size_t)(tile - layout->tiles) % layout->columns];
}

static double frame_width(const Layout *layout, const Tile *tile)
{
    double width = layout->row_width;
    for (size_t i = 0; i < layout->columns; i++)
        width -= layout->insets[i].left + layout->insets[i].right;
    return tile->share * width;
}

static double tile_width(const Layout *layout, const Tile *tile)
{
    return frame_width(layout, tile) + insets_of(layout, tile).left + insets_of(layout, tile).right;
}

/* Gives the frames of a row widths at which their natural heights are equal, by fixed-point
 * iteration. */
static void fit_shares(const Layout *layout, Tile *row, size_t count)
{
    enum { ROUNDS = 12 };
    for (int round = 0; round < ROUNDS; round++) {
        double sum = 0;
        for (Tile *tile = row; tile < row + count; tile++) {
            tile->share /=
                fit_natural_height(tile, greater(frame_width(layout, tile), SMALLEST_FRAME));
            sum += tile->share;
        }
        for (Tile *tile = row; tile < row + count; tile++)
            tile->share *= (double)count / (double)layout->columns / sum;
    }
}

/* Returns false if some frame is too narrow. */
static bool choose_shares(const Layout *layout)
{
    const Page *page = &layout->figure->page;
    double sum = 0;
    for (size_t i = 0; i < page->width_count; i++)
        sum += page->widths[i];
    for (size_t i = 0; i < layout->count; i++)
        layout->tiles[i].share =
            sum > 0 ? page->widths[i % layout->columns] / sum : 1 / (double)layout->columns;
    for (size_t i = 0; i < layout->count && page->fits_widths; i += layout->columns)
        fit_shares(layout, &layout->tiles[i],
                   (size_t)lesser((double)layout->columns, (double)(layout->count - i)));
    for (size_t i = 0; i < layout->count; i++)
        if (!(frame_width(layout, &layout->tiles[i]) >= SMALLEST_FRAME))
            return false;
    return true;
}

static double room_below(const Tile *tile, double width)
{
    return axes_insets(tile).bottom + legend_height(tile, width);
}

/* Returns the height of everything but the frames. */
static double measure_rows(Layout *layout)
{
    for (size_t r = 0; r < layout->row_count; r++)
        layout->rows[r] = (PanelRow){0};
    for (size_t i = 0; i < layout->count; i++) {
        PanelRow *row = &layout->rows[i / layout->columns];
        Tile *tile = &layout->tiles[i];
        double width = frame_width(layout, tile);
        TileRoom least = layout->series ? layout->series->tiles[i] : (TileRoom){0};
        heading_typeset(tile, tile_width(layout, tile));
        legend_typeset(tile, width);
        row->heading =
            greater(row->heading, greater(least.heading, insets_of(layout, tile).top +
                                                             heading_height_of_tile(tile)));
        row->below = greater(row->below, greater(least.below, room_below(tile, width)));
        row->frame = greater(row->frame, fit_natural_height(tile, width));
    }
    double fixed = layout->gap * (double)(layout->row_count - 1);
    for (size_t r = 0; r < layout->row_count; r++)
        fixed += layout->rows[r].heading + layout->rows[r].below;
    return fixed;
}

/* Stretches the frames to fill the height that the user or the journal sets. */
static bool fit_height(Layout *layout, double fixed)
{
    const Page *page = &layout->figure->page;
    double natural = 0;
    for (size_t r = 0; r < layout->row_count; r++)
        natural += layout->rows[r].frame;
    double height = fixed + natural;
    if (page->journal && page->journal->most_height > 0)
        height = lesser(height, journal_most_height(page->journal, page->width / POINTS_PER_MM) *
                                    POINTS_PER_MM);
    /* A whole number of pixels, so that the PNG has the very same shape as the other formats. */
    double pixel = POINTS_PER_INCH / layout->canvas->scene->dpi;
    height = page->height > 0 ? page->height : pixel * floor(height / pixel);
    layout->canvas->scene->height = height;
    bool fits = true;
    for (size_t r = 0; r < layout->row_count; r++) {
        layout->rows[r].frame *= (height - fixed) / natural;
        fits = fits && layout->rows[r].frame >= SMALLEST_FRAME / 2;
    }
    return fits;
}

static void choose_views(Tile *tiles, size_t count)
{
    fit_views(tiles, count);
    for (size_t i = 0; i < count; i++)
        axes_choose(&tiles[i]);
}

static void place_frames(Layout *layout, double top)
{
    Vec2 corner = vec2(layout->canvas->margin, top);
    for (size_t i = 0; i < layout->count; i++) {
        const PanelRow *row = &layout->rows[i / layout->columns];
        Tile *tile = &layout->tiles[i];
        if (i > 0 && i % layout->columns == 0)
            corner = vec2(layout->canvas->margin,
                          corner.y + row[-1].heading + row[-1].frame + row[-1].below + layout->gap);
        tile->box = (Box){corner, vec2_add(corner, vec2(tile_width(layout, tile),
                                                        row->heading + row->frame + row->below))};
        Vec2 inner = vec2_add(corner, vec2(insets_of(layout, tile).left, row->heading));
        tile->panel->frame =
            (Box){inner, vec2_add(inner, vec2(frame_width(layout, tile), row->frame))};
        corner.x = tile->box.max.x + layout->gap;
    }
    choose_views(layout->tiles, layout->count);
}

/* Returns whether the panels need more room than they were given. */
static bool widen_insets(Layout *layout)
{
    const double unseen = 0.5; /* in points: not worth another round */
    const Page *page = &layout->figure->page;
    bool grew = false;
    for (size_t i = 0; i < layout->count; i++) {
        const Tile *tile = &layout->tiles[i];
        Insets need = axes_insets(tile);
        const Insets *have = &layout->insets[i % layout->columns];
        grew |= need.left > have->left + unseen || need.right > have->right + unseen ||
                need.top > have->top + unseen ||
                room_below(tile, frame_width(layout, tile)) >
                    layout->rows[i / layout->columns].below + unseen;
        /* Unless `widths` is given, all columns are alike. */
        for (size_t column = 0; column < layout->columns; column++) {
            bool is_own =
                column == i % layout->columns || !(page->width_count || page->fits_widths);
            layout->insets[column] =
                insets_max(layout->insets[column], is_own ? need : (Insets){.top = need.top});
        }
    }
    return grew;
}

static bool arrange(Layout *layout, double top)
{
    enum { MOST_ROUNDS = 5 };
    const double first_guess =
        0.9; /* the share of its tile that a frame fills, for choosing ticks */
    double margin = layout->canvas->margin;
    for (size_t i = 0; i < layout->columns; i++)
        layout->insets[i] = layout->series ? layout->series->tiles[i].axes : (Insets){0};
    if (!choose_shares(layout))
        return false;
    for (Tile *tile = layout->tiles; tile < layout->tiles + layout->count; tile++) {
        double width = first_guess * tile_width(layout, tile);
        tile->panel->frame = (Box){{0, 0}, {width, fit_natural_height(tile, width)}};
    }
    choose_views(layout->tiles, layout->count);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!widen_insets(layout) && round > 0)
            break;
        if (!choose_shares(layout) || !fit_height(layout, top + 2 * margin + measure_rows(layout)))
            return false;
        place_frames(layout, top + margin);
    }
    return true;
}

/* Raises a tile's needs to those of the other figures of its `repeat`. A `view` may differ between
 * them. */
static void take_room(Tile *tile, const TileRoom *room)
{
    Panel *panel = tile->panel;
    Vec2 shift =
        panel_shows_table(panel) ? vec2_sub(room->origin, panel->table->origin) : vec2(0, 0);
    if (!panel->plot->has_view)
        panel->content = box_union(panel->content, box_moved(room->content, shift));
    panel->overhang = insets_max(panel->overhang, room->overhang);
    tile->margin = greater(tile->margin, room->margin);
}

static void record_room(const Layout *layout, SeriesLayout *series)
{
    for (size_t i = 0; i < layout->count; i++) {
        const Tile *tile = &layout->tiles[i];
        const Panel *panel = tile->panel;
        const PanelRow *row = &layout->rows[i / layout->columns];
        series->tiles[i] = (TileRoom){panel->table->origin,
                                      panel->content,
                                      panel->overhang,
                                      insets_of(layout, tile),
                                      tile->margin,
                                      row->heading,
                                      row->below,
                                      panel->frame,
                                      tile->box};
    }
    series->has_rooms = true;
    series->height = layout->canvas->scene->height;
}

static void apply_fixed(Tile *tiles, size_t count, const SeriesLayout *series)
{
    for (size_t i = 0; i < count; i++) {
        Tile *tile = &tiles[i];
        tile->panel->frame = series->tiles[i].frame;
        tile->box = series->tiles[i].box;
        heading_typeset(tile, box_extent(tile->box).x);
        legend_typeset(tile, box_extent(tile->panel->frame).x);
    }
    tiles->panel->canvas->scene->height = series->height;
    choose_views(tiles, count);
}

/* Making room for labels shrinks the table, which moves the labels, so this is iterated. */
bool layout_panels(const Figure *figure, Canvas *canvas, Tile *tiles, double top,
                   SeriesLayout *series)
{
    enum { MOST_ROUNDS = 4 };
    size_t count = figure->plot_count;
    Layout layout = {figure,
                     canvas,
                     tiles,
                     count,
                     (size_t)figure->columns,
                     .gap = 1.1 * canvas->font.size,
                     .series = series};
    layout.row_count = (count + layout.columns - 1) / layout.columns;
    layout.row_width =
        canvas->scene->width - 2 * canvas->margin - (figure->columns - 1) * layout.gap;
    SCOPED(pointer_free) PanelRow *rows = allocate(layout.row_count, sizeof *rows);
    layout.rows = rows;
    for (size_t i = 0; i < count; i++)
        tiles[i].panel->overhang = (Insets){0};
    bool grew = true;
    for (int round = 1; grew; round++) {
        fit_share_room(tiles, count);
        for (size_t i = 0; i < count && series && series->has_rooms; i++)
            take_room(&tiles[i], &series->tiles[i]);
        if (series && series->is_fixed) {
            apply_fixed(tiles, count, series);
            return true;
        }
        if (!arrange(&layout, top))
            return false;
        grew = round < MOST_ROUNDS && fit_make_room(tiles, count);
        for (size_t i = 0; i < count && round < MOST_ROUNDS; i++)
            grew |= insets_claim_room(&tiles[i]);
    }
    if (series)
        record_room(&layout, series);
    return true;
}
