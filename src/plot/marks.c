/* Draws the user's marks, and numbers the hits. */
#include "frame.h"

#include <stdlib.h>

/* More would only be clutter. */
enum { MOST_NUMBERED_BALLS = 20 };

/* Hits on the same spot share a label, as "1, 5". */
static void draw_numbers(Panel *panel, size_t ball)
{
    enum { MOST_IN_A_LABEL = 3 };
    const double same_spot = 0.5; /* in points */
    Bounces bounces = first_bounces(panel->ensemble->balls[ball].orbit, panel->plot->numbers);
    const Bounce *last = &LAST(bounces);
    if ((last->stop && !last->stop->is_bounce) || !hit_has_place(panel, last))
        bounces.count--;
    Color color = ball_pen(panel, ball).color;
    bool shown[MAX_MARKED_HITS + 1] = {false};
    for (size_t i = 1; i < bounces.count; i++)
        draw_dot(panel, hit_on_page(panel, &bounces.items[i]), 0.8 * dot_radius(panel), color,
                 (Color){0});
    for (size_t i = 1; i < bounces.count; i++) {
        Vec2 at = hit_on_page(panel, &bounces.items[i]);
        Buffer text = {0};
        int listed = 0;
        for (size_t j = i; j < bounces.count; j++) {
            if (shown[j] || vec2_distance(at, hit_on_page(panel, &bounces.items[j])) > same_spot)
                continue;
            shown[j] = true;
            if (++listed <= MOST_IN_A_LABEL)
                buffer_printf(&text, "%s%zu", listed > 1 ? ", " : "", j);
        }
        buffer_add(&text, listed > MOST_IN_A_LABEL ? ", …" : "");
        if (listed)
            label_place(panel, label_typeset(panel, text.data), (Disc){at, dot_radius(panel)},
                        hit_outward(panel, &bounces.items[i]),
                        panel->ensemble->count > 1 ? color : panel->canvas->style.ink);
        buffer_free(&text);
    }
    free(bounces.items);
}

static void draw_own_marks(Panel *panel)
{
    typedef struct {
        const Mark *mark;
        MarkBounds bounds;
    } Drawn;
    ARRAY(Drawn) drawn = {0};
    for (size_t i = 0; i < panel->plot->mark_count; i++) {
        const Mark *mark = &panel->plot->marks[i];
        MarkBounds bounds = {.box = panel->frame};
        if (mark->kind->bounds && !mark->kind->bounds(panel, mark, &bounds))
            continue;
        if (!boxes_meet(box_pad(panel->frame, EDGE_SLACK), bounds.box))
            report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
                   "this mark is outside the frame, and is left out; move it, or widen `view`");
        if (mark->kind->draw)
            mark->kind->draw(panel, mark, &bounds);
        PUSH(drawn, (Drawn){mark, bounds});
    }
    EACH (const Drawn, one, drawn)
        if (one->mark->kind->label)
            one->mark->kind->label(panel, one->mark, &one->bounds);
    free(drawn.items);
}

void marks_grow_subject(Panel *panel)
{
    enum { FARTHEST = 1000 }; /* in sizes of the table, which would then be a speck */
    const Plot *plot = panel->plot;
    Box limit = box_pad(panel->subject, FARTHEST * box_size(panel->subject));
    for (size_t i = 0; i < plot->mark_count && plot->kind->space->is_table; i++) {
        const Mark *mark = &plot->marks[i];
        Box box = mark->kind->extent ? mark->kind->extent(panel, mark) : BOX_EMPTY;
        if (box_contains(limit, box.min) && box_contains(limit, box.max))
            panel->subject = box_union(panel->subject, box);
    }
}

void panel_fill_marks(Panel *panel)
{
    for (size_t i = 0; i < panel->plot->mark_count; i++)
        if (panel->plot->marks[i].kind->fill)
            panel->plot->marks[i].kind->fill(panel, &panel->plot->marks[i]);
}

void panel_draw_marks(Panel *panel)
{
    const Plot *plot = panel->plot;
    for (size_t i = 0; i < plot->mark_count; i++)
        if (plot->marks[i].kind->stroke)
            plot->marks[i].kind->stroke(panel, &plot->marks[i]);
    if (plot->kind->draw_marks)
        plot->kind->draw_marks(panel);
    draw_own_marks(panel);
    for (size_t ball = 0;
         plot->numbers && ball < panel->ensemble->count && ball < MOST_NUMBERED_BALLS; ball++)
        draw_numbers(panel, ball);
    if (panel->labels_left_out)
        report(panel->canvas->messages, SEVERITY_WARNING, plot->experiment.place,
               "there is no room for %zu of the labels; use fewer, or a larger `width`",
               panel->labels_left_out);
}
