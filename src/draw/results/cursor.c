/* Follows a ball from hit to hit, through the copies of the table if the picture unfolds it. */
#include "billiards/draw/results.h"

#include <stdlib.h>

PathCursor cursor_begin(const Space *space, const Table *table, Bounce start)
{
    PathCursor cursor = {.table = table, .unfolds = space->unfolds, .copy = IN_PLACE};
    cursor_advance(&cursor, &start);
    return cursor;
}

void cursor_advance(PathCursor *cursor, const Bounce *to)
{
    cursor->runs_on = cursor->unfolds && unfold_at(cursor->table, to, &cursor->copy);
    cursor->from = *to;
}

static Bounce as_drawn(const PathCursor *cursor, const Placement *before)
{
    Bounce drawn = cursor->from;
    if (!cursor->unfolds)
        return drawn;
    if (bounce_is_at_wall(cursor->table, &drawn))
        drawn.normal = placed_vector(before, bounce_normal(cursor->table, &drawn));
    drawn.point = placed_point(&cursor->copy, drawn.point);
    drawn.velocity = placed_vector(&cursor->copy, drawn.velocity);
    return drawn;
}

/* Advances, and returns the bounce as the picture has it. */
static Bounce cursor_step(PathCursor *cursor, const Bounce *to)
{
    Placement before = cursor->copy;
    cursor->arrival =
        placed_vector(&before, cursor->table->flight->is_curved
                                   ? flight_after(cursor->table, &cursor->from, to->time).velocity
                                   : cursor->from.velocity);
    cursor_advance(cursor, to);
    return as_drawn(cursor, &before);
}

/* The orbit is periodic, so the flight from the start to the next hit takes as long as it did to
 * the first hit. */
Bounce cursor_home(const Table *table, const Shot *shot, const Bounce *last)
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

/* In a portrait a bounce is drawn at its coordinates. */
static Bounce placed(const Plot *plot, const Orbit *orbit, Bounce drawn, Clock clock)
{
    if (!plot->kind->space->is_table)
        drawn.point = bounce_has_dot(orbit->table, &drawn)
                          ? plot_place(plot, &(State){orbit->table, orbit->shot, drawn, clock})
                          : vec2(NAN, NAN);
    return drawn;
}

static MarkHit run_to_hit(const Plot *plot, const Orbit *orbit, int64_t hit)
{
    enum { BATCH = 64 };
    const Space *space = plot->kind->space;
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    PathCursor cursor = cursor_begin(space, orbit->table, reader.last);
    Bounce drawn = as_drawn(&cursor, &cursor.copy);
    Bounce batch[BATCH];
    Clock clock = {0};
    for (size_t got = 1; got && reader.done < hit;) {
        got = orbit_read(&reader, batch, (size_t)lesser((double)(hit - reader.done), BATCH));
        for (size_t i = 0; i < got; i++)
            clock = clock_after(clock, &batch[i]);
        for (size_t i = space->unfolds || got < 2 ? 0 : got - 2; i + 1 < got; i++)
            cursor_advance(&cursor, &batch[i]);
        if (got)
            drawn = cursor_step(&cursor, &batch[got - 1]);
    }
    return (MarkHit){placed(plot, orbit, drawn, clock), cursor.arrival, cursor.from, cursor.copy,
                     reader.done};
}

/* The start, and then the first `count` hits or as many as there are. */
static MarkHits list_hits(const Plot *plot, const Orbit *orbit, int64_t count)
{
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    PathCursor cursor = cursor_begin(plot->kind->space, orbit->table, reader.last);
    MarkHits hits = {0};
    Clock clock = {0};
    Bounce drawn = as_drawn(&cursor, &cursor.copy);
    for (Bounce next;; drawn = cursor_step(&cursor, &next)) {
        PUSH(hits, (MarkHit){placed(plot, orbit, drawn, clock), cursor.arrival, cursor.from,
                             cursor.copy, reader.done});
        if (reader.done == count || !orbit_read(&reader, &next, 1))
            return hits;
        clock = clock_after(clock, &next);
    }
}

Bounces first_bounces(const Results *results, size_t ball, int64_t count)
{
    SCOPED(array_free)
    MarkHits hits = list_hits(results->plot, results->ensemble->orbits[ball], count);
    Bounces bounces = {0};
    EACH (const MarkHit, hit, hits)
        PUSH(bounces, hit->bounce);
    return bounces;
}

/* An orbit is listed from the second time that it is asked about. Its list at least doubles each
 * time that it grows, so the work is linear. */
MarkHit plot_find_hit(const Plot *plot, const Orbit *orbit, HitCache *cache, int64_t hit)
{
    enum { CHEAP_HITS = 32, MOST_CACHED = 3 * MAX_MARKS };
    hit = hit < orbit->shot->bounces ? hit : orbit->shot->bounces;
    if (!cache || hit <= CHEAP_HITS)
        return run_to_hit(plot, orbit, hit);
    size_t number = dict_get(&cache->by_orbit, &orbit, sizeof(const Orbit *));
    if (!number) {
        PUSH(cache->lists, (MarkHits){0});
        dict_put(&cache->by_orbit, &orbit, sizeof(const Orbit *), cache->lists.count);
        return run_to_hit(plot, orbit, hit);
    }
    MarkHits *list = &cache->lists.items[number - 1];
    bool has_ended = list->count && LAST(*list).own.stop;
    if ((size_t)hit >= list->count && !has_ended) {
        if (cache->total - list->count + 2 * (size_t)hit > MOST_CACHED)
            return run_to_hit(plot, orbit, hit);
        cache->total -= list->count;
        free(list->items);
        *list = list_hits(plot, orbit, 2 * hit);
        cache->total += list->count;
    }
    return (size_t)hit < list->count ? list->items[hit] : LAST(*list);
}

void hit_cache_free(HitCache *cache)
{
    EACH (MarkHits, list, cache->lists)
        free(list->items);
    free(cache->lists.items);
    dict_free(&cache->by_orbit);
}

Vec2 space_find_home(const Space *space, const Orbit *orbit, const MarkHit *last)
{
    if (!space->unfolds)
        return exprvec_value(orbit->shot->p);
    Bounce home = cursor_home(orbit->table, orbit->shot, &last->own);
    return orbit->table->lattice.pairs ? bounce_position(orbit->table, &home)
                                       : placed_point(&last->copy, home.point);
}
