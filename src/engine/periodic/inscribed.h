/* Polygons whose vertices are on the wall: what a closed orbit is in doubles. */
#pragma once

#include "billiards/engine/periodic.h"

/* In table sizes: a `p` this near an orbit is on it. */
#define ON_ORBIT 1e-6
/* Over a table size: what a point of infinite curvature is taken to have. */
#define LARGEST_CURVATURE 1e30

/* Where a ball has hit the wall. */
BoundaryPoint inscribed_vertex(const Table *table, const Bounce *hit);
/* The length of the outer wall. */
double inscribed_circuit(const Table *table);
/* How often it goes round the outer wall; 0 if it meets another. */
int inscribed_turns(const Table *table, const BoundaryPoint *vertices, int count);
/* Whether it is a shorter polygon, run more than once. */
bool inscribed_repeats(const Table *table, const BoundaryPoint *vertices, int count);
double inscribed_distance(const BoundaryPoint *vertices, int count, Vec2 point);
/* Minus the distance to a point, or nearly. Sets *first to the chord that is nearest. */
double inscribed_closeness(const Table *table, const BoundaryPoint *vertices, int count, Vec2 point,
                           int *first);
/* Copies it, beginning at another vertex. */
void inscribed_copy(BoundaryPoint *out, const BoundaryPoint *vertices, int count, int first);

/* ---- Its length, as a function of where the vertices are, in table sizes along the wall ---- */

/* The second derivatives with respect to s_i and s_(i-1), s_i, s_(i+1). */
void inscribed_hessian_row(const Table *table, const BoundaryPoint *vertices, int count, int i,
                           Term row[3]);
/* Turns changes of the slopes into the moves that make them, while one vertex is held. */
void inscribed_solve_held(const Table *table, const BoundaryPoint *vertices, int count, int held,
                          double *x);
/* How the vertices must move to keep their slopes, if the held one moves by 1. Returns the change
 * of its own slope. */
double inscribed_slide(const Table *table, const BoundaryPoint *vertices, int count, int held,
                       double *moves);
/* The vertex that moves most easily, and so is the best to hold. */
int inscribed_loosest(const Table *table, const BoundaryPoint *vertices, int count);
