/* The itinerary of an orbit (its symbolic dynamics): the sequence of sides that it hits, as a list
 * or encoded as one integer. */
#include "accumulator.h"

/* Returns the number of the side that was hit. In a lattice, also sets *copy to the cell that the
 * side's shape belongs to. */
static int side_of(const Table *table, const Bounce *bounce, Vec2 *copy)
{
    const Lattice *lattice = &table->lattice;
    double s = birkhoff(table, bounce).x * table->length;
    const Piece *piece = table_piece_at(table, s);
    if (lattice->pairs) {
        /* A hit on a glued side may have the arc length of its image on the opposite one. */
        Vec2 apart = vec2_sub(bounce_position(table, bounce), table_point_at(table, s).point);
        *copy = vec2_add(piece->cell, lattice_cell(lattice, vec2_add(lattice->center, apart), 0));
    }
    return piece->side;
}

uint64_t itinerary_of(const Orbit *orbit, Buffer *spelled)
{
    const Table *table = orbit->table;
    /* The sides are the digits of the code. An odd base is invertible modulo 2^64, so every digit
     * still affects the code after it overflows. */
    uint64_t base = ((uint64_t)table->side_count + 1) | 1;
    uint64_t code = 1;
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    Vec2 first_copy = {0, 0};
    Vec2 copy = {0, 0};
    side_of(table, &reader.last, &first_copy);
    for (Bounce bounce; orbit_read(&reader, &bounce, 1) && !bounce.stop;) {
        if (!bounce_is_at_wall(table, &bounce))
            continue;
        int side = side_of(table, &bounce, &copy);
        code = code * base + (uint64_t)side;
        if (spelled)
            buffer_printf(spelled, "%s%d", spelled->length ? "–" : "", side);
        if (!table->lattice.pairs)
            continue;
        copy = vec2_sub(copy, first_copy);
        int64_t step[] = {(int64_t)code, (int64_t)copy.x, (int64_t)copy.y};
        code = hash_bytes(step, sizeof step);
        if (spelled)
            buffer_printf(spelled, " (%lld, %lld)", (long long)step[1], (long long)step[2]);
    }
    return code ? code : 1;
}

/* A closed orbit that was searched for is listed from the side on which it starts. */
void facts_add_itinerary(Facts *facts, const Orbit *orbit, Buffer *text)
{
    enum { LONGEST = 1000 };
    const Table *table = orbit->table;
    double most = lesser(facts_number(facts, "period"), LONGEST);
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    Bounce bounce = reader.last;
    bool has_bounce = orbit->shot->period && bounce_is_at_wall(table, &bounce);
    for (int count = 0; count < most && (has_bounce || orbit_read(&reader, &bounce, 1));
         has_bounce = false)
        if (bounce_is_at_wall(table, &bounce) && (!bounce.stop || bounce.stop->is_bounce))
            buffer_printf(text, "%s%d", count++ ? ", " : "", side_of(table, &bounce, &(Vec2){0}));
    facts_set_word(facts, "itinerary", buffer_string(text))->type = FACT_LIST;
}
