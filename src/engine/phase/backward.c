/* The inverse of the bounce map, by time reversal: undo the wall's rule, and fly back with the
 * magnetic field reversed. */
#include "billiards/engine/phase.h"

Table table_reversed(const Table *table)
{
    Table reversed = *table;
    if (table->flight->methods->reverse_field)
        reversed.field = table->flight->methods->reverse_field(table->field);
    return reversed;
}

/* The time-reversed ball, which leaves the wall along the path on which this one arrived. */
static Bounce reversed_ball(const Table *table, Bounce ball)
{
    const Rule *rule = table_wall(table, ball.contact.walls[0])->material->rule;
    Vec2 normal = vec2_scale(ball.normal, vec2_dot(ball.velocity, ball.normal) > 0 ? -1 : 1);
    Hit hit = {
        .point = ball.point, .normal = normal, .contact = ball.contact, .order = ORDER_SMOOTH};
    if (rule->undo) {
        rule->undo(table, &hit, &ball);
    } else {
        ball.velocity = vec2_scale(ball.velocity, -1);
        rule->apply(table, &hit, &ball);
    }
    return ball;
}

/* Whether a reflection law stopped the reversed ball. Such a stop is ignored, because only the
 * point of the hit is needed. */
static bool ends_at_law(const Bounce *bounce)
{
    return bounce->stop->is_bounce && bounce->stop != &STOP_CORNER;
}

Bounce bounce_before(const Table *reversed, const Bounce *bounce)
{
    Bounce ball = reversed_ball(reversed, *bounce);
    if (ball.stop)
        return ball;
    Bounce before;
    ball_run(reversed, ball, &before, 1);
    if (before.stop && !ends_at_law(&before))
        return before;
    before.stop = NULL;
    /* If the reversed ball passed through the rim of a lens, the forward ball hit the opposite
     * face. */
    if (table_wall(reversed, before.contact.walls[0])->rank == RANK_LENS &&
        vec2_dot(before.velocity, before.normal) > 0) {
        before.normal = vec2_scale(before.normal, -1);
        for (int i = 0; i < 2 && before.contact.walls[i] != NO_WALL; i++)
            before.contact.walls[i] = table_wall(reversed, before.contact.walls[i])->back;
    }
    before.velocity = vec2_scale(flight_after(reversed, &ball, before.time).velocity, -1);
    return before;
}
