/* The facts that identify a ball, and the precision at which it ran. */
#include "accumulator.h"

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    (void)state;
    facts_set_word(facts, "name", measured->experiment->name);
    facts_set_whole(facts, "ball", (int64_t)measured->ball + 1);
    facts_set_whole(facts, "precision_bits", measured->orbit->bits);
}

const Accumulator ACCUMULATOR_BALL = {.finish = finish};
