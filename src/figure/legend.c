/* The legend and the colour bar, which go under a panel. */
#include "panel.h"

/* In ems. */
static const double ROW = 1.35;
static const double SAMPLE = 2.2;
static const double BAR_ROOM = 3.9;

static bool has_bar(const Panel *panel)
{
    return panel->plot->kind == PLOT_DENSITY || panel->plot->by_time;
}

/* In other plots no line has a ball's pen, and the legend only lists the balls. */
static bool has_keys(const Panel *panel)
{
    return panel->plot->kind == PLOT_ORBIT || panel->plot->kind == PLOT_PHASE;
}

void legend_typeset(Panel *panel, double most_width)
{
    Font font = panel->canvas->font;
    panel->legend.count = 0;
    for (size_t i = 0; panel->plot->legend && i < panel->ensemble->count; i++)
        PUSH(panel->legend, panel_typeset(panel, panel->plot->legend[i], font,
                                          most_width - (SAMPLE + 0.4) * font.size));
}

/* The entries stand in columns of one width. */
typedef struct {
    size_t columns, rows;
    Vec2 entry;
} Arrangement;

static Arrangement arrange(const Panel *panel, double width)
{
    double em = panel->canvas->font.size;
    size_t count = panel->legend.count;
    Arrangement arrangement = {0};
    for (size_t i = 0; i < count; i++) {
        const Text *text = panel->legend.items[i];
        arrangement.entry.x = greater(arrangement.entry.x, text->width + (SAMPLE + 1.6) * em);
        arrangement.entry.y =
            greater(arrangement.entry.y,
                    greater(text->last_baseline + ROW * em, box_extent(text->ink).y + 0.3 * em));
    }
    if (count) {
        size_t most = (size_t)clamp((width + 1.2 * em) / arrangement.entry.x, 1, (double)count);
        arrangement.rows = (count + most - 1) / most;
        arrangement.columns = (count + arrangement.rows - 1) / arrangement.rows;
    }
    return arrangement;
}

double legend_height(const Panel *panel, double width)
{
    Arrangement arrangement = arrange(panel, width);
    double em = panel->canvas->font.size;
    return (arrangement.rows ? (double)arrangement.rows * arrangement.entry.y + 0.4 * em : 0) +
           (has_bar(panel) ? BAR_ROOM * em : 0);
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

/* A sample of a ball's line, from `at` to the right. */
static void draw_key(const Panel *panel, size_t ball, Vec2 at)
{
    /* In points. A colour needs some width to be seen. Dashes grow with a line from the lesser. */
    const double color_width = 1.3;
    const double least_dashed_width = 0.6;
    const Canvas *canvas = panel->canvas;
    const Track *track = &panel->tracks[ball];
    double em = canvas->font.size;
    Segment line = {at, vec2(at.x + SAMPLE * em, at.y)};
    Pen pen = ball_pen(panel, ball);
    bool by_dash = !track->undashed && (canvas->style.monochrome || pen.dash != DASH_SOLID);
    pen.width = by_dash ? clamp(track->width, least_dashed_width, color_width) : color_width;
    /* A grey is known only by its lightness, so the key is as pale as the ink is. */
    if (canvas->style.monochrome)
        pen.color = color_faded(pen.color, track->tone);
    Path path = {0};
    if (panel->plot->by_time) {
        draw_time_key(panel, line, pen);
    } else if (panel->plot->kind == PLOT_PHASE) {
        path_circle(&path, vec2(at.x + (SAMPLE - 0.3) * em, at.y), 0.25 * em);
        scene_fill(canvas->scene, &path, pen.color);
    } else if (canvas->style.monochrome && track->undashed) {
        path_box(&path, box_around(vec2_mix(line.from, line.to, 0.5), vec2(SAMPLE * em, 0.6 * em)));
        scene_fill(canvas->scene, &path, pen.color);
    } else {
        path_segment(&path, line.from, line.to);
        scene_stroke(canvas->scene, &path, pen);
    }
}

static void draw_entries(const Panel *panel, double top)
{
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    Arrangement grid = arrange(panel, box_extent(panel->frame).x);
    double left = box_center(panel->frame).x - ((double)grid.columns * grid.entry.x - 1.2 * em) / 2;
    for (size_t i = 0; i < panel->legend.count; i++) {
        size_t row = i / grid.columns;
        Vec2 at = vec2(left + (double)(i % grid.columns) * grid.entry.x,
                       top + (double)row * grid.entry.y + 1.2 * em);
        if (has_keys(panel))
            draw_key(panel, i, at);
        scene_text(canvas->scene, panel->legend.items[i],
                   vec2(at.x + (SAMPLE + 0.4) * em, at.y + 0.27 * em), canvas->style.ink,
                   (Color){0});
    }
}

static void draw_centered(const Canvas *canvas, const char *text, Vec2 at, double most_width,
                          Color color)
{
    const Text *laid_out = scene_typeset(canvas->scene, text, canvas->font, most_width);
    scene_text(canvas->scene, laid_out, vec2(at.x - laid_out->width / 2, at.y), color, (Color){0});
}

static void draw_bar_ticks(const Panel *panel, Box bar, double most, bool whole)
{
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    double width = box_extent(bar).x;
    double spacing = (0.55 * greater(3, log10(most) + 1) + 1) * em;
    double step = round_step(greater(whole, most * greater(0.15, spacing / width)));
    Path path = {0};
    path_box(&path, bar);
    for (int i = 0; i * step <= most * (1 + 1e-9); i++) {
        Vec2 at = vec2(bar.min.x + width * i * step / most, bar.max.y);
        path_segment(&path, at, vec2(at.x, at.y + 0.22 * em));
        Buffer label = {0};
        tick_label(&label, i * step, step);
        draw_centered(canvas, label.data, vec2(at.x, at.y + 1.1 * em), INFINITY,
                      canvas->style.muted);
        buffer_free(&label);
    }
    scene_stroke(canvas->scene, &path, (Pen){canvas->style.muted, 0.4, DASH_SOLID});
}

static void draw_bar(const Panel *panel, double top, double density_top)
{
    enum { SLICES = 96 };
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    bool heat = panel->plot->kind == PLOT_DENSITY;
    double room = box_extent(panel->frame).x;
    Box bar =
        box_around(vec2(box_center(panel->frame).x, top + 1.05 * em),
                   vec2(clamp(room - 4 * em, room / 2, greater(0.7 * room, 12 * em)), 0.65 * em));
    /* Each slice runs to the end, under those that follow, so that no seam can show. */
    for (int i = 0; i < SLICES; i++) {
        Path path = {0};
        path_box(&path, (Box){{bar.min.x + box_extent(bar).x * i / SLICES, bar.min.y}, bar.max});
        double share = (i + 0.5) / SLICES;
        scene_fill(canvas->scene, &path,
                   heat ? heat_color(canvas, share) : time_color(panel, share));
    }
    double bounces = panel->ensemble->count ? (double)panel->tracks[0].chords : 1;
    draw_bar_ticks(panel, bar, heat ? density_top : greater(bounces, 1), !heat);
    const char *name = !heat            ? "bounce"
                       : room > 14 * em ? "time per area, relative to the mean"
                                        : "density";
    draw_centered(canvas, name, vec2(box_center(bar).x, bar.max.y + 2.3 * em), INFINITY,
                  canvas->style.ink);
}

void legend_draw(const Panel *panel, double top, double density_top)
{
    if (has_bar(panel)) {
        draw_bar(panel, top, density_top);
        top += BAR_ROOM * panel->canvas->font.size;
    }
    draw_entries(panel, top);
    if (panel->legend.count && has_keys(panel) && !pens_can_be_told_apart(panel))
        report(panel->canvas->messages, SEVERITY_WARNING, panel->plot->experiment.place,
               "some keys of the legend look alike; use fewer balls, or give each its own `color`");
}
