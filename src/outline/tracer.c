/* The work and the memory of a trace. */
#include "tracer.h"

#include <stdlib.h>

/* Steps of the tape: about two seconds. */
static const double MOST_WORK = 6e8;

bool trace_spend(Tracer *tracer, double evaluations)
{
    /* A call costs as much as so many steps, and a function an eighth of what it does in MPFR. */
    enum { CALL = 20, FUNCTION_SHARE = 8 };
    const Tape *tape = tracer->level->tape;
    if (tracer->cost == 0)
        tracer->cost = CALL + (double)tape_length(tape) + tape_cost(tape) / FUNCTION_SHARE;
    tracer->work += evaluations * tracer->cost;
    return tracer->work < MOST_WORK;
}

void tracing_free(Tracing *found)
{
    EACH (Loop, loop, found->loops)
        free(loop->pieces.items);
    free(found->loops.items);
    free(found->doubts.items);
    *found = (Tracing){0};
}
