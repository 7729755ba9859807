/* What follows from one orbit: its caustic, its Lyapunov exponent, its place in phase space, and
 * its unfolding. */
#pragma once

#include "billiards/engine/orbit.h"

/* ---- Caustics of the circle and the ellipse ---- */

typedef enum { CAUSTIC_NONE, CAUSTIC_ANNULAR, CAUSTIC_HYPERBOLIC, CAUSTIC_FOCAL } CausticKind;

/* An annular orbit touches an ellipse and a hyperbolic one a hyperbola, with these semi-axes along
 * the table's own x and y. CAUSTIC_NONE on any other table. */
typedef struct {
    CausticKind kind;
    Vec2 semi_axes;
} Caustic;

Caustic caustic_of(const Table *table, const Shot *shot);
/* Where the line on which the ball leaves a bounce touches the caustic; not finite if nowhere. */
Vec2 caustic_touch(const Table *table, const Shot *shot, const Bounce *from);

/* ---- The Lyapunov exponent, from the growth of one vector under the tangent map ---- */

enum { LYAPUNOV_BLOCKS = 40 };

/* The orbit is cut into equal blocks to estimate the error. This is the state at the end of one. */
typedef struct {
    double bounces, length, log_growth; /* running totals; the logarithm is natural */
} Milestone;

typedef struct {
    Vec2 offset; /* the tangent vector */
    Milestone now;
    int64_t block, until_milestone;
    Milestone milestones[LYAPUNOV_BLOCKS + 2];
    int count;
} Lyapunov;

typedef struct {
    double per_bounce, per_length;
    double per_bounce_error, per_length_error; /* standard errors */
} Exponent;

void lyapunov_begin(Lyapunov *lyapunov, int64_t bounces);
void lyapunov_follow(Lyapunov *lyapunov, const Bounce *bounces, size_t count);
/* Records bounces that the caller followed itself, with the resulting tangent vector and total
 * length. They must not go past the next milestone. */
void lyapunov_leap(Lyapunov *lyapunov, int64_t count, Vec2 offset, double length);
Exponent lyapunov_finish(Lyapunov *lyapunov);

/* ---- Birkhoff coordinates ---- */

/* Birkhoff coordinates: arc length over perimeter, and the sine of the angle to the normal. */
Vec2 birkhoff(const Table *table, const Bounce *bounce);
/* The inverse. Under gravity, |v|^2 / 2 - g . p is the energy; the speed is NaN if it cannot be. */
Bounce birkhoff_start(const Table *table, Vec2 phase, double energy);
/* The density of the invariant measure with respect to ds d(sin theta): the speed times the
 * refractive index. */
double birkhoff_density(const Table *table, const Bounce *start);
/* Sets the start of a shot from Birkhoff coordinates, in doubles. False if no ball can be there. */
bool birkhoff_shot(ExprPool *pool, const Table *table, Vec2 phase, double energy, Shot *shot);
Vec2 bounce_normal(const Table *table, const Bounce *bounce); /* also of a start on the wall */

/* ---- Unfolding ---- */

/* Where a copy of the table lies: the point p of the table is at shift + p.x axes[0] + p.y axes[1].
 */
typedef struct {
    Vec2 axes[2], shift;
} Placement;

#define IN_PLACE ((Placement){{{1, 0}, {0, 1}}, {0, 0}})

static inline Vec2 placed_vector(const Placement *copy, Vec2 v)
{
    return vec2_along(vec2_scale(copy->axes[0], v.x), copy->axes[1], v.y);
}

static inline Vec2 placed_point(const Placement *copy, Vec2 p)
{
    return vec2_add(copy->shift, placed_vector(copy, p));
}

bool table_can_unfold(const Table *table);
/* Whether it is a polygon whose mirror images cover the plane without overlapping. */
bool table_tiles_plane(const Table *table);
/* The mirror image of a copy in the line through a point of the table, with this unit normal. */
Placement placement_mirrored(const Placement *copy, Vec2 point, Vec2 normal);
/* Moves on to the copy in which the ball leaves a bounce, or its start. True if that is the mirror
 * image of the one before, so that the path runs on without a bend. */
bool unfold_at(const Table *table, const Bounce *bounce, Placement *copy);
