/* How far the ball goes. */
#include "meter.h"

/* The state is the length of the flights that end in a bounce. */
static void feed(void *state, const Subject *subject, const Bounce *bounces, size_t count)
{
    (void)subject;
    Sum flown = *(Sum *)state;
    for (size_t i = 0; i < count && !bounces[i].stop; i++)
        sum_add(&flown, bounces[i].length);
    *(Sum *)state = flown;
}

static void finish(void *state, const Subject *subject, Facts *facts)
{
    const Orbit *orbit = subject->orbit;
    const Stop *stop = subject->last.stop;
    int64_t bounces = subject->count - (stop && !stop->is_bounce);
    int64_t true_bounces = orbit->true_bounces < bounces ? orbit->true_bounces : bounces;
    facts_set_whole(facts, "bounces", bounces);
    facts_set_whole(facts, "true_bounces", orbit->too_far_to_print ? 0 : true_bounces);
    facts_set_word(facts, "stopped", stop ? stop->word : NULL);

    double flown = sum_value(*(Sum *)state);
    bool closes = shot_closes_in_flight(orbit->shot);
    if (closes && !stop)
        flown += vec2_distance(subject->last.point, exprvec_value(orbit->shot->p));
    double length = flown + (stop ? subject->last.length : 0);
    facts_set_number(facts, "length", length);
    facts_set_number(facts, "time", length); /* the speed is 1 */
    facts_set_vector(facts, "end",
                     vec2_add(orbit->table->origin, shot_end(orbit->shot, &subject->last)));
    /* A first flight from inside the table is only part of a chord. */
    bool partial = orbit->shot->contact.walls[0] == NO_WALL && !closes;
    int64_t chords = subject->count - (stop != NULL) - partial;
    if (chords > 0)
        facts_set_number(facts, "mean_free_path",
                         (flown - (partial ? subject->first.length : 0)) / (double)chords);
}

const Meter METER_PATH = {.state_size = sizeof(Sum), .feed = feed, .finish = finish};
