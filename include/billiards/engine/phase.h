/* Phase space: the state of a ball as formulas name it, Poincare sections, the choice of starts for
 * a portrait, and the stable and unstable manifolds of a periodic orbit. */
#pragma once

#include "billiards/engine/periodic.h"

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

/* ---- The starts of a portrait ---- */

/* How the program chooses the starts of a phase portrait. */
typedef struct {
    Shot shot;     /* with the bounces, the precision and the seed of all */
    double energy; /* as for birkhoff_start */
    bool has_window;
    Box window;          /* the part of phase space to fill */
    bool may_run_longer; /* than the shot says, to make up for hits outside the window */
} Portrait;

enum { MOST_CHOSEN_BALLS = 120 };

typedef struct {
    Shot shot;
    bool is_chaotic, on_separatrix;
    size_t curve; /* several balls may draw one invariant curve */
} ChosenStart;

typedef struct {
    const Table *table;
    const Portrait *portrait;
    ExprPool *pool;
    ChosenStart items[MOST_CHOSEN_BALLS];
    size_t count;
    /* If the balls run until their hits make whole curves: the widest gap left, in widths of the
     * view. Otherwise 0. */
    double curve_gap;
} ChosenStarts;

/* Chooses starts that cover phase space. Set the first three fields. Each start goes into the
 * pipeline as soon as it is chosen, and does not change after that. */
void portrait_choose_starts(ChosenStarts *starts, Pipeline *pipeline);

/* ---- Stable and unstable manifolds ---- */

/* The bounce before this one, as the ball left it; a stop if there is none. Its length, its time
 * and its tangent map mean nothing. `reversed` is from table_reversed, and owns no memory. */
Bounce bounce_before(const Table *reversed, const Bounce *bounce);
Table table_reversed(const Table *table);

typedef enum { MANIFOLD_UNSTABLE, MANIFOLD_STABLE, MANIFOLD_KINDS } ManifoldKind;

/* The line on which a manifold leaves a hit, as a unit vector of the tangent map; and the logarithm
 * of how much that has grown since the first hit. */
typedef struct {
    Vec2 direction;
    double growth;
} ManifoldTangent;

/* A closed orbit that some neighbours leave and others come to. */
typedef struct {
    const Table *table;
    size_t ball;
    ARRAY(Bounce) hits;
    /* Hit by hit, backwards for the stable manifold, until the first heading comes round again:
     * after two laps if one turns it over. Empty if the orbit cannot be run that way. */
    ARRAY(ManifoldTangent) headings[MANIFOLD_KINDS];
} Saddle;

typedef enum {
    SADDLE_FOUND,
    SADDLE_STABLE,
    SADDLE_NEUTRAL,
    SADDLE_REPELS,   /* all its neighbours, as only a law can */
    SADDLE_TOO_WEAK, /* its neighbours take too many bounces to leave */
    SADDLE_BROKEN    /* it stops, or meets a corner */
} SaddleResult;

/* For a shot with a period. Free the saddle whatever the result. */
SaddleResult saddle_find(const Table *table, const Shot *shot, Saddle *saddle);
void saddle_free(Saddle *saddle);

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
