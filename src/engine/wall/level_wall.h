/* A wall that is a level set. Its outline says where along a ray to look, and H says what is there.
 * So a cut of atan2 or a seam in open table is never taken for a wall. */
#pragma once

#include "strips.h"

typedef struct LevelWall {
    Level level;
    double size;
    Box box;
    ARRAY(Cubic) edges; /* the outline, with the ball on its left */
    Grid grid;          /* of the edges */
    Strips strips;      /* of the same */
    Boxes unresolved;   /* where H may change sign away from the outline */
} LevelWall;

typedef struct {
    Crossing crossing;
    Vec2 normal; /* these two at a sure crossing */
    double curvature;
} LevelEvent;

/* level_window.c: the first range within [from, to] on which the ray may go out through the
 * wall. */
LevelEvent level_wall_next(const LevelWall *wall, Vec2 p, Vec2 v, double from, double to);

/* fast_level.c: the first hit before `to`, without its contact, unless that is in doubt. */
CrossingKind level_ordinary_hit(const LevelWall *wall, Vec2 p, Vec2 v, double to, Hit *hit);

/* ---- level_probe.c ---- */

typedef enum {
    SECTOR_UNKNOWN, /* even the direction that the ball came from is outside */
    SECTOR_NO_WALL, /* there is no wall */
    SECTOR_REGULAR, /* a smooth wall, whose normal is the gradient */
    SECTOR_FLAT,    /* a smooth wall with another normal */
    SECTOR_CORNER
} Sector;

/* A quick test of whether the wall at hit->point is smooth, with the normal hit->normal. */
bool probe_is_smooth(ExactLevel *exact, const ExactHit *hit);
/* Measures the angle of the table at hit->point, where a ball arrives along v and the gradient is
 * hit->normal. Sets the order, and the normal to the bisector. */
Sector probe_sector(ExactLevel *exact, const MpVec *v, ExactHit *hit);

/* ---- level_hit.c: the two searches of WallKind and ExactKind ---- */

bool level_search(const Wall *wall, Vec2 p, Vec2 v, bool from_corner, double to, Hit *hit);
bool level_search_exact(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool from_corner,
                        double to, mpfr_ptr t, ExactHit *hit);
