/* The parts of finding and recognising periodic orbits. */
#pragma once

#include "singularities.h"

/* An orbit that was made to close does so to at least this many bits. */
enum { MADE_BITS = 64 };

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

static inline bool periods_equal(Period a, Period b)
{
    return a.bounces == b.bounces && a.turns == b.turns && a.is_hyperbolic == b.is_hyperbolic;
}

/* Whether it is convex and curved, with nothing in it or in its wall. */
static inline bool is_bare_oval(const Table *table)
{
    return table->is_plain && !table->is_plane && !table->is_polygon && !table->openings.count &&
           table_is_convex(table);
}

/* As period_find, with the cause of a failure in `messages`. */
bool period_aim(PeriodFinder *finder, const Request *request, Shot *shot, Messages *messages);
/* Sets the shot's p, v, contact and period. On an ellipse it keeps a p that the shot has; on other
 * tables that p is a hint. */
PeriodResult period_find(PeriodFinder *finder, Period period, Shot *shot);

PeriodResult poncelet_find(PeriodFinder *finder, Period period, Shot *shot);
/* Its part for a hyperbolic caustic, in the ellipse's own coordinates. Sets *p if it is empty. */
PeriodResult hyperbolic_find(PeriodFinder *finder, Period period, ExprVec *p, ExprVec *v);
/* For a shot with no p: from a start whose orbit misses the pockets and doors, if it finds one. */
PeriodResult poncelet_find_clear(PeriodFinder *finder, Period period, Shot *shot);
bool period_shoot(const PeriodFinder *finder, Period period, Shot *shot);  /* if it is not plain */
bool period_search(const PeriodFinder *finder, Period period, Shot *shot); /* if it is */
/* If all walls are straight too: the middle of a strip, or else its orbit through the shot's p. */
bool strip_find(const PeriodFinder *finder, Period period, bool through_p, Shot *shot);
/* Turns an inscribed polygon that is nearly an orbit into a shot that closes. If it cannot, it
 * leaves the shot as it was. */
bool period_refine(ExprPool *pool, const Table *table, const BoundaryPoint *vertices, Period period,
                   Shot *shot);
/* Its work in MPFR, with so many bits. It moves the spots, and sets the shot's p, v and contact. */
bool period_polish(ExprPool *pool, const Table *table, const Singularities *singularities,
                   BoundaryPoint *vertices, Period period, long bits, Shot *shot);
/* Its other ways. On success the ball has just left a vertex, with the bounce *last. */
typedef bool Shooting(ExactBall *ball, long bits, const Table *table, const BoundaryPoint *vertices,
                      Period period, Bounce *last);
Shooting period_wind, family_close;
/* For an orbit along one period of which errors grow by so many bits. */
ClosedOrbit stability_judge(const Table *table, const Shot *shot, int64_t period,
                            double growth_bits);
