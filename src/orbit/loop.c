/* The bounce loop in doubles, and the start and the end of a shot. */
#include "steps.h"

const Stop STOP_LOST = {.word = "lost",
                        .is_bounce = true,
                        .place = "near",
                        .cause = "the program cannot be sure of the wall"};

/* Fly to the first wall, where H = 0, then apply its rule: for a mirror, v - 2 v_N. */
size_t ball_run_plainly(const Table *table, Bounce last, Bounce *out, size_t count)
{
    const Bounce *from = &last;
    for (Bounce *bounce = out; bounce < out + count; from = bounce++) {
        Hit hit;
        Vec2 v = from->velocity;
        table->spec.flight->to_wall(table, from->point, &v, from->contact, &hit);
        *bounce = arrive(table, &hit, v);
        if (!bounce->stop)
            rule_at(table, &hit)->apply(table, &hit, bounce);
        if (bounce->stop) {
            bounce->velocity = vec2(0, 0);
            return (size_t)(bounce - out) + 1;
        }
    }
    return count;
}

size_t ball_run(const Table *table, Bounce last, Bounce *out, size_t count)
{
    if (!ellipse_can_run(table))
        return ball_run_plainly(table, last, out, count);
    /* The fast path needs a ball that is on the wall. */
    size_t done =
        bounce_is_at_wall(table, &last) || !count ? 0 : ball_run_plainly(table, last, out, 1);
    if (done && out->stop)
        return done;
    ellipse_run(table, done ? *out : last, out + done, count - done);
    return count;
}

Bounce shot_start(const Shot *shot)
{
    return (Bounce){.point = exprvec_value(shot->p),
                    .velocity = exprvec_value(shot->v),
                    .contact = shot->contact};
}

bool shot_closes_in_flight(const Shot *shot)
{
    return shot->period && shot->bounces && shot->bounces % shot->period == 0 &&
           shot->contact.walls[0] == NO_WALL;
}

Vec2 shot_end(const Shot *shot, const Bounce *last)
{
    return shot_closes_in_flight(shot) && !last->stop ? exprvec_value(shot->p) : last->point;
}
