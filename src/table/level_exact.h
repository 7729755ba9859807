/* A level set in MPFR, for where doubles cannot tell what it does. */
#ifndef TABLE_LEVEL_EXACT_H
#define TABLE_LEVEL_EXACT_H

#include "level_wall.h"

/* One thread's registers. Lengths are kept as log2, since they may be too small for a double. */
typedef struct {
    const Level *level;
    double size, size_log2;
    mpfr_prec_t bits;
    double zero_log2;   /* a point nearer than this to H = 0 is on it */
    double radius_log2; /* a rough point is looked at from this far */
    MpTape *tape;
    MpVec at;
    mpfr_t slope, step;
} ExactLevel;

ExactLevel *exact_level_new(const Level *level, double size, mpfr_prec_t bits);
void exact_level_free(ExactLevel *exact);
/* H and its gradient at a point given in doubles, without their rounding errors. */
double exact_level_value(ExactLevel *exact, Vec2 p, Vec2 *gradient);
void exact_level_gradient(const ExactLevel *exact, MpVec *out); /* at the point last looked at */

/* ---- Along a line ---- */

/* f(t) = H(p + t v), for a v of about unit length. */
typedef struct {
    ExactLevel *exact;
    const MpVec *p, *v;
} Line;

/* A point where H has no value is outside. */
typedef enum { PLACE_INSIDE, PLACE_ON_ZERO, PLACE_OUTSIDE } Place;

typedef struct {
    Place place;
    bool rising;
    double value_log2, slope_log2;
} Look;

/* Leaves the point in exact->at, and the slope in exact->slope. Returns f. */
mpfr_srcptr line_evaluate(const Line *line, mpfr_srcptr t, mpfr_prec_t bits);
Look line_look(const Line *line, mpfr_srcptr t);
/* Between a point where f rises and one where it does not, moves t to the top of f, or to a point
 * that is outside. Returns the place of that. */
Place line_climb(const Line *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t);
/* A root between `low` and a `high` that is outside. False if it has only half of the bits, as
 * a multiple root does. */
bool line_solve(const Line *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t);

/* ---- Round a point ---- */

/* Goes round `center` from center + offset, counter-clockwise if `side` is 1 and clockwise if -1,
 * until H turns positive, however briefly. Moves the offset there and returns the angle, or NaN. */
double probe_sweep(ExactLevel *exact, const MpVec *center, MpVec *offset, double side);

typedef enum {
    SECTOR_UNSEEN,  /* not even the way that the ball came is inside */
    SECTOR_WHOLE,   /* there is no wall */
    SECTOR_REGULAR, /* a smooth wall, whose normal is the gradient */
    SECTOR_FLAT,    /* a smooth wall with another normal */
    SECTOR_CORNER
} Sector;

/* A quick look: whether the wall at hit->point plainly has the normal hit->normal. */
bool probe_is_smooth(ExactLevel *exact, const ExactHit *hit);
/* Measures the angle of the table at hit->point, where a ball arrives along v and the gradient is
 * hit->normal. Sets the order, and the normal to the bisector. */
Sector probe_sector(ExactLevel *exact, const MpVec *v, ExactHit *hit);

/* ---- Hits ---- */

/* The first hit before `to` in doubles, which turn to MPFR where they are in doubt. */
bool level_wall_hit(const LevelWall *wall, Vec2 p, Vec2 v, bool from_corner, double to, Hit *hit);
/* The same in MPFR. Sets t, and the hit's point, normal, order and tie. */
bool level_wall_hit_exact(const LevelWall *wall, const Line *ray, bool from_corner, double to,
                          double good_bits, mpfr_ptr t, ExactHit *hit);

#endif
