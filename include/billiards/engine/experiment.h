/* The balls of one section of a config: aiming them, and planning their orbits. */
#pragma once

#include "billiards/engine/phase.h"

enum { MAX_BALLS = 10000, MAX_RANDOM_STARTS = 100000 };

/* The parts of a shot's specification that experiment_aim must resolve by computing orbits, and
 * their places in the config. */
typedef struct {
    Period period;          /* none if its bounces are 0 */
    Itinerary itinerary;    /* none if its count is 0 */
    bool takes_any_bounces; /* to a target, within its time */
    bool runs_to_time; /* the user gave `time` but no `bounces`, so a bound must be estimated */
    double energy;     /* of a periodic orbit, as for birkhoff_start */
    const Table *table;
    Span start_place, period_place, precision_place, time_place, target_place;
} Request;

/* An estimate of what an average ball takes. Work is in the units of Workers. */
typedef struct {
    double bounces; /* that it makes before it stops */
    double cells;   /* of a lattice, that it crosses */
    double to_plan, to_run;
} BallWork;

/* A set of balls on a table. If there are no shots, the program chooses starts for a phase
 * portrait; if `portrait` has no bounces either, there are no balls. */
typedef struct {
    const char *name;
    Span place;
    ExprPool *pool;
    const Table *table; /* that of the first ball */
    bool varies_table;  /* each request has its own table */
    Shot *shots;
    Request *requests; /* one for each of the balls that the user wrote */
    size_t shot_count;
    size_t random_starts; /* if not 0, the number of random starts per ball that the user wrote */
    Span random_starts_place;
    Portrait portrait;
    BallWork work;
} Experiment;

static inline const Request *experiment_request(const Experiment *experiment, size_t ball)
{
    return &experiment->requests[experiment->shots[ball].written];
}

static inline const Table *experiment_table(const Experiment *experiment, size_t ball)
{
    return experiment->varies_table ? experiment_request(experiment, ball)->table
                                    : experiment->table;
}

/* Finds the periodic orbits, the shots to a target and the random starts that were requested, and
 * rejects an exact orbit that would need too many bits. Replaces `shots` with a new array in the
 * arena. Makes at most `most_random_starts` for each of the user's balls. */
bool experiment_aim(Experiment *experiment, size_t most_random_starts, Arena *arena,
                    Messages *messages);

/* Estimates the work by short runs of a few of its balls, with at most `bounces` each. The result
 * depends only on the experiment, and not on the machine. */
BallWork experiment_estimate(const Experiment *experiment, int64_t bounces);

/* The part of BallWork.to_run that some of a shot's bounces stand for. */
static inline double experiment_work_of(const Experiment *experiment, const Shot *shot,
                                        int64_t bounces)
{
    return experiment->work.to_run * (double)bounces / greater((double)shot->bounces, 1);
}

/* The planned orbits of an experiment. */
typedef struct {
    const Experiment *experiment;
    Orbit **orbits; /* one for each ball */
    size_t count;
    ChosenStarts *chosen; /* if the program chose the starts; else NULL */
} Ensemble;

Ensemble *ensemble_plan(const Experiment *experiment, bool check_doubles, const Workers *workers);
void ensemble_free(Ensemble *ensemble);

/* A difference from the exact orbit always matters for numbers, and for a picture only if it could
 * be seen. For statistics it matters only if the user has asked for a precision. */
typedef enum { FOR_NUMBERS, FOR_PICTURE, FOR_STATISTICS } Audience;

/* Call after the orbits have been read. Reports balls that stop, as in a corner, or that miss their
 * time or target, and the bounce from which an orbit may differ from the exact one. Starts that the
 * program chose are reported only for numbers. */
void ensemble_report(const Ensemble *ensemble, Audience audience, Messages *messages);

typedef ARRAY(Saddle) Saddles;

/* The saddles among the orbits of the balls, which must have a `period`. Each is listed once. */
Saddles saddles_of(const Experiment *experiment);
/* Reports balls whose manifolds cannot be drawn. It is an error if no ball is a saddle. */
void saddles_check(const Experiment *experiment, Messages *messages);
void saddles_free(Saddles *saddles);
