/* Follows a ball from hit to hit, through the copies of the table if the picture unfolds it. */
#include "course.h"

Course course_begin(const Space *space, const Table *table, Bounce start)
{
    Course course = {.table = table, .unfolds = space->unfolds, .copy = IN_PLACE};
    course_advance(&course, &start);
    return course;
}

void course_advance(Course *course, const Bounce *to)
{
    course->runs_on = course->unfolds && unfold_at(course->table, to, &course->copy);
    course->from = *to;
}

static Bounce as_drawn(const Course *course, const Placement *before)
{
    Bounce drawn = course->from;
    if (!course->unfolds)
        return drawn;
    if (bounce_is_at_wall(course->table, &drawn))
        drawn.normal = placed_vector(before, bounce_normal(course->table, &drawn));
    drawn.point = placed_point(&course->copy, drawn.point);
    drawn.velocity = placed_vector(&course->copy, drawn.velocity);
    return drawn;
}

Bounce course_step(Course *course, const Bounce *to)
{
    Placement before = course->copy;
    course->arrival =
        placed_vector(&before, course->table->spec.field.x
                                   ? flight_after(course->table, &course->from, to->time).velocity
                                   : course->from.velocity);
    course_advance(course, to);
    return as_drawn(course, &before);
}

/* The start is as far before the next hit as it is before the first. */
Bounce course_home(const Table *table, const Shot *shot, const Bounce *last)
{
    Bounce first;
    Bounce next;
    ball_run(table, shot_start(shot), &first, 1);
    ball_run(table, *last, &next, 1);
    double time = greater(next.time - first.time, 0);
    Bounce home = bounce_folded(table, flight_after(table, last, time));
    home.point = table->lattice.pairs ? home.point : exprvec_value(shot->p);
    return home;
}

MarkHit space_find_hit(const Space *space, const Orbit *orbit, int64_t hit)
{
    enum { BATCH = 64 };
    OrbitReader reader = orbit_reader(orbit);
    Course course = course_begin(space, orbit->table, reader.last);
    Bounce drawn = as_drawn(&course, &course.copy);
    Bounce batch[BATCH];
    for (size_t got = 1; got && reader.done < hit;) {
        got = orbit_read(&reader, batch, (size_t)lesser((double)(hit - reader.done), BATCH));
        for (size_t i = space->unfolds || got < 2 ? 0 : got - 2; i + 1 < got; i++)
            course_advance(&course, &batch[i]);
        if (got)
            drawn = course_step(&course, &batch[got - 1]);
    }
    orbit_reader_close(&reader);
    return (MarkHit){drawn, course.arrival, course.from, course.copy, reader.done};
}

Vec2 space_find_home(const Space *space, const Orbit *orbit, const MarkHit *last)
{
    if (!space->unfolds)
        return exprvec_value(orbit->shot->p);
    Bounce home = course_home(orbit->table, orbit->shot, &last->own);
    return orbit->table->lattice.pairs ? bounce_position(orbit->table, &home)
                                       : placed_point(&last->copy, home.point);
}

Bounces first_bounces(const Panel *panel, size_t ball, int64_t count)
{
    OrbitReader reader = orbit_reader(panel->ensemble->balls[ball].orbit);
    Course course = course_begin(panel->plot->kind->space, panel->table, reader.last);
    Bounces bounces = {0};
    PUSH(bounces, as_drawn(&course, &course.copy));
    count = count == EVERY_HIT ? MAX_MARKED_HITS : count;
    for (Bounce bounce; reader.done < count && orbit_read(&reader, &bounce, 1);)
        PUSH(bounces, course_step(&course, &bounce));
    orbit_reader_close(&reader);
    return bounces;
}
