/* The legend, which goes under a panel. */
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

void legend_free(Tile *tile)
{
    EACH (LegendKey, key, tile->keys)
        buffer_free(&key->text);
    free(tile->keys.items);
    free(tile->legend.items);
    tile->keys = (LegendKeys){0};
    tile->legend.items = NULL;
    tile->legend.count = tile->legend.capacity = 0;
}

void legend_typeset(Tile *tile, double most_width)
{
    Panel *panel = &tile->panel;
    const Plot *plot = panel->plot;
    Font font = panel->canvas->font;
    double room = most_width - (SAMPLE_LENGTH + 0.4) * font.size;
    legend_free(tile);
    for (size_t i = 0; plot->legend && i < panel->ensemble->count; i++)
        PUSH(tile->legend, quotes_typeset(panel, plot->constants, plot->legend[i], font, room));
    if (plot->kind->list_keys)
        plot->kind->list_keys(panel, &tile->keys);
    marks_list_keys(panel, &tile->keys);
    EACH (const LegendKey, key, tile->keys)
        PUSH(tile->legend, scene_typeset(panel->canvas->scene, key->text.data, font, room));
}

/* The entries stand in columns of one width. */
typedef struct {
    size_t columns, rows;
    Vec2 entry;
} Arrangement;

static Arrangement arrange(const Tile *tile, double width)
{
    const Panel *panel = &tile->panel;
    double em = panel->canvas->font.size;
    size_t count = tile->legend.count;
    Arrangement arrangement = {0};
    for (size_t i = 0; i < count; i++) {
        const Text *text = tile->legend.items[i];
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
    const Panel *panel = &tile->panel;
    Arrangement arrangement = arrange(tile, width);
    double em = panel->canvas->font.size;
    return (arrangement.rows ? (double)arrangement.rows * arrangement.entry.y + 0.4 * em : 0) +
           bar_height(panel);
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
    const Panel *panel = &tile->panel;
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    Arrangement grid = arrange(tile, box_extent(panel->frame).x);
    double left = box_center(panel->frame).x - ((double)grid.columns * grid.entry.x - 1.2 * em) / 2;
    for (size_t i = 0; i < tile->legend.count; i++) {
        size_t row = i / grid.columns;
        Vec2 at = vec2(left + (double)(i % grid.columns) * grid.entry.x,
                       top + (double)row * grid.entry.y + 1.2 * em);
        size_t balls = tile->legend.count - tile->keys.count;
        if (i >= balls)
            draw_sample(canvas, tile->keys.items[i - balls].sample, tile->keys.items[i - balls].pen,
                        at);
        else if (has_keys(panel))
            draw_key(panel, i, at);
        scene_text_from_left(canvas->scene, tile->legend.items[i],
                             vec2(at.x + (SAMPLE_LENGTH + 0.4) * em, at.y + 0.27 * em),
                             look_color(&canvas->text, canvas->style.ink));
    }
}

void legend_draw(const Tile *tile, double top)
{
    const Panel *panel = &tile->panel;
    bar_draw(panel, top);
    draw_entries(tile, top + bar_height(panel));
    if (tile->legend.count > tile->keys.count && has_keys(panel) && !pens_can_be_told_apart(panel))
        report(panel->canvas->messages, SEVERITY_WARNING, panel->plot->experiment.place,
               "some keys of the legend look alike; use fewer balls, or give each its own `color`");
}
