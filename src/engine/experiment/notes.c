/* Reports where the orbits of an ensemble fall short of the request: balls that stop, times and
 * targets that are not reached, and loss of precision. */
#include "billiards/engine/experiment.h"

#include <inttypes.h>

static void report_stop(const Ensemble *ensemble, size_t ball, const Ending *ending, bool others,
                        Messages *messages)
{
    const Stop *stop = ending->at.stop;
    const Experiment *experiment = ensemble->experiment;
    const Table *table = ensemble->orbits[ball]->table;
    Vec2 at = table_point_for_printing(table, bounce_position(table, &ending->at));
    int64_t bounces = stop->is_bounce ? ending->bounce : ending->bounce - 1;
    if (stop->place)
        report(messages, SEVERITY_NOTE, experiment->place,
               "ball %zu stops %s bounce %" PRId64 " %s (%.9g, %.9g), where %s%s", ball + 1,
               stop->is_bounce ? "at" : "after", bounces, stop->place, at.x, at.y, stop->cause,
               others ? ", and other balls stop too" : "");
    else
        report(messages, SEVERITY_NOTE, experiment->place,
               "ball %zu %s, from bounce %" PRId64 " at (%.9g, %.9g)%s", ball + 1, stop->cause,
               bounces, at.x, at.y, others ? ", and other balls do too" : "");
    report_fix(messages, "%s", stop->fix ? stop->fix : "aim a little to one side to go on");
}

/* For each kind of stop, reports the first ball that ends with it. */
static void note_stops(const Ensemble *ensemble, Messages *messages)
{
    SCOPED(dict_free) Dict noted = {0};
    for (size_t i = 0; i < ensemble->count; i++) {
        const Ending *ending = ensemble->orbits[i]->ending;
        const Stop *stop = ending->at.stop;
        if (!stop || !stop->cause || dict_get(&noted, &stop, sizeof stop))
            continue;
        dict_put(&noted, &stop, sizeof stop, 1);
        bool others = false;
        for (size_t k = i + 1; k < ensemble->count; k++)
            others |= ensemble->orbits[k]->ending->at.stop == stop;
        report_stop(ensemble, i, ending, others, messages);
    }
}

/* Warns of paths that end before they close their period or reach their time or target. */
static void note_unfinished(const Ensemble *ensemble, Messages *messages)
{
    const Experiment *experiment = ensemble->experiment;
    bool arrives = false;
    for (size_t i = 0; i < experiment->shot_count; i++) {
        const Stop *stop = ensemble->orbits[i]->ending->at.stop;
        arrives |= stop == &STOP_TARGET || stop == &STOP_TIME;
        const Bounce *end = &ensemble->orbits[i]->ending->at;
        const Opening *taken = stop ? table_opening_at(experiment_request(experiment, i)->table,
                                                       end->contact, end->point)
                                    : NULL;
        if (taken && experiment->shots[i].period)
            report(messages, SEVERITY_WARNING, experiment_request(experiment, i)->period_place,
                   "this orbit runs into a %s before it closes%s", taken->spec->name,
                   experiment_request(experiment, i)->start_place.start
                       ? "; move `p`, or leave it out to look for a start that misses that"
                       : ", and no start was found whose orbit stays on the table; try another "
                         "period, or make the opening smaller");
        if (!stop && experiment_request(experiment, i)->runs_to_time)
            report(messages, SEVERITY_WARNING, experiment_request(experiment, i)->time_place,
                   "a ball bounces far more often than was foreseen, and its path ends before this "
                   "time; allow it more with `bounces`");
    }
    if (experiment->shot_count && experiment->shots->target.x && !arrives &&
        !experiment->shots->target_chord)
        report(messages, SEVERITY_WARNING, experiment->requests->target_place,
               "no ball passes exactly through this target before its last bounce; raise "
               "`bounces`, or leave the direction out to find the shots that do");
}

static void note_departure(const Ensemble *ensemble, bool only_if_visible, Messages *messages)
{
    const Orbit *worst = NULL;
    for (size_t i = 0; i < ensemble->count; i++) {
        const Orbit *orbit = ensemble->orbits[i];
        if (!orbit->wholly_true && orbit->shot->precision.mode != PRECISION_DOUBLE &&
            (!worst || orbit->true_bounces < worst->true_bounces) &&
            (!only_if_visible || orbit_strays_visibly(orbit)))
            worst = orbit;
    }
    if (!worst)
        return;
    PrecisionMode mode = worst->shot->precision.mode;
    report(messages, SEVERITY_NOTE, ensemble->experiment->place,
           "`%s` is the exact orbit up to bounce %" PRId64 "; from bounce %" PRId64
           " on it is computed %s and may differ",
           ensemble->experiment->name, worst->true_bounces, worst->true_bounces + 1,
           mode == PRECISION_FIXED ? "with too few bits" : "in doubles");
    if (mode == PRECISION_EXACT)
        report_fix(messages, "more precision did not help, so move the start a little");
    report_fix(messages,
               "set `precision = exact` for all of it, or `precision = double` to accept this");
}

void ensemble_report(const Ensemble *ensemble, Audience audience, Messages *messages)
{
    bool only_if_visible = audience != FOR_NUMBERS;
    if (only_if_visible && !ensemble->experiment->shot_count)
        return;
    note_stops(ensemble, messages);
    note_unfinished(ensemble, messages);
    if (audience != FOR_STATISTICS || ensemble->experiment->shots->precision.mode != PRECISION_AUTO)
        note_departure(ensemble, only_if_visible, messages);
    if (!only_if_visible && ensemble->count && ensemble->orbits[0]->too_far_to_print)
        report(messages, SEVERITY_NOTE, ensemble->experiment->place,
               "the table is so far from the origin that, from bounce 1 on, 17 digits cannot place "
               "a point within 1e-9 table sizes; move it nearer");
}
