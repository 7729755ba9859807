/* Shared by the files that trace an outline. Tracing follows H = 0, with the region on its left, by
 * predictor-corrector continuation. */
#pragma once

#include "billiards/engine/outline.h"

/* The cosines of the most that a piece may turn, and of the least turn that makes a corner. */
#define LEAST_ALIGNMENT 0.99
#define CORNER_ALIGNMENT 0.999

enum { INWARDS, OUTWARDS };

/* A point of the wall. */
typedef struct {
    Vec2 point, tangent;
    double slope; /* of H across the wall */
    /* How far H keeps its sign inwards and outwards, to a factor of 2 and up to a step's length.
     * Both are 0 until a step has needed them. */
    double clearance[2];
} Node;

typedef struct {
    Tracer *tracer;
    ExactLevel *exact;
    double scale; /* the size of the loop, as far as it is known */
} Walker;

typedef struct {
    Node end;
    Cubic curve;
    bool proven; /* intervals show that no other branch of H = 0 is near it */
} TraceStep;

/* How far rounding may move p along a direction. */
double rounding_at(Vec2 p, Vec2 direction);
/* The point of the wall nearest to p, which is very near it. */
bool node_near(const Walker *walker, Vec2 p, Vec2 normal, Node *node);
void node_find_clearance(const Walker *walker, Node *node, double most);
/* Whether the clearance on both sides is over so many times the least that doubles can measure. */
bool node_has_clearance(const Node *node, double roundings);
/* Tries a step of about this length, and returns whether a cubic fits the wall along it. A step
 * that intervals cannot prove is checked by sampling the sign of H beside it, but only if
 * `may_sample` or if doubles are too coarse for a proof. */
bool try_step(const Walker *walker, Node *from, double length, bool may_sample, TraceStep *step);
/* Counts work, and returns false once its limit is passed. */
bool trace_spend(Tracer *tracer, double evaluations);
/* Walks once round the wall from its point `start`, with the region on the left. `scale` is a
 * guess at the size of the loop. */
TraceResult walk_round(Tracer *tracer, Vec2 start, Vec2 inwards, double scale, Loop *loop);
