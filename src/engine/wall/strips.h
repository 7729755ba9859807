/* A strip tree (Ballard, 1981) over an outline: each run of edges lies within a strip about its
 * chord, and is halved into narrower strips. For most rays it finds the one edge through which the
 * ball goes out. For the rest it reports doubt, and the general search takes over. */
#pragma once

#include "kinds.h"

/* In wall sizes. The outline takes steps this short only near a corner, a cusp or a neck. */
#define SHORT_EDGE 1e-4
/* In wall sizes: the wall is within this of the outline, with room to spare. */
#define EDGE_BLUR (8 * OUTLINE_TOLERANCE)
/* The slope below which a ray grazes an edge, and may meet the wall twice or never. */
#define EDGE_GRAZING_SLOPE 1e-3

typedef struct {
    Vec2 middle, half; /* of the chord */
    double radius;     /* the wall is no farther than this from the middle */
    double width;      /* the wall is no farther than this from the chord */
    /* If half the chord reaches farther than this across a ray, none of its edges grazes that
     * ray. */
    double steep;
    int first, count; /* of the edges */
    int halves;       /* the index in `parts` of its two halves, if it has more than one edge */
} Strip;

typedef struct {
    const Cubic *edges; /* with the ball on their left */
    Vec2 *starts;       /* of the edges, close together for the sake of the cache */
    double size;
    ARRAY(Strip) runs, parts; /* no runs, if there would be too many to be of use */
} Strips;

/* The pieces of a loop in the order and direction that have the ball on their left. */
Piece loop_edge(const Loop *loop, size_t index);
/* The edges must last as long as the result. */
Strips strips_make(const Cubic *edges, size_t count, double size);
void strips_free(Strips *strips);

/* Where a ray goes out through the outline. */
typedef struct {
    int edge;
    double u, t;
    double t_error;          /* it meets the wall within this of t, and nowhere before */
    Vec2 tangent;            /* by u */
    double third_derivative; /* the third derivative of the edge by its length */
} EdgeCrossing;

/* The first exit for t from 0 to `to`. It is sure if the ray crosses one edge steeply there, and
 * has not come near a corner or a graze on its way. */
CrossingKind strips_exit(const Strips *strips, Vec2 p, Vec2 v, double to, EdgeCrossing *crossing);

/* The cost of a hit on the fast path, with jets of `count` outputs, in bounces on an ellipse. */
static inline double ordinary_cost(const Tape *tape, size_t count)
{
    /* Fitted to timings. */
    enum { STRIPS_COST = 6, OPERATIONS_A_UNIT = 25 };
    return STRIPS_COST + tape_cost_of_first(tape, count) / OPERATIONS_A_UNIT;
}

/* Whether Taylor's formula to the second order is as good as doubles over a step, for a formula
 * whose steepness is as in tape_jets. */
static inline bool is_last_step(double step, double steepness)
{
    const double roundings = 1e-15;
    return step * step * steepness < roundings;
}

/* Whether such a formula has no kink anywhere near a point, where `size` is the wall's. */
static inline bool is_far_from_kinks(double steepness, double size)
{
    const double near = 1e-6;
    return steepness * (near * size) * (near * size) < 1;
}
