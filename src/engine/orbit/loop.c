/* The bounce loop in doubles, and the start and the end of a shot. */
#include "steps.h"

/* Along p + t v, where nothing bends the flight and no side is glued. */
static inline void fly_straight(const Table *table, const Bounce *from, Hit *hit, Bounce *bounce)
{
    bool hits = walls_hit(&table->walls, from->point, from->velocity, from->contact, INFINITY, hit);
    arrive(bounce, from, hit, from->velocity, drift(hit->t / table->size));
    if (!hits && table->is_plane)
        *bounce = stop_at(from, &STOP_ESCAPED);
}

/* Fly to the first wall, where H = 0, then apply its rule: for a mirror, v - 2 v_N. */
static inline void step(const Table *table, const Bounce *from, Bounce *bounce)
{
    Hit hit;
    if (flies_piecewise(table))
        piecewise_to_wall(table, from, &hit, bounce);
    else
        fly_straight(table, from, &hit, bounce);
    if (!bounce->stop)
        rule_at(table, &hit)->apply(table, &hit, bounce);
    if (flies_piecewise(table) && !bounce->stop)
        piecewise_leave(table, bounce);
}

size_t ball_run_plainly(const Table *table, Bounce last, Bounce *out, size_t count)
{
    const Bounce *from = &last;
    for (Bounce *bounce = out; bounce < out + count; from = bounce++) {
        if (table->flight->methods->step)
            *bounce = table->flight->methods->step(table, from);
        else
            step(table, from, bounce);
        if (bounce->stop) {
            bounce->velocity = vec2(0, 0);
            return (size_t)(bounce - out) + 1;
        }
    }
    return count;
}

static size_t run_in_field(const Table *table, Bounce last, Bounce *out, size_t count)
{
    size_t done = 0;
    while (done < count && !last.stop) {
        done += fields_run(table, last, out + done, count - done);
        if (done < count)
            done += ball_run_plainly(table, done ? out[done - 1] : last, out + done, 1);
        last = out[done - 1];
    }
    return done;
}

size_t ball_run(const Table *table, Bounce last, Bounce *out, size_t count)
{
    if (fields_can_run(table))
        return run_in_field(table, last, out, count);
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
                    .contact = shot->contact,
                    .speed = shot->speed ? expr_value(shot->speed) : 1,
                    .rng = shot->seed,
                    .cell = shot->cell};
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
