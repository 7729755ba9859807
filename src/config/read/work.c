/* Counts the work and the memory that a section asks for. The count lowers a default number of
 * bounces that would take too long, and warns of hours of work. */
#include "reading.h"

/* The processor time of one unit of work on an ordinary computer. */
static const double SECONDS_PER_WORK = 2.5e-7;
/* What a figure may take if its `bounces` and `balls` are left to their defaults. */
static const double DEFAULT_WORK = 1e7;

/* A portrait that chooses its starts has about so many balls. */
enum { FEWEST_CHOSEN = 20, MOST_CHOSEN = 100 };

/* `check` makes only a sample of the random starts, so they are counted from the request. */
static double ball_count(const Plot *plot)
{
    const Experiment *experiment = &plot->experiment;
    size_t count = experiment->shot_count;
    if (plot_has_cells(plot)) {
        MapSpec spec = plot_map_spec(plot);
        return (double)map_cell_count(&spec);
    }
    if (count && experiment->random_starts)
        return (double)(experiment->random_starts * (experiment->shots[count - 1].written + 1));
    return count ? (double)count : FEWEST_CHOSEN;
}

double work_count_bounces(const Plot *plot)
{
    const Experiment *experiment = &plot->experiment;
    double sum = 0;
    for (size_t i = 0; i < experiment->shot_count; i++)
        sum += (double)experiment->shots[i].bounces;
    return experiment->shot_count ? sum * ball_count(plot) / (double)experiment->shot_count
                                  : MOST_CHOSEN * (double)experiment->portrait.shot.bounces;
}

/* The work of drawing a dot, or a flight within one cell. Fitted to timings. */
static double work_to_draw(const Plot *plot)
{
    enum { STRAIGHT = 2, CURVED = 15, SHADED_BY_SPEED = 60 };
    const Flight *flight = plot->experiment.table->flight;
    if (!plot->kind->space->is_table || !flight->is_curved)
        return STRAIGHT;
    return flight->changes_speed && plot->kind->weighs_by_time ? SHADED_BY_SPEED : CURVED;
}

static double work_of_ball(const Plot *plot, BallWork work)
{
    if (plot->counts_hits) {
        bool knows_range = plot->has_view || plot->scales[0].range.high > plot->scales[0].range.low;
        return work.to_plan + (knows_range ? 1 : 2) * work.to_run;
    }
    double pieces = plot->kind->space->is_table ? greater(work.bounces, work.cells) : work.bounces;
    return work.to_plan + work.to_run +
           (plot->kind->source <= SOURCE_HITS ? work_to_draw(plot) * pieces : 0);
}

static bool has_default_size(const Settings *settings)
{
    static const char *const keys[] = {"bounces", "balls",     "time",     "target",
                                       "period",  "itinerary", "precision"};
    enum { LONG_RUN = 1000 };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (entries_find(&settings->entries, keys[i]) &&
            !entry_is_none(entries_find(&settings->entries, keys[i])))
            return false;
    return settings->plot.kind->usual_bounces >= LONG_RUN;
}

/* Takes steps down the series 1, 2, 5, 10, so that the number looks like one that a person chose.
 */
static void lower_bounces(Plot *plot)
{
    enum { FEWEST = 200 };
    Experiment *experiment = &plot->experiment;
    int64_t *first =
        experiment->shot_count ? &experiment->shots->bounces : &experiment->portrait.shot.bounces;
    /* A few million hits make any histogram smooth. */
    double budget = plot->counts_hits ? DEFAULT_WORK / 5 : DEFAULT_WORK;
    /* A map has fewer cells first. */
    double balls = plot_has_cells(plot) ? FEWEST_CELLS / 2.0 : ball_count(plot);
    while (*first > FEWEST && balls * work_of_ball(plot, experiment->work) > budget) {
        bool begins_with_five = (double)*first > 4 * pow(10, floor(log10((double)*first + 1)));
        *first = begins_with_five ? *first / 5 * 2 : *first / 2;
        experiment->work = experiment_estimate(experiment, *first);
        for (size_t i = 1; i < experiment->shot_count; i++)
            experiment->shots[i].bounces = *first;
    }
}

/* A closed orbit is drawn once round, however many bounces it is given. */
static bool is_cut_short(const Plot *plot)
{
    const Experiment *experiment = &plot->experiment;
    return experiment->shot_count && !plot_counts_laps(plot) && !plot->kind->space->unfolds &&
           !plot->quotes_facts && !shot_may_end_in_flight(experiment->shots) &&
           shot_period(experiment->table, experiment->shots, LONGEST_DRAWN_PERIOD);
}

void work_settle(Store *store, Settings *settings)
{
    enum { HOUR = 3600, BYTES_PER_BALL = 800 };
    Plot *plot = &settings->plot;
    Experiment *experiment = &plot->experiment;
    if (!experiment->table || !plot_has_orbits(plot))
        return;
    experiment->work = experiment_estimate(experiment, MAX_BOUNCES);
    if (has_default_size(settings))
        lower_bounces(plot);
    double balls = ball_count(plot);
    store->bytes_used += experiment->shot_count ? BYTES_PER_BALL * balls : 0;
    double of_ball = work_of_ball(plot, experiment->work);
    plot->work = balls * of_ball;
    plot->work_per_bounce =
        (of_ball - experiment->work.to_plan) / greater(experiment->work.bounces, 1);
    if (plot->work > DEFAULT_WORK && !store->draws_nothing && is_cut_short(plot))
        plot->work =
            balls *
            (experiment->shots->precision.mode == PRECISION_AUTO ? experiment->work.to_plan : 0);
    double hours = plot->work * SECONDS_PER_WORK / HOUR;
    const Entry *entry = entries_find(&settings->entries, "bounces");
    if (hours > 1 && !store->draws_nothing)
        report(&settings->messages, SEVERITY_WARNING,
               entry ? entry->value : settings->section->place,
               "this may take about %.*f %s of processor time; for a first look, ask for fewer "
               "`bounces` or `balls`",
               hours < 10, hours < 100 ? hours : hours / 24, hours < 100 ? "hours" : "days");
}
