/* Finds where a polygon with arcs crosses or touches itself. */
#ifndef TABLE_CROSSING_H
#define TABLE_CROSSING_H

#include "billiards/wall.h"

typedef struct {
    Wall wall;
    Span place; /* of the vertex that it starts from */
} Side;

/* The later of two sides that meet anywhere but at a vertex they share, or NULL. */
const Side *sides_find_crossing(const Side *sides, size_t count, Vec2 *where);

#endif
