/* Periodic orbits: recognising one, judging its stability, and finding one with a given period. */
#pragma once

#include "billiards/engine/analysis.h"

enum { MAX_PERIOD = 1000, MAX_SEARCHED_PERIOD = 200 };

typedef struct {
    /* turns < bounces, and the two are not those of a shorter orbit run again. */
    int bounces, turns;
    bool is_hyperbolic; /* it passes between an ellipse's foci, and its turns are swings */
} Period;

static inline int common_factor(int a, int b)
{
    return b ? common_factor(b, a % b) : a;
}

/* The period of a shot that closes within `most` bounces, or 0. Also 0 if the shot has a precision
 * of its own and is unstable, since rounding then throws the ball off its orbit. */
int64_t shot_period(const Table *table, const Shot *shot, int64_t most);

typedef enum {
    STABILITY_UNKNOWN,
    STABILITY_STABLE,
    STABILITY_NEUTRAL,
    STABILITY_UNSTABLE
} Stability;

/* The exponents are NaN where they are infinite or not known. */
typedef struct {
    Stability stability;
    double lyapunov_per_bounce, lyapunov_per_length;
} ClosedOrbit;

/* Whether the same bounce seems to have come round again. This is loose: period_confirm decides. */
static inline bool bounces_coincide(const Table *table, const Bounce *first, const Bounce *later)
{
    /* In table sizes and radians. */
    const double near = 1e-8;
    return fabs(later->velocity.x - first->velocity.x) < near &&
           fabs(later->velocity.y - first->velocity.y) < near && !later->stop &&
           !table->is_random && fabs(later->speed - first->speed) <= near * first->speed &&
           vec2_distance(first->point, later->point) < near * table->size;
}

/* Whether an orbit repeats exactly after `period` bounces. If so, sets *closed, if given. */
bool period_confirm(const Table *table, const Shot *shot, int64_t period, ClosedOrbit *closed);

/* A product of tangent maps. It is kept near a norm of 1, so that it cannot overflow. */
typedef struct {
    Jacobian map; /* divided by e^log_scale */
    double log_scale;
} Monodromy;

#define MONODROMY_IDENTITY ((Monodromy){{{{1, 0}, {0, 1}}}, 0})

void monodromy_extend(Monodromy *monodromy, Jacobian step);

/* The eigenvalue of larger modulus, which is the dominant Floquet multiplier. */
typedef struct {
    double growth; /* the natural logarithm of its modulus */
    double sine;   /* of its argument, if the two are complex; else 0 */
    bool is_real;  /* and distinct from the other. Only then are the next two set */
    bool is_negative;
    Vec2 eigenvector; /* of length 1 */
} Multiplier;

Multiplier monodromy_multiplier(const Monodromy *monodromy);

/* ---- Finding one ---- */

typedef enum {
    PERIOD_FOUND,
    PERIOD_NOT_FOUND,
    PERIOD_TOO_POINTED,    /* the table is convex, so there is one, but it has tips */
    PERIOD_TOO_LONG,       /* above MAX_SEARCHED_PERIOD, on a table that needs a search */
    PERIOD_INSIDE_CAUSTIC, /* the start is */
    PERIOD_TOO_NEAR_FOCI,  /* the caustic is thinner than the constants can tell */
    PERIOD_OFF_AXIS,       /* the start is off the minor axis, which is the orbit */
    PERIOD_NO_FOCI,        /* for a hyperbolic caustic, the table must be an ellipse */
    PERIOD_TOO_ROUND       /* and b / a less than sin(pi K / N) */
} PeriodResult;

/* Remembers the last caustic, which a family of starts shares. Set the first two fields. */
typedef struct {
    ExprPool *pool;
    const Table *table;
    double energy; /* of the ball in hand, as for birkhoff_start */
    Period period;
    ExprVec caustic;
} PeriodFinder;

/* Sets the shot's p, v, contact and period. On an ellipse it keeps a p that the shot has; on other
 * tables that p is a hint. */
PeriodResult period_find(PeriodFinder *finder, Period period, Shot *shot);
