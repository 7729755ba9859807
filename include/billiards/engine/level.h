/* Level sets H(x, y) = 0, with H < 0 on the ball's side: H and its derivatives in doubles,
 * intervals and MPFR, and its roots along a line. There is a wall only where H changes sign. A zero
 * with H < 0 on both sides, such as the seam between the two parts of a union, is open table. */
#pragma once

#include "billiards/formula.h"

/* The outputs of a level's tape, and how many of them to evaluate for H or for H and its
 * gradient. */
enum { LEVEL_H, LEVEL_HX, LEVEL_HY, LEVEL_HXX, LEVEL_HXY, LEVEL_HYY, LEVEL_OUTPUTS };
enum { WITH_VALUE = 1, WITH_GRADIENT = 3 };

typedef struct {
    const Expr *formula;
    Tape *tape;
    bool smooth;       /* H has no kinks, so a corner shows as a gradient of 0 */
    bool has_branches; /* min, max or abs */
} Level;

Level level_make(ExprPool *pool, const Expr *formula);
void level_free(Level *level);
double level_value(const Level *level, Vec2 p, Vec2 *gradient); /* `gradient` may be NULL */
Interval level_enclose_point(const Level *level, Vec2 p);
/* Encloses H and its gradient over a box. If `tight`, the mean value theorem narrows them, which
 * costs several times as much and pays where H is a sum of terms that nearly cancel. */
void level_enclose(const Level *level, Box box, bool tight, Interval out[WITH_GRADIENT]);
/* The derivative along v, from enclosures of H and its gradient. */
Interval level_slope(const Interval *enclosure, Vec2 v);
/* Sets the unit normal, and returns the curvature, or 0 where that is not finite. */
double level_curvature(const Level *level, Vec2 p, Vec2 *normal);
/* Whether p is a rough point: one near which the normal may jump, or be lost in rounding. */
bool level_is_rough(const Level *level, Vec2 p, double size);

/* The flanks of a point p of the wall: two points just inside the wall, one to each side of p.
 * Where branches of min or max tie at p, those that hold at the flanks are the ones that bound the
 * table. */
void level_flanks(Vec2 p, Vec2 normal, double size, Vec2 flanks[2]);
/* Refines an approximate *normal at a point of the wall, and finds the curvature. False if the wall
 * has no single normal there. */
bool level_refine_normal(const Level *level, Vec2 p, double size, Vec2 *normal, double *curvature);

/* ---- Along a ray p + t v ---- */

typedef enum {
    CROSSING_NONE,
    CROSSING_SURE,    /* H rises through 0 at t, and for any ray that differs only by rounding */
    CROSSING_DOUBTFUL /* doubles cannot tell what H does from `low` to `high` */
} CrossingKind;

typedef struct {
    CrossingKind kind;
    double t, low, high; /* H is not positive before `low` */
} Crossing;

/* The first range within [from, to] on which H may rise through 0. A ball that leaves the wall has
 * H falling, so the root at its start is passed over without any epsilon. */
Crossing level_cross(const Level *level, Vec2 p, Vec2 v, double from, double to);
/* A root between `low` and `high`, where H is negative and positive, starting from `guess`. */
double level_root(const Level *level, Vec2 p, Vec2 v, double low, double guess, double high);

/* ---- In MPFR, for where doubles cannot tell ---- */

static inline void local_mpfr_free(mpfr_t *number)
{
    mpfr_clear(*number);
}

/* As MPFR_DECL_INIT, for a precision that is known only at run time. */
#define LOCAL_MPFR(name, bits)                                                                     \
    SCOPED(local_mpfr_free) mpfr_t name;                                                           \
    mpfr_init2(name, bits)

/* One thread's registers for evaluating H. Lengths are kept as their log2, since they may be too
 * small for a double. */
typedef struct {
    const Level *level;
    double size, size_log2;
    mpfr_prec_t bits;
    double zero_log2;   /* a point nearer than this to H = 0 is on it */
    double radius_log2; /* of the circle on which a rough point is probed */
    MpTape *tape;
    MpVec at;
    mpfr_t slope, step;
} ExactLevel;

ExactLevel *exact_level_new(const Level *level, double size, mpfr_prec_t bits);
void exact_level_free(ExactLevel *exact);
/* H and its gradient at a point given in doubles, without their rounding errors. */
double exact_level_value(ExactLevel *exact, Vec2 p, Vec2 *gradient);
void exact_level_gradient(const ExactLevel *exact, MpVec *out); /* at the point last evaluated */

/* f(t) = H(p + t v), for a v of about unit length. */
typedef struct {
    ExactLevel *exact;
    const MpVec *p, *v;
} LevelLine;

/* A point where H has no value is outside. */
typedef enum { PLACE_INSIDE, PLACE_ON_ZERO, PLACE_OUTSIDE } Place;

typedef struct {
    Place place;
    bool rising;
} LineSample;

/* Leaves the point in exact->at, and the slope in exact->slope. Returns f. */
mpfr_srcptr line_evaluate(const LevelLine *line, mpfr_srcptr t, mpfr_prec_t bits);
/* Evaluates f at full precision, and tells its sign and whether it rises, allowing for rounding. */
LineSample line_look(const LevelLine *line, mpfr_srcptr t);
/* f must rise at `low` and not at `high`. Moves t to the maximum of f between them, but stops early
 * once that is known to be inside or outside. Returns the place of the maximum. */
Place line_maximize(const LevelLine *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t);
/* A root between `low` and a `high` that is outside. False if it has only half of the bits, as
 * a multiple root does. */
bool line_solve(const LevelLine *line, mpfr_srcptr low, mpfr_srcptr high, mpfr_ptr t);

/* Goes round `center` from center + offset, counter-clockwise if `side` is 1 and clockwise if -1,
 * until H turns positive, however briefly. Moves the offset there and returns the angle, or NaN. */
double probe_sweep(ExactLevel *exact, const MpVec *center, MpVec *offset, double side);
