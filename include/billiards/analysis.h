/* What can be said of an orbit: its caustic, its period, its chaos, its place in phase space. */
#ifndef BILLIARDS_ANALYSIS_H
#define BILLIARDS_ANALYSIS_H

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

/* ---- Periodic orbits ---- */

typedef struct {
    int bounces, turns; /* with no common factor, and turns < bounces */
} Period;

typedef enum {
    PERIOD_FOUND,
    PERIOD_NOT_FOUND,
    PERIOD_TOO_LONG,       /* above MAX_SEARCHED_PERIOD, on a table that needs a search */
    PERIOD_INSIDE_CAUSTIC, /* the start is */
    PERIOD_TOO_NEAR_FOCI   /* the caustic is thinner than the constants can tell */
} PeriodResult;

/* Remembers the last caustic, which a family of starts shares. Set the first two fields. */
typedef struct {
    ExprPool *pool;
    const Table *table;
    Period period;
    ExprVec caustic;
} PeriodFinder;

/* Sets the shot's p, v, contact and period. On an ellipse it keeps a p that the shot has; on other
 * tables that p is a hint. */
PeriodResult period_find(PeriodFinder *finder, Period period, Shot *shot);

/* The period of a shot that closes within `most` bounces, or 0. Also 0 if the shot has a precision
 * of its own and is unstable, since rounding then throws the ball off its orbit. */
int64_t shot_period(const Table *table, const Shot *shot, int64_t most);

/* ---- Phase space ---- */

/* Birkhoff coordinates: arc length over perimeter, and the sine of the angle to the normal. */
Vec2 birkhoff(const Table *table, const Bounce *bounce);

/* ---- Experiments ---- */

/* Balls on a table. With no shots, `spread` holds the bounces and precision for balls whose starts
 * the program chooses; with no bounces there either, the table stands alone. */
typedef struct {
    const char *name;
    Span place;
    const Table *table;
    const Shot *shots;
    size_t shot_count;
    Shot spread;
    bool has_window,
        may_run_longer; /* than `spread` says, to make up for hits outside the window */
    Box window;         /* the part of phase space in which the program chooses starts */
} Experiment;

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
} Game;

Game *game_play(const Experiment *experiment, bool check_doubles, const Workers *workers);
void game_free(Game *game);
/* Once the orbits have been read, notes where a ball stops in a corner, and from which bounce an
 * orbit may not be the exact one: always, or only if that could be seen in a figure. */
void game_report(const Game *game, bool only_if_visible, Messages *messages);

/* ---- Facts ---- */

typedef enum {
    STABILITY_UNKNOWN,
    STABILITY_STABLE,
    STABILITY_NEUTRAL,
    STABILITY_UNSTABLE
} Stability;

/* A number that does not apply is NaN, and a period 0. */
typedef struct {
    int64_t bounces, true_bounces, period;
    Stop stopped;
    Stability stability;
    Caustic caustic;
    double length, mean_free_path;
    double lyapunov_per_bounce, lyapunov_per_length, lyapunov_error; /* the error is per bounce */
    Vec2 v, normal, hit; /* at the first hit, in table coordinates */
} Facts;

Facts facts_of(const Orbit *orbit, const Workers *workers);
/* Notes what could not be settled, given the facts of the first `count` balls. */
void facts_report(const Game *game, const Facts *facts, size_t count, Messages *messages);

typedef enum {
    FIELD_NULL,
    FIELD_WHOLE,
    FIELD_NUMBER,
    FIELD_WORD,
    FIELD_VECTOR,
    FIELD_CAUSTIC
} FieldType;

/* A fact under the name that `info` and captions know it by. */
typedef struct {
    const char *name;
    FieldType type;
    double number;
    const char *word;
    Vec2 vector;
} Field;

enum { FIELD_COUNT = 23 };

/* With no game, only the names mean anything. */
void facts_fields(const Game *game, size_t ball, const Facts *facts, Field out[FIELD_COUNT]);

#endif
