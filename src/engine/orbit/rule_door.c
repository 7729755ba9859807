/* A door: a gap in the wall, through which the ball leaves. Its two ends are corners. */
#include "billiards/engine/orbit.h"

static const Stop STOP_DOOR = {.word = "escaped", .leaves = true};

static void apply(const Table *table, const Hit *hit, Bounce *bounce)
{
    const Opening *door = table_opening_at(table, hit->contact, hit->point);
    bounce->stop = opening_ends_at(table, door, hit->point) ? &STOP_CORNER : &STOP_DOOR;
}

const Rule RULE_DOOR = {.apply = apply};
