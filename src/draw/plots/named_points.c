/* Tells the scene a panel's coordinates, and the points that a paper may want to refer to. */
#include "billiards/draw/plots.h"

/* So many hits of so many balls have names. */
enum { NAMED_HITS = 20, NAMED_BALLS = 12 };

static Buffer *add_point(SceneFrame *frame, Vec2 at)
{
    PUSH(frame->points, (NamedPoint){.at = at});
    return &LAST(frame->points).name;
}

static void name_hits(const Panel *panel, size_t ball, Vec2 origin, SceneFrame *frame)
{
    SCOPED(array_free) Bounces bounces = first_bounces(panel->results, ball, NAMED_HITS);
    for (size_t i = 0; i < bounces.count; i++) {
        const Bounce *bounce = &bounces.items[i];
        if (!hit_has_place(bounce) || !bounce_has_row(bounce))
            continue;
        Buffer *name = add_point(frame, vec2_add(origin, bounce->point));
        if (i > 0 && (!bounce->stop || bounce->stop->is_bounce))
            buffer_printf(name, "hit%zu", i);
        else
            buffer_add(name, i ? "end" : "start");
        if (ball > 0)
            buffer_printf(name, "-ball%zu", ball + 1);
    }
}

void panel_name_points(const Panel *panel)
{
    const Plot *plot = panel->plot;
    bool is_table = plot->kind->space->is_table;
    Vec2 origin = is_table ? panel->table->origin : vec2(0, 0);
    SceneFrame frame = {
        .frame = panel->frame,
        .view = {vec2_add(origin, panel->view.min), vec2_add(origin, panel->view.max)}};
    for (size_t ball = 0;
         ball < plot->experiment.shot_count && ball < NAMED_BALLS && plot_shows_hits(plot); ball++)
        name_hits(panel, ball, origin, &frame);
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    ExprVec foci[2];
    for (int i = 0; i < 2 && is_table && shape_foci(pool, &panel->table->spec.shape, foci); i++)
        buffer_printf(add_point(&frame, exprvec_value(foci[i])), "focus%d", i + 1);
    EACH (const Fact, point, plot->points)
        buffer_add(add_point(&frame, point->vector), point->name);
    PUSH(panel->canvas->scene->frames, frame);
}
