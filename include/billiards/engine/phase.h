/* Phase space: the state variables that formulas can use, Poincare sections, the choice of starts
 * for a phase portrait, and the stable and unstable manifolds of a periodic orbit. */
#pragma once

#include "billiards/engine/periodic.h"

/* ---- The state variables of a ball ---- */

/* The number of bounces and the time since the start. */
typedef struct {
    int64_t bounces;
    double time;
} Clock;

static inline Clock clock_after(Clock clock, const Bounce *bounce)
{
    return (Clock){clock.bounces + 1, clock.time + bounce->time};
}

/* The inputs of a state formula. Its x and y are the ball's position, in the user's coordinates. */
enum {
    STATE_S,
    STATE_SIN_THETA,
    STATE_THETA,
    STATE_PHI,
    STATE_VX,
    STATE_VY,
    STATE_T,
    STATE_BOUNCE,
    STATE_FLIGHT,
    STATE_COUNT
};

typedef struct {
    const char *name, *tex;
    Interval range; /* empty if the variable has no natural range */
    bool is_angle, is_whole;
} StateVariable;

extern const StateVariable STATE_VARIABLES[STATE_COUNT];

/* A list of formulas, compiled with the `vary` values of each of the user's balls. */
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

/* A ball that leaves a wall, or one in flight. In flight, `at.normal` is meaningful only where the
 * ball crosses a cut. */
typedef struct {
    const Table *table;
    const Shot *shot;
    Bounce at;
    Clock clock;
} State;

/* Evaluates the first `count` formulas at this state. */
void state_evaluate(const State *state, const BallFormulas *formulas, double *out, size_t count);

/* A cut is a Poincare section. Its formulas are a level function that is 0 on it, the gradient of
 * that function, and optional conditions, each negative where it holds. */
enum { CUT_LEVEL, CUT_BY_X, CUT_BY_Y, CUT_CONDITIONS, MOST_CUT_FORMULAS = CUT_CONDITIONS + 8 };

/* cut_flight calls the visitor, in time order, for each crossing of the cut by the flight from a
 * state to the next bounce. */
typedef void CrossingVisitor(void *context, const State *crossing);
void cut_flight(const BallFormulas *cut, const State *from, const Bounce *to,
                CrossingVisitor *visit, void *context);

/* ---- The starts of a portrait ---- */

/* The settings with which the program chooses the starts of a phase portrait. */
typedef struct {
    Shot shot;     /* gives the bounces, the precision and the seed for all balls */
    double energy; /* as for birkhoff_start */
    bool has_window;
    Box window;          /* the part of phase space to fill */
    bool may_run_longer; /* a ball may exceed shot.bounces, to put enough hits in the window */
} Portrait;

enum { MOST_CHOSEN_BALLS = 120 };

typedef struct {
    Shot shot;
    bool is_chaotic, on_separatrix;
    size_t curve; /* the index of its invariant curve; several balls may share one */
} ChosenStart;

typedef struct {
    const Table *table;
    const Portrait *portrait;
    ExprPool *pool;
    ChosenStart items[MOST_CHOSEN_BALLS];
    size_t count;
    /* If each ball runs until its hits form a continuous curve, the widest gap that is aimed for,
     * as a fraction of the view's width. Otherwise 0. */
    double curve_gap;
} ChosenStarts;

/* Chooses starts that cover phase space. Set the first three fields. Each start goes into the
 * pipeline as soon as it is chosen, and does not change after that. */
void portrait_choose_starts(ChosenStarts *starts, Pipeline *pipeline);

/* ---- Stable and unstable manifolds ---- */

/* The inverse of the bounce map: returns the previous bounce, with its outgoing velocity, or a stop
 * if there is none. The length, time and tangent map of the result are meaningless. `reversed`
 * comes from table_reversed, which makes a shallow copy that must not be freed. */
Bounce bounce_before(const Table *reversed, const Bounce *bounce);
Table table_reversed(const Table *table);

typedef enum { MANIFOLD_UNSTABLE, MANIFOLD_STABLE, MANIFOLD_KINDS } ManifoldKind;

/* The unit tangent vector of a manifold at a hit, in the coordinates of the tangent map, and the
 * logarithm of the factor by which the map has stretched it since the first hit. */
typedef struct {
    Vec2 direction;
    double growth;
} ManifoldTangent;

/* A hyperbolic periodic orbit: it has an expanding and a contracting direction. */
typedef struct {
    const Table *table;
    size_t ball;
    ARRAY(Bounce) hits;
    /* The tangent at each hit, in reverse order for the stable manifold, up to and including the
     * return of the first tangent. That takes two periods if the multiplier is negative. The stable
     * list is empty if the orbit cannot be run backwards. */
    ARRAY(ManifoldTangent) headings[MANIFOLD_KINDS];
} Saddle;

typedef enum {
    SADDLE_FOUND,
    SADDLE_STABLE,
    SADDLE_NEUTRAL,
    SADDLE_REPELS,   /* no direction contracts, which only a reflection law can cause */
    SADDLE_TOO_WEAK, /* nearby orbits diverge too slowly to trace the manifolds */
    SADDLE_BROKEN    /* the orbit stops, or hits a corner */
} SaddleResult;

/* Classifies the orbit of a shot that has a period. Free the saddle whatever the result. */
SaddleResult saddle_find(const Table *table, const Shot *shot, Saddle *saddle);
void saddle_free(Saddle *saddle);

/* The map from bounces to the page on which a manifold is drawn. Page lengths are in points. */
typedef struct {
    Vec2 (*place)(const void *context, const Bounce *bounce);
    const void *context;
    Box window;
    double zoom;   /* the magnification, relative to the whole portrait */
    double length; /* of the manifold; 1 is enough to show the tangle of a single orbit */
} Chart;

typedef ARRAY(Vec2) Trace; /* polylines, each preceded by a non-finite point */

/* Appends to `trace` the parts of the manifold that lie in the chart's window. */
void manifold_trace(const Saddle *saddle, ManifoldKind kind, const Chart *chart, Trace *trace);
