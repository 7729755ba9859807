/* An integral of motion: a function of the ball that neither a flight nor a bounce changes. */
#pragma once

#include "billiards/engine/phase.h"

typedef enum {
    INTEGRAL_QUADRATIC, /* in the velocity and the angular momentum: confocal walls, rectangles */
    INTEGRAL_FALLING,   /* the like under gravity: rectangles, right wedges, upright parabolas */
    INTEGRAL_DIRECTION, /* up to the reflections of a triangle that tiles the plane */
    INTEGRAL_LARMOR     /* how far the centre of a magnetic flight is from that of round walls */
} IntegralKind;

enum { QUADRATIC_TERMS = 5, FALLING_TERMS = 3 };

typedef struct {
    IntegralKind kind;
    const Table *table;
    Vec2 center;
    double energy; /* as for birkhoff_start */
    double coefficients[QUADRATIC_TERMS];
    int mirrors; /* how many directions the reflections have, */
    Vec2 axis;   /* and one of them */
    /* The value on the lines through a focus, or NaN; and how far below it are those that pass
     * through the centre at right angles to them. */
    double separatrix, depth;
} Integral;

/* Whether a piece of the table, other than the first, comes after a corner or a joint. */
static inline bool begins_side(const Table *table, size_t piece)
{
    const Piece *const *pieces = table->pieces.items;
    return pieces[piece]->joint || pieces[piece]->wall != pieces[piece - 1]->wall;
}

/* Goes by the walls themselves, however they were typed. False if it finds none. */
bool integral_find(const Table *table, double energy, Integral *integral);
/* Of the ball that leaves a spot of the wall with this sine. NaN if it cannot get there. */
double integral_leaving(const Integral *integral, const BoundaryPoint *boundary, double sine);
