/* What can be said of an orbit: its caustic, its period, its chaos, its place in phase space. */
#pragma once

#include "billiards/orbit.h"

enum { MAX_BALLS = 10000, MAX_PERIOD = 1000, MAX_SEARCHED_PERIOD = 200 };

/* ---- Caustics of the circle and the ellipse ---- */

typedef enum { KIND_NONE, KIND_ANNULAR, KIND_HYPERBOLIC, KIND_FOCAL } Kind;

/* An annular orbit touches an ellipse and a hyperbolic one a hyperbola, with these semi-axes along
 * the table's own x and y. KIND_NONE on any other table. */
typedef struct {
    Kind kind;
    Vec2 semi_axes;
} Caustic;

Caustic caustic_of(const Table *table, const Shot *shot);
/* Where the line on which the ball leaves a bounce touches the caustic; not finite if nowhere. */
Vec2 caustic_touch(const Table *table, const Shot *shot, const Bounce *from);

/* ---- Periodic orbits ---- */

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
           !table->has_chance && fabs(later->speed - first->speed) <= near * first->speed &&
           vec2_distance(first->point, later->point) < near * table->size;
}

/* Whether an orbit repeats exactly after `period` bounces. If so, sets *closed, if given. */
bool period_confirm(const Table *table, const Shot *shot, int64_t period, ClosedOrbit *closed);

/* ---- The Lyapunov exponent, from the growth of one vector under the tangent map ---- */

enum { LYAPUNOV_BLOCKS = 40 };

typedef struct {
    double bounces, length, stretch; /* the stretch is a natural logarithm */
} Milestone;

typedef struct {
    Vec2 offset;
    Milestone now;
    int64_t block, until_milestone;
    Milestone milestones[LYAPUNOV_BLOCKS + 2];
    int count;
} Lyapunov;

typedef struct {
    double per_bounce, per_length;
    double error; /* the standard error of per_bounce */
} Exponent;

void lyapunov_begin(Lyapunov *lyapunov, int64_t bounces);
void lyapunov_follow(Lyapunov *lyapunov, const Bounce *bounces, size_t count);
Exponent lyapunov_finish(Lyapunov *lyapunov);

/* ---- Phase space ---- */

/* Birkhoff coordinates: arc length over perimeter, and the sine of the angle to the normal. */
Vec2 birkhoff(const Table *table, const Bounce *bounce);
/* The inverse. Under gravity, |v|^2 / 2 - g . p is the energy; the speed is NaN if it cannot be. */
Bounce birkhoff_start(const Table *table, Vec2 phase, double energy);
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
/* Moves on to the copy in which the ball leaves a bounce, or its start. True if that is the mirror
 * image of the one before, so that the path runs on without a bend. */
bool unfold_at(const Table *table, const Bounce *bounce, Placement *copy);

/* ---- Experiments ---- */

/* Each ball has its own chance, so that no number of threads can change it. */
static inline uint64_t seed_of_ball(uint64_t seed, size_t ball)
{
    uint64_t state = seed;
    for (int round = 0; round < 2; round++)
        state = (uint64_t)(random_next(&state) * 0x1p64) + (round ? 0 : ball);
    return state;
}

/* What was asked of a shot that takes an orbit to settle, and where that was written. */
typedef struct {
    Period period;     /* none if its bounces are 0 */
    bool runs_to_time; /* the user gave a time and no count, so the bounces are yet to be bounded */
    double energy;     /* of a periodic orbit, as for birkhoff_start */
    size_t written;    /* which of the user's balls it is; one with no direction becomes several */
    Span start_place, period_place, precision_place, time_place, target_place;
} Wish;

/* How the program chooses the starts of a phase portrait. */
typedef struct {
    Shot shot;     /* with the bounces, the precision and the seed of all */
    double energy; /* as for birkhoff_start */
    bool has_window;
    Box window;          /* the part of phase space to fill */
    bool may_run_longer; /* than the shot says, to make up for hits outside the window */
} Portrait;

/* Balls on a table. With no shots the program chooses its own; if `portrait` has no bounces either,
 * the table stands alone. */
typedef struct {
    const char *name;
    Span place;
    ExprPool *pool;
    const Table *table;
    Shot *shots;
    Wish *wishes; /* one for each shot */
    size_t shot_count;
    Portrait portrait;
} Experiment;

/* Finds the periodic orbits and the shots to a target that were asked for, and refuses an exact
 * orbit that is out of reach. The shots and the wishes are made anew, in the arena. */
bool experiment_aim(Experiment *experiment, Arena *arena, Messages *messages);

typedef struct {
    Orbit *orbit;
    bool chaotic; /* known only of a start that the program chose */
} Ball;

/* The planned orbits of an experiment. */
typedef struct {
    const Experiment *experiment;
    Ball *balls;
    size_t count;
    ExprPool *pool;
    ARRAY(Shot) chosen;
} Ensemble;

/* Gives an empty ensemble balls whose shots cover phase space. Their orbits are not yet planned. */
void portrait_choose_starts(Ensemble *ensemble);
Ensemble *ensemble_plan(const Experiment *experiment, bool check_doubles, const Workers *workers);
void ensemble_free(Ensemble *ensemble);
/* Once the orbits have been read, notes where a ball stops in a corner, and from which bounce an
 * orbit may not be the exact one: always, or only if that could be seen in a figure. */
void ensemble_report(const Ensemble *ensemble, bool only_if_visible, Messages *messages);
