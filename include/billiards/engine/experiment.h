/* The balls of one section of a config: aiming them, and planning their orbits. */
#pragma once

#include "billiards/engine/phase.h"

enum { MAX_BALLS = 10000, MAX_RANDOM_STARTS = 100000 };

/* What was asked of a shot that takes an orbit to settle, and where that was written. */
typedef struct {
    Period period;     /* none if its bounces are 0 */
    bool runs_to_time; /* the user gave a time and no count, so the bounces are yet to be bounded */
    double energy;     /* of a periodic orbit, as for birkhoff_start */
    const Table *table;
    Span start_place, period_place, precision_place, time_place, target_place;
} Request;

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

/* The planned orbits of an experiment. */
typedef struct {
    const Experiment *experiment;
    Orbit **orbits; /* one for each ball */
    size_t count;
    ChosenStarts *chosen; /* if the program chose the starts; else NULL */
} Ensemble;

Ensemble *ensemble_plan(const Experiment *experiment, bool check_doubles, const Workers *workers);
void ensemble_free(Ensemble *ensemble);
/* Once the orbits have been read, notes where a ball stops in a corner, and from which bounce an
 * orbit may not be the exact one: always, or only if that could be seen in a figure. */
void ensemble_report(const Ensemble *ensemble, bool only_if_visible, Messages *messages);

typedef ARRAY(Saddle) Saddles;

/* Those of the balls with a `period`, each orbit once. */
Saddles saddles_of(const Experiment *experiment);
/* Says which manifolds such balls lack. It is an error if they have none at all. */
void saddles_check(const Experiment *experiment, Messages *messages);
void saddles_free(Saddles *saddles);
