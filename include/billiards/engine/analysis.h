/* What can be said of an orbit: its caustic, its period, its chaos, its place in phase space. */
#pragma once

#include "billiards/engine/orbit.h"

enum {
    MAX_BALLS = 10000,
    MAX_RANDOM_STARTS = 100000,
    MAX_PERIOD = 1000,
    MAX_SEARCHED_PERIOD = 200
};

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
           !table->is_random && fabs(later->speed - first->speed) <= near * first->speed &&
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
    double per_bounce_error, per_length_error; /* standard errors */
} Exponent;

void lyapunov_begin(Lyapunov *lyapunov, int64_t bounces);
void lyapunov_follow(Lyapunov *lyapunov, const Bounce *bounces, size_t count);
/* For bounces, up to the next milestone, that were followed elsewhere to this offset and length. */
void lyapunov_leap(Lyapunov *lyapunov, int64_t count, Vec2 offset, double length);
Exponent lyapunov_finish(Lyapunov *lyapunov);

/* ---- Phase space ---- */

/* Birkhoff coordinates: arc length over perimeter, and the sine of the angle to the normal. */
Vec2 birkhoff(const Table *table, const Bounce *bounce);
/* The inverse. Under gravity, |v|^2 / 2 - g . p is the energy; the speed is NaN if it cannot be. */
Bounce birkhoff_start(const Table *table, Vec2 phase, double energy);
/* The measure that the bounces keep is this times ds d(sin theta): the speed, or the refractive
 * index. */
double birkhoff_density(const Table *table, const Bounce *start);
/* Gives a shot that start, in doubles. False if no ball can be there. */
bool birkhoff_shot(ExprPool *pool, const Table *table, Vec2 phase, double energy, Shot *shot);
Vec2 bounce_normal(const Table *table, const Bounce *bounce); /* also of a start on the wall */

/* ---- The state of a ball, as formulas name it ---- */

/* How long a ball has been on its way. */
typedef struct {
    int64_t bounces;
    double time;
} Clock;

static inline Clock clock_after(Clock clock, const Bounce *bounce)
{
    return (Clock){clock.bounces + 1, clock.time + bounce->time};
}

/* These are inputs of a formula. Its x and y are the place, in the user's coordinates. */
enum {
    STATE_S,
    STATE_SIN_THETA,
    STATE_THETA,
    STATE_PHI,
    STATE_VX,
    STATE_VY,
    STATE_T,
    STATE_BOUNCE,
    STATE_COUNT
};

typedef struct {
    const char *name, *tex;
    Interval range; /* empty if it has none of its own */
    bool is_angle, is_whole;
} StateVariable;

extern const StateVariable STATE_VARIABLES[STATE_COUNT];

/* Some formulas, with the varied names of each of the user's balls filled in. */
typedef struct {
    const Tape *const *tapes; /* one for all balls, or one for each */
    size_t tape_count;        /* 0 if there are no formulas */
    size_t outputs;
    InputSet inputs;
} BallFormulas;

static inline const Tape *formulas_of_shot(const BallFormulas *formulas, const Shot *shot)
{
    return formulas->tapes[formulas->tape_count > 1 ? shot->written : 0];
}

/* A ball that leaves a wall, or one in flight. That has a `normal` only where it crosses a cut. */
typedef struct {
    const Table *table;
    const Shot *shot;
    Bounce at;
    Clock clock;
} State;

/* Gives the first `count` of the formulas. */
void state_evaluate(const State *state, const BallFormulas *formulas, double *out, size_t count);

/* The formulas of a cut: one that is 0 on it, the gradient of that, and any conditions, which are
 * negative where they hold. */
enum { CUT_LEVEL, CUT_BY_X, CUT_BY_Y, CUT_CONDITIONS, MOST_CUT_FORMULAS = CUT_CONDITIONS + 8 };

/* Visits each crossing of the flight from a state to the next bounce, in order. */
typedef void CrossingVisitor(void *context, const State *crossing);
void cut_flight(const BallFormulas *cut, const State *from, const Bounce *to,
                CrossingVisitor *visit, void *context);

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
    const Table *table;
    Span start_place, period_place, precision_place, time_place, target_place;
} Request;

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
    const Table *table; /* that of the first ball */
    bool varies_table;  /* each wish has its own */
    Shot *shots;
    Request *requests; /* one for each shot */
    size_t shot_count;
    size_t
        random_starts; /* if not 0, each of the user's balls stands for so many, chosen by chance */
    Span random_starts_place;
    Portrait portrait;
} Experiment;

static inline const Table *experiment_table(const Experiment *experiment, size_t ball)
{
    return experiment->varies_table ? experiment->requests[ball].table : experiment->table;
}

/* Finds the periodic orbits, the shots to a target and the starts by chance that were asked for,
 * and refuses an exact orbit that is out of reach. The shots and the wishes are made anew, in the
 * arena. */
bool experiment_aim(Experiment *experiment, Arena *arena, Messages *messages);

typedef struct {
    Orbit *orbit;
    /* These are known only of a start that the program chose. Several may be on one curve. */
    bool chaotic, on_separatrix;
    size_t curve;
} Ball;

/* The planned orbits of an experiment. */
typedef struct {
    const Experiment *experiment;
    Ball *balls;
    size_t count;
    ExprPool *pool;
    ARRAY(Shot) chosen;
    /* If those run until their hits make whole curves: the widest gap left, in widths of the view.
     */
    double curve_gap;
} Ensemble;

Ensemble *ensemble_plan(const Experiment *experiment, bool check_doubles, const Workers *workers);
void ensemble_free(Ensemble *ensemble);
/* Once the orbits have been read, notes where a ball stops in a corner, and from which bounce an
 * orbit may not be the exact one: always, or only if that could be seen in a figure. */
void ensemble_report(const Ensemble *ensemble, bool only_if_visible, Messages *messages);

/* ---- Stable and unstable manifolds ---- */

/* The bounce before this one, as the ball left it; a stop if there is none. Its length, its time
 * and its tangent map mean nothing. `reversed` is from table_reversed, and owns no memory. */
Bounce bounce_before(const Table *reversed, const Bounce *bounce);
Table table_reversed(const Table *table);

typedef enum { MANIFOLD_UNSTABLE, MANIFOLD_STABLE, MANIFOLD_KINDS } ManifoldKind;

/* The line on which a manifold leaves a hit, as a unit vector of the tangent map; and the logarithm
 * of how much that has grown since the first hit. */
typedef struct {
    Vec2 way;
    double growth;
} Heading;

/* A closed orbit that some neighbours leave and others come to. */
typedef struct {
    const Table *table;
    size_t ball;
    ARRAY(Bounce) hits;
    /* Hit by hit, backwards for the stable manifold, until the first heading comes round again:
     * after two laps if one turns it over. Empty if the orbit cannot be run that way. */
    ARRAY(Heading) headings[MANIFOLD_KINDS];
} Saddle;

typedef ARRAY(Saddle) Saddles;

/* Those of the balls with a `period`, each orbit once. */
Saddles saddles_of(const Experiment *experiment);
/* Says which manifolds such balls lack. It is an error if they have none at all. */
void saddles_check(const Experiment *experiment, Messages *messages);
void saddles_free(Saddles *saddles);

/* The page on which a manifold is traced, in points. */
typedef struct {
    Vec2 (*place)(const void *context, const Bounce *bounce);
    const void *context;
    Box window;
    double zoom;   /* how many times as large as in the whole portrait things are */
    double length; /* of the manifold, as a multiple of what shows the tangle of a lone orbit */
} Chart;

typedef ARRAY(Vec2) Trace; /* a point that is not finite stands before each unbroken curve */

/* Adds what lies in the window. */
void manifold_trace(const Saddle *saddle, ManifoldKind kind, const Chart *chart, Trace *trace);
