/* What the steps of tracing share. */
#ifndef OUTLINE_TRACER_H
#define OUTLINE_TRACER_H

#include "billiards/outline.h"

/* Counts work, and returns false once its limit is passed. */
bool trace_spend(Tracer *tracer, double evaluations);
/* Walks once round the wall from its point `start`, with the region on the left. `scale` is a
 * guess at the size of the loop. */
TraceResult walk_round(Tracer *tracer, Vec2 start, Vec2 inwards, double scale, Loop *loop);

#endif
