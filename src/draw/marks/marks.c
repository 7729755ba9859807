/* Draws the user's marks. Labels come last, so that they can avoid everything else. */
#include "shared.h"

/* Whether an earlier mark has the same text at the same point, as a vertex of two adjacent copies
 * does. `seen` holds those so far. */
static bool repeats_name(const Panel *panel, const Mark *mark, Vec2 at, Dict *seen)
{
    const double resolution = 0.1; /* in points */
    SCOPED(buffer_free) Buffer key = {0};
    buffer_printf(&key, "%lld %lld ", llround(at.x / resolution), llround(at.y / resolution));
    quotes_expand(panel->results, mark->constants, mark->text, &key);
    bool repeats = dict_get(seen, key.data, key.length);
    dict_put(seen, key.data, key.length, 1);
    return repeats;
}

void marks_find_shown(Panel *panel)
{
    SCOPED(dict_free) Dict seen = {0};
    panel->shown.count = 0;
    for (size_t i = 0; i < panel->plot->mark_count; i++) {
        const Mark *mark = &panel->results->marks[i];
        if (mark->kind->is_shown && !mark->kind->is_shown(panel, mark))
            continue;
        if (mark->kind->arguments == ARGUMENTS_ANCHOR && mark->text.length) {
            Vec2 at = panel_point(panel, anchor_point(panel, mark));
            if (repeats_name(panel, mark, at, &seen) && mark->is_looped)
                continue;
            PUSH(panel->state->named_points, at);
        }
        PUSH(panel->shown, mark);
    }
}

/* The labels with the fewest candidate positions are placed first. */
typedef enum { ORDER_PINNED, ORDER_SIDED, ORDER_ANGLE, ORDER_POINT, ORDER_SHAPE } LabelOrder;

static LabelOrder label_order(const Mark *mark)
{
    if (mark->is_pinned)
        return ORDER_PINNED;
    if (vec2_length(mark->side) > 0)
        return ORDER_SIDED;
    if (mark->kind->trace || mark->kind->arguments == ARGUMENTS_CONDITIONS)
        return ORDER_SHAPE;
    return mark->kind->stroke ? ORDER_ANGLE : ORDER_POINT;
}

static void label_marks(Panel *panel, LabelOrder last)
{
    for (LabelOrder order = ORDER_PINNED; order <= last; order++) {
        if (order == ORDER_SHAPE && !panel->plot->is_frame_only)
            numbers_label(panel);
        for (EACH_POINTER(const Mark, mark, panel->shown))
            if (mark->kind->label && label_order(mark) == order)
                mark->kind->label(panel, mark);
    }
}

void marks_measure(Panel *panel)
{
    panel->pass = PASS_MEASURE;
    label_marks(panel, ORDER_SHAPE);
    panel->pass = PASS_DRAW;
}

/* Draws the fills and the strokes that belong under the orbit, or those that belong over it. */
static void draw_layer(Panel *panel, MarkLayer layer)
{
    const Mark *marks = panel->results->marks;
    for (size_t i = 0; i < panel->plot->mark_count; i++) {
        const MarkKind *kind = marks[i].kind;
        if (marks[i].is_text_only)
            continue;
        if (kind->fill && panel->pass == PASS_DRAW &&
            (marks[i].layer ? marks[i].layer : LAYER_UNDER) == layer)
            kind->fill(panel, &marks[i]);
        if (kind->stroke && (marks[i].layer ? marks[i].layer : LAYER_OVER) == layer)
            kind->stroke(panel, &marks[i]);
        if (kind->draw && layer == LAYER_UNDER && marks[i].layer == LAYER_UNDER &&
            kind->is_shown(panel, &marks[i]))
            kind->draw(panel, &marks[i]);
    }
}

void panel_fill_marks(Panel *panel)
{
    if (!panel->plot->is_frame_only)
        caustics_fill(panel);
    draw_layer(panel, LAYER_UNDER);
}

void marks_draw_casings(Panel *panel)
{
    bool any = false;
    for (size_t i = 0; i < panel->plot->mark_count; i++)
        any |= panel->results->marks[i].kind->stroke != NULL;
    if (!panel->state->is_busy || !any)
        return;
    int depth = panel_shows_table(panel) ? walls_clip(panel) : panel->canvas->scene->clip_depth;
    panel->pass = PASS_CASING;
    draw_layer(panel, LAYER_OVER);
    panel->pass = PASS_DRAW;
    scene_unclip_to(panel->canvas->scene, depth);
}

void marks_draw_strokes(Panel *panel)
{
    draw_layer(panel, LAYER_OVER);
    marks_find_shown(panel);
    panel->pass = PASS_RESERVE;
    label_marks(panel, ORDER_PINNED);
    panel->pass = PASS_DRAW;
}

void marks_draw_symbols(Panel *panel)
{
    const Plot *plot = panel->plot;
    if (plot->kind->draw_marks && !plot->is_frame_only)
        plot->kind->draw_marks(panel);
    if (!plot->is_frame_only)
        numbers_draw_dots(panel);
    for (EACH_POINTER(const Mark, mark, panel->shown))
        if (mark->kind->draw && mark->layer != LAYER_UNDER)
            mark->kind->draw(panel, mark);
}

void marks_draw_labels(Panel *panel)
{
    label_marks(panel, ORDER_SHAPE);
    if (panel->labels_left_out)
        report(panel->canvas->messages, SEVERITY_WARNING, panel->plot->experiment.place,
               "there is no room for %zu of the labels; use fewer, or a larger `width`",
               panel->labels_left_out);
}

void marks_list_keys(const Panel *panel, LegendKeys *keys)
{
    const double outline = 0.3; /* in points: of a patch */
    for (size_t i = 0; i < panel->plot->mark_count && !panel->plot->hides_keys; i++) {
        const Mark *mark = &panel->results->marks[i];
        if (!mark->legend.length)
            continue;
        Pen pen = primitive_pen(panel, mark);
        LegendKey key = {.sample = mark->kind->draw ? SAMPLE_DOT : SAMPLE_LINE, .pen = pen};
        Color fill =
            mark->kind->tint ? mark->kind->tint(panel, mark) : look_fill(&mark->look, (Color){0});
        if (fill.alpha > 0)
            key = (LegendKey){.sample = mark->kind->draw ? SAMPLE_DOT : SAMPLE_PATCH,
                              .pen = {fill, outline, DASH_SOLID}};
        else if (mark->kind->draw && mark->look.fill.is_set)
            key.sample = SAMPLE_RING;
        quotes_expand(panel->results, mark->constants, mark->legend, &key.text);
        PUSH(*keys, key);
    }
}
