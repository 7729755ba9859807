/* Draws the user's marks. Labels come last, so that they can avoid everything else. */
#include "shared.h"

typedef ARRAY(const Mark *) ShownMarks;

static ShownMarks shown_marks(const Panel *panel)
{
    ShownMarks shown = {0};
    for (size_t i = 0; i < panel->plot->mark_count; i++) {
        const Mark *mark = &panel->results->marks[i];
        if (!mark->kind->is_shown || mark->kind->is_shown(panel, mark))
            PUSH(shown, mark);
    }
    return shown;
}

/* The labels with the fewest candidate positions are shown first. */
typedef enum { ORDER_SIDED, ORDER_ANGLE, ORDER_POINT, ORDER_SHAPE } LabelOrder;

static LabelOrder label_order(const Mark *mark)
{
    if (vec2_length(mark->side) > 0)
        return ORDER_SIDED;
    if (mark->kind->trace || mark->kind->arguments == ARGUMENTS_CONDITIONS)
        return ORDER_SHAPE;
    return mark->kind->stroke ? ORDER_ANGLE : ORDER_POINT;
}

static void label_marks(Panel *panel, const ShownMarks *shown)
{
    for (LabelOrder order = ORDER_SIDED; order <= ORDER_SHAPE; order++) {
        if (order == ORDER_SHAPE)
            numbers_label(panel);
        for (EACH_POINTER(const Mark, mark, *shown))
            if (mark->kind->label && label_order(mark) == order)
                mark->kind->label(panel, mark);
    }
}

void panel_measure_marks(Panel *panel)
{
    if (!panel_shows_table(panel) || panel->plot->has_view)
        return;
    Messages *messages = panel->canvas->messages;
    panel->canvas->messages = NULL; /* they are given when the marks are drawn */
    panel->pass = PASS_MEASURE;
    SCOPED(array_free) ShownMarks shown = shown_marks(panel);
    label_marks(panel, &shown);
    panel->arcs.count = 0;
    panel->pass = PASS_DRAW;
    panel->canvas->messages = messages;
}

void panel_fill_marks(Panel *panel)
{
    caustics_fill(panel);
    for (size_t i = 0; i < panel->plot->mark_count; i++)
        if (panel->results->marks[i].kind->fill)
            panel->results->marks[i].kind->fill(panel, &panel->results->marks[i]);
}

static void stroke_marks(Panel *panel)
{
    for (size_t i = 0; i < panel->plot->mark_count; i++)
        if (panel->results->marks[i].kind->stroke)
            panel->results->marks[i].kind->stroke(panel, &panel->results->marks[i]);
}

void marks_draw_casings(Panel *panel)
{
    bool any = false;
    for (size_t i = 0; i < panel->plot->mark_count; i++)
        any |= panel->results->marks[i].kind->stroke != NULL;
    if (!panel->is_busy || !any)
        return;
    int depth = panel_shows_table(panel) ? walls_clip(panel) : panel->canvas->scene->clip_depth;
    panel->pass = PASS_CASING;
    stroke_marks(panel);
    panel->pass = PASS_DRAW;
    scene_unclip_to(panel->canvas->scene, depth);
}

void panel_draw_marks(Panel *panel)
{
    const Plot *plot = panel->plot;
    stroke_marks(panel);
    if (plot->kind->draw_marks)
        plot->kind->draw_marks(panel);
    SCOPED(array_free) ShownMarks shown = shown_marks(panel);
    numbers_draw_dots(panel);
    for (EACH_POINTER(const Mark, mark, shown))
        if (mark->kind->draw)
            mark->kind->draw(panel, mark);
    label_marks(panel, &shown);
    occupancy_free(panel);
    if (panel->labels_left_out)
        report(panel->canvas->messages, SEVERITY_WARNING, plot->experiment.place,
               "there is no room for %zu of the labels; use fewer, or a larger `width`",
               panel->labels_left_out);
}
