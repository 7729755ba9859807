/* Fits the content of each panel into its frame, with room for the labels round it. Panels that
 * show the whole of the same table, or the tables of one `repeat`, have the same scale. */
#include "tile.h"

/* As shares of the frame: the largest default margin, horizontally and vertically, and the most
 * that labels may take on one side. */
static const Vec2 MOST_MARGIN = {1.0 / 6, 1.0 / 3};
static const double MOST_OVERHANG = 0.3;

static bool shows_whole_table(const Panel *panel)
{
    return panel_shows_table(panel) && !panel->plot->has_view;
}

static bool show_one_table(const Panel *a, const Panel *b)
{
    if (!shows_whole_table(a) || !shows_whole_table(b) || a->plot->kind->chooses_view ||
        b->plot->kind->chooses_view)
        return false;
    if (a->plot->experiment.place.start == b->plot->experiment.place.start) /* one `repeat` */
        return true;
    double rounding = 1e-7 * a->table->size; /* well above the error of an outline */
    return vec2_distance(a->table->box.min, b->table->box.min) < rounding &&
           vec2_distance(a->table->box.max, b->table->box.max) < rounding;
}

/* For the wall's width and the rail, or for a short label outside. A page with no margin gets no
 * more than its ink needs. */
static double usual_margin(const Panel *panel)
{
    const Plot *plot = panel->plot;
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    double pad = plot->numbers || plot->mark_count ? 1.9 * em : 5 * canvas->weight;
    if (panel->table->is_plane)
        pad = 1.2 * em;
    if (canvas->margin == 0)
        pad = wall_width(panel) / 2;
    pad = greater(pad, greater(plot->parts.wall.line_width,
                               rail_width(panel) + (canvas->margin > 0 ? canvas->weight : 0)));
    return greater(pad, panel->table->openings.count ? 7 * canvas->weight : 0);
}

void fit_share_room(Tile *tiles, size_t count)
{
    for (Tile *tile = tiles; tile < tiles + count; tile++) {
        tile->margin = 0;
        for (size_t i = 0; i < tile->layer_count; i++)
            tile->margin = greater(tile->margin, usual_margin(&tile->layers[i]));
    }
    for (Tile *tile = tiles; tile < tiles + count; tile++) {
        Panel *panel = tile->panel;
        for (const Tile *other = tiles; other < tiles + count; other++) {
            if (!show_one_table(panel, other->panel))
                continue;
            tile->margin = greater(tile->margin, other->margin);
            panel->content = box_union(panel->content, other->panel->content);
            panel->overhang = insets_max(panel->overhang, other->panel->overhang);
        }
    }
}

/* The room between the content and a frame of this size. */
static Insets padding(const Tile *tile, Vec2 frame)
{
    if (!shows_whole_table(tile->panel))
        return (Insets){0};
    Insets texts = tile->panel->overhang;
    double pad = lesser(tile->margin, lesser(MOST_MARGIN.x * frame.x, MOST_MARGIN.y * frame.y));
    Vec2 most = vec2_scale(frame, MOST_OVERHANG);
    return (Insets){.left = greater(pad, lesser(texts.left, most.x)),
                    .right = greater(pad, lesser(texts.right, most.x)),
                    .top = greater(pad, lesser(texts.top, most.y)),
                    .bottom = greater(pad, lesser(texts.bottom, most.y))};
}

static void measure_texts(Tile *tile)
{
    Panel *panel = tile->panel;
    Messages *messages = panel->canvas->messages;
    if (!shows_whole_table(panel))
        return;
    layers_follow_frame(tile);
    for (size_t i = 0; i < tile->layer_count; i++)
        tile->layers[i].canvas->messages = NULL; /* they are given when the marks are drawn */
    layers_run(tile, marks_find_shown);
    layers_run(tile, marks_measure);
    for (size_t i = 0; i < tile->layer_count; i++) {
        panel->overhang = insets_max(panel->overhang, tile->layers[i].overhang);
        tile->layers[i].canvas->messages = messages;
    }
    panel->state->arcs.count = panel->state->named_points.count = 0;
}

bool fit_make_room(Tile *tiles, size_t count)
{
    const double unseen = 0.5; /* in points: not worth another round */
    bool grew = false;
    for (Tile *tile = tiles; tile < tiles + count; tile++) {
        Vec2 frame = box_extent(tile->panel->frame);
        Insets had = padding(tile, frame);
        measure_texts(tile);
        Insets has = padding(tile, frame);
        grew |= has.left + has.right + has.top + has.bottom >
                had.left + had.right + had.top + had.bottom + unseen;
    }
    return grew;
}

double fit_natural_height(const Tile *tile, double width)
{
    /* A tall table gets a frame no taller than this, and a flat one room for three labels. */
    const double tallest = 1.3;
    const Panel *panel = tile->panel;
    if (!panel_shows_table(panel))
        return panel->plot->kind->space->aspect * width;
    Vec2 extent = box_extent(panel->content);
    Insets pad = padding(tile, vec2(width, tallest * width));
    double height = (width - pad.left - pad.right) * extent.y / extent.x + pad.top + pad.bottom;
    /* Labels crowd on a flat table, and need a second row. */
    if (panel->plot->numbers && height < width / 3)
        height += pad.top + pad.bottom;
    return clamp(height, lesser(4 * panel->canvas->font.size, width), tallest * width);
}

static double largest_scale(const Tile *tile)
{
    Vec2 room = box_extent(tile->panel->frame);
    Vec2 extent = box_extent(tile->panel->content);
    Insets pad = padding(tile, room);
    return lesser((room.x - pad.left - pad.right) / extent.x,
                  (room.y - pad.top - pad.bottom) / extent.y);
}

void fit_views(Tile *tiles, size_t count)
{
    for (Tile *tile = tiles; tile < tiles + count; tile++) {
        Panel *panel = tile->panel;
        double scale = largest_scale(tile);
        for (const Tile *other = tiles; other < tiles + count; other++)
            if (show_one_table(panel, other->panel) &&
                fabs(box_extent(other->panel->frame).x - box_extent(panel->frame).x) < EDGE_SLACK)
                scale = lesser(scale, largest_scale(other));
        Vec2 room = box_extent(panel->frame);
        Insets pad = padding(tile, room);
        Vec2 middle = vec2_along(box_center(panel->content),
                                 vec2(pad.right - pad.left, pad.top - pad.bottom), 0.5 / scale);
        /* Beside a taller panel, a table stays next to its letter. */
        if (tile->letter && shows_whole_table(panel) && !axes_mark_frame(tile))
            middle.y = panel->content.max.y + (pad.top - room.y / 2) / scale;
        bool has_one_scale =
            panel_shows_table(panel) || (panel->plot->has_one_scale && !panel->plot->has_view);
        panel->view =
            has_one_scale ? box_around(middle, vec2_scale(room, 1 / scale)) : panel->content;
    }
}
