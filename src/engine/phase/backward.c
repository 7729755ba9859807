/* The inverse of a bounce: undo the wall's rule, and fly back with the magnetic field reversed. */
#include "billiards/engine/analysis.h"

Table table_reversed(const Table *table)
{
    Table reversed = *table;
    if (table->spec.flight == &FLIGHT_MAGNETIC)
        reversed.field.x = -table->field.x;
    return reversed;
}

static double law_at(const Wall *wall, double theta)
{
    double angle;
    tape_doubles(wall->material->tape, vec2(theta, 0), &angle, 1);
    return angle;
}

/* The mirror's angle that a law turns into this one, by halving. NaN if it finds none. */
static double undo_law(const Wall *wall, double angle)
{
    enum { HALVINGS = 54 };
    const double agreement = 1e-9; /* in radians */
    double step = PI / 4;
    double sense = law_at(wall, step) > law_at(wall, -step) ? 1 : -1;
    double theta = 0;
    for (int i = 0; i < HALVINGS; i++)
        theta += copysign(ldexp(step, -i), sense * (angle - law_at(wall, theta)));
    return fabs(law_at(wall, theta) - angle) < agreement ? theta : NAN;
}

/* The ball that leaves the wall on the path by which this one came. A mirror and a lens undo
 * themselves. */
static Bounce turned_back(const Table *table, Bounce ball)
{
    const Wall *wall = table_wall(table, ball.contact.walls[0]);
    Vec2 normal = vec2_scale(ball.normal, vec2_dot(ball.velocity, ball.normal) > 0 ? -1 : 1);
    if (wall->material->rule == &RULE_LAW) {
        Vec2 tangent = wall->is_of_hole ? vec2_right(normal) : vec2_left(normal);
        double theta = undo_law(
            wall, atan2(vec2_dot(ball.velocity, tangent), -vec2_dot(ball.velocity, normal)));
        ball.velocity = vec2_along(vec2_scale(tangent, -sin(theta)), normal, -cos(theta));
        ball.stop = isnan(theta) ? &STOP_LOST : NULL;
    } else {
        Hit hit = {
            .point = ball.point, .normal = normal, .contact = ball.contact, .order = ORDER_SMOOTH};
        ball.velocity = vec2_scale(ball.velocity, -1);
        wall->material->rule->apply(table, &hit, &ball);
    }
    return ball;
}

/* What a law makes of the reversed ball is of no account. */
static bool ends_at_law(const Bounce *bounce)
{
    return bounce->stop->is_bounce && bounce->stop != &STOP_CORNER;
}

Bounce bounce_before(const Table *reversed, const Bounce *bounce)
{
    Bounce ball = turned_back(reversed, *bounce);
    if (ball.stop)
        return ball;
    Bounce before;
    ball_run(reversed, ball, &before, 1);
    if (before.stop && !ends_at_law(&before))
        return before;
    before.stop = NULL;
    /* Where it went through the rim of a lens, the hit is on the other face. */
    if (table_wall(reversed, before.contact.walls[0])->rank == RANK_LENS &&
        vec2_dot(before.velocity, before.normal) > 0) {
        before.normal = vec2_scale(before.normal, -1);
        for (int i = 0; i < 2 && before.contact.walls[i] != NO_WALL; i++)
            before.contact.walls[i] = table_wall(reversed, before.contact.walls[i])->back;
    }
    before.velocity = vec2_scale(flight_after(reversed, &ball, before.time).velocity, -1);
    return before;
}
