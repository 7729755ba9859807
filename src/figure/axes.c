/* Ticks at round values, their labels, and the grid. */
#include "tile.h"

/* In ems. */
static const double LABEL_GAP = 0.4;
static const double DIGIT_HEIGHT = 0.68;
static const double TITLE_ROOM = 1.4;
static const double TITLE_ASCENT = 0.9;
static const double TITLE_DESCENT = 0.3;
/* As a share of a step: a tick on the edge of the frame counts, whichever way it was rounded. */
static const double ROUNDING = 1e-9;
/* An axis this many times its length from zero gets an offset. */
static const double FAR_FROM_ZERO = 2000;
/* Labels beyond these get a power of ten. */
static const double LEAST_PLAIN = 0.01;
static const double MOST_PLAIN = 1e5;

double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

void tick_label(Buffer *out, double value, double step)
{
    int decimals = (int)clamp(-floor(log10(step) + ROUNDING), 0, 40);
    buffer_printf(out, "%s%.*f", value < -step / 2 ? "−" : "", decimals, fabs(value));
}

static bool shows_table(const Panel *panel)
{
    return panel->plot->kind->space->is_table;
}

static bool is_boxed(const Panel *panel)
{
    return !shows_table(panel) || panel->plot->has_view;
}

static bool shows_axes(const Panel *panel)
{
    return toggle_is_on(panel->plot->axes, !panel->canvas->style.plain || !shows_table(panel));
}

/* Long labels are shortened: the axis shows (x - offset) / 10^exponent. */
typedef struct {
    double low, high;     /* of x - offset */
    double offset, shift; /* the view's coordinate is x - offset + shift */
    int exponent;
} Range;

static Range range_of(const Panel *panel, int index)
{
    Vec2 origin = shows_table(panel) ? panel->table->origin : vec2(0, 0);
    double base = index ? origin.y : origin.x;
    double low = index ? panel->view.min.y : panel->view.min.x;
    double high = index ? panel->view.max.y : panel->view.max.x;
    double middle = base + (low + high) / 2;
    double span = box_size(panel->view);
    Range range = {0};
    if (fabs(middle) > FAR_FROM_ZERO * span) {
        double unit = pow(10, ceil(log10(span)));
        range.offset = unit * round(middle / unit);
    }
    range.shift = range.offset - base;
    range.low = low - range.shift;
    range.high = high - range.shift;
    double largest = greater(span / 2, greater(fabs(range.low), fabs(range.high)));
    if (largest < LEAST_PLAIN || largest >= MOST_PLAIN)
        range.exponent = (int)floor(log10(span / 2));
    return range;
}

/* What the numbers on an axis are, as in $(x-5)/10^3$. */
static void add_quantity(const Panel *panel, int index, Range range, Buffer *text)
{
    bool bracket = range.offset != 0 && range.exponent;
    buffer_printf(text, "$%s%s", bracket ? "(" : "", panel->plot->kind->space->axis_names[index]);
    if (range.offset != 0) {
        buffer_add(text, range.offset < 0 ? "+" : "-");
        tick_label(text, fabs(range.offset), pow(10, ceil(log10(box_size(panel->view)))));
    }
    if (range.exponent)
        buffer_printf(text, "%s\\,/\\,10^{%d}", bracket ? ")" : "", range.exponent);
    buffer_add(text, "$");
}

/* The user's title replaces the usual one, but shortened numbers must still be explained. */
static const Text *axis_title(Panel *panel, int index, Range range)
{
    Span given = panel->plot->axis_titles[index];
    Buffer text = {0};
    if (given.length)
        quotes_expand(panel, panel->plot->constants, given, &text);
    bool shortened = range.offset != 0 || range.exponent;
    if (shows_axes(panel) && (shortened || (!shows_table(panel) && !given.start))) {
        buffer_add(&text, text.length ? ", " : "");
        add_quantity(panel, index, range, &text);
    }
    Vec2 room = box_extent(panel->frame);
    const Text *title = text.length ? scene_typeset(panel->canvas->scene, text.data,
                                                    panel->canvas->font, index ? room.y : room.x)
                                    : NULL;
    buffer_free(&text);
    return title;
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

static double tick_count(Range range, double step)
{
    return floor(range.high / step + ROUNDING) - ceil(range.low / step - ROUNDING) + 1;
}

/* The least distance between ticks at which their labels stay apart, in points. */
static double least_spacing(const Panel *panel, int index, Range range, double step)
{
    double em = panel->canvas->font.size;
    double unit = pow(10, range.exponent);
    Buffer label = {0};
    tick_label(&label, greater(fabs(range.low), fabs(range.high)) / unit, step / unit);
    double width = DIGIT_WIDTH * em * (double)(label.length + (range.low < 0));
    buffer_free(&label);
    return index ? 1.15 * em : width + 0.6 * em;
}

/* Starts from a step that looks airy, and takes a finer one while there are too few ticks. */
static double choose_step(const Panel *panel, int index, Range range, double step)
{
    Vec2 page = box_extent(panel->frame);
    double scale = (index ? page.y : page.x) / (range.high - range.low);
    while (step * scale < least_spacing(panel, index, range, step))
        step = round_step(1.01 * step); /* the next round step up */
    while (tick_count(range, step) < 3) {
        double finer = round_step(0.3 * step); /* the next one down */
        if (finer * scale < least_spacing(panel, index, range, finer))
            break;
        step = finer;
    }
    return step;
}

static double grid_step(const Panel *panel, int index)
{
    return index ? panel->plot->parts.grid_step.y : panel->plot->parts.grid_step.x;
}

/* Ticks stand on the user's grid, if its step is a short decimal and enough of them are in view. */
static double step_on_grid(const Panel *panel, int index, Range range, double usual)
{
    double step = grid_step(panel, index);
    if (step == 0 || range.offset != 0)
        return usual;
    double times = ceil(usual / step - ROUNDING);
    step *= times > 1 ? round_step(times) : 1;
    double digits = step / pow(10, floor(log10(step)) - 1);
    return fabs(digits - round(digits)) < ROUNDING && tick_count(range, step) >= 2 ? step : usual;
}

/* The step whose decimals the labels need: 0.01 for 0.25. */
static double last_digit(double step)
{
    double power = pow(10, floor(log10(step) + ROUNDING));
    return fabs(step / power - round(step / power)) < ROUNDING ? step : power / 10;
}

static void set_ticks(Tile *tile, int index, Range range, double step)
{
    Panel *panel = &tile->panel;
    Axis *axis = &tile->axes[index];
    double unit = pow(10, range.exponent);
    step = step_on_grid(panel, index, range, step);
    double first = ceil(range.low / step - ROUNDING);
    axis->ticks.count = 0;
    axis->title = axis_title(panel, index, range);
    for (int i = 0; i < (int)lesser(tick_count(range, step), 1000); i++) {
        Tick tick = {(first + i) * step + range.shift, NULL};
        Buffer label = {0};
        tick_label(&label, (first + i) * step / unit, last_digit(step / unit));
        if (shows_axes(panel))
            tick.label =
                scene_typeset(panel->canvas->scene, label.data, panel->canvas->font, INFINITY);
        buffer_free(&label);
        PUSH(axis->ticks, tick);
    }
}

void axes_choose(Tile *tile)
{
    Panel *panel = &tile->panel;
    Vec2 page = box_extent(panel->frame);
    Vec2 view = box_extent(panel->view);
    double airy = greater(3.2 * panel->canvas->font.size, box_size(panel->frame) / 9);
    Range across = range_of(panel, 0);
    Range up = range_of(panel, 1);
    double step = choose_step(panel, 0, across, round_step(airy * view.x / page.x));
    set_ticks(tile, 0, across, step);
    /* On a table the grid is square wherever it can be. */
    if (!shows_table(panel))
        step = round_step(0.7 * airy * view.y / page.y);
    set_ticks(tile, 1, up, choose_step(panel, 1, up, step));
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
        widest = greater(widest, tick->label->width);
    return widest;
}

/* Labels in a corner of a framed plot would touch, so those below sit a little lower. */
static double gap_below(const Panel *panel)
{
    return (is_boxed(panel) ? 1.5 : 1) * LABEL_GAP * panel->canvas->font.size;
}

Insets axes_insets(const Tile *tile)
{
    const Panel *panel = &tile->panel;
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
        insets.right = greater(insets.right, x + tick->label->width / 2 - panel->frame.max.x);
        insets.left = greater(insets.left, panel->frame.min.x - x + tick->label->width / 2);
    }
    EACH (const Tick, tick, tile->axes[1].ticks)
        insets.top = greater(insets.top, panel->frame.min.y - tick_point(panel, 1, tick).y +
                                             DIGIT_HEIGHT * em / 2);
    return insets;
}

/* To say how the grid looks is to ask for it. */
static bool shows_grid(const Panel *panel)
{
    const Look *look = &panel->plot->parts.grid;
    bool styled = look_has_stroke(look) || look->opacity > 0 || grid_step(panel, 0) > 0;
    return toggle_is_on(panel->plot->grid,
                        styled || (!panel->canvas->style.plain && shows_axes(panel) &&
                                   shows_table(panel) && !panel->plot->kind->space->unfolds));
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
    Range range = range_of(panel, index);
    range.low += range.offset;
    range.high += range.offset;
    Vec2 page = box_extent(panel->frame);
    double count = tick_count(range, step);
    if (!(count <= (index ? page.y : page.x))) {
        report(panel->canvas->messages, SEVERITY_WARNING, panel->plot->experiment.place,
               "the lines of this `grid.step` would be under 1pt apart, so the usual grid is "
               "drawn; give a larger step");
        return false;
    }
    double first = ceil(range.low / step - ROUNDING);
    for (int i = 0; i < (int)count; i++)
        add_grid_line(panel, index, &(Tick){.at = (first + i) * step - range.offset + range.shift},
                      path);
    return true;
}

void axes_draw_grid(const Tile *tile)
{
    const double width = 0.4; /* in points */
    const Panel *panel = &tile->panel;
    if (!shows_grid(panel))
        return;
    Path path = {0};
    for (int index = 0; index < 2; index++)
        if (!add_stepped_lines(panel, index, &path))
            EACH (const Tick, tick, tile->axes[index].ticks)
                add_grid_line(panel, index, tick, &path);
    scene_stroke(
        panel->canvas->scene, &path,
        look_pen(&panel->plot->parts.grid, (Pen){panel->canvas->style.grid, width, DASH_SOLID}));
}

/* Without a grid, the labels need ticks to point at and lines for those to stand on. */
static void draw_frame(const Tile *tile)
{
    const Panel *panel = &tile->panel;
    Box frame = panel->frame;
    bool boxed = is_boxed(panel);
    bool ticked = shows_axes(panel) && !shows_grid(panel);
    Path path = {0};
    if (boxed) {
        path_box(&path, frame);
    } else if (ticked) {
        path_segment(&path, frame.min, vec2(frame.min.x, frame.max.y));
        path_line(&path, frame.max);
    }
    double length = TICK_LENGTH * panel->canvas->font.size;
    for (int index = 0; index < 2 && ticked; index++) {
        EACH (const Tick, tick, tile->axes[index].ticks) {
            Vec2 from = tick_point(panel, index, tick);
            path_segment(&path, from, vec2_add(from, index ? vec2(-length, 0) : vec2(0, length)));
        }
    }
    scene_stroke(panel->canvas->scene, &path, (Pen){panel->canvas->style.muted, 0.5, DASH_SOLID});
}

/* `below` and `beside` are the room that the numbers take. */
static void draw_titles(const Tile *tile, double below, double beside)
{
    const Panel *panel = &tile->panel;
    const Canvas *canvas = panel->canvas;
    double em = canvas->font.size;
    Color color = look_color(&canvas->text, canvas->style.ink);
    Vec2 middle = box_center(panel->frame);
    const Text *title = tile->axes[0].title;
    if (title) {
        double baseline =
            panel->frame.max.y + below + (TITLE_ROOM - 0.2) * em + extra_above(title, em);
        scene_text(canvas->scene, title, vec2(middle.x - title->width / 2, baseline), color,
                   (Color){0});
    }
    title = tile->axes[1].title;
    if (title) {
        double baseline = panel->frame.min.x - beside - 0.5 * em - extra_below(title, em);
        scene_text_upward(canvas->scene, title, vec2(baseline, middle.y + title->width / 2), color);
    }
}

void axes_draw(const Tile *tile)
{
    const Panel *panel = &tile->panel;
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
            Vec2 offset = index ? vec2(-tick->label->width - LABEL_GAP * em, DIGIT_HEIGHT * em / 2)
                                : vec2(-tick->label->width / 2, below);
            scene_text(canvas->scene, tick->label, vec2_add(tick_point(panel, index, tick), offset),
                       look_color(&canvas->text, canvas->style.muted), (Color){0});
        }
    }
    draw_titles(tile, below, widest_label(&tile->axes[1]) + LABEL_GAP * em);
}
