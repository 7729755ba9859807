/* Draws the orbits: as strokes when they are few, as ink when they are many, or as a density. */
#include "trail.h"

#include <stdlib.h>

/* Above this many chords or dots, strokes make files large and viewers slow. */
enum { MOST_STROKES = 3000 };

typedef struct {
    Panel *panel;
    Ink *ink;
    bool dots;
    double alpha; /* of the last colour */
    ARRAY(Stretch) kept;
} Drawing;

static void add_to_ink(void *context, const Stretch *stretch)
{
    Drawing *drawing = context;
    drawing->alpha = stretch->pen.color.alpha;
    if (!drawing->dots) {
        ink_add_lines(drawing->ink, stretch->segments, stretch->count,
                      drawing->panel->canvas->workers->threads);
        return;
    }
    for (size_t i = 0; i < stretch->count; i++)
        ink_add_dots(drawing->ink, &stretch->segments[i].from, 1);
}

static void add_in_color(void *context, const Stretch *stretch)
{
    ink_set_color(((Drawing *)context)->ink, stretch->pen.color);
    add_to_ink(context, stretch);
}

static void keep(void *context, const Stretch *stretch)
{
    Drawing *drawing = context;
    Stretch copy = *stretch;
    copy.segments = allocate(copy.count, sizeof(Segment));
    for (size_t i = 0; i < copy.count; i++)
        copy.segments[i] = stretch->segments[i];
    PUSH(drawing->kept, copy);
    add_to_ink(context, stretch);
}

/* Lines thin out as they grow many, down to what still prints. */
static double stroke_width(const Panel *panel, double count)
{
    const Canvas *canvas = panel->canvas;
    if (panel->plot->line_width > 0)
        return panel->plot->line_width;
    double width = panel->plot->kind == PLOT_PHASE ? clamp(7 * pow(count + 1, -0.23), 0.5, 3)
                                                   : clamp(1.9 * pow(count + 1, -0.28), 0.24, 0.95);
    return greater(width * canvas->weight, greater(0.2, canvas->scene->least_line_width));
}

/* Opacity is set so that a typical inked spot comes out a middle tone, however deep the ink is. */
static Exposure expose(const Drawing *drawing, double count)
{
    const Panel *panel = drawing->panel;
    Exposure exposure = {.width = stroke_width(panel, count), .opacity = panel->plot->opacity};
    Depths depths = ink_depths(drawing->ink, exposure.width);
    double middle_tone = drawing->dots ? 0.9 : 0.6;
    if (exposure.opacity == 0)
        exposure.opacity = 1 - exp(-middle_tone / greater(depths.median, 1e-9));
    if (panel->plot->opacity == 0 && (exposure.opacity > 0.95 || count <= 40))
        exposure.opacity = 1;
    /* Long orbits keep their detail where the ink saturates, by turning darker there. */
    exposure.deepest = panel->canvas->style.ink;
    exposure.deepest.alpha = drawing->dots ? 0 : clamp(log10(count / MOST_STROKES) / 1.5, 0, 1);
    /* One that covers the table almost evenly is given the contrast to show what structure it has.
     */
    double spread = log(depths.upper_quartile / depths.lower_quartile);
    if (panel->plot->opacity == 0 && spread > 0 && exposure.opacity < 1) {
        exposure.contrast = 1 + exposure.deepest.alpha * (clamp(0.2 / spread, 1, 15) - 1);
        exposure.pivot = depths.median;
    }
    return exposure;
}

static void draw_strokes(Drawing *drawing, double count)
{
    /* Only the exposure is read from this ink, and half a pixel to the point is enough for that. */
    const double coarse_dpi = 36;
    enum { MOST_LINES_FOR_LABELS = 400 };
    Panel *panel = drawing->panel;
    drawing->ink = ink_new(panel->frame, coarse_dpi);
    trail_stream(panel, keep, drawing);
    Exposure exposure = expose(drawing, count);
    EACH (Stretch, stretch, drawing->kept) {
        Pen pen = {color_faded(stretch->pen.color, exposure.opacity), exposure.width,
                   drawing->dots ? DASH_SOLID : stretch->pen.dash};
        scene_segments(panel->canvas->scene, stretch->segments, stretch->count, pen);
        for (size_t i = 0; i < stretch->count && count <= MOST_LINES_FOR_LABELS; i++)
            PUSH(panel->lines, stretch->segments[i]);
        free(stretch->segments);
    }
    free(drawing->kept.items);
}

static void draw_ink(Drawing *drawing, double count)
{
    const Panel *panel = drawing->panel;
    Scene *scene = panel->canvas->scene;
    drawing->ink = ink_new(panel->frame, scene->dpi);
    trail_stream(panel, add_in_color, drawing);
    Exposure exposure = expose(drawing, count);
    exposure.opacity *= drawing->alpha;
    if (drawing->dots)
        panel_clip(panel);
    else
        walls_clip(panel);
    scene_image(scene, ink_develop(drawing->ink, exposure), floor_color(panel->canvas));
    for (int i = drawing->dots; i < 2; i++)
        scene_unclip(scene);
}

static double draw_density(Drawing *drawing)
{
    const Panel *panel = drawing->panel;
    Scene *scene = panel->canvas->scene;
    drawing->ink = ink_new(panel->frame, scene->dpi);
    double length = trail_stream(panel, add_to_ink, drawing);
    bool reversed = false;
    Ramp ramp = heat_ramp(panel->canvas, &reversed);
    double top = 0;
    walls_clip(panel);
    scene_image(scene, ink_develop_heat(drawing->ink, ramp, reversed, &top),
                floor_color(panel->canvas));
    scene_unclip(scene);
    scene_unclip(scene);
    double mean = length / (panel->table->area * panel_scale(panel));
    return mean > 0 && top > 1e-6 * mean ? top / mean : 1;
}

double orbits_draw(Panel *panel)
{
    Drawing drawing = {.panel = panel, .dots = panel->plot->kind == PLOT_PHASE, .alpha = 1};
    double count = trail_count(panel);
    double top = 0;
    if (panel->plot->kind == PLOT_DENSITY)
        top = draw_density(&drawing);
    else if (toggle_is_on(panel->plot->dense, count > MOST_STROKES))
        draw_ink(&drawing, count);
    else
        draw_strokes(&drawing, count);
    ink_free(drawing.ink);
    return top;
}
