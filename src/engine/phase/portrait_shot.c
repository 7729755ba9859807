/* Builds the shot of a ball that passes through a given point of phase space, and adds it to the
 * starts of a portrait. */
#include "portrait.h"

bool portrait_shot(const ChosenStarts *starts, Vec2 phase, bool arrives, Shot *shot)
{
    const double shortest_chord = 1e-6; /* in table sizes */
    const Table *table = starts->table;
    ExprPool *pool = starts->pool;
    /* Reversing the velocity is known to retrace the path only on a plain table. */
    double sign = arrives && table->is_plain ? -1 : 1;
    Bounce from = birkhoff_start(table, vec2(phase.x, sign * phase.y), starts->portrait->energy);
    Bounce next;
    if (!(from.speed > 0))
        return false;
    ball_run_plainly(table, from, &next, 1);
    double time = next.stop && next.stop->is_endless ? table->size / from.speed : next.time;
    Bounce middle = bounce_folded(table, flight_after(table, &from, time / 2));
    if (middle.length < shortest_chord / 2 * table->size || !table_contains(table, middle.point))
        return false;
    shot->p = exprvec_number(pool, middle.point);
    shot->v = exprvec_unit(pool, exprvec_number(pool, vec2_scale(middle.velocity, sign)));
    shot->speed = table->flight->changes_speed ? expr_number(pool, middle.speed) : NULL;
    shot->seed = seed_of_ball(shot->seed, starts->count);
    shot->contact = NO_CONTACT;
    return true;
}

void portrait_add_start(ChosenStarts *starts, ChosenStart start, Pipeline *pipeline)
{
    starts->items[starts->count++] = start;
    pipeline_push(pipeline);
}
