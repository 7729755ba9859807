/* Polygons whose vertices are on the wall: what a closed orbit is in doubles. */
#pragma once

#include "billiards/analysis.h"

/* In table sizes: a `p` this near an orbit is on it. */
#define ON_ORBIT 1e-6

/* Where a ball has hit the wall. */
Spot inscribed_spot(const Table *table, const Bounce *hit);
/* The length of the outer wall. */
double inscribed_circuit(const Table *table);
/* How often it goes round the outer wall; 0 if it meets another. */
int inscribed_turns(const Table *table, const Spot *spots, int count);
/* Whether it is a shorter polygon, run more than once. */
bool inscribed_repeats(const Table *table, const Spot *spots, int count);
double inscribed_distance(const Spot *spots, int count, Vec2 point);
/* Minus the distance to a point, or nearly. Sets *first to the chord that is nearest. */
double inscribed_closeness(const Table *table, const Spot *spots, int count, Vec2 point,
                           int *first);
/* Copies it, beginning at another vertex. */
void inscribed_copy(Spot *out, const Spot *spots, int count, int first);
