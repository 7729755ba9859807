/* Ends a path in mid-flight: at the shot's time, or at its target. */
#include "steps.h"

#include <float.h>

const Stop STOP_TIME = {.word = "time"};
const Stop STOP_TARGET = {.word = "target"};

/* In table sizes. Doubles take a ray that comes this near to the target as passing through it, and
 * a time this near to that of a hit as coming first. */
static const double THROUGH_TARGET = 1e-11;
static const double SAME_TIME = 1e-13;

bool flight_reaches(const Table *table, double distance, double length)
{
    double slack = THROUGH_TARGET * table->size;
    return distance > slack && distance <= length + slack;
}

Bounce stop_in_flight(const Stop *stop, Vec2 point, double length)
{
    return (Bounce){.point = point, .length = length, .contact = NO_CONTACT, .stop = stop};
}

static void cut_at_target(const Finish *finish, const Bounce *from, Bounce *bounce, bool exact)
{
    const Shot *shot = finish->shot;
    Vec2 target = exprvec_value(shot->target);
    Vec2 offset = vec2_sub(target, from->point);
    double distance = vec2_dot(from->velocity, offset);
    bool arrives =
        shot->target_chord
            ? finish->chords == shot->target_chord
            : !exact && flight_reaches(finish->table, distance, bounce->length) &&
                  fabs(vec2_cross(from->velocity, offset)) < THROUGH_TARGET * finish->table->size;
    if (arrives)
        *bounce = stop_in_flight(&STOP_TARGET, target, distance);
}

static void cut_at_time(const Finish *finish, const Bounce *from, Bounce *bounce)
{
    double time = expr_value(finish->shot->time);
    double left = (time - finish->time.rounded) - finish->time.lost;
    double slack = SAME_TIME * finish->table->size + 4 * DBL_EPSILON * time;
    if (left < bounce->length - slack)
        *bounce = stop_in_flight(&STOP_TIME, vec2_along(from->point, from->velocity, left), left);
    else if (left <= bounce->length + slack)
        *bounce = stop_in_flight(&STOP_TIME, bounce->point, left);
}

size_t finish_cut(Finish *finish, Bounce from, Bounce *bounces, size_t count, bool exact)
{
    for (size_t i = 0; i < count && shot_may_end_in_flight(finish->shot); from = bounces[i++]) {
        finish->chords++;
        if (finish->shot->target.x)
            cut_at_target(finish, &from, &bounces[i], exact);
        if (finish->shot->time)
            cut_at_time(finish, &from, &bounces[i]);
        if (bounces[i].stop)
            return i + 1;
        sum_add(&finish->time, bounces[i].length);
    }
    return count;
}
