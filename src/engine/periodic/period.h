/* Internal interface of the methods that find and verify periodic orbits; find.c chooses among
 * them. N is the number of bounces in a period, and K the number of turns round the table. A table
 * is "plain" if flights are straight and all walls are fixed mirrors. */
#pragma once

#include "singularities.h"

/* An orbit found by a search must close to at least this many bits. */
enum { CLOSURE_BITS = 64 };
/* An orbit is abandoned if its errors grow by more than this many bits in one period. */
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

/* Whether the table is plain, convex and not a polygon, with no obstacles or openings. */
static inline bool is_empty_oval(const Table *table)
{
    return table->is_plain && !table->is_plane && !table->is_polygon && !table->openings.count &&
           table_is_convex(table);
}

/* Sets finder->caustic to the semi-axes of the caustic, along the same x and y as `axes`. False if
 * it is too thin to find. */
bool poncelet_caustic(PeriodFinder *finder, ExprVec axes, Period period);
PeriodResult poncelet_find(PeriodFinder *finder, Period period, Shot *shot);
/* The case of poncelet_find for a hyperbolic caustic, in the ellipse's own coordinates. Sets *v,
 * and also *p if that is empty. */
PeriodResult hyperbolic_find(PeriodFinder *finder, Period period, ExprVec *p, ExprVec *v);
/* As poncelet_find for a shot with no p, but prefers an orbit that misses all pockets and doors. */
PeriodResult poncelet_find_clear(PeriodFinder *finder, Period period, Shot *shot);
bool period_shoot(const PeriodFinder *finder, Period period, Shot *shot);  /* shooting method */
bool period_search(const PeriodFinder *finder, Period period, Shot *shot); /* variational method */
/* Tries itineraries of N hits, with any number of turns. */
bool period_by_itineraries(const PeriodFinder *finder, int count, Shot *shot);
/* For a plain table with straight walls. Finds an orbit in the middle of a strip of parallel orbits
 * or, if `through_p`, one through the shot's p. */
bool strip_find(const PeriodFinder *finder, Period period, bool through_p, Shot *shot);
/* Refines an inscribed polygon that is nearly an orbit into a shot that closes, or a path into a
 * shot that reaches its target. On failure the shot is unchanged. */
bool period_refine(ExprPool *pool, const Table *table, const BoundaryPoint *vertices, Period period,
                   Shot *shot);
/* The first method of period_refine: Newton's method on the vertices, in MPFR with `bits` of
 * precision. On success it sets the shot's p, v and contact. */
bool period_polish(ExprPool *pool, const Table *table, const Singularities *singularities,
                   const BoundaryPoint *vertices, Period period, long bits, Shot *shot);
/* The fallback of period_refine, for an oval whose periodic orbits come in continuous families:
 * solves for the launch angle alone. */
bool period_wind(ExprPool *pool, const Table *table, const BoundaryPoint *vertices, Period period,
                 long bits, Shot *shot);

/* ---- return_map.c ---- */

/* Follows a ball in MPFR for one period, from a start near a base point on a flight. */
typedef struct {
    const Table *table;
    int64_t period;
    ExactBall *ball;
    MpVec p, v; /* the base point, and the unit velocity there */
    double speed;
    MpVec offset; /* of the start: x to the left, in table sizes; y in angle, in radians */
    /* The differences between the first hit and the hit one period later. `shift` is that of
     * position and `turn` that of velocity. `miss` holds both as scalars: x along the wall, in
     * table sizes, and y the cross product of the two velocities (radians, at unit speed). */
    MpVec shift, turn, miss;
    Bounce last;
} ReturnMap;

typedef void FlightVisitor(void *context, const Bounce *from, const Bounce *to);

ReturnMap return_map_new(const Table *table, int64_t period, long bits, Bounce base);
void return_map_free(ReturnMap *map);
void return_map_launch(ReturnMap *map); /* puts the ball at the base point plus `offset` */
/* Runs the ball to its first hit, and then for one period, calling `visit` (which may be NULL) on
 * each flight of that period. Returns false if the ball stops. */
bool return_map_run(ReturnMap *map, FlightVisitor *visit, void *context);
/* If the orbit from the ball's last hit closes, makes that hit the start of the shot and returns
 * true. Defined in confirm.c. */
bool return_map_set_shot(const ReturnMap *map, ExprPool *pool, Shot *shot);

/* The stability of a closed orbit, by finite differences in MPFR. Its errors grow by `growth_bits`
 * in one period. */
ClosedOrbit stability_judge(const Table *table, const Shot *shot, int64_t period,
                            double growth_bits);
