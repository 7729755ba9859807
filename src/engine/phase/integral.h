/* Integrals of motion: functions of the ball's state that both flights and bounces conserve. */
#pragma once

#include "billiards/engine/phase.h"

typedef enum {
    INTEGRAL_QUADRATIC, /* in the velocity and the angular momentum: confocal walls, rectangles */
    INTEGRAL_FALLING, /* its analogue under gravity: rectangles, right wedges, upright parabolas */
    INTEGRAL_DIRECTION, /* the direction, up to the reflections of a tiling triangle */
    INTEGRAL_LARMOR     /* the canonical angular momentum: circular walls in a magnetic field */
} IntegralKind;

enum { QUADRATIC_TERMS = 5, FALLING_TERMS = 3 };

typedef struct {
    IntegralKind kind;
    const Table *table;
    Vec2 center;
    double energy; /* as for birkhoff_start */
    double coefficients[QUADRATIC_TERMS];
    int mirrors; /* for INTEGRAL_DIRECTION: the number of mirror directions */
    Vec2 axis;   /* the direction of one of those mirrors */
    /* The value of the integral on the lines through a focus, or NaN if there is no separatrix; and
     * how much lower its value is on the minor axis. */
    double separatrix, depth;
} Integral;

/* Whether a piece of the outline begins a new side, after a corner or a joint. Needs piece > 0. */
static inline bool begins_side(const Table *table, size_t piece)
{
    const Piece *const *pieces = table->pieces.items;
    return pieces[piece]->joint || pieces[piece]->wall != pieces[piece - 1]->wall;
}

/* Looks for an integral by sampling the walls, so it does not matter how the config describes them.
 * Returns false if it finds none. */
bool integral_find(const Table *table, double energy, Integral *integral);
/* The value of the integral for a ball that leaves a boundary point with this sin(theta). NaN if
 * the ball has too little energy to get there. */
double integral_leaving(const Integral *integral, const BoundaryPoint *boundary, double sine);
