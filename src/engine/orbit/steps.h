/* What the bounce loops (in doubles and in MPFR), the rules and the fast paths share. */
#pragma once

#include "billiards/engine/orbit.h"

extern const Stop STOP_ESCAPED, STOP_FREE;

Trajectory straight_path(Vec2 field, Vec2 p, Vec2 v);

/* Fills in the state of a ball that arrives at a hit along v, before the wall's rule is applied. */
static inline void arrive(Bounce *bounce, const Bounce *from, const Hit *hit, Vec2 v, Jacobian map)
{
    bounce->point = hit->point;
    bounce->velocity = v;
    bounce->normal = hit->normal;
    bounce->length = bounce->time = hit->t;
    bounce->jacobian = map;
    bounce->contact = hit->contact;
    bounce->stop = hit->order == ORDER_LOST ? &STOP_LOST : NULL;
    bounce->speed = from->speed;
    bounce->rng = from->rng;
    bounce->cell = from->cell;
}

/* A final step that leaves the ball where it was. */
static inline Bounce stop_at(const Bounce *from, const Stop *stop)
{
    return (Bounce){.point = from->point,
                    .normal = from->velocity,
                    .contact = stop->is_endless ? NO_CONTACT : from->contact,
                    .stop = stop,
                    .cell = from->cell};
}

static inline const Rule *rule_at(const Table *table, const Hit *hit)
{
    const Opening *opening =
        table->has_doors ? table_opening_at(table, hit->contact, hit->point) : NULL;
    return opening ? opening->spec->rule : table_wall(table, hit->contact.walls[0])->material->rule;
}

/* The tangent map of a straight flight: the offset grows by the time multiplied by the angle. */
static inline Jacobian drift(double time_in_sizes)
{
    return (Jacobian){{{1, 0}, {time_in_sizes, 1}}};
}

/* Beyond this the square of a mirror's power would overflow. */
#define STRONGEST_FOCUS 1e140

/* A mirror swaps left and right, and a curved one focuses a beam by 2 curvature / cos(angle). */
static inline Jacobian focus(double curvature_in_sizes, double cosine)
{
    double power = clamp(2 * curvature_in_sizes / cosine, -STRONGEST_FOCUS, STRONGEST_FOCUS);
    return (Jacobian){{{-1, power}, {0, -1}}};
}

/* The tangent map of any rule, where `slope` is the derivative of the leaving angle by the arriving
 * one. `arriving` and `leaving` are the cosines of the angles to the normal into the wall, so for a
 * mirror `leaving` and `slope` are negative. */
static inline Jacobian deflection(double curvature_in_sizes, double arriving, double leaving,
                                  double slope)
{
    const double strongest = 1e70;
    slope = isfinite(slope) ? clamp(slope, -strongest, strongest) : 0;
    double power = clamp(curvature_in_sizes * (1 - slope) / arriving, -strongest, strongest);
    return (Jacobian){{{leaving / arriving, power}, {0, slope}}};
}

/* Doubles cannot tell a smaller cosine from 0. */
#define LEAST_COSINE 1e-16

/* 1 / |v| to first order, for a v whose length differs from 1 only by rounding. It keeps the speed
 * from drifting. */
static inline double speed_correction(Vec2 v)
{
    return 1.5 - vec2_dot(v, v) / 2;
}

/* ending.c. Whether a point at this distance is on a flight: past its start, and up to its end. */
bool flight_reaches(const Table *table, double distance, double length);
Bounce stop_in_flight(const Table *table, const Stop *stop, const Bounce *from, double time);

/* ---- Piecewise flights: curved, or through a lattice, and so followed leg by leg ---- */

static inline bool flies_piecewise(const Table *table)
{
    return table->flight->is_curved || table->lattice.pairs;
}

/* In table sizes: a ball goes this far beyond a glued side before it is moved to the next cell. So
 * a side is never hit, and nothing can tie with one. */
#define BEYOND_SIDE 2e-10

/* legs.c: the u at which a leg ends. */
double leg_end(const Table *table, const Trajectory *path, bool folds);

/* piecewise_shared.c */
typedef struct {
    const Table *table;
    const Bounce *from;
    Vec2 cell; /* that the ball is in now */
    Sum time;
    int legs;
} PiecewiseFlight;

typedef struct {
    double end, search; /* in u: the search for a hit goes a little beyond the end */
    const Stop *stop;   /* if it finds none; or NULL, to go on */
} LegLimit;

/* Why the ball cannot begin a flight at all, or NULL if it can. */
const Stop *piecewise_immediate_stop(const Table *table, const Bounce *from);
LegLimit piecewise_next_leg(PiecewiseFlight *piecewise, const Trajectory *path);
/* The cell that p is in, by which the caller must shift it back. It is added to piecewise->cell. */
Vec2 piecewise_fold(PiecewiseFlight *piecewise, Vec2 p);
/* Whether, as far as doubles can tell, the path has reached a copy of its start in another cell.
 * The ball then runs down a corridor for ever. */
bool piecewise_repeats(const PiecewiseFlight *piecewise);
/* The velocity is that on arriving, with its speed. */
void piecewise_arrive(const PiecewiseFlight *piecewise, const Hit *hit, Vec2 velocity,
                      Bounce *bounce);
Bounce piecewise_stop(const PiecewiseFlight *piecewise, const Stop *stop);
/* Call this after the rule. It corrects the tangent map for the curvature of the leaving path. */
void piecewise_leave(const Table *table, Bounce *bounce);

/* piecewise.c */
void piecewise_to_wall(const Table *table, const Bounce *from, Hit *hit, Bounce *bounce);

/* piecewise_exact.c */
typedef struct {
    ExactWalls *walls;
    MpVec p, v; /* v has length 1 */
    mpfr_t speed;
    MpVec field, basis[2];
} ExactMotion;

/* Turns v and the speed into those on arriving. The hit is NULL if the bounce is a stop. */
const ExactHit *piecewise_to_wall_exact(const Table *table, const Bounce *from, ExactMotion *motion,
                                        double good_bits, Bounce *bounce, bool *tie);

/* fast_fields.c. fields_run returns how many bounces it made; the general loop must make the next.
 */
bool fields_can_run(const Table *table);
size_t fields_run(const Table *table, Bounce last, Bounce *out, size_t count);

/* fast_ellipse.c. The ball must start on the wall. It is grazing if the square of its angle to the
 * wall is below this. */
#define GRAZING_ANGLE_SQUARED 1e-12
bool ellipse_can_run(const Table *table);
void ellipse_run(const Table *table, Bounce last, Bounce *out, size_t count);
