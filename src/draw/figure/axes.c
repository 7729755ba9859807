/* The axes of a panel, their titles, and the grid. */
#include "ticks.h"

#include <stdlib.h>

/* In ems. */
static const double LABEL_GAP = 0.4;
static const double DIGIT_HEIGHT = 0.68;
static const double TITLE_ROOM = 1.4;
static const double TITLE_ASCENT = 0.9;
static const double TITLE_DESCENT = 0.3;

static bool is_boxed(const Panel *panel)
{
    return toggle_is_on(panel->plot->frame,
                        !panel_shows_table(panel) || panel->plot->has_view || panel->is_part);
}

/* An inset has no room for them, and neither has a picture that runs to the edge of the page. */
static bool shows_axes(const Panel *panel)
{
    bool bleeds = panel->plot->frame == TOGGLE_NO && panel->canvas->margin == 0;
    return toggle_is_on(panel->plot->axes,
                        !panel->is_part && !bleeds &&
                            (!panel->canvas->style.plain || !panel_shows_table(panel)));
}

static double grid_step(const Panel *panel, int index)
{
    if (panel->plot->scales[index].is_log)
        return 0;
    return index ? panel->plot->parts.grid_step.y : panel->plot->parts.grid_step.x;
}

/* Here and below, index 0 is the horizontal axis and 1 the vertical one. */
static Ruler ruler_of(const Panel *panel, int index)
{
    Vec2 origin = panel_shows_table(panel) ? panel->table->origin : vec2(0, 0);
    Box view = panel->view;
    Vec2 page = box_extent(panel->frame);
    Interval shown =
        index ? (Interval){view.min.y, view.max.y} : (Interval){view.min.x, view.max.x};
    return (Ruler){.canvas = panel->canvas,
                   .scale = &panel->plot->scales[index],
                   .view = shown,
                   .origin = index ? origin.y : origin.x,
                   .span = panel_shows_table(panel) ? box_size(view) : shown.high - shown.low,
                   .length = index ? page.y : page.x,
                   .is_upright = index,
                   .grid_step = grid_step(panel, index)};
}

/* The user's title replaces the usual one, but shortened numbers must still be explained. */
static const Text *axis_title(Panel *panel, int index, const Ruler *ruler)
{
    Span given = panel->plot->axis_titles[index];
    SCOPED(buffer_free) Buffer text = {0};
    if (given.length && (!panel->is_part || shows_axes(panel)))
        quotes_expand(panel->results, panel->plot->constants, given, &text);
    bool shortened = ruler_is_shortened(ruler);
    if (shows_axes(panel) && (shortened || (!panel_shows_table(panel) && !given.start))) {
        buffer_add(&text, text.length ? ", " : "");
        ruler_add_title(ruler, &text);
    }
    if (!text.length)
        return NULL;
    return scene_typeset(panel->canvas->scene, text.data, panel->canvas->font, ruler->length);
}

/* How much further than one plain line a title reaches above its first baseline, and below it. */
static double extra_above(const Text *title, double em)
{
    return greater(-title->ink.min.y - TITLE_ASCENT * em, 0);
}

static double extra_below(const Text *title, double em)
{
    return greater(title->ink.max.y - TITLE_DESCENT * em, title->last_baseline);
}

static double title_room(const Text *title, double em)
{
    return title ? TITLE_ROOM * em + extra_above(title, em) + extra_below(title, em) : 0;
}

void axes_choose(Tile *tile)
{
    Panel *panel = tile->panel;
    Vec2 page = box_extent(panel->frame);
    Vec2 view = box_extent(panel->view);
    double spacing = greater(3.2 * panel->canvas->font.size, box_size(panel->frame) / 9);
    double step = spacing * view.x / page.x;
    for (int index = 0; index < 2; index++) {
        Ruler ruler = ruler_of(panel, index);
        tile->axes[index].title = axis_title(panel, index, &ruler);
        step = ruler_set_ticks(&ruler, step, shows_axes(panel), &tile->axes[index]);
        /* On a table the grid is square wherever it can be. */
        if (!panel_shows_table(panel))
            step = 0.7 * spacing * view.y / page.y;
    }
}

void axis_free(Axis *axis)
{
    free(axis->ticks.items);
    free(axis->small_ticks.items);
}

static Vec2 tick_point(const Panel *panel, int index, const Tick *tick)
{
    Vec2 corner = panel->view.min;
    return panel_point(panel, index ? vec2(corner.x, tick->at) : vec2(tick->at, corner.y));
}

static double widest_label(const Axis *axis)
{
    double widest = 0;
    EACH (const Tick, tick, axis->ticks)
        widest = greater(widest, tick->label ? tick->label->width : 0);
    return widest;
}

/* Labels in a corner of a framed plot would touch, so those below sit a little lower. */
static double gap_below(const Panel *panel)
{
    return (is_boxed(panel) ? 1.5 : 1) * LABEL_GAP * panel->canvas->font.size +
           exponent_room(panel->canvas, &panel->plot->scales[0]);
}

Insets axes_insets(const Tile *tile)
{
    const Panel *panel = tile->panel;
    double em = panel->canvas->font.size;
    if (!shows_axes(panel))
        return (Insets){.left = title_room(tile->axes[1].title, em),
                        .bottom = title_room(tile->axes[0].title, em)};
    Insets insets = {.left = widest_label(&tile->axes[1]) + LABEL_GAP * em,
                     .bottom = gap_below(panel) + DIGIT_HEIGHT * em};
    insets.left += title_room(tile->axes[1].title, em);
    insets.bottom += title_room(tile->axes[0].title, em);
    EACH (const Tick, tick, tile->axes[0].ticks) {
        double x = tick_point(panel, 0, tick).x;
        double half = tick->label ? tick->label->width / 2 : 0;
        insets.right = greater(insets.right, x + half - panel->frame.max.x);
        insets.left = greater(insets.left, panel->frame.min.x - x + half);
    }
    EACH (const Tick, tick, tile->axes[1].ticks)
        insets.top = greater(insets.top, panel->frame.min.y - tick_point(panel, 1, tick).y +
                                             DIGIT_HEIGHT * em / 2 +
                                             exponent_room(panel->canvas, &panel->plot->scales[1]));
    return insets;
}

/* Setting any style of the grid turns it on. */
static bool shows_grid(const Tile *tile)
{
    const Panel *panel = tile->panel;
    bool is_usual = !panel->canvas->style.plain && !(tile->journal && tile->journal->bans_grid);
    const Look *look = &panel->plot->parts.grid;
    bool styled = look_has_stroke(look) || look->opacity > 0 || grid_step(panel, 0) > 0;
    return toggle_is_on(panel->plot->grid,
                        styled || (is_usual && shows_axes(panel) && panel_shows_table(panel) &&
                                   !panel->plot->kind->space->unfolds));
}

bool axes_mark_frame(const Tile *tile)
{
    const Panel *panel = tile->panel;
    return is_boxed(panel) || shows_axes(panel) || shows_grid(tile) ||
           (panel->table->is_plane && panel->canvas->style.floor.alpha > 0);
}

static void add_grid_line(const Panel *panel, int index, const Tick *tick, Path *path)
{
    Vec2 from = tick_point(panel, index, tick);
    path_segment(path, from,
                 index ? vec2(panel->frame.max.x, from.y) : vec2(from.x, panel->frame.min.y));
}

/* False if there is no step of the user's, or it is too fine to draw. */
static bool add_stepped_lines(const Panel *panel, int index, Path *path)
{
    double step = grid_step(panel, index);
    if (step == 0)
        return false;
    Ruler ruler = ruler_of(panel, index);
    Range range = ruler_range(&ruler);
    range.low += range.offset;
    range.high += range.offset;
    double count = range_count(range, step);
    if (!(count <= ruler.length)) {
        report(panel->canvas->messages, SEVERITY_WARNING, panel->plot->experiment.place,
               "the lines of this `grid.step` would be under 1pt apart, so the usual grid is "
               "drawn; give a larger step");
        return false;
    }
    double first = ceil(range.low / step - TICK_ROUNDING);
    for (int i = 0; i < (int)count; i++)
        add_grid_line(panel, index, &(Tick){.at = (first + i) * step - range.offset + range.shift},
                      path);
    return true;
}

void axes_draw_grid(const Tile *tile)
{
    const double width = 0.4; /* in points */
    const Panel *panel = tile->panel;
    if (!shows_grid(tile))
        return;
    Path path = {0};
    for (int index = 0; index < 2; index++)
        if (!add_stepped_lines(panel, index, &path))
            EACH (const Tick, tick, tile->axes[index].ticks)
                add_grid_line(panel, index, tick, &path);
    /* The lines of a step that the user chose are meant to be counted, so they are darker. */
    const double emphasis = 0.25;
    const Style *style = &panel->canvas->style;
    Color color = color_mix(style->grid, style->muted,
                            grid_step(panel, 0) > 0 || grid_step(panel, 1) > 0 ? emphasis : 0);
    scene_stroke(
        panel->canvas->scene, &path,
        look_pen(&panel->plot->parts.grid, (Pen){color, width * panel->canvas->zoom, DASH_SOLID}));
}

/* Without a grid, the labels need ticks to point at and lines for those to stand on. */
static void draw_frame(const Tile *tile)
{
    const Panel *panel = tile->panel;
    Box frame = panel->frame;
    bool boxed = is_boxed(panel);
    bool ticked = shows_axes(panel) && !shows_grid(tile);
    Path path = {0};
    if (boxed) {
        path_box(&path, frame);
    } else if (ticked) {
        path_segment(&path, frame.min, vec2(frame.min.x, frame.max.y));
        path_line(&path, frame.max);
    }
    double length = TICK_LENGTH * panel->canvas->font.size;
    for (int index = 0; index < 2 && ticked; index++) {
        Vec2 outward = index ? vec2(-length, 0) : vec2(0, length);
        EACH (const Tick, tick, tile->axes[index].ticks) {
            Vec2 from = tick_point(panel, index, tick);
            path_segment(&path, from, vec2_add(from, outward));
        }
        EACH (const Tick, tick, tile->axes[index].small_ticks) {
            Vec2 from = tick_point(panel, index, tick);
            path_segment(&path, from, vec2_along(from, outward, SMALL_TICK));
        }
    }
    scene_stroke(panel->canvas->scene, &path,
                 (Pen){panel->canvas->style.muted, 0.5 * panel->canvas->zoom, DASH_SOLID});
}

/* `below` and `beside` are the room that the numbers take. */
static void draw_titles(const Tile *tile, double below, double beside)
{
    const Panel *panel = tile->panel;
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    Color color = look_color(&canvas->text, canvas->style.ink);
    Vec2 middle = box_center(panel->frame);
    const Text *title = tile->axes[0].title;
    if (title) {
        double baseline =
            panel->frame.max.y + below + (TITLE_ROOM - 0.2) * em + extra_above(title, em);
        draw_centered(canvas, title, vec2(middle.x, baseline), canvas->style.ink);
    }
    title = tile->axes[1].title;
    if (title) {
        double baseline = panel->frame.min.x - beside - 0.5 * em - extra_below(title, em);
        scene_text_upward(canvas->scene, title, vec2(baseline, middle.y + title->width / 2), color);
    }
}

void axes_draw(const Tile *tile)
{
    const Panel *panel = tile->panel;
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    draw_frame(tile);
    if (!shows_axes(panel)) {
        draw_titles(tile, 0, 0);
        return;
    }
    double below = gap_below(panel) + DIGIT_HEIGHT * em;
    for (int index = 0; index < 2; index++) {
        EACH (const Tick, tick, tile->axes[index].ticks) {
            if (!tick->label)
                continue;
            Vec2 offset = index ? vec2(-tick->label->width - LABEL_GAP * em, DIGIT_HEIGHT * em / 2)
                                : vec2(-tick->label->width / 2, below);
            scene_text(canvas->scene, tick->label, vec2_add(tick_point(panel, index, tick), offset),
                       look_color(&canvas->text, canvas->style.muted), (Color){0});
        }
    }
    draw_titles(tile, below, widest_label(&tile->axes[1]) + LABEL_GAP * em);
}
