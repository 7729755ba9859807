/* Loops of cubic pieces: what is drawn, measured, and used to tell inside from outside. */
#ifndef TABLE_OUTLINE_H
#define TABLE_OUTLINE_H

#include "wall.h"

/* In table sizes: how far the outline may be from the wall. */
#define OUTLINE_TOLERANCE 1e-9

Piece piece_straight(Vec2 a, Vec2 b, int wall);
void loop_measure(Loop *loop); /* sets its box */
double loop_signed_area(const Loop *loop);
void loop_reverse(Loop *loop);
/* Makes the loop begin at its last crossing with the ray, if it has one. */
void loop_begin_on_ray(Loop *loop, Vec2 from, Vec2 direction);
bool loop_encloses(const Loop *loop, Vec2 p);
/* The nearest piece within *distance of p, which is then lowered; or NULL. */
const Piece *loop_nearest(const Loop *loop, Vec2 p, double *distance);

/* The number of loops from this one on that belong to its shape. */
size_t shape_loop_count(const Table *table, const Loop *first);
/* Whether p is on the ball's side of one shape. */
bool shape_leaves_free(const Loop *loops, size_t count, Vec2 p);
/* How far a point is behind a wall, to first order. */
typedef struct {
    double depth;
    int side; /* its sign, or 0 within rounding */
    Vec2 normal;
} Depth;

Depth depth_behind(const Table *table, int id, Vec2 p);
void outline_hide_overlaps(Table *table);
/* Hides what other shapes cover, then sets arc lengths, area and perimeter. */
void outline_finish(Table *table);

#endif
