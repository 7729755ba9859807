/* The curves on which an integral is constant, in a window of phase space. Places and lengths are
 * in the cells of a grid over that window, which are about square in a figure. */
#pragma once

#include "integral.h"

enum { ISOLINE_COLUMNS = 200, ISOLINE_ROWS = 140 };

typedef struct Isolines Isolines;

Isolines *isolines_new(const Integral *integral, Box window); /* to be released with free */
Vec2 isolines_phase(const Isolines *isolines, Vec2 place);
Vec2 isolines_place(const Isolines *isolines, Vec2 phase);

/* Any value within `play` of this one would do as well. */
typedef struct {
    double value, tolerance;
    bool is_separatrix;
} Isoline;

typedef ARRAY(Isoline) IsolineList;

/* Evenly spaced ones, by rising value, with the separatrix among them. */
IsolineList isolines_choose(const Isolines *isolines);

/* Where a curve crosses a line of the grid. */
typedef struct {
    Vec2 place, gradient;
    double length; /* of the curve, as far as this crossing stands for it */
    bool is_clear; /* of the ends of its side */
} GridCrossing;

typedef ARRAY(GridCrossing) GridCrossings;

void isolines_cross(const Isolines *isolines, double value, GridCrossings *crossings);
/* The place beside a crossing that has this value. */
Vec2 isolines_refine(const Isolines *isolines, const GridCrossing *crossing, double value);
