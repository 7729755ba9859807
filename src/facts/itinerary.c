/* The walls that a ball hits, one after another. */
#include "billiards/facts.h"

Joints itinerary_joints(const Table *table)
{
    Joints joints = {0};
    for (size_t i = 0; i < table->loops.count + table->sheets.count; i++) {
        const Loop *loop = table_loop(table, i);
        EACH (const Piece, piece, loop->pieces)
            if (piece == loop->pieces.items || (piece->joint && piece->s > LAST(joints)))
                PUSH(joints, piece->s);
    }
    return joints;
}

static size_t stretch_at(const Joints *joints, double s)
{
    size_t low = 0;
    for (size_t high = joints->count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(joints->items[middle] <= s ? &low : &high) = middle;
    }
    return low;
}

/* Counted from 0. Where a loop begins in the middle of a wall, as a stadium's does, its two ends
 * are that wall, and take one number. */
static size_t wall_at(const Table *table, const Joints *joints, double s)
{
    size_t stretch = stretch_at(joints, s);
    size_t repeats = 0;
    for (size_t i = 0; i < table->loops.count + table->sheets.count; i++) {
        const Loop *loop = table_loop(table, i);
        if (!loop->pieces.count || loop->pieces.items->joint)
            continue;
        size_t first = stretch_at(joints, loop->pieces.items->s);
        size_t last = stretch_at(joints, LAST(loop->pieces).s);
        if (stretch == last)
            return first - repeats;
        repeats += first < last && last < stretch;
    }
    return stretch - repeats;
}

uint64_t itinerary_of(const Orbit *orbit, const Joints *joints, Buffer *spelled)
{
    const Table *table = orbit->table;
    /* The walls are the digits of the code. An odd base loses none of them when it overflows. */
    uint64_t base = (joints->count + 1) | 1;
    uint64_t code = 1;
    OrbitReader reader = orbit_reader(orbit);
    for (Bounce bounce; orbit_read(&reader, &bounce, 1) && !bounce.stop;) {
        if (!bounce_is_at_wall(table, &bounce))
            continue;
        size_t wall = wall_at(table, joints, birkhoff(table, &bounce).x * table->length) + 1;
        code = code * base + wall;
        if (spelled)
            buffer_printf(spelled, "%s%zu", spelled->length ? "–" : "", wall);
    }
    orbit_reader_close(&reader);
    return code ? code : 1;
}
