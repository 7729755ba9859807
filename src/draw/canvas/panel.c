/* Creates and frees panels, and warns if a panel shows no orbit. */
#include "billiards/draw/canvas.h"

#include <stdlib.h>

static ColorBar bar_of_time(const Results *results, const Steady *steady)
{
    double bounces = results->ensemble->count ? greater((double)results->tracks[0].chords, 1) : 1;
    Scale scale = {"bounce", .is_words = true, .unit = UNIT_WHOLE,
                   .range = {0, greater(bounces, steady ? (double)steady->chords : 0)}};
    return (ColorBar){.color = time_color, .scale = scale};
}

Panel panel_new(Canvas *canvas, const Results *results, Steady *steady)
{
    const Plot *plot = results->plot;
    ColorBar bar = plot->kind->bar ? *plot->kind->bar
                   : plot->by_time ? bar_of_time(results, steady)
                                   : results->bar;
    return (Panel){canvas,
                   results,
                   plot,
                   results->table,
                   results->ensemble,
                   .content = results->content,
                   .bar = bar,
                   .steady = steady,
                   .paths = allocate(results->ensemble->count, sizeof(DrawnPath))};
}

void panel_free(Panel *panel)
{
    free(panel->paths);
    free(panel->copies.items);
    free(panel->shown.items);
}

void panel_report_empty(const Panel *panel)
{
    const Plot *plot = panel->plot;
    bool asks_for_bounces =
        plot->experiment.portrait.shot.bounces > 0 && plot->kind->chooses_starts;
    for (size_t i = 0; i < plot->experiment.shot_count; i++)
        asks_for_bounces |= plot->experiment.shots[i].bounces > 0;
    if (panel->has_data || !asks_for_bounces ||
        !(plot->kind->draws_each_bounce || plot->kind->weighs_by_time))
        return;
    const char *cause = "the ball stops or leaves before it bounces off a wall; aim it at one";
    if (!panel->ensemble->count && panel->table->flight->changes_speed)
        cause = "no ball can reach the wall with the energy of one that has `speed` at `p`, or "
                "else at the origin; raise `speed`, or give a higher `p`";
    else if (panel->is_cropped)
        cause = "no ball is seen in this `view`; check it against the coordinates, or leave it out";
    else if (!panel->ensemble->count)
        cause = "all of the wall is taken up by doors and pockets; make them smaller";
    report(panel->canvas->messages, SEVERITY_WARNING, plot->experiment.place,
           "the figure shows no orbit, since %s", cause);
}

const Text *quotes_typeset(const Panel *panel, Constants constants, Span text, Font font,
                           double most_width)
{
    if (!text.length)
        return NULL;
    SCOPED(buffer_free) Buffer expanded = {0};
    quotes_expand(panel->results, constants, text, &expanded);
    return scene_typeset(panel->canvas->scene, buffer_string(&expanded), font, most_width);
}
