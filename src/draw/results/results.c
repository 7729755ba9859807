/* Runs the balls of a panel, and settles how much of each orbit is drawn. A closed orbit is run and
 * drawn once round, so it looks and costs the same however many bounces are asked for. */
#include "cursor.h"

#include <stdlib.h>

/* A longer period is drawn as an open orbit is, and looks the same that way. */
enum { LONGEST_PERIOD = 10000 };

static void find_period(void *context, size_t ball, int worker)
{
    Panel *panel = context;
    Shot *shot = &panel->shots[ball];
    /* From a start off the wall, it takes one bounce more to run the whole of every chord. */
    bool partial = shot->contact.walls[0] == NO_WALL && !shot_closes_in_flight(shot);
    int64_t most = (int64_t)lesser((double)(shot->bounces - partial), LONGEST_PERIOD);
    int64_t period = most > 0 && !shot_may_end_in_flight(shot)
                         ? shot_period(experiment_table(&panel->plot->experiment, ball), shot, most)
                         : 0;
    panel->tracks[ball].period = period;
    /* Numbers and arrows may be on more than one lap. */
    int64_t needed = period + (panel->plot->numbers || panel->plot->arrows ? MAX_MARKED_HITS : 1);
    if (period && shot->bounces > needed)
        shot->bounces = needed;
    mp_leave_thread(worker);
}

static int64_t chords_to_draw(const Panel *panel, size_t ball)
{
    const Orbit *orbit = panel->ensemble->balls[ball].orbit;
    int64_t count = orbit->ending->bounce ? orbit->ending->bounce : orbit->shot->bounces;
    if (panel->tracks[ball].period)
        return panel->tracks[ball].period;
    /* A scale of time must know its end beforehand, and the plan may not reach as far as a stop. */
    if (panel->plot->by_time && !orbit->ending->bounce && !orbit->wholly_true)
        orbit_follow(orbit, count, &count);
    return count;
}

static void play_tracks(Panel *panel)
{
    const Plot *plot = panel->plot;
    const Workers *workers = panel->canvas->workers;
    size_t count = plot->experiment.shot_count;
    panel->shots = allocate(count, sizeof(Shot));
    panel->tracks = allocate(count, sizeof(Track));
    for (size_t i = 0; i < count; i++)
        panel->shots[i] = plot->experiment.shots[i];
    if (!plot->kind->space->unfolds && !plot_counts_laps(plot) &&
        (!plot->kind->weighs_by_time || count == 1))
        parallel_for(workers->threads, count, find_period, panel);
    panel->experiment = plot->experiment;
    panel->experiment.shots = panel->shots;
    if (plot_has_cells(plot))
        panel->experiment.portrait.shot.bounces = 0;
    panel->ensemble = ensemble_plan(&panel->experiment, plot->quotes_truth, workers);
    if (!count) {
        free(panel->tracks);
        panel->tracks = allocate(panel->ensemble->count, sizeof(Track));
    }
    for (size_t i = 0; i < panel->ensemble->count; i++)
        panel->tracks[i].chords = chords_to_draw(panel, i);
}

/* A region has an outline only if it asks for one itself. */
static Look look_of(const Mark *mark, Look usual)
{
    if (!mark->kind->is_closed)
        usual.fill = (Paint){0};
    if (mark->kind->arguments == ARGUMENTS_CONDITIONS && !look_has_stroke(&mark->look))
        usual = (Look){.fill = usual.fill, .opacity = usual.opacity};
    return look_over(mark->look, &usual);
}

static void prepare_marks(Panel *panel)
{
    const Plot *plot = panel->plot;
    panel->marks = allocate(plot->mark_count, sizeof(Mark));
    panel->mark_hits = allocate(plot->mark_count, sizeof(MarkHit));
    for (size_t i = 0; i < plot->mark_count; i++) {
        Mark *mark = &panel->marks[i];
        *mark = plot->marks[i];
        mark->look = look_of(mark, plot->parts.marks);
        if (mark->at_hit)
            panel->mark_hits[i] = tracks_find_hit(panel, mark->ball, mark->hit);
    }
}

static void grow_content(Panel *panel)
{
    enum { FARTHEST = 1000 }; /* in sizes of the table, which would then be a speck */
    const Plot *plot = panel->plot;
    Box limit = box_pad(panel->content, FARTHEST * box_size(panel->content));
    for (size_t i = 0; i < plot->mark_count; i++) {
        const Mark *mark = &panel->marks[i];
        Box box = mark->kind->extent ? mark->kind->extent(panel, mark) : BOX_EMPTY;
        if (box_contains(limit, box.min) && box_contains(limit, box.max))
            panel->content = box_union(panel->content, box);
    }
}

static ColorBar bar_of_time(const Panel *panel)
{
    double bounces = panel->ensemble->count ? (double)panel->tracks[0].chords : 1;
    return (ColorBar){.color = time_color,
                      .scale = {.name = "bounce",
                                .is_words = true,
                                .unit = UNIT_WHOLE,
                                .range = {0, greater(bounces, 1)}}};
}

bool panel_prepare(Panel *panel)
{
    const Plot *plot = panel->plot;
    panel->table = plot->experiment.table;
    if (plot->experiment.varies_table && plot->kind->space->is_table) {
        report_error(panel->canvas->messages, plot->experiment.place,
                     "`vary` changes the table here, and this picture shows one; make a section "
                     "for each value, with `like`, or use `plot = graph`");
        return false;
    }
    play_tracks(panel);
    prepare_marks(panel);
    panel->content = panel->whole = plot_whole(plot);
    if (plot->kind->bar)
        panel->bar = *plot->kind->bar;
    else if (plot->by_time)
        panel->bar = bar_of_time(panel);
    if (plot->kind->space->is_table && !plot->has_view)
        flights_frame(panel);
    if (plot->kind->prepare && !plot->kind->prepare(panel))
        return false;
    if (plot->has_view)
        panel->content = plot->view;
    else if (plot->kind->space->is_table)
        grow_content(panel);
    else
        panel->content = panel->whole;
    return true;
}

MarkHit tracks_find_hit(const Panel *panel, size_t ball, int64_t hit)
{
    int64_t wanted = track_first_pass(&panel->tracks[ball], hit);
    MarkHit found = plot_find_hit(panel->plot, panel->ensemble->balls[ball].orbit, wanted);
    found.reached = found.reached == wanted ? hit : found.reached;
    return found;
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
    if (!panel->ensemble->count && panel->table->spec.flight->length)
        cause = "no ball can reach the wall with the energy of one that has `speed` at `p`, or "
                "else at the origin; raise `speed`, or give a higher `p`";
    else if (plot->has_view)
        cause = "no ball is seen in this `view`; check it against the coordinates, or leave it out";
    else if (!panel->ensemble->count)
        cause = "all of the wall is taken up by doors and pockets; make them smaller";
    report(panel->canvas->messages, SEVERITY_WARNING, plot->experiment.place,
           "the figure shows no orbit, since %s", cause);
}

void panel_free(Panel *panel)
{
    if (panel->own)
        panel->plot->kind->release(panel->own);
    ensemble_free(panel->ensemble);
    ensemble_free(panel->whole_ensemble);
    free(panel->shots);
    free(panel->tracks);
    free(panel->marks);
    free(panel->mark_hits);
    free(panel->chords.items);
    free(panel->arcs.items);
}
