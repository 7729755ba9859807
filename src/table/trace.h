/* Finds the outline of a region where H < 0. */
#ifndef TABLE_TRACE_H
#define TABLE_TRACE_H

#include "outline.h"

typedef enum { TRACE_DONE, TRACE_OPEN, TRACE_UNDEFINED, TRACE_LOST, TRACE_TOO_LONG } TraceResult;

/* What is found of a wall. */
typedef struct {
    ARRAY(Loop) loops;
    Boxes doubts; /* where the wall may be off the loops */
    bool blurred; /* and one of those may hide a length that matters */
    Vec2 blurred_at;
    Vec2 trouble; /* where tracing failed */
} Tracing;

typedef struct {
    const Level *level;
    const Level *negated; /* -H, for finding the way out of a hole */
    Tracing found;
    double work, cost; /* in steps of the tape: so far, and for one evaluation */
} Tracer;

/* The longest of some rays from p to the wall; infinity if one never meets it. */
double trace_reach(const Level *level, Vec2 p);
/* Adds the outer wall of the region that p is in or, for a hole, of the part around p where H > 0.
 */
TraceResult trace_around(Tracer *tracer, Vec2 p, bool hole);
/* Adds the holes in a box, leaving out those that the loops found so far shut the ball out of. */
TraceResult trace_holes(Tracer *tracer, Box box);
/* Adds the closed curve that `point`, a formula in x, runs along as x goes from 0 to 1. */
TraceResult trace_curve(ExprPool *pool, ExprVec point, double size, Tracing *found);
bool trace_spend(Tracer *tracer, double evaluations); /* false once the limit of work is passed */
void tracing_free(Tracing *found);

/* Walks once round the wall from its point `start`, with the region on the left. `scale` is a
 * guess at the size of the loop. */
TraceResult walk_round(Tracer *tracer, Vec2 start, Vec2 inwards, double scale, Loop *loop);

#endif
