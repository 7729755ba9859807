/* Draws the orbits: as strokes when they are few, and as ink when they are many. */
#include "stream.h"

#include <stdlib.h>

typedef struct {
    const Layer *layer;
    Ink *ink;
    double count;
} Inking;

static bool add_to_ink(void *context, const Stretch *stretch)
{
    Inking *inking = context;
    ink_set_color(inking->ink, stretch->pen.color);
    const Panel *panel = inking->layer->panel;
    inking->count += (double)stretch_count(stretch);
    if (inking->layer->dots) {
        EACH (const Segment, dot, stretch->segments)
            ink_add_dot(inking->ink, dot->from, 1);
    } else {
        ink_add_lines(inking->ink, stretch->segments.items, stretch->segments.count,
                      panel->canvas->workers->threads);
        trail_ink_curves(panel, inking->ink, stretch->curves.items, stretch->curves.count);
    }
    return true;
}

static Exposure draw_ink(const Layer *layer, const Distinct *distinct)
{
    Panel *panel = layer->panel;
    Scene *scene = panel->canvas->scene;
    Inking inking = {.layer = layer, .ink = ink_new(panel->frame, scene->dpi)};
    TrailSink sink = {.take = add_to_ink, .context = &inking};
    if (layer->dots)
        trail_stream_dots(layer, sink);
    else
        trail_stream(layer, sink);
    double count = distinct->complete ? distinct_count(distinct, layer->dots) : inking.count;
    Exposure exposure = exposure_choose(layer, inking.ink, count);
    bool is_walled = !layer->dots && !panel->table->has_gaps;
    if (!is_walled)
        panel_clip(panel);
    else
        walls_clip(panel);
    Image image = ink_develop(inking.ink, exposure);
    clutter_add_image(panel, &image);
    scene_image(scene, image);
    scene_unclip(scene);
    if (is_walled)
        scene_unclip(scene);
    ink_free(inking.ink);
    return exposure;
}

static void drop_dashes(const Layer *layer)
{
    EACH (const size_t, ball, layer->balls)
        layer->panel->tracks[*ball].undashed = true;
}

/* Balls whose starts were chosen in a narrow view may never come back to it. */
static void note_lone_hits(const Layer *layer, const Distinct *distinct)
{
    enum { HITS_FOR_A_PATTERN = 3 };
    const Plot *plot = layer->panel->plot;
    if (plot->experiment.portrait.has_window && !plot->experiment.shot_count &&
        distinct->complete && distinct->passes > 0 &&
        distinct->passes < HITS_FOR_A_PATTERN * (double)layer->balls.count)
        report(layer->panel->canvas->messages, SEVERITY_NOTE, plot->experiment.place,
               "the balls seldom come back to this view, so its dots are little more than their "
               "first hits; widen `view`, or raise `bounces`");
}

static void draw_layer(const Layer *layer)
{
    Toggle dense = layer->panel->plot->dense;
    if (layer->dots)
        drop_dashes(layer);
    Distinct distinct = distinct_lines(layer, MOST_STROKES);
    bool as_image = toggle_is_on(dense, !distinct.complete);
    note_lone_hits(layer, &distinct);
    layer->panel->has_data |= distinct.passes > 0;
    if (as_image || !distinct.complete)
        drop_dashes(layer);
    if (!as_image && !distinct.complete) {
        distinct_free(&distinct);
        distinct = distinct_lines(layer, SIZE_MAX);
    }
    Exposure exposure = as_image ? draw_ink(layer, &distinct) : strokes_draw(layer, &distinct);
    EACH (const size_t, ball, layer->balls) {
        Track *track = &layer->panel->tracks[*ball];
        track->width = exposure.width;
        /* Dots pile up in curves, which come out in the full colour. */
        track->tone = layer->dots ? 1 : 1 - pow(1 - exposure.opacity, greater(exposure.pivot, 1));
    }
    distinct_free(&distinct);
}

/* The lines that one ball has in view, or its bounces if they are too many to count. */
static double lines_of_ball(const Layer *all, size_t ball)
{
    Layer alone = {.panel = all->panel, .balls = {.items = &ball, .count = 1}, .dots = all->dots};
    Distinct distinct = distinct_lines(&alone, MOST_STROKES);
    double count = distinct.complete ? distinct_count(&distinct, all->dots)
                                     : (double)all->panel->tracks[ball].chords;
    distinct_free(&distinct);
    return count;
}

/* A short or closed orbit would drown in a long one's exposure, so it gets its own, on top. */
static void draw_in_layers(const Layer *all)
{
    /* Balls share a layer if their lines are within this factor, or too few to drown any. */
    enum { LIKE_FACTOR = 8, HARMLESS_LINES = 100 };
    size_t count = all->balls.count;
    double *lines = allocate(count, sizeof *lines); /* negative once the ball is drawn */
    for (size_t i = 0; i < count; i++)
        lines[i] = lines_of_ball(all, i);
    Layer layer = {.panel = all->panel, .dots = all->dots};
    for (size_t drawn = 0; drawn < count; drawn += layer.balls.count) {
        double most = 0;
        for (size_t i = 0; i < count; i++)
            most = greater(most, lines[i]);
        layer.balls.count = 0;
        for (size_t i = 0; i < count; i++) {
            if (lines[i] >= (most > HARMLESS_LINES ? most / LIKE_FACTOR : 0)) {
                PUSH(layer.balls, i);
                lines[i] = -1;
            }
        }
        draw_layer(&layer);
    }
    free(layer.balls.items);
    free(lines);
}

Layer layer_of_all(Panel *panel, bool dots)
{
    Layer all = {.panel = panel, .dots = dots};
    for (size_t i = 0; i < panel->ensemble->count; i++)
        PUSH(all.balls, i);
    return all;
}

void layers_draw(Panel *panel, bool dots)
{
    Layer all = layer_of_all(panel, dots);
    size_t own_balls = panel->plot->experiment.shot_count;
    if (own_balls > 1 && own_balls <= MAX_LEGEND_ENTRIES) /* more are a crowd, seen as one */
        draw_in_layers(&all);
    else
        draw_layer(&all);
    free(all.balls.items);
}
