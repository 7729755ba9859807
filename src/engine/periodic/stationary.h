/* Moves the vertices of an inscribed polygon, in doubles, until its length is stationary. */
#pragma once

#include "inscribed.h"
#include "singularities.h"

typedef struct {
    BoundaryPoint vertices[MAX_SEARCHED_PERIOD];
    double gradient[MAX_SEARCHED_PERIOD];
    double length, residual; /* the residual is the squared norm of the gradient */
} Polygon;

typedef struct {
    const Table *table;
    int count;
    double circuit;      /* the arc length after which the wall begins again */
    const Vec2 *through; /* a point that the first chord is to go through, or NULL */
    Singularities singularities;
    bool is_exact;       /* its tangents are the wall's own, and not the outline's */
    Polygon *now, *next; /* the two in `storage`, which swap after each step */
    Polygon storage[2];
    Linear system;
} PolygonSolver;

void polygon_solver_init(PolygonSolver *solver, const Table *table, int count);
void polygon_solver_free(PolygonSolver *solver);
BoundaryPoint polygon_solver_point_at(const PolygonSolver *solver, double s);
/* From the spots of `now`: uphill in length, or else to any stationary polygon nearby. */
void polygon_solve(PolygonSolver *solver, bool climb);
/* Takes the error of the outline's tangents out of one that has settled. */
void polygon_solve_on_wall(PolygonSolver *solver);
/* Whether it is stationary, and a ball really runs it. */
bool polygon_is_orbit(const PolygonSolver *solver);
/* The polygons that balls from a point most nearly close, best first. Returns how many there are;
 * `starts` has room for `most`. */
int polygons_through(const Table *table, Vec2 point, int count, BoundaryPoint *starts, int most);
