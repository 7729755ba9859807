/* Draws the stable and unstable manifolds of a portrait's closed orbits, and lists their keys. */
#include "manifolds.h"

#include <stdlib.h>

typedef struct {
    Saddles saddles;
    double zoom, length; /* as in Chart */
    bool coincide;       /* so that one would hide the other */
    bool has_stable;
} Manifolds;

/* In points: a typical frame, in which the manifolds are traced to choose their length before the
 * page is laid out. */
enum { TRIAL_WIDTH = 300, TRIAL_HEIGHT = 210 };

/* A panel that shows one saddle. */
typedef struct {
    const Panel *panel;
    const Saddle *saddle;
    Box *seen; /* used only by bounds_of_manifolds */
} SaddleView;

static Vec2 place_in_view(const SaddleView *viewer, const Bounce *bounce)
{
    const Plot *plot = viewer->panel->plot;
    const Table *table = viewer->saddle->table;
    State state = {.table = table,
                   .shot = &plot->experiment.shots[viewer->saddle->ball],
                   .at = bounce_folded(table, *bounce)};
    return bounce_has_dot(table, bounce) ? plot_place(plot, &state) : vec2(NAN, NAN);
}

static Vec2 place_on_page(const void *context, const Bounce *bounce)
{
    const SaddleView *viewer = context;
    return panel_point(viewer->panel, place_in_view(viewer, bounce));
}

static Trace trace_of(const Panel *panel, const Manifolds *manifolds, ManifoldKind kind)
{
    SaddleView viewer = {.panel = panel};
    Chart chart = {place_on_page, &viewer, box_pad(panel->frame, EDGE_SLACK), manifolds->zoom,
                   manifolds->length};
    Trace trace = {0};
    EACH (const Saddle, saddle, manifolds->saddles) {
        viewer.saddle = saddle;
        manifold_trace(saddle, kind, &chart, &trace);
    }
    return trace;
}

/* Only records the point. It returns NaN, so that nothing is traced. */
static Vec2 note_place(const void *context, const Bounce *bounce)
{
    const SaddleView *viewer = context;
    Vec2 place = place_in_view(viewer, bounce);
    if (vec2_is_finite(place))
        *viewer->seen = box_include(*viewer->seen, place);
    return vec2(NAN, NAN);
}

/* The view that holds all of the manifolds. */
static Box bounds_of_manifolds(const Panel *panel, const Manifolds *manifolds)
{
    Box whole = panel->results->whole;
    if (!panel->plot->coordinates.tape_count)
        return whole;
    Box seen = BOX_EMPTY;
    SaddleView viewer = {.panel = panel, .seen = &seen};
    Chart chart = {note_place, &viewer, BOX_EMPTY, 1, manifolds->length};
    Trace nothing = {0};
    EACH (const Saddle, saddle, manifolds->saddles) {
        viewer.saddle = saddle;
        for (ManifoldKind kind = 0; kind < MANIFOLD_KINDS; kind++)
            manifold_trace(saddle, kind, &chart, &nothing);
    }
    return seen.min.x <= seen.max.x ? bounds_of_points(panel->plot->scales, seen) : whole;
}

/* A raster of the trial frame, with a pixel per point: which pixels each manifold passes through,
 * how many those are, and how many both pass through. */
typedef struct {
    bool inked[MANIFOLD_KINDS][TRIAL_HEIGHT][TRIAL_WIDTH];
    double ink[MANIFOLD_KINDS], shared;
} TrialRaster;

static void ink_line(TrialRaster *raster, ManifoldKind kind, Vec2 from, Vec2 to)
{
    int steps = (int)(2 * vec2_distance(from, to)) + 1;
    for (int i = 0; i < steps; i++) {
        Vec2 at = vec2_mix(from, to, (double)i / steps);
        int row = (int)clamp(at.y, 0, TRIAL_HEIGHT - 1);
        int column = (int)clamp(at.x, 0, TRIAL_WIDTH - 1);
        if (raster->inked[kind][row][column])
            continue;
        raster->inked[kind][row][column] = true;
        raster->ink[kind]++;
        if (raster->inked[MANIFOLD_UNSTABLE][row][column] &&
            raster->inked[MANIFOLD_STABLE][row][column])
            raster->shared++;
    }
}

/* Sets Manifolds.coincide. Returns the visible length of the shorter manifold, in widths of the
 * frame. */
static double measure_on_trial(const Panel *trial, Manifolds *manifolds)
{
    const double most_shared = 0.6;
    SCOPED(pointer_free) TrialRaster *raster = allocate(1, sizeof *raster);
    for (ManifoldKind kind = 0; kind < MANIFOLD_KINDS; kind++) {
        SCOPED(array_free) Trace trace = trace_of(trial, manifolds, kind);
        for (size_t i = 1; i < trace.count; i++)
            if (vec2_is_finite(trace.items[i - 1]) && vec2_is_finite(trace.items[i]))
                ink_line(raster, kind, trace.items[i - 1], trace.items[i]);
    }
    double ink = lesser(raster->ink[MANIFOLD_UNSTABLE],
                        manifolds->has_stable ? raster->ink[MANIFOLD_STABLE] : INFINITY);
    manifolds->coincide = raster->shared > most_shared * ink;
    return ink / TRIAL_WIDTH;
}

/* A view that holds little of the manifolds gets longer ones. */
static void fit_to_view(Results *results, Manifolds *manifolds)
{
    /* A view that stays empty is most likely inside an island. */
    enum { MOST_DOUBLINGS = 5, DOUBLINGS_WHILE_EMPTY = 3 };
    const double enough_ink = 4;
    const double least_zoom = 2;
    manifolds->length = 1 / sqrt((double)manifolds->saddles.count);
    const Plot *plot = results->plot;
    Panel trial = {
        .results = results, .plot = plot, .frame = {{0, 0}, {TRIAL_WIDTH, TRIAL_HEIGHT}}};
    Box all = bounds_of_manifolds(&trial, manifolds);
    if (!plot->has_view)
        results->whole = all;
    trial.view = plot->has_view ? plot->view : all;
    Vec2 whole = box_extent(all);
    Vec2 part = box_extent(trial.view);
    manifolds->zoom = greater(sqrt(whole.x / part.x * whole.y / part.y), 1);
    double ink = measure_on_trial(&trial, manifolds);
    for (int i = 0; i < (ink > 0 ? MOST_DOUBLINGS : DOUBLINGS_WHILE_EMPTY) &&
                    manifolds->zoom >= least_zoom && ink < enough_ink && !manifolds->coincide;
         i++) {
        manifolds->length *= 2;
        ink = measure_on_trial(&trial, manifolds);
    }
    if (ink == 0 && plot->has_view)
        report(results->messages, SEVERITY_NOTE, plot->experiment.place,
               "a manifold does not come into this view; widen `view`, or move it towards the "
               "orbit");
}

void *manifolds_compute(Results *results)
{
    Saddles saddles = saddles_of(&results->plot->experiment);
    if (!saddles.count)
        return NULL;
    Manifolds *manifolds = allocate(1, sizeof *manifolds);
    manifolds->saddles = saddles;
    EACH (const Saddle, saddle, saddles)
        manifolds->has_stable |= saddle->headings[MANIFOLD_STABLE].count > 0;
    fit_to_view(results, manifolds);
    return manifolds;
}

static Pen pen_of(const Panel *panel, const Manifolds *manifolds, ManifoldKind kind)
{
    const double usual_width = 0.5; /* in points */
    const double pale = 0.62;       /* a grey on which black dashes show */
    const Canvas *canvas = panel->canvas;
    const Style *style = &canvas->style;
    const Plot *plot = panel->plot;
    bool stable = kind == MANIFOLD_STABLE;
    Pen pen = {stable ? style->palette[0] : style->palette[1],
               plot->line_width > 0 ? plot->line_width : usual_width * canvas->weight,
               stable && (style->monochrome || manifolds->coincide) ? DASH_DASHED : DASH_SOLID};
    if (manifolds->coincide && plot->line_width <= 0)
        pen.width *= 2;
    pen.width = greater(pen.width, canvas->scene->least_line_width);
    if (plot->color_count == MANIFOLD_KINDS && panel->ensemble->count == 1)
        pen.color = plot->colors[kind];
    else if (style->monochrome)
        pen.color =
            color_mix(style->ink, floor_color(canvas), manifolds->coincide && !stable ? pale : 0);
    if (plot->opacity > 0)
        pen.color = color_faded(pen.color, plot->opacity);
    return pen;
}

static Path path_of(const Trace *trace)
{
    enum { LOOKAHEAD = 33 };
    const double tolerance = 0.02; /* in points */
    Path path = {0};
    for (size_t i = 0; i + 1 < trace->count;) {
        if (!vec2_is_finite(trace->items[i])) {
            path_move(&path, trace->items[++i]);
        } else if (!vec2_is_finite(trace->items[i + 1])) {
            i++;
        } else {
            size_t ahead = trace->count - i < LOOKAHEAD ? trace->count - i : LOOKAHEAD;
            i += polyline_skip(trace->items + i, ahead, tolerance);
            path_line(&path, trace->items[i]);
        }
    }
    return path;
}

void manifolds_draw(Panel *panel)
{
    /* The dots of a longer orbit are smaller, so that they do not hide the manifolds. */
    enum { POINTS_IN_FULL = 12 };
    const Canvas *canvas = panel->canvas;
    const Manifolds *manifolds = panel->results->data;
    if (!manifolds)
        return;
    for (ManifoldKind kind = 0; kind < MANIFOLD_KINDS; kind++) {
        SCOPED(array_free) Trace trace = trace_of(panel, manifolds, kind);
        Path path = path_of(&trace);
        Pen pen = pen_of(panel, manifolds, kind);
        panel->has_data |= path.count > 0;
        draw_path(panel, &path, pen, HAS_ORBIT);
    }
    panel->state->is_busy = true;
    EACH (const Saddle, saddle, manifolds->saddles) {
        bool is_named = panel->plot->legend || panel->plot->color_count == 1;
        Color color = is_named ? ball_pen(panel, saddle->ball).color : canvas->style.ink;
        double shrink = clamp(sqrt(POINTS_IN_FULL / (double)saddle->hits.count), 0.5, 1);
        SaddleView viewer = {.panel = panel, .saddle = saddle};
        EACH (const Bounce, hit, saddle->hits)
            draw_ring(panel, place_on_page(&viewer, hit), shrink * dot_radius(panel), color,
                      floor_color(canvas));
    }
}

void manifolds_list_keys(Panel *panel, LegendKeys *keys)
{
    static const char *const names[] = {
        [MANIFOLD_UNSTABLE] = "unstable manifold", [MANIFOLD_STABLE] = "stable manifold"};
    const double color_width = 1.1; /* in points: a colour needs some width to be seen */
    const Manifolds *manifolds = panel->results->data;
    for (ManifoldKind kind = 0; manifolds && kind < (manifolds->has_stable ? MANIFOLD_KINDS : 1);
         kind++) {
        LegendKey key = {.sample = SAMPLE_LINE, .pen = pen_of(panel, manifolds, kind)};
        if (!panel->canvas->style.monochrome)
            key.pen.width = greater(key.pen.width, lesser(color_width * panel->canvas->zoom,
                                                          panel->canvas->heaviest_line));
        buffer_add(&key.text, names[kind]);
        PUSH(*keys, key);
    }
}

void manifolds_free(void *data)
{
    Manifolds *manifolds = data;
    saddles_free(&manifolds->saddles);
    free(manifolds);
}
