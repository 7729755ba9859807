/* Moves the vertices of an inscribed polygon, in doubles, until its length is stationary. */
#pragma once

#include "side.h"
#include "singularities.h"

typedef struct {
    BoundaryPoint vertices[MOST_POLYGON_VERTICES];
    double gradient[MOST_POLYGON_VERTICES];
    double length, residual; /* the residual is the squared norm of the gradient */
} Polygon;

typedef struct {
    const Table *table;
    int count;
    double circuit;      /* the period of the arc length */
    const Vec2 *through; /* a point that the first chord is to go through, or NULL */
    const Side *sides;   /* one for each vertex, which stays on it; or NULL */
    Singularities singularities;
    bool is_exact;       /* take tangents from the exact wall, not from the outline */
    Polygon *now, *next; /* the two in `storage`, which swap after each step */
    Polygon storage[2];
    Linear system;
} PolygonSolver;

void polygon_solver_init(PolygonSolver *solver, const Table *table, int count);
void polygon_solver_free(PolygonSolver *solver);
BoundaryPoint polygon_solver_point_at(const PolygonSolver *solver, double s);
/* The values are the sign of the change of length that is sought. */
typedef enum { TO_SHORTEST = -1, TO_STATIONARY, TO_LONGEST } PolygonGoal;

/* Improves `now`: towards a local extreme of the length, or any stationary polygon nearby. */
void polygon_solve(PolygonSolver *solver, PolygonGoal goal);
bool polygon_is_stationary(const PolygonSolver *solver);
/* Solves a converged polygon again with the wall's exact tangents, to remove the outline's
 * error. */
void polygon_solve_on_wall(PolygonSolver *solver);
/* Whether `now` is stationary, and a ball can follow each of its chords without obstruction. */
bool polygon_is_orbit(const PolygonSolver *solver);
/* Finds the polygons of `count` vertices whose paths through `point` come nearest to closing, best
 * first. Returns their number; `starts` has room for `most` polygons. Defined in
 * through_point.c. */
int polygons_through(const Table *table, Vec2 point, int count, BoundaryPoint *starts, int most);
