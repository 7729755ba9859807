/* A pocket: the ball stops where it enters the rim. */
#include "billiards/engine/orbit.h"

static const Stop STOP_POCKET = {.word = "pocket"};

static void apply(const Table *table, const Hit *hit, Bounce *bounce)
{
    (void)table;
    (void)hit;
    bounce->stop = &STOP_POCKET;
}

static void apply_exact(const Table *table, const ExactArrival *arrival, Bounce *bounce)
{
    apply(table, &arrival->hit->rounded, bounce);
}

const Rule RULE_POCKET = {.apply = apply, .apply_exact = apply_exact};
