/* The colour bar, which goes under a panel. */
#include "ticks.h"

/* In ems. */
static const double BAR_ROOM = 3.9;
static const double THICKNESS = 0.65;
static const double POINTED_END = 0.7; /* the length of an end that marks values beyond it */

double bar_height(const Panel *panel)
{
    return BAR_ROOM * panel->canvas->font.size + exponent_room(panel->canvas, &panel->bar.scale);
}

/* Adds the outline of the part of the bar that is right of x = `from`. */
static void add_outline(const Panel *panel, Box box, double from, Path *path)
{
    double overshoot = POINTED_END * panel->canvas->font.size;
    double middle = box_center(box).y;
    path_segment(path, vec2(from, box.min.y), vec2(box.max.x, box.min.y));
    if (panel->bar.is_open[1])
        path_line(path, vec2(box.max.x + overshoot, middle));
    path_line(path, box.max);
    path_line(path, vec2(from, box.max.y));
    if (panel->bar.is_open[0] && from == box.min.x)
        path_line(path, vec2(from - overshoot, middle));
    path_close(path);
}

static Vec2 tick_foot(const Ruler *ruler, Box box, const Tick *tick)
{
    double share = (tick->at - ruler->view.low) / (ruler->view.high - ruler->view.low);
    return vec2(box.min.x + share * ruler->length, box.max.y);
}

static void draw_ticks(const Panel *panel, const Ruler *ruler, Box box)
{
    const double spacing = 0.15; /* as a share of the bar */
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    SCOPED(axis_free) Axis axis = {0};
    ruler_set_ticks(ruler, ruler->span * greater(spacing, 2.6 * em / ruler->length), true, &axis);
    Path path = {0};
    add_outline(panel, box, box.min.x, &path);
    EACH (const Tick, tick, axis.ticks) {
        Vec2 at = tick_foot(ruler, box, tick);
        path_segment(&path, at, vec2(at.x, at.y + TICK_LENGTH * em));
        if (tick->label)
            draw_centered(
                canvas, tick->label,
                vec2(at.x, at.y + 1.1 * em + exponent_room(panel->canvas, &panel->bar.scale)),
                canvas->style.muted);
    }
    EACH (const Tick, tick, axis.small_ticks) {
        Vec2 at = tick_foot(ruler, box, tick);
        path_segment(&path, at, vec2(at.x, at.y + SMALL_TICK * TICK_LENGTH * em));
    }
    scene_stroke(canvas->scene, &path, (Pen){canvas->style.muted, 0.4 * canvas->zoom, DASH_SOLID});
}

static const Text *typeset_title(const Ruler *ruler)
{
    SCOPED(buffer_free) Buffer title = {0};
    ruler_add_title(ruler, &title);
    return scene_typeset(ruler->canvas->scene, title.data, ruler->canvas->font, INFINITY);
}

void bar_draw(const Panel *panel, double top)
{
    enum { SLICES = 96 };
    const Canvas *canvas = panel->canvas;
    const ColorBar *bar = &panel->bar;
    double em = canvas->font.size;
    double room = box_extent(panel->frame).x;
    double length = clamp(room - 4 * em, room / 2, greater(0.7 * room, 12 * em));
    Box box =
        box_around(vec2(box_center(panel->frame).x, top + 1.05 * em), vec2(length, THICKNESS * em));
    /* Each slice runs to the end, under those that follow, so that no seam can show. */
    for (int i = 0; i < SLICES; i++) {
        Path path = {0};
        add_outline(panel, box, box.min.x + length * i / SLICES, &path);
        scene_fill(canvas->scene, &path, bar->color(panel, (i + 0.5) / SLICES));
    }
    Scale scale = bar->scale;
    Ruler ruler = {.canvas = canvas,
                   .scale = &scale,
                   .view = scale.range,
                   .span = scale.range.high - scale.range.low,
                   .length = length};
    draw_ticks(panel, &ruler, box);
    const Text *title = typeset_title(&ruler);
    if (title->width > room && bar->short_name) {
        scale.name = bar->short_name;
        title = typeset_title(&ruler);
    }
    double baseline = box.max.y + 2.3 * em + exponent_room(panel->canvas, &panel->bar.scale);
    draw_centered(canvas, title, vec2(box_center(box).x, baseline), canvas->style.ink);
}
