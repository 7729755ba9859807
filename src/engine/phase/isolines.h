/* The level curves of an integral of motion in a window of phase space. A `place` is a point in the
 * coordinates of a grid over that window, and lengths are in its cells, which are roughly square in
 * a figure. */
#pragma once

#include "integral.h"

enum { ISOLINE_COLUMNS = 200, ISOLINE_ROWS = 140 };

typedef struct Isolines Isolines;

Isolines *isolines_new(const Integral *integral, Box window); /* to be released with free */
Vec2 isolines_phase(const Isolines *isolines, Vec2 place);
Vec2 isolines_place(const Isolines *isolines, Vec2 phase);

/* A level curve. Any value within `tolerance` of `value` is an acceptable substitute. */
typedef struct {
    double value, tolerance;
    bool is_separatrix;
} Isoline;

typedef ARRAY(Isoline) IsolineList;

/* Chooses evenly spaced curves, in order of increasing value. If the window contains the
 * separatrix, one curve lies just inside it. */
IsolineList isolines_choose(const Isolines *isolines);

/* A point where a level curve crosses an edge of the grid. */
typedef struct {
    Vec2 place, gradient;
    double length; /* the length of curve that this crossing represents */
    bool is_clear; /* it is not in the first or last column of its side */
} GridCrossing;

typedef ARRAY(GridCrossing) GridCrossings;

void isolines_cross(const Isolines *isolines, double value, GridCrossings *crossings);
/* Moves a crossing along the gradient to the place where the integral has this value. */
Vec2 isolines_refine(const Isolines *isolines, const GridCrossing *crossing, double value);
