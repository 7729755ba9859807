/* Finds the outline of a region where H < 0. */
#ifndef TABLE_TRACE_H
#define TABLE_TRACE_H

#include "outline.h"

typedef enum { TRACE_DONE, TRACE_OPEN, TRACE_UNDEFINED, TRACE_LOST, TRACE_TOO_LONG } TraceResult;

typedef struct {
    const Level *level;
    const Level *negated; /* -H, for finding the way out of a hole */
    ARRAY(Loop) loops;
    Vec2 trouble;      /* where it failed */
    double work, cost; /* in steps of the tape: so far, and for one evaluation */
} Tracer;

/* The distance at which a ray leaves the region, whatever its scale; infinity if it never does. */
double trace_ray(const Level *level, Vec2 p, Vec2 v);
/* The longest of some rays from p. */
double trace_reach(const Level *level, Vec2 p);
/* Adds the outer wall of the region that p is in or, for a hole, of the part around p where H > 0.
 */
TraceResult trace_around(Tracer *tracer, Vec2 p, bool hole);
/* Adds the holes in a box, leaving out those that the loops found so far shut the ball out of. */
TraceResult trace_holes(Tracer *tracer, Box box);
bool trace_spend(Tracer *tracer, double evaluations); /* false once the limit of work is passed */
void tracer_free(Tracer *tracer);

#endif
