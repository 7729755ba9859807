/* By which pocket or door the ball leaves, and in which direction. */
#include "accumulator.h"

static void finish(void *state, const Subject *subject, Facts *facts)
{
    (void)state;
    const Table *table = subject->orbit->table;
    const Bounce *last = &subject->last;
    if (!last->stop || last->stop->is_bounce)
        return;
    const Fitting *fitting =
        last->stop->cause ? NULL : table_fitting_at(table, last->contact, last->point);
    if (fitting)
        facts_set_whole(facts, "exit", fitting->number);
    Vec2 way = flight_after(table, &subject->before, last->time).velocity;
    if (fitting || last->stop->leaves)
        facts_set_number(facts, "exit_angle", atan2(way.y + 0.0, way.x));
}

const Meter METER_EXIT = {.finish = finish};
