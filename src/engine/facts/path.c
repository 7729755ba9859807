/* The facts of a ball's path: its bounces, length, time, end point and mean free path. Lengths and
 * times use compensated summation. */
#include "accumulator.h"

/* Sums over the flights after which the ball goes on. */
typedef struct {
    Sum length, time;
} PathSums;

static void feed(void *state, const MeasuredBall *measured, const Bounce *bounces, size_t count)
{
    PathSums flown = *(PathSums *)state;
    for (size_t i = 0; i < count && !bounces[i].stop; i++)
        sum_add(&flown.length, bounces[i].length);
    for (size_t i = 0;
         i < count && !bounces[i].stop && measured->orbit->table->flight->changes_speed; i++)
        sum_add(&flown.time, bounces[i].time);
    *(PathSums *)state = flown;
}

static int64_t enter_lane(const void *state, Lanes *lanes, int lane)
{
    const PathSums *flown = state;
    lanes->rounded[lane] = flown->length.rounded;
    lanes->lost[lane] = flown->length.lost;
    return MAX_BOUNCES;
}

static void leave_lane(void *state, const Lanes *lanes, int lane, int64_t bounces)
{
    (void)bounces;
    ((PathSums *)state)->length = (Sum){.rounded = lanes->rounded[lane], .lost = lanes->lost[lane]};
}

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    const Orbit *orbit = measured->orbit;
    const Stop *stop = measured->last.stop;
    int64_t bounces = stop && !stop->is_bounce ? measured->count - 1 : measured->count;
    int64_t true_bounces = orbit->true_bounces < bounces ? orbit->true_bounces : bounces;
    facts_set_whole(facts, "bounces", bounces);
    facts_set_whole(facts, "true_bounces", orbit->too_far_to_print ? 0 : true_bounces);
    facts_set_word(facts, "stopped", stop ? stop->word : NULL);

    double flown = sum_value(((PathSums *)state)->length);
    bool closes = shot_closes_in_flight(orbit->shot);
    if (closes && !stop)
        flown += vec2_distance(measured->last.point, exprvec_value(orbit->shot->p));
    double length = flown + (stop ? measured->last.length : 0);
    facts_set_number(facts, "length", length);
    double time = sum_value(((PathSums *)state)->time) + (stop ? measured->last.time : 0);
    facts_set_number(facts, "time", orbit->table->flight->changes_speed ? time : length);
    Bounce end = measured->last;
    end.point = shot_end(orbit->shot, &end);
    facts_set_vector(facts, "end",
                     vec2_add(orbit->table->origin, bounce_position(orbit->table, &end)));
    /* A first flight from inside the table is only part of a chord. */
    bool partial =
        orbit->shot->contact.walls[0] == NO_WALL && !closes && !orbit->table->flight->stays_outside;
    int64_t chords = measured->count - (stop ? 1 : 0) - (partial ? 1 : 0);
    if (chords > 0)
        facts_set_number(facts, "mean_free_path",
                         (flown - (partial ? measured->first.length : 0)) / (double)chords);
}

const Accumulator ACCUMULATOR_PATH = {.state_size = sizeof(PathSums),
                                      .feed = feed,
                                      .enter_lane = enter_lane,
                                      .leave_lane = leave_lane,
                                      .finish = finish};
