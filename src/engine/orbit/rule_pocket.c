/* A pocket: the ball stops where it enters the rim. */
#include "billiards/engine/orbit.h"

static const Stop STOP_POCKET = {.word = "pocket"};

static void apply(const Table *table, const Hit *hit, Bounce *bounce)
{
    (void)table;
    (void)hit;
    bounce->stop = &STOP_POCKET;
}

const Rule RULE_POCKET = {.apply = apply};
