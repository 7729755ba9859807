/* Draws the orbits: as strokes when they are few, and as ink when they are many. */
#include "lines.h"

#include <stdlib.h>

typedef struct {
    const BallGroup *group;
    Ink *ink;
    double count;
} InkSink;

static bool add_to_ink(void *context, const SegmentBatch *batch)
{
    InkSink *target = context;
    ink_set_color(target->ink, batch->pen.color);
    const Panel *panel = target->group->panel;
    target->count += (double)batch_count(batch);
    if (target->group->dots) {
        EACH (const Segment, dot, batch->segments)
            ink_add_dot(target->ink, dot->from, 1);
    } else {
        ink_add_lines(target->ink, batch->segments.items, batch->segments.count,
                      panel->canvas->workers->threads);
        ink_add_arcs(panel, target->ink, batch->curves.items, batch->curves.count);
    }
    return true;
}

static Exposure draw_ink(const BallGroup *group, const Distinct *distinct)
{
    Panel *panel = group->panel;
    Scene *scene = panel->canvas->scene;
    InkSink target = {.group = group, .ink = ink_new(panel->frame, scene->dpi)};
    SegmentSink sink = {.take = add_to_ink, .context = &target};
    if (group->dots)
        stream_dots(group, sink);
    else
        stream_segments(group, sink);
    double count = distinct->complete ? distinct_count(distinct, group->dots) : target.count;
    Exposure exposure = exposure_choose(group, target.ink, count);
    int depth = group->dots || panel->table->has_doors ? panel_clip(panel) : walls_clip(panel);
    draw_image(panel, ink_develop(target.ink, exposure));
    scene_unclip_to(scene, depth);
    ink_free(target.ink);
    return exposure;
}

static void drop_dashes(const BallGroup *group)
{
    EACH (const size_t, ball, group->balls)
        group->panel->paths[*ball].undashed = true;
}

/* Balls whose starts were chosen in a narrow view may never come back to it. */
static void note_lone_hits(const BallGroup *group, const Distinct *distinct)
{
    enum { HITS_FOR_A_PATTERN = 3 };
    const Plot *plot = group->panel->plot;
    if (plot->experiment.portrait.has_window && !plot->experiment.shot_count &&
        distinct->complete && distinct->passes > 0 &&
        distinct->passes < HITS_FOR_A_PATTERN * (double)group->balls.count)
        report(group->panel->canvas->messages, SEVERITY_NOTE, plot->experiment.place,
               "the balls seldom come back to this view, so its dots are little more than their "
               "first hits; widen `view`, or raise `bounces`");
}

static void draw_group(const BallGroup *group)
{
    Toggle dense = group->panel->plot->dense;
    if (group->dots)
        drop_dashes(group);
    SCOPED(distinct_free) Distinct distinct = distinct_lines(group, MOST_STROKES);
    bool as_image = toggle_is_on(dense, !distinct.complete);
    note_lone_hits(group, &distinct);
    group->panel->has_data |= distinct.passes > 0;
    if (as_image || !distinct.complete)
        drop_dashes(group);
    if (!as_image && !distinct.complete) {
        distinct_free(&distinct);
        distinct = distinct_lines(group, SIZE_MAX);
    }
    Exposure exposure = as_image ? draw_ink(group, &distinct) : strokes_draw(group, &distinct);
    /* The exposure of an image would make a short orbit invisible. */
    Steady *steady = group->panel->steady;
    if (steady && steady->is_being_set && !as_image && steady->exposures[group->dots].width == 0)
        steady->exposures[group->dots] = exposure;
    EACH (const size_t, ball, group->balls) {
        DrawnPath *path = &group->panel->paths[*ball];
        path->width = exposure.width;
        /* Dots pile up in curves, which come out in the full colour. */
        path->tone = group->dots ? 1 : 1 - pow(1 - exposure.opacity, greater(exposure.pivot, 1));
    }
}

/* The lines that one ball has in view, or its bounces if they are too many to count. */
static double lines_of_ball(const BallGroup *all, size_t ball)
{
    BallGroup alone = {
        .panel = all->panel, .balls = {.items = &ball, .count = 1}, .dots = all->dots};
    SCOPED(distinct_free) Distinct distinct = distinct_lines(&alone, MOST_STROKES);
    return distinct.complete ? distinct_count(&distinct, all->dots)
                             : (double)all->panel->results->tracks[ball].chords;
}

/* A short or periodic orbit would be invisible at the exposure of a long one. So balls are grouped
 * by their number of lines, and those with fewer are drawn on top. */
static void draw_in_groups(const BallGroup *all)
{
    /* Balls share a group if their numbers of lines are within LIKE_FACTOR, or if all are too small
     * to hide anything. */
    enum { LIKE_FACTOR = 8, HARMLESS_LINES = 100 };
    size_t count = all->balls.count;
    /* The number of lines of each ball, or -1 once it is drawn. */
    SCOPED(pointer_free) double *lines = allocate(count, sizeof *lines);
    for (size_t i = 0; i < count; i++)
        lines[i] = lines_of_ball(all, i);
    BallGroup group = {.panel = all->panel, .dots = all->dots};
    for (size_t drawn = 0; drawn < count; drawn += group.balls.count) {
        double most = 0;
        for (size_t i = 0; i < count; i++)
            most = greater(most, lines[i]);
        group.balls.count = 0;
        for (size_t i = 0; i < count; i++) {
            if (lines[i] >= (most > HARMLESS_LINES ? most / LIKE_FACTOR : 0)) {
                PUSH(group.balls, i);
                lines[i] = -1;
            }
        }
        draw_group(&group);
    }
    free(group.balls.items);
}

BallGroup group_of_all(Panel *panel, bool dots)
{
    BallGroup all = {.panel = panel, .dots = dots};
    for (size_t i = 0; i < panel->ensemble->count; i++)
        PUSH(all.balls, i);
    return all;
}

void balls_draw(Panel *panel, bool dots)
{
    BallGroup all = group_of_all(panel, dots);
    size_t own_balls = panel->plot->experiment.shot_count;
    if (own_balls > 1 && own_balls <= MAX_LEGEND_ENTRIES) /* more are drawn as one ensemble */
        draw_in_groups(&all);
    else
        draw_group(&all);
    free(all.balls.items);
}
