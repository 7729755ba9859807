/* Ends a path in mid-flight: at the shot's time, or at its target. */
#include "steps.h"

#include <float.h>

const Stop STOP_TIME = {.word = "time"};
const Stop STOP_TARGET = {.word = "target"};

/* In table sizes. In doubles, a ray that comes within the first of the target passes through it,
 * and a path that ends within the second of a hit ends there, before the bounce. */
static const double THROUGH_TARGET = 1e-11;
static const double SAME_TIME = 1e-13;

bool flight_reaches(const Table *table, double distance, double length)
{
    double slack = THROUGH_TARGET * table->size;
    return distance > slack && distance <= length + slack;
}

Bounce stop_in_flight(const Table *table, const Stop *stop, const Bounce *from, double time)
{
    Bounce end = bounce_folded(table, flight_after(table, from, time));
    end.velocity = vec2(0, 0);
    end.stop = stop;
    return end;
}

static double duration_of(const Bounce *bounce)
{
    return bounce->stop && bounce->stop->is_endless ? INFINITY : bounce->time;
}

/* When a curved flight first passes through a point after its start, or infinity. */
static double time_of_passing(const Table *table, const Bounce *from, double duration, Vec2 target)
{
    double slack = THROUGH_TARGET * table->size;
    Box box = box_pad((Box){target, target}, slack);
    /* It may come back to its start after a whole turn. */
    const double margin = 1.01;
    Legs legs = {.table = table,
                 .at = *from,
                 .duration = lesser(duration, margin * flight_time_bound(table, from, box))};
    for (Leg leg; legs_next(&legs, &leg);) {
        Interval parts[4];
        int count = trajectory_in_box(&leg.path, box, (Interval){0, leg.to}, parts);
        for (const Interval *part = parts; part < parts + count; part++) {
            double u = part->high == leg.to && legs.done ? leg.to : (part->low + part->high) / 2;
            if (leg.begin > 0 || part->low > 0)
                return leg.begin + trajectory_time(&leg.path, u);
        }
    }
    return INFINITY;
}

static void cut_at_target(const PathEnd *path_end, const Bounce *from, Bounce *bounce, bool exact)
{
    const Table *table = path_end->table;
    const Shot *shot = path_end->shot;
    Vec2 target = vec2_sub(exprvec_value(shot->target), lattice_shift(&table->lattice, from->cell));
    Vec2 offset = vec2_sub(target, from->point);
    double time = vec2_dot(from->velocity, offset);
    bool arrives = path_end->chords == shot->target_chord;
    if (table->flight->is_curved) {
        time = time_of_passing(table, from, duration_of(bounce), target);
        arrives = isfinite(time);
    } else if (!shot->target_chord && (!exact || flies_piecewise(table))) {
        arrives = flight_reaches(table, time, duration_of(bounce)) &&
                  fabs(vec2_cross(from->velocity, offset)) < THROUGH_TARGET * table->size;
    }
    if (!arrives)
        return;
    *bounce = stop_in_flight(table, &STOP_TARGET, from, time);
    bounce->point =
        vec2_sub(exprvec_value(shot->target), lattice_shift(&table->lattice, bounce->cell));
}

static void cut_at_time(const PathEnd *path_end, const Bounce *from, Bounce *bounce)
{
    const Table *table = path_end->table;
    double time = expr_value(path_end->shot->time);
    double left = (time - path_end->time.rounded) - path_end->time.lost;
    double slack =
        SAME_TIME * table->size / greater(from->speed, bounce->speed) + 4 * DBL_EPSILON * time;
    double duration = duration_of(bounce);
    if (left > duration + (isfinite(slack) ? slack : 0))
        return;
    Bounce end = stop_in_flight(table, &STOP_TIME, from, left);
    if (left >= duration - slack && isfinite(duration)) {
        end.point = bounce->point;
        end.cell = bounce->cell;
    }
    *bounce = end;
}

size_t path_end_cut(PathEnd *path_end, Bounce from, Bounce *bounces, size_t count, bool exact)
{
    for (size_t i = 0; i < count && shot_may_end_in_flight(path_end->shot); from = bounces[i++]) {
        path_end->chords++;
        if (path_end->shot->target.x)
            cut_at_target(path_end, &from, &bounces[i], exact);
        if (path_end->shot->time)
            cut_at_time(path_end, &from, &bounces[i]);
        if (bounces[i].stop)
            return i + 1;
        sum_add(&path_end->time, bounces[i].time);
    }
    return count;
}
