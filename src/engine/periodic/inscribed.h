/* Polygons inscribed in the wall, which represent periodic orbits in doubles. */
#pragma once

#include "billiards/engine/periodic.h"

/* In table sizes: a point this near an orbit counts as on it. */
#define ON_ORBIT 1e-6
/* In 1 / table size: the finite value that stands for infinite curvature. */
#define LARGEST_CURVATURE 1e30

/* A path from a start to a target is kept as a polygon with two more vertices, which do not move.
 * They have NO_WALL, and no tangent. */
enum { MOST_POLYGON_VERTICES = MAX_SEARCHED_PERIOD + 2 };

static inline bool is_path_end(const BoundaryPoint *vertex)
{
    return vertex->wall == NO_WALL;
}

/* The boundary point of a hit, with its arc length, tangent and curvature. */
BoundaryPoint inscribed_vertex(const Table *table, const Bounce *hit);
/* The length of the outer wall. */
double inscribed_circuit(const Table *table);
/* The number of turns that the polygon makes round the outer wall; 0 if it meets another wall. */
int inscribed_turns(const Table *table, const BoundaryPoint *vertices, int count);
/* Whether the polygon is a shorter one, traversed more than once. */
bool inscribed_repeats(const Table *table, const BoundaryPoint *vertices, int count);
double inscribed_length(const BoundaryPoint *vertices, int count);
double inscribed_distance(const BoundaryPoint *vertices, int count, Vec2 point);
/* Minus the distance from the polygon to a point, with a small term that breaks ties. Sets *first
 * to the index of the nearest chord. */
double inscribed_closeness(const Table *table, const BoundaryPoint *vertices, int count, Vec2 point,
                           int *first);
/* Copies the polygon, beginning at vertex `first`. */
void inscribed_copy(BoundaryPoint *out, const BoundaryPoint *vertices, int count, int first);

/* ---- The polygon's length as a function of its vertices' arc lengths s_i, in table sizes ---- */

/* Row i of the Hessian: the second derivatives with respect to s_i and s_(i-1), s_i, s_(i+1). */
void inscribed_hessian_row(const Table *table, const BoundaryPoint *vertices, int count, int i,
                           Term row[3]);
/* Solves Hessian * moves = x in place, with vertex `held` fixed and its equation left out. */
void inscribed_solve_held(const Table *table, const BoundaryPoint *vertices, int count, int held,
                          double *x);
/* Sets `moves` to the displacements that leave the gradient at every other vertex unchanged, to
 * first order, when vertex `held` moves by 1. Returns the change of the gradient at `held`, which
 * is the Schur complement of the Hessian: the polygon's stiffness against sliding. */
double inscribed_slide(const Table *table, const BoundaryPoint *vertices, int count, int held,
                       double *moves);
/* Estimates which vertex moves most easily. Holding that one fixed conditions the system best. */
int inscribed_loosest(const Table *table, const BoundaryPoint *vertices, int count);
