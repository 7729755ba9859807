/* `plot = graph`: a point for each ball, or the share of the balls that survive. `plot =
 * histogram`: the outline of the bars, with a tint under it. */
#include "portrait_frame.h"

/* More points than this are a cloud or a curve of their own, with no line and no error bars. */
enum { MOST_JOINED = 200 };

static Pen series_pen(const Panel *panel, size_t index)
{
    const Plot *plot = panel->plot;
    const Style *style = &panel->canvas->style;
    const Graph *graph = panel->results->data;
    Pen pen = {.width = plot->line_width > 0 ? plot->line_width : panel->canvas->weight};
    size_t count = panel->color_count;
    index += panel->first_color;
    double share = (double)index / greater((double)count - 1, 1);
    if (plot->color_count)
        pen.color = plot->colors[index % plot->color_count];
    else if (style->monochrome)
        pen.color = time_color(panel, graph->is_staircase && count <= DASH_COUNT ? 0 : share);
    else
        pen.color = count <= PALETTE_SIZE ? style->palette[index] : time_color(panel, share);
    pen.dash = style->monochrome ? (int)(index % DASH_COUNT) : DASH_SOLID;
    pen.dash = plot->parts.orbit.has_dash ? plot->parts.orbit.dash : pen.dash;
    pen.color = plot->opacity > 0 ? color_faded(pen.color, plot->opacity) : pen.color;
    return pen;
}

/* The line breaks at a ball with no point, and skips steps that are too small to see. */
static void draw_line_through(Panel *panel, const Series *series, Pen pen)
{
    const double unseen = 0.15; /* in points */
    Path path = {0};
    const GraphPoint *last = NULL;
    bool is_joined = false;
    EACH (const GraphPoint, point, *series) {
        if (!vec2_is_finite(point->at)) {
            last = NULL;
            continue;
        }
        is_joined &= last != NULL;
        if (last && point != &LAST(*series) &&
            vec2_distance(panel_point(panel, last->at), panel_point(panel, point[1].at)) < unseen)
            continue;
        if (last)
            panel_add_line(panel, &path, last->at, point->at, is_joined);
        is_joined = last != NULL;
        last = point;
    }
    draw_path(panel, &path, pen, HAS_STROKE);
}

/* A line between the points suits a number that changes smoothly along a sweep. */
static bool is_sweep(const Plot *plot, const Series *series)
{
    size_t rising = 0;
    size_t falling = 0;
    for (size_t i = 1; i < series->count; i++) {
        rising += !(series->items[i].at.x <= series->items[i - 1].at.x);
        falling += !(series->items[i].at.x >= series->items[i - 1].at.x);
    }
    return !plot->hides_line && !plot->axis_inputs[0] && plot->scales[1].unit != UNIT_WHOLE &&
           series->count <= MOST_JOINED &&
           (rising + 1 == series->count || falling + 1 == series->count);
}

static void add_error_bar(Path *path, Vec2 from, Vec2 to, double cap)
{
    if (vec2_distance(from, to) < 2 * cap) /* it would be hidden by its dot */
        return;
    Vec2 across = vec2_scale(vec2_left(vec2_unit(vec2_sub(to, from))), cap);
    path_segment(path, from, to);
    path_segment(path, vec2_sub(from, across), vec2_add(from, across));
    path_segment(path, vec2_sub(to, across), vec2_add(to, across));
}

static void draw_error_bars(Panel *panel, const Series *series, Pen pen, double cap)
{
    Box reach = box_around(box_center(panel->view), vec2_scale(box_extent(panel->view), 2));
    Path path = {0};
    EACH (const GraphPoint, point, *series) {
        if (!box_contains(panel->view, point->at))
            continue;
        Vec2 at = panel_point(panel, point->at);
        Vec2 low = panel_point(panel, box_nearest(reach, point->error.min));
        Vec2 high = panel_point(panel, box_nearest(reach, point->error.max));
        add_error_bar(&path, vec2(at.x, low.y), vec2(at.x, high.y), cap);
        add_error_bar(&path, vec2(low.x, at.y), vec2(high.x, at.y), cap);
    }
    draw_path(panel, &path, pen, HAS_STROKE);
}

/* The power is set by eye: dots shrink as they grow many. */
static double radius_for(const Panel *panel, size_t count)
{
    double radius = clamp(3.6 * pow((double)count, -0.27), 0.45, 1.8) * panel->canvas->weight;
    return greater(radius, panel->plot->line_width);
}

static void draw_points(Panel *panel, size_t index, double radius)
{
    const double thin = 0.6; /* the width of a line between dots, over that of a curve */
    const Series *series = &((const Graph *)panel->results->data)->series[index];
    Pen pen = series_pen(panel, index);
    pen.width *= panel->plot->line_width > 0 ? 1 : thin;
    if (is_sweep(panel->plot, series))
        draw_line_through(panel, series, pen);
    if (series->count <= MOST_JOINED)
        draw_error_bars(panel, series, (Pen){pen.color, thin * panel->canvas->weight, DASH_SOLID},
                        radius);
    Path path = {0};
    EACH (const GraphPoint, point, *series) {
        Vec2 at = panel_point(panel, point->at);
        if (!frame_holds(panel, at))
            continue;
        path_circle(&path, at, radius);
        occupancy_add_box(panel, box_pad((Box){at, at}, radius), HAS_SYMBOL);
    }
    scene_fill_union(panel->canvas->scene, &path, pen.color);
}

static void draw_as_ink(Panel *panel, size_t count)
{
    const Graph *graph = panel->results->data;
    Ink *ink = ink_new(panel->frame, panel->canvas->scene->dpi);
    for (size_t i = 0; i < graph->count; i++) {
        Color color = series_pen(panel, i).color;
        color.alpha = 1;
        ink_set_color(ink, color);
        EACH (const GraphPoint, point, graph->series[i])
            if (box_contains(panel->frame, panel_point(panel, point->at)))
                ink_add_dot(ink, panel_point(panel, point->at), 1);
    }
    BallGroup group = {.panel = panel, .dots = true};
    draw_image(panel, ink_develop(ink, exposure_choose(&group, ink, (double)count)));
    ink_free(ink);
}

static void draw_series(Panel *panel)
{
    const Graph *graph = panel->results->data;
    size_t count = panel->plot->has_means ? graph->series->count : panel->ensemble->count;
    bool as_ink = !graph->is_staircase && toggle_is_on(panel->plot->dense, count > MOST_STROKES);
    int depth = panel_clip(panel);
    if (as_ink)
        draw_as_ink(panel, count);
    for (size_t i = 0; i < graph->count && !as_ink; i++) {
        if (graph->is_staircase)
            draw_line_through(panel, &graph->series[i], series_pen(panel, i));
        else
            draw_points(panel, i, radius_for(panel, count));
    }
    scene_unclip_to(panel->canvas->scene, depth);
    marks_draw_casings(panel);
}

static LegendKey key_of_series(const Panel *panel, size_t index)
{
    const Graph *graph = panel->results->data;
    return (LegendKey){.sample = graph->is_staircase ? SAMPLE_LINE : SAMPLE_DOT,
                       .pen = series_pen(panel, index)};
}

static const Space GRAPH_SPACE = {.name = "a graph", .aspect = 0.7};

const PlotKind GRAPH_PLOT = {.name = "graph",
                             .description = "Graph",
                             .space = &GRAPH_SPACE,
                             .usual_bounces = 10000,
                             .source = SOURCE_BALLS,
                             .compute = graph_compute,
                             .draw_floor = boxed_draw_floor,
                             .draw_orbits = draw_series,
                             .key_of_series = key_of_series,
                             .release = graph_free};

/* The tint is fainter where more series may overlap. */
static Color bar_color(const Panel *panel, size_t index)
{
    const double opacity = 0.25;
    return color_faded(series_pen(panel, index).color, opacity / sqrt((double)panel->plot->series));
}

/* The outlines tell several histograms apart better than their faint tints would. */
static LegendKey key_of_histogram(const Panel *panel, size_t index)
{
    const double outline = 0.5; /* in points */
    return panel->plot->series > 1
               ? key_of_series(panel, index)
               : (LegendKey){.sample = SAMPLE_PATCH,
                             .pen = {bar_color(panel, index), outline, DASH_SOLID}};
}

static void draw_histograms(Panel *panel)
{
    const Graph *graph = panel->results->data;
    Box reach = box_around(box_center(panel->view), vec2_scale(box_extent(panel->view), 2));
    double floor = panel->plot->scales[1].is_log ? -INFINITY : 0;
    int depth = panel_clip(panel);
    for (size_t i = 0; i < graph->count; i++) {
        const Series *series = &graph->series[i];
        Pen pen = series_pen(panel, i);
        Path outline = {0};
        Path area = {0};
        for (size_t k = 0; k < series->count + 2 && series->count; k++) {
            Vec2 at = k == 0              ? vec2(series->items->at.x, floor)
                      : k > series->count ? vec2(LAST(*series).at.x, floor)
                                          : series->items[k - 1].at;
            at = panel_point(panel, box_nearest(reach, at));
            (k ? path_line : path_move)(&outline, at);
            (k ? path_line : path_move)(&area, at);
        }
        scene_fill_union(panel->canvas->scene, &area, bar_color(panel, i));
        draw_path(panel, &outline, pen, HAS_STROKE);
    }
    scene_unclip_to(panel->canvas->scene, depth);
    marks_draw_casings(panel);
}

static const Space HISTOGRAM_SPACE = {
    .name = "a histogram",
    .scales = {[1] = {.name = "probability density", .is_words = true}},
    .aspect = 0.7};

const PlotKind HISTOGRAM_PLOT = {.name = "histogram",
                                 .description = "Histogram",
                                 .space = &HISTOGRAM_SPACE,
                                 .usual_bounces = 10000,
                                 .source = SOURCE_VALUES,
                                 .compute = histogram_compute,
                                 .draw_floor = boxed_draw_floor,
                                 .draw_orbits = draw_histograms,
                                 .key_of_series = key_of_histogram,
                                 .release = graph_free};
