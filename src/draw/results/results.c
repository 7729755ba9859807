/* Runs the balls of a plot, and decides how much of each orbit is drawn. A closed orbit is run and
 * drawn once round, so it looks and costs the same however many bounces are asked for. */
#include "billiards/draw/results.h"

#include <stdlib.h>

/* On an ellipse, most orbits in doubles stay within a fraction of a pixel of the exact ones. A
 * picture of an orbit that is too long to be computed exactly then gains nothing from an exact
 * beginning, unless something refers to its hits. */
static bool looks_exact_in_doubles(const Plot *plot, const Table *table, const Shot *shot)
{
    enum { BEYOND_BUDGET = 100000 };
    return shot->precision.mode == PRECISION_AUTO && shot->bounces >= BEYOND_BUDGET &&
           table_is_conic(table) && !table->openings.count && !shot_may_end_in_flight(shot) &&
           !plot->mark_count && !plot->quotes_facts &&
           !orbit_strays_visibly(&(Orbit){.table = table, .shot = shot, .end = shot_start(shot)});
}

static void find_period(void *context, size_t ball)
{
    Results *results = context;
    Shot *shot = &results->shots[ball];
    /* From a start off the wall the first chord is partial, so one more bounce is needed to cover
     * every chord. */
    bool partial = shot->contact.walls[0] == NO_WALL && !shot_closes_in_flight(shot);
    int64_t whole_chords = partial ? shot->bounces - 1 : shot->bounces;
    int64_t most = (int64_t)lesser((double)whole_chords, LONGEST_DRAWN_PERIOD);
    int64_t period =
        most > 0 && !shot_may_end_in_flight(shot)
            ? shot_period(experiment_table(&results->plot->experiment, ball), shot, most)
            : 0;
    results->tracks[ball].period = period;
    /* Numbers and arrows may be on more than one lap. */
    int64_t needed =
        period + (results->plot->numbers || results->plot->arrows ? MAX_MARKED_HITS : 1);
    if (period && shot->bounces > needed)
        shot->bounces = needed;
    if (!period && looks_exact_in_doubles(results->plot,
                                          experiment_table(&results->plot->experiment, ball), shot))
        shot->precision.mode = PRECISION_DOUBLE;
}

static int64_t chords_to_draw(const Results *results, size_t ball)
{
    const Orbit *orbit = results->ensemble->orbits[ball];
    int64_t count = orbit->ending->bounce ? orbit->ending->bounce : orbit->shot->bounces;
    if (results->tracks[ball].period)
        return results->tracks[ball].period;
    /* Colouring by time needs the number of bounces in advance, and planning the orbit may not have
     * reached the bounce at which the ball stops. */
    if (results->plot->by_time && !orbit->ending->bounce && !orbit->wholly_true)
        orbit_follow(orbit, count, &count);
    return count;
}

static void plan_tracks(Results *results)
{
    const Plot *plot = results->plot;
    const Workers *workers = results->workers;
    size_t count = plot->experiment.shot_count;
    results->shots = allocate(count, sizeof(Shot));
    results->tracks = allocate(count, sizeof(Track));
    for (size_t i = 0; i < count; i++)
        results->shots[i] = plot->experiment.shots[i];
    if (!plot->kind->space->unfolds && !plot_counts_laps(plot) &&
        (!plot->kind->weighs_by_time || count == 1))
        parallel_for(workers->threads, count, find_period, results);
    results->experiment = plot->experiment;
    results->experiment.shots = results->shots;
    if (plot_has_cells(plot))
        results->experiment.portrait.shot.bounces = 0;
    results->ensemble = ensemble_plan(&results->experiment, plot->quotes_truth, workers);
    if (!count) {
        free(results->tracks);
        results->tracks = allocate(results->ensemble->count, sizeof(Track));
    }
    for (size_t i = 0; i < results->ensemble->count; i++)
        results->tracks[i].chords = chords_to_draw(results, i);
}

/* A region or a strip has an outline only if it asks for one itself. */
static Look look_of(const Mark *mark, Look usual)
{
    if (!mark->kind->is_closed)
        usual.fill = (Paint){0};
    if (mark->kind->tint && !look_has_stroke(&mark->look))
        usual = (Look){.fill = usual.fill, .opacity = usual.opacity};
    return look_over(mark->look, &usual);
}

static void prepare_marks(Results *results)
{
    const Plot *plot = results->plot;
    results->marks = allocate(plot->mark_count, sizeof(Mark));
    SCOPED(hit_cache_free) HitCache cache = {0};
    results->mark_hits = allocate(plot->mark_count, sizeof(MarkHit));
    for (size_t i = 0; i < plot->mark_count; i++) {
        Mark *mark = &results->marks[i];
        *mark = plot->marks[i];
        mark->look = look_of(mark, plot->parts.marks);
        if (mark->at_hit)
            results->mark_hits[i] = results_find_hit(results, &cache, mark->ball, mark->hit);
    }
}

/* The plane has no wall to give the picture its shape, so a flat box is widened. */
static Box widened_for_plane(const Table *table, Box box)
{
    const double flattest = 0.4; /* the ratio of the shorter side to the longer */
    if (!(box_size(box) > 0))
        return table->box;
    double least = flattest * box_size(box);
    return box_union(box, box_around(box_center(box), vec2(least, least)));
}

static void grow_content(Results *results)
{
    enum { FARTHEST = 1000 }; /* in sizes of the table, which would then be a speck */
    const Plot *plot = results->plot;
    Box limit = box_union(results->content, results->table->box);
    limit = box_pad(limit, FARTHEST * box_size(limit));
    for (size_t i = 0; i < plot->mark_count; i++) {
        const Mark *mark = &results->marks[i];
        Box box = mark->kind->extent ? mark->kind->extent(results, mark) : BOX_EMPTY;
        if (box_contains(limit, box.min) && box_contains(limit, box.max))
            results->content = box_union(results->content, box);
    }
    for (size_t i = 0; i < plot->inset_count; i++)
        if (plot->insets[i].placing == INSET_AT_POINT && box_contains(limit, plot->insets[i].at))
            results->content = box_include(results->content, plot->insets[i].at);
    if (results->table->is_plane)
        results->content = widened_for_plane(results->table, results->content);
}

/* Measures the first ball over all its bounces, even if its orbit was cut short for drawing. */
static void measure_first_ball(Results *results, Buffer *itinerary)
{
    const Experiment *asked = &results->plot->experiment;
    bool is_cut_short = asked->shot_count && results->shots->bounces != asked->shots->bounces;
    Ensemble *whole =
        is_cut_short ? ensemble_plan(asked, results->plot->quotes_truth, results->workers) : NULL;
    results->facts = facts_of(whole ? whole : results->ensemble, 0, results->workers);
    facts_add_itinerary(&results->facts, (whole ? whole : results->ensemble)->orbits[0], itinerary);
    facts_report(results->ensemble, &results->facts, 1, results->messages);
    ensemble_free(whole);
}

/* What the copies of a plot share: all but the marks and the box that holds them. */
typedef struct CachedResults {
    Results results;
    Messages messages; /* until they are first asked for */
    bool has_facts;
    Buffer itinerary;
} CachedResults;

static void cached_free(CachedResults *cached)
{
    Results *results = &cached->results;
    if (results->data)
        results->plot->kind->release(results->data);
    ensemble_free(results->ensemble);
    free(results->shots);
    free(results->tracks);
    messages_free(&cached->messages);
    buffer_free(&cached->itinerary);
    free(cached);
}

static bool run(Results *results)
{
    const Plot *plot = results->plot;
    bool is_table = plot->kind->space->is_table;
    if (plot->experiment.varies_table && is_table)
        return report_error(results->messages, plot->experiment.place,
                            "`vary` changes the table here, and this picture shows one; write "
                            "`repeat` for a figure with each value, or use `plot = graph`");
    plan_tracks(results);
    results->content = results->whole = plot_whole(plot);
    if (is_table && !plot->has_view)
        results->content = flights_extent(results);
    return !plot->kind->compute || plot->kind->compute(results);
}

static CachedResults *find_or_run(const Plot *plot, ResultsCache *cache, const Workers *workers,
                                  Messages *messages)
{
    /* These parts of the look change how far the balls must run. */
    const uintptr_t key[] = {(uintptr_t)plot->original, plot->numbers || plot->arrows,
                             plot->by_time, plot->quotes_truth};
    CachedResults *cached = (CachedResults *)dict_get(&cache->by_plot, key, sizeof key);
    if (cached)
        return cached;
    cached = allocate(1, sizeof *cached);
    cached->results = (Results){.plot = plot,
                                .table = plot->experiment.table,
                                .workers = workers,
                                .messages = &cached->messages};
    if (!run(&cached->results)) {
        if (messages)
            messages_move(messages, &cached->messages);
        cached_free(cached);
        return NULL;
    }
    dict_put(&cache->by_plot, key, sizeof key, (uintptr_t)cached);
    PUSH(cache->all, cached);
    return cached;
}

Results *results_compute(const Plot *plot, ResultsCache *cache, const Workers *workers,
                         Messages *messages)
{
    /* As a layer itself, a plot has lost its own list of layers. */
    const Plot *holder = plot->layer_count ? plot : plot->original;
    CachedResults *cached =
        find_or_run(plot->is_frame_only ? holder->layers[0] : plot, cache, workers, messages);
    if (!cached)
        return NULL;
    if (plot->quotes_facts && cached->results.ensemble->count && !cached->has_facts) {
        measure_first_ball(&cached->results, &cached->itinerary);
        cached->has_facts = true;
    }
    if (messages)
        messages_move(messages, &cached->messages);
    Results *results = allocate(1, sizeof *results);
    *results = cached->results;
    results->plot = plot;
    prepare_marks(results);
    if (plot->kind->space->is_table && !plot->has_view)
        grow_content(results);
    else
        results->content = plot->has_view ? plot->view : results->whole;
    return results;
}

MarkHit results_find_hit(const Results *results, HitCache *cache, size_t ball, int64_t hit)
{
    int64_t wanted = track_first_pass(&results->tracks[ball], hit);
    MarkHit found = plot_find_hit(results->plot, results->ensemble->orbits[ball], cache, wanted);
    found.reached = found.reached == wanted ? hit : found.reached;
    return found;
}

void results_free(Results *results)
{
    free(results->marks);
    free(results->mark_hits);
    free(results);
}

void results_cache_free(ResultsCache *cache)
{
    for (EACH_POINTER(CachedResults, cached, cache->all))
        cached_free(cached);
    free(cache->all.items);
    dict_free(&cache->by_plot);
    *cache = (ResultsCache){0};
}
