/* The pocket or door by which the ball leaves the table, and its direction as it does. */
#include "accumulator.h"

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    (void)state;
    const Table *table = measured->orbit->table;
    const Bounce *last = &measured->last;
    if (!last->stop || last->stop->is_bounce)
        return;
    const Opening *opening =
        last->stop->cause ? NULL : table_opening_at(table, last->contact, last->point);
    if (opening)
        facts_set_whole(facts, "exit", opening->number);
    Vec2 velocity = flight_after(table, &measured->before, last->time).velocity;
    if (opening || last->stop->leaves)
        facts_set_number(facts, "exit_angle", atan2(velocity.y + 0.0, velocity.x));
}

const Accumulator ACCUMULATOR_EXIT = {.finish = finish};
