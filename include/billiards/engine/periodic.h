/* Periodic orbits: detecting that an orbit closes, classifying its linear stability from the
 * monodromy matrix, and finding an orbit with a given period and rotation number. */
#pragma once

#include "billiards/engine/analysis.h"

enum { MAX_PERIOD = 1000, MAX_SEARCHED_PERIOD = 200 };

typedef struct {
    /* The rotation number is K / N = turns / bounces, with K < N. The pair does not describe a
     * shorter orbit that is repeated. */
    int bounces, turns;
    bool is_hyperbolic; /* it passes between an ellipse's foci; K counts oscillations */
} Period;

static inline int common_factor(int a, int b)
{
    return b ? common_factor(b, a % b) : a;
}

/* The period of a shot that closes within `most` bounces, or 0. In double or fixed precision the
 * result is also 0 unless the orbit is stable or neutral, since rounding errors would carry the
 * ball away from it. */
int64_t shot_period(const Table *table, const Shot *shot, int64_t most);

typedef enum {
    STABILITY_UNKNOWN,
    STABILITY_STABLE,
    STABILITY_NEUTRAL,
    STABILITY_UNSTABLE
} Stability;

/* The Lyapunov exponents are NaN where they are infinite or unknown. */
typedef struct {
    Stability stability;
    double lyapunov_per_bounce, lyapunov_per_length;
} ClosedOrbit;

/* Whether a later bounce repeats the first, within a tolerance. This is only a quick test in
 * doubles; period_confirm decides. */
static inline bool bounces_coincide(const Table *table, const Bounce *first, const Bounce *later)
{
    /* In table sizes and radians. */
    const double near = 1e-8;
    return fabs(later->velocity.x - first->velocity.x) < near &&
           fabs(later->velocity.y - first->velocity.y) < near && !later->stop &&
           !table->is_random && fabs(later->speed - first->speed) <= near * first->speed &&
           vec2_distance(first->point, later->point) < near * table->size;
}

/* Checks in MPFR that an orbit closes after `period` bounces. If it does and `closed` is not NULL,
 * stores its stability there. */
bool period_confirm(const Table *table, const Shot *shot, int64_t period, ClosedOrbit *closed);

/* A product of tangent maps; over one period, the monodromy matrix. It is rescaled to a norm near 1
 * after each factor, so that it cannot overflow. */
typedef struct {
    Jacobian map; /* divided by e^log_scale */
    double log_scale;
} Monodromy;

#define MONODROMY_IDENTITY ((Monodromy){{{{1, 0}, {0, 1}}}, 0})

void monodromy_extend(Monodromy *monodromy, Jacobian step);

/* The eigenvalue of larger modulus, which is the dominant Floquet multiplier. */
typedef struct {
    double growth; /* the natural logarithm of its modulus */
    double sine;   /* of its argument, if the eigenvalues are complex; else 0 */
    bool is_real;  /* real and distinct; only then are the next two fields set */
    bool is_negative;
    Vec2 eigenvector; /* of length 1 */
} Multiplier;

Multiplier monodromy_multiplier(const Monodromy *monodromy);

/* ---- Finding a periodic orbit ---- */

typedef enum {
    PERIOD_FOUND,
    PERIOD_NOT_FOUND,
    PERIOD_TOO_POINTED,    /* none found on a convex table with curvature singularities */
    PERIOD_TOO_LONG,       /* above MAX_SEARCHED_PERIOD, on a table that needs a search */
    PERIOD_INSIDE_CAUSTIC, /* the start is where no tangent to the caustic passes */
    PERIOD_TOO_NEAR_FOCI,  /* the caustic is too thin for the precision of constants */
    PERIOD_OFF_AXIS,       /* the start is off the minor axis, which is the orbit */
    PERIOD_NO_FOCI,        /* a hyperbolic caustic needs an ellipse that is not a circle */
    PERIOD_TOO_ROUND       /* a hyperbolic caustic needs b / a < sin(pi K / N) */
} PeriodResult;

/* The context of period_find. It caches the last caustic, which a family of starts shares. The
 * caller sets `pool`, `table` and `energy`, and zeroes the rest. */
typedef struct {
    ExprPool *pool;
    const Table *table;
    double energy; /* of the current ball, as for birkhoff_start */
    Period period;
    ExprVec caustic;
} PeriodFinder;

/* Finds a periodic orbit, and sets the shot's p, v, contact and period. If the shot already has a
 * p, an orbit of an ellipse starts there (with 2 bounces, only if p is on an axis); on other tables
 * p is a hint, and orbits that pass near it are preferred. */
PeriodResult period_find(PeriodFinder *finder, Period period, Shot *shot);

/* ---- Finding an orbit from its itinerary ---- */

/* The numbers of the sides that a ball hits, in order. */
typedef struct {
    const int *sides;
    int count;
} Itinerary;

typedef enum {
    ITINERARY_FOUND,
    ITINERARY_MISSES,    /* the path would pass the side, or meet it from behind */
    ITINERARY_BLOCKED,   /* a wall or an opening is in the way */
    ITINERARY_REPEATS,   /* a side that does not focus is listed twice in a row */
    ITINERARY_TURNS,     /* straight sides that never bring a direction back */
    ITINERARY_NOT_FOUND, /* by a finite search; there may be one */
    ITINERARY_TOO_FINE   /* found in doubles, but not confirmed */
} ItineraryResult;

typedef struct {
    ItineraryResult result;
    int hit;             /* at which it fails, from 1; one more than the count for the target */
    int blocking_side;   /* or 0 */
    const char *opening; /* the name of one that blocks, or NULL */
} ItineraryOutcome;

/* For a plain table. With a target, finds the shot from p that gets there by these sides, and sets
 * its v and target_length. Otherwise finds the closed orbit as period_find does, starting on the
 * first side. */
ItineraryOutcome itinerary_find(ExprPool *pool, const Table *table, Itinerary itinerary,
                                Shot *shot);

/* The band of parallel orbits round a closed one, given by its hits on straight sides. Its offsets
 * are to the left of the chord that leaves the first hit. False if some side is curved. */
bool strip_around(const Table *table, const Bounce *hits, int count, Interval *offsets);
