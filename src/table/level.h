/* A wall given only as H(x, y) = 0, with H < 0 on the ball's side. */
#ifndef TABLE_LEVEL_H
#define TABLE_LEVEL_H

#include "billiards/table.h"

/* The outputs of a level's tape. */
enum { LEVEL_H, LEVEL_HX, LEVEL_HY, LEVEL_HXX, LEVEL_HXY, LEVEL_HYY, LEVEL_OUTPUTS };
enum { WITH_VALUE = 1, WITH_GRADIENT = 3 };

typedef struct {
    const Expr *formula;
    Tape *tape;
    bool smooth; /* H has no kinks, so a corner shows as a gradient of 0 */
    /* A disc on the ball's side, where H need have no value: the middle of a polar table. */
    Vec2 core;
    double core_radius;
} Level;

Level level_make(ExprPool *pool, const Expr *formula);
void level_free(Level *level);
double level_value(const Level *level, Vec2 p, Vec2 *gradient); /* `gradient` may be NULL */
Interval level_enclose_point(const Level *level, Vec2 p);
/* Encloses H and its gradient over a box. If `tight`, the mean value theorem narrows them, which
 * costs several times as much and pays where H is a sum of terms that nearly cancel. */
void level_enclose(const Level *level, Box box, bool tight, Interval out[WITH_GRADIENT]);
/* The normal, and the curvature or 0 where there is none. */
double level_curvature(const Level *level, Vec2 p, Vec2 *normal);
/* Whether the normal jumps, or is lost in rounding, near p. */
bool level_is_rough(const Level *level, Vec2 p, double size);
/* The derivative along v, from enclosures of H and its gradient. */
Interval level_slope(const Interval *enclosure, Vec2 v);
/* Where the ray leaves the core, if it is inside it at t; else t. */
double level_skip_core(const Level *level, Vec2 p, Vec2 v, double t);

typedef struct {
    double t;         /* infinity if there is none */
    double low, high; /* around t, with no other root between them */
    bool sure;        /* a ray that differs by rounding has its first root there too */
} Crossing;

/* The first t in [from, to] at which H(p + t v) rises through 0. A ball that leaves the wall has H
 * falling, so its own root is passed over without any epsilon. */
Crossing level_cross(const Level *level, Vec2 p, Vec2 v, double from, double to);

/* The same wall in MPFR. */
typedef struct ExactLevel ExactLevel;

ExactLevel *exact_level_new(const Level *level, double size, mpfr_prec_t bits);
void exact_level_free(ExactLevel *exact);
void exact_level_reduce(ExactLevel *exact, mpfr_prec_t fewer_bits);
/* Finds the first hit before `to`, and sets t and the hit's point, normal, order and tie. */
bool exact_level_hit(ExactLevel *exact, const MpVec *p, const MpVec *v, double to, double good_bits,
                     mpfr_ptr t, ExactHit *hit);
/* Mends a hit in doubles at a rough point, where the gradient gives no normal. */
void level_examine(const Level *level, Vec2 v, double size, Hit *hit);

#endif
