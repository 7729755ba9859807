/* The legend, which goes under a frame and names what all its layers show. */
#include "tile.h"

#include <stdlib.h>

/* In ems. */
static const double ROW_HEIGHT = 1.35;
static const double SAMPLE_LENGTH = 2.2;

/* Where no line has a ball's pen, the legend only lists the balls. */
static bool has_keys(const Panel *panel)
{
    return panel->plot->kind->legend_sample != SAMPLE_NONE;
}

static void add_entry(Tile *tile, LegendEntry entry, const Panel *quoting, Span text, double room)
{
    const PlotKind *kind = entry.panel->plot->kind;
    entry.text =
        quotes_typeset(quoting, quoting->plot->constants, text, tile->panel->canvas->font, room);
    entry.key = kind->key_of_series ? kind->key_of_series(entry.panel, entry.index) : entry.key;
    PUSH(tile->legend, entry);
}

/* The frame's own texts come before those of a layer. *used counts the former. */
static void add_balls(Tile *tile, const Panel *layer, size_t *used, double room)
{
    const Plot *frame = tile->panel->plot;
    const Plot *plot = layer->plot;
    const Span *names = plot->series ? plot->series_names : plot->legend;
    size_t count = plot_entry_count(plot);
    size_t layers = 0;
    for (size_t i = 0; i < tile->layer_count; i++)
        layers += plot_has_orbits(tile->layers[i].plot) ? 1 : 0;
    if (frame->layer_legend_count) {
        count = frame->layer_legend_count == layers ? 1 : count;
        for (size_t i = 0; i < count; i++)
            add_entry(tile, (LegendEntry){.panel = layer, .index = i}, tile->panel,
                      frame->layer_legend[(*used)++], room);
    } else if (names) {
        for (size_t i = 0; i < count; i++)
            add_entry(tile, (LegendEntry){.panel = layer, .index = i}, layer, names[i], room);
    } else if (frame->names_layers && (has_keys(layer) || plot->kind->key_of_series)) {
        add_entry(tile, (LegendEntry){.panel = layer}, layer, plot->name, room);
    }
}

static void add_keys(Tile *tile, Panel *layer, double room)
{
    SCOPED(array_free) LegendKeys keys = {0};
    if (layer->plot->kind->list_keys && !layer->plot->is_frame_only)
        layer->plot->kind->list_keys(layer, &keys);
    marks_list_keys(layer, &keys);
    EACH (LegendKey, key, keys) {
        const Text *text =
            scene_typeset(layer->canvas->scene, key->text.data, layer->canvas->font, room);
        buffer_free(&key->text);
        PUSH(tile->legend, (LegendEntry){text, layer, 0, *key});
    }
}

void legend_typeset(Tile *tile, double most_width)
{
    double room = most_width - (SAMPLE_LENGTH + 0.4) * tile->panel->canvas->font.size;
    size_t used = 0;
    tile->legend.count = 0;
    if (tile->panel->plot->hides_keys)
        return;
    for (size_t i = 0; i < tile->layer_count; i++)
        if (plot_has_orbits(tile->layers[i].plot))
            add_balls(tile, &tile->layers[i], &used, room);
    for (size_t i = 0; i < tile->layer_count; i++)
        if (!tile->layers[i].plot->hides_keys)
            add_keys(tile, &tile->layers[i], room);
}

/* The first layer that has a colour bar, or NULL. */
static const Panel *layer_with_bar(const Tile *tile)
{
    for (const Panel *layer = tile->layers; layer <= tile->panel && !tile->panel->plot->hides_keys;
         layer++)
        if (layer->bar.color && !layer->plot->hides_keys && !layer->plot->is_frame_only)
            return layer;
    return NULL;
}

/* The entries stand in columns of one width. */
typedef struct {
    size_t columns, rows;
    Vec2 entry;
} Arrangement;

static Arrangement arrange(const Tile *tile, double width)
{
    const Panel *panel = tile->panel;
    double em = panel->canvas->font.size;
    size_t count = tile->legend.count;
    Arrangement arrangement = {0};
    for (size_t i = 0; i < count; i++) {
        const Text *text = tile->legend.items[i].text;
        arrangement.entry.x =
            greater(arrangement.entry.x, text->width + (SAMPLE_LENGTH + 1.6) * em);
        arrangement.entry.y =
            greater(arrangement.entry.y, greater(text->last_baseline + ROW_HEIGHT * em,
                                                 box_extent(text->ink).y + 0.3 * em));
    }
    if (count) {
        size_t most = (size_t)clamp((width + 1.2 * em) / arrangement.entry.x, 1, (double)count);
        arrangement.rows = (count + most - 1) / most;
        arrangement.columns = (count + arrangement.rows - 1) / arrangement.rows;
    }
    return arrangement;
}

double legend_height(const Tile *tile, double width)
{
    const Panel *panel = tile->panel;
    Arrangement arrangement = arrange(tile, width);
    double em = panel->canvas->font.size;
    return (arrangement.rows ? (double)arrangement.rows * arrangement.entry.y + 0.4 * em : 0) +
           (layer_with_bar(tile) ? bar_height(layer_with_bar(tile)) : 0);
}

/* The line of a ball that is coloured by time goes through the whole scale. */
static void draw_time_key(const Panel *panel, Segment line, Pen pen)
{
    enum { SLICES = 12 };
    for (int i = 0; i < SLICES; i++) {
        Path path = {0};
        path_segment(&path, vec2_mix(line.from, line.to, (double)i / SLICES), line.to);
        pen.color = time_color(panel, (i + 0.5) / SLICES);
        scene_stroke(panel->canvas->scene, &path, pen);
    }
}

/* From `at` to the right. */
static void draw_sample(const Canvas *canvas, LegendSample sample, Pen pen, Vec2 at)
{
    double em = canvas->font.size;
    Vec2 end = vec2(at.x + SAMPLE_LENGTH * em, at.y);
    Path path = {0};
    if (sample == SAMPLE_LINE) {
        path_segment(&path, at, end);
        scene_stroke(canvas->scene, &path, pen);
    } else if (sample == SAMPLE_DOT || sample == SAMPLE_RING) {
        path_circle(&path, vec2(end.x - 0.3 * em, at.y), 0.25 * em);
        if (sample == SAMPLE_DOT)
            scene_fill(canvas->scene, &path, pen.color);
        else
            scene_stroke(canvas->scene, &path, pen);
    } else {
        /* A patch whose pen has a width stands for an area. It gets an outline, so that a pale one
         * can be seen. */
        Box patch = {{pen.width > 0 ? end.x - 1.2 * em : at.x, at.y - 0.3 * em},
                     {end.x, at.y + 0.3 * em}};
        path_box(&path, patch);
        scene_fill(canvas->scene, &path, pen.color);
        if (pen.width > 0)
            path_box(&path, patch);
        scene_stroke(canvas->scene, &path,
                     (Pen){canvas->style.muted, pen.width * canvas->zoom, DASH_SOLID});
    }
}

static void draw_key(const Panel *panel, size_t ball, Vec2 at)
{
    const double faintest = 0.3; /* as an opacity */
    const Canvas *canvas = panel->canvas;
    /* A colour needs some width to be seen. */
    double color_width = lesser(1.3 * canvas->zoom, canvas->heaviest_line);
    const DrawnPath *path = &panel->paths[ball];
    double em = canvas->font.size;
    Segment line = {at, vec2(at.x + SAMPLE_LENGTH * em, at.y)};
    Pen pen = ball_pen(panel, ball);
    bool by_dash = !path->undashed && (canvas->style.monochrome || pen.dash != DASH_SOLID);
    pen.width = by_dash ? clamp(path->width, LEAST_DASH_UNIT, color_width) : color_width;
    if (panel->plot->line_width > 0)
        pen.width = clamp(panel->plot->line_width, LEAST_DASH_UNIT, 0.6 * em);
    if (panel->plot->opacity > 0 && !canvas->style.monochrome)
        pen.color = color_faded(pen.color, greater(path->tone, faintest));
    /* A grey is known only by its lightness, so the key is as pale as the ink is. */
    if (canvas->style.monochrome)
        pen.color = color_faded(pen.color, path->tone);
    LegendSample sample = panel->plot->kind->legend_sample;
    if (panel->plot->by_time)
        draw_time_key(panel, line, pen);
    else if (sample == SAMPLE_LINE && canvas->style.monochrome && path->undashed)
        draw_sample(canvas, SAMPLE_PATCH, (Pen){.color = pen.color}, at);
    else
        draw_sample(canvas, sample, pen, at);
}

static void draw_entries(const Tile *tile, double top)
{
    const Panel *panel = tile->panel;
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    Arrangement grid = arrange(tile, box_extent(panel->frame).x);
    double left = box_center(panel->frame).x - ((double)grid.columns * grid.entry.x - 1.2 * em) / 2;
    for (size_t i = 0; i < tile->legend.count; i++) {
        size_t row = i / grid.columns;
        Vec2 at = vec2(left + (double)(i % grid.columns) * grid.entry.x,
                       top + (double)row * grid.entry.y + 1.2 * em);
        const LegendEntry *entry = &tile->legend.items[i];
        canvas->scene->paints_gray = entry->panel->canvas->is_gray;
        if (canvas->style.is_pool) /* its colours are made for the cloth */
            draw_sample(canvas, SAMPLE_PATCH, (Pen){.color = canvas->style.floor}, at);
        if (entry->key.sample != SAMPLE_NONE)
            draw_sample(canvas, entry->key.sample, entry->key.pen, at);
        else if (has_keys(entry->panel) && entry->panel->ensemble->count)
            draw_key(entry->panel, entry->index, at);
        canvas->scene->paints_gray = canvas->is_gray;
        scene_text_from_left(canvas->scene, entry->text,
                             vec2(at.x + (SAMPLE_LENGTH + 0.4) * em, at.y + 0.27 * em),
                             look_color(&canvas->text, canvas->style.ink));
    }
}

void legend_draw(const Tile *tile, double top)
{
    const Panel *with_bar = layer_with_bar(tile);
    Scene *scene = tile->panel->canvas->scene;
    if (with_bar) {
        scene->paints_gray = with_bar->canvas->is_gray;
        bar_draw(with_bar, top);
        top += bar_height(with_bar);
    }
    draw_entries(tile, top);
    for (const Panel *layer = tile->layers; layer <= tile->panel && tile->legend.count; layer++)
        if (layer->plot->legend && has_keys(layer) && !pens_can_be_told_apart(layer))
            report(layer->canvas->messages, SEVERITY_WARNING, layer->plot->experiment.place,
                   "some keys of the legend look alike; use fewer balls, or give each its own "
                   "`color`");
}
