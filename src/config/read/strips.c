/* Makes the outline of `draw = strip`: the band of parallel orbits round a closed orbit of a
 * polygon. */
#include "keys.h"

#include <stdlib.h>

typedef ARRAY(Operand) Corners;

/* Where the edge at this offset from a chord meets the wall of one of its ends, or passes an end
 * that is not on a wall. */
static Vec2 corner_at(const Table *table, const Bounce *end, Vec2 direction, double offset)
{
    Vec2 along =
        bounce_is_at_wall(table, end) ? vec2_left(bounce_normal(table, end)) : vec2_left(direction);
    return vec2_along(end->point, along, offset / vec2_cross(direction, along));
}

/* Adds the quadrilateral of one chord. All run the same way round, so that their overlaps do not
 * cancel. */
static void add_chord(const Table *table, const Bounce *from, const Bounce *to,
                      const Placement *copy, Interval offsets, Corners *corners)
{
    const Bounce *ends[] = {from, to, to, from};
    bool is_mirrored = vec2_cross(copy->axes[0], copy->axes[1]) < 0;
    for (int i = 0; i < 4; i++) {
        double offset = (i < 2) != is_mirrored ? offsets.low : offsets.high;
        PUSH(*corners, (Operand){.point = placed_point(
                                     copy, corner_at(table, ends[i], from->velocity, offset))});
    }
}

/* The start, and then one more than a period of hits. */
static Bounces one_lap(const Orbit *orbit, int64_t period)
{
    Shot shot = *orbit->shot;
    shot.bounces = period + 1;
    shot.time = NULL;
    shot.target = (ExprVec){0};
    Orbit *lap = orbit_plan(orbit->table, &shot, 1, false, &(Workers){.threads = 1});
    OrbitReader reader = orbit_reader(lap);
    Bounces hits = {0};
    for (Bounce hit = reader.last; !hits.count || orbit_read(&reader, &hit, 1);)
        PUSH(hits, hit);
    orbit_reader_close(&reader);
    orbit_free(lap);
    return hits;
}

bool strip_read(const Reading *reading, Mark *mark)
{
    const Space *space = reading->plot->kind->space;
    if (!space->is_table)
        return is_own(reading, reading->entry) &&
               report_error(reading->messages, mark->place,
                            "a strip is drawn on the table, not in %s; remove this line",
                            space->name);
    const Orbit *orbit = current_orbit(reading, mark->place);
    if (!orbit)
        return false;
    const Table *table = orbit->table;
    int64_t period = table->is_plain ? shot_period(table, orbit->shot, MAX_PERIOD) : 0;
    SCOPED(array_free) Bounces hits = one_lap(orbit, period);
    Interval offsets = {0, 0};
    if (!period || hits.count < (size_t)period + 2 ||
        !strip_around(table, hits.items + 1, (int)period, &offsets) || offsets.low == offsets.high)
        return report_error(reading->messages, mark->place,
                            "only a closed orbit between straight sides, clear of the corners, has "
                            "a strip; choose one with `itinerary` or `period`");
    /* The offsets are those of chord 2, and each hit exchanges left and right. Unfolded, the strip
     * runs as far as the path. */
    SCOPED(array_free) Corners corners = {0};
    MarkHit from = plot_find_hit(reading->plot, orbit, &reading->orbit->hits, 0);
    int64_t chords =
        space->unfolds ? (int64_t)lesser((double)orbit->shot->bounces, MAX_MARKS) : period + 1;
    for (int64_t i = 1; i <= chords; i++) {
        Interval own = i % 2 ? (Interval){-offsets.high, -offsets.low} : offsets;
        MarkHit to =
            space->unfolds ? plot_find_hit(reading->plot, orbit, &reading->orbit->hits, i) : from;
        if (space->unfolds && to.reached == i)
            add_chord(table, &from.own, &to.own, &from.copy, own, &corners);
        else if (!space->unfolds && i > 1)
            add_chord(table, &hits.items[i - 1], &hits.items[i], &IN_PLACE, own, &corners);
        from = to;
    }
    mark->ball = reading->ball;
    mark->operands = arena_copy(reading->arena, corners.items, corners.count, sizeof(Operand));
    mark->operand_count = corners.count;
    return true;
}
