/* Which ball this is, and at what precision it ran. */
#include "accumulator.h"

static void finish(void *state, const Subject *subject, Facts *facts)
{
    (void)state;
    facts_set_word(facts, "name", subject->experiment->name);
    facts_set_whole(facts, "ball", (int64_t)subject->ball + 1);
    facts_set_whole(facts, "precision_bits", subject->orbit->bits);
}

const Meter METER_BALL = {.finish = finish};
