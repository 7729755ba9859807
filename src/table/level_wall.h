/* A wall that is a level set. Its outline says where along a ray to look, and H says what is there.
 * So a cut of atan2 or a seam in open table is never taken for a wall. */
#ifndef TABLE_LEVEL_WALL_H
#define TABLE_LEVEL_WALL_H

#include "grid.h"
#include "level.h"

typedef ARRAY(Box) Boxes;

typedef struct {
    Level level;
    double size;
    Box box;
    ARRAY(Cubic) edges; /* the outline, with the ball on its left */
    Grid grid;          /* of the edges */
    Boxes doubts;       /* where H may change sign away from the outline */
} LevelWall;

/* Takes the level and the doubts. */
LevelWall *level_wall_new(Level level, const Loop *loops, size_t count, Boxes doubts);
void level_wall_free(LevelWall *wall);

typedef struct {
    Crossing crossing;
    Vec2 normal; /* these two at a sure crossing */
    double curvature;
} LevelEvent;

/* The first stretch of [from, to] on which the ray may go out through the wall. */
LevelEvent level_wall_next(const LevelWall *wall, Vec2 p, Vec2 v, double from, double to);
/* At a hit whose point, normal and order are known. It is 0 in a corner. */
double level_wall_curvature(const LevelWall *wall, const Hit *hit);

#endif
