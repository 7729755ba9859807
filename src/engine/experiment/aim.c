/* Turns the requests of an experiment into complete shots: periodic orbits, shots to a target,
 * random starts, and a bound on the bounces for a given time. */
#include "aim.h"
#include "target.h"

/* Whether an exact orbit fits in MAX_PRECISION_BITS. The bits are extrapolated from the first
 * bounces, so that an error is reported at once. */
static bool is_within_reach(const Table *table, const Request *request, const Shot *shot,
                            Messages *messages)
{
    enum { SAMPLE = 5000, REGULAR_BITS = 200 };
    if (shot->precision.mode != PRECISION_EXACT || shot->bounces <= SAMPLE)
        return true;
    double bits = (shot_bits_needed(table, shot, SAMPLE, INFINITY) - REGULAR_BITS) *
                  (double)shot->bounces / SAMPLE;
    if (bits > MAX_PRECISION_BITS)
        return report_error(
            messages, request->precision_place,
            "the exact orbit would need about %.2g bits, and the limit is %d; ask for "
            "fewer `bounces`",
            bits, MAX_PRECISION_BITS);
    return true;
}

/* Sets an upper bound on the bounces of a shot that runs for a given time, estimated from a run in
 * doubles. */
static bool bound_bounces(const Table *table, const Request *request, Shot *shot,
                          Messages *messages)
{
    /* The exact orbit may diverge from that run, and bounce more often. */
    const double margin = 1.5;
    enum { SPARE_BOUNCES = 100, SAMPLE = 100000 };
    double time = expr_value(shot->time);
    double flown = 0;
    double count = 0;
    Bounce last = shot_start(shot);
    while (flown < time && count * table_cost(table) < SAMPLE && !last.stop) {
        ball_run(table, last, &last, 1);
        flown += last.time;
        count++;
    }
    /* The exact orbit may go on where the run in doubles stops. The estimate then uses the mean
     * free path, pi area / perimeter. */
    double free_time = flown / count;
    if (last.stop)
        free_time = PI * table->area / table->length / greater(shot_start(shot).speed, 1);
    count += flown < time ? (time - flown) / free_time : 0;
    if (last.stop && !last.stop->is_bounce)
        count = lesser(count, MAX_BOUNCES - 1);
    if (!(count < MAX_BOUNCES))
        return report_error(
            messages, request->time_place,
            "this takes about %.2g bounces, and the limit is 1e10; write a shorter time", count);
    shot->bounces = (int64_t)lesser(margin * count + SPARE_BOUNCES, MAX_BOUNCES);
    return true;
}

/* Removes the shots, from index `first` on, that reach the target after their `time`. They are
 * sorted by length, so these are at the end. */
static void drop_late_shots(const Request *request, Shots *shots, size_t first, Messages *messages)
{
    size_t found = shots->count - first;
    while (shots->count > first && LAST(*shots).time &&
           LAST(*shots).target_length >
               expr_value(LAST(*shots).time) + TRUE_TOLERANCE * request->table->size)
        shots->count--;
    if (shots->count - first < found && !request->takes_any_bounces)
        report(messages, SEVERITY_NOTE, request->time_place,
               "%zu of the %zu shots to the target take longer than this, and are left out; raise "
               "`time` to see them",
               found - (shots->count - first), found);
}

/* Reports the values of a `vary` for which no shot reaches the target. */
static void note_values_without_shots(const Experiment *experiment, const Shots *shots,
                                      Messages *messages)
{
    enum { MOST_LISTED = 10 };
    SCOPED(buffer_free) Buffer list = {0};
    size_t missing = 0;
    for (size_t i = 0, next = 0; i < experiment->shot_count; i++) {
        size_t first = next;
        while (next < shots->count && shots->items[next].written == experiment->shots[i].written)
            next++;
        if (next == first && ++missing <= MOST_LISTED)
            buffer_printf(&list, "%s%zu", list.length ? ", " : "", i + 1);
    }
    if (missing)
        report(
            messages, SEVERITY_NOTE, experiment->requests->target_place,
            "no shot reaches this target with %s %s%s of the `vary`, so only the others are shown",
            missing > 1 ? "values" : "value", list.data, missing > MOST_LISTED ? " and more" : "");
}

static bool find_shots(const Experiment *experiment, const Request *request, Shots *shots,
                       Messages *messages)
{
    const Shot *shot = &experiment->shots[request - experiment->requests];
    size_t first = shots->count;
    /* On a closed table, about pi T^2 / area shots arrive within the time T. */
    const Table *table = request->table;
    bool are_too_many = request->takes_any_bounces && !table->is_plane && !table->openings.count &&
                        PI * pow(expr_value(shot->time), 2) / table->area > 2 * MAX_BALLS;
    TargetResult result = shot->bounces > MAX_PERIOD || are_too_many
                              ? TARGET_TOO_FINE
                              : target_find(experiment->pool, request->table, shot,
                                            request->takes_any_bounces, shots);
    if (result == TARGET_EVERY_WAY)
        report_error(messages, request->target_place,
                     "a whole range of directions reaches this target; choose some, as with "
                     "`vary angle = linspace(10deg, 350deg, 18)`");
    else if (result == TARGET_TOO_FINE || shots->count > MAX_BALLS)
        report_error(messages, request->target_place,
                     "the shots to this target are too many, or too close together, or pass too "
                     "small an obstacle, to be sure of all; ask for %s, or give an `itinerary` or "
                     "a direction",
                     request->takes_any_bounces ? "a shorter `time`" : "fewer `bounces`");
    drop_late_shots(request, shots, first, messages);
    return result == TARGET_SEARCHED && shots->count <= MAX_BALLS;
}

static bool aim_shot(PeriodFinder *finder, const Request *request, Shot *shot, Messages *messages)
{
    if (request->itinerary.count && !itinerary_aim(finder->pool, request, shot, messages))
        return false;
    if (request->itinerary.count && shot->target.x) {
        shot->target_chord = request->itinerary.count + 1;
        shot->bounces =
            shot->bounces < request->itinerary.count ? shot->bounces : shot->target_chord;
        return true;
    }
    if (request->period.bounces && !request->itinerary.count &&
        !period_aim(finder, request, shot, messages))
        return false;
    if (request->runs_to_time && !bound_bounces(finder->table, request, shot, messages))
        return false;
    return request->period.bounces || is_within_reach(finder->table, request, shot, messages);
}

static bool add_random_shots(const Experiment *experiment, PeriodFinder *finder,
                             const Request *request, size_t most, Shots *shots, Messages *messages)
{
    for (size_t i = 0; i < experiment->random_starts && i < most; i++) {
        Shot shot = experiment->shots[request - experiment->requests];
        if (!random_shot(experiment->pool, request, i, &shot))
            return report_error(
                messages, experiment->random_starts_place,
                "no start on the wall can be found for these balls; %s",
                request->table->flight->changes_speed
                    ? "they have the energy of one with that `speed` at the origin, so "
                      "raise it"
                    : "give `p`");
        if (!aim_shot(finder, request, &shot, messages))
            return false;
        PUSH(*shots, shot);
    }
    return true;
}

/* A target in a pocket only gives the direction. The ball stops at the rim. */
static void end_at_rim(const Table *table, Shot *shot)
{
    if (shot->target.x && table_pocket_around(table, exprvec_value(shot->target))) {
        shot->target = (ExprVec){0};
        shot->target_chord = 0;
    }
}

bool experiment_aim(Experiment *experiment, size_t most_random_starts, Arena *arena,
                    Messages *messages)
{
    PeriodFinder finder = {0};
    SCOPED(array_free) Shots shots = {0};
    bool aimed = true;
    for (size_t i = 0; i < experiment->shot_count && aimed; i++) {
        const Request *request = &experiment->requests[i];
        Shot shot = experiment->shots[i];
        size_t first = shots.count;
        if (i == 0 || finder.table != request->table)
            finder = (PeriodFinder){.pool = experiment->pool, .table = request->table};
        if (experiment->random_starts) {
            aimed = add_random_shots(experiment, &finder, request, most_random_starts, &shots,
                                     messages);
        } else if (!shot.v.x && !request->period.bounces && !request->itinerary.count) {
            aimed = find_shots(experiment, request, &shots, messages);
        } else {
            aimed = aim_shot(&finder, request, &shot, messages);
            PUSH(shots, shot);
        }
        for (size_t k = first; k < shots.count; k++)
            end_at_rim(request->table, &shots.items[k]);
    }
    if (aimed && experiment->shot_count && !shots.count && experiment->requests->takes_any_bounces)
        aimed = report_error(messages, experiment->requests->time_place,
                             "no shot from `p` reaches the target within this time; raise it");
    if (aimed && experiment->shot_count && !shots.count) {
        long long hits = experiment->shots->bounces;
        aimed = report_error(
            messages, experiment->requests->target_place,
            "no shot from `p` reaches this target after exactly %lld %s%s, but for any into "
            "a corner; try other `bounces`, or move the target",
            hits, hits == 1 ? "hit" : "hits", experiment->shots->time ? " within that `time`" : "");
    }
    if (aimed)
        note_values_without_shots(experiment, &shots, messages);
    experiment->shots = arena_copy(arena, shots.items, shots.count, sizeof(Shot));
    experiment->shot_count = aimed ? shots.count : 0;
    return aimed;
}
