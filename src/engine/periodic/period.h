/* The parts of finding and recognising periodic orbits. */
#pragma once

#include "singularities.h"

/* An orbit that was made to close does so to at least this many bits. */
enum { CLOSURE_BITS = 64 };
/* An orbit whose errors grow by more bits than this in one period is given up. */
enum { MOST_GROWTH_BITS = 4000 };

/* A rotation number K / N above 1/2 is the orbit of (N - K) / N, run the other way. */
static inline bool runs_in_reverse(Period period)
{
    return 2 * period.turns > period.bounces;
}

/* pi K / N */
static inline const Expr *period_angle(ExprPool *pool, Period period)
{
    return expr_div(pool, expr_times(pool, period.turns, expr_leaf(pool, OP_PI)),
                    expr_number(pool, period.bounces));
}

static inline ExprVec swapped_if(bool swaps, ExprVec a)
{
    return swaps ? (ExprVec){a.y, a.x} : a;
}

/* Whether it is convex and curved, with nothing in it or in its wall. */
static inline bool is_empty_oval(const Table *table)
{
    return table->is_plain && !table->is_plane && !table->is_polygon && !table->openings.count &&
           table_is_convex(table);
}

/* Sets finder->caustic to the semi-axes of the caustic, along the same x and y as `axes`. False if
 * it is too thin to find. */
bool poncelet_caustic(PeriodFinder *finder, ExprVec axes, Period period);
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
                   const BoundaryPoint *vertices, Period period, long bits, Shot *shot);
/* Its other way, for an oval whose orbits come in families. */
bool period_wind(ExprPool *pool, const Table *table, const BoundaryPoint *vertices, Period period,
                 long bits, Shot *shot);

/* ---- return_map.c ---- */

/* Follows balls in MPFR that start near a base point in flight, for one period. */
typedef struct {
    const Table *table;
    int64_t period;
    ExactBall *ball;
    MpVec p, v; /* the base point, and the unit velocity there */
    double speed;
    MpVec offset; /* of the start: to the left in table sizes, and as a turn in radians */
    /* From the first hit to that a period later: the changes of place and of velocity; and the same
     * as two numbers, along the wall in table sizes and in radians. */
    MpVec shift, turn, miss;
    Bounce last;
} ReturnMap;

typedef void FlightVisitor(void *context, const Bounce *from, const Bounce *to);

ReturnMap return_map_new(const Table *table, int64_t period, long bits, Bounce base);
void return_map_free(ReturnMap *map);
void return_map_launch(ReturnMap *map); /* puts the ball at the offset */
/* Runs the ball to its first hit, and on for a period. `visit` may be NULL. False if it stops. */
bool return_map_run(ReturnMap *map, FlightVisitor *visit, void *context);
/* confirm.c: makes the ball's last hit the start of the shot, and returns whether that closes. */
bool return_map_set_shot(const ReturnMap *map, ExprPool *pool, Shot *shot);

/* For an orbit along one period of which errors grow by so many bits. */
ClosedOrbit stability_judge(const Table *table, const Shot *shot, int64_t period,
                            double growth_bits);
