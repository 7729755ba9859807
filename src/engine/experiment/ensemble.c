/* Plans the orbit of every ball of an experiment, in parallel. */
#include "billiards/engine/experiment.h"

#include <stdlib.h>

typedef struct {
    Ensemble *ensemble;
    bool check_doubles;
    Workers workers;
} Planning;

static void plan_written_ball(void *context, size_t ball)
{
    const Planning *planning = context;
    const Experiment *experiment = planning->ensemble->experiment;
    planning->ensemble->orbits[ball] =
        orbit_plan(experiment_table(experiment, ball), &experiment->shots[ball],
                   experiment->shot_count, planning->check_doubles, &planning->workers);
}

/* The program chose these starts, so their exact orbits matter less than those of the user's. The
 * number of balls is not yet known, so each gets a smaller fraction of the precision budget than
 * the last. For a typical portrait the fractions add up to the budget of one ball. */
static void plan_chosen_ball(void *context, size_t ball)
{
    enum { FIRST_DIVISOR = 96, DIVISOR_STEP = 4 };
    const Planning *planning = context;
    const ChosenStarts *chosen = planning->ensemble->chosen;
    planning->ensemble->orbits[ball] =
        orbit_plan(chosen->table, &chosen->items[ball].shot, FIRST_DIVISOR + DIVISOR_STEP * ball,
                   planning->check_doubles, &planning->workers);
}

static void choose_balls(void *context, Pipeline *pipeline)
{
    portrait_choose_starts(((Planning *)context)->ensemble->chosen, pipeline);
}

Ensemble *ensemble_plan(const Experiment *experiment, bool check_doubles, const Workers *workers)
{
    Ensemble *ensemble = allocate(1, sizeof *ensemble);
    *ensemble = (Ensemble){.experiment = experiment, .count = experiment->shot_count};
    Planning planning = {ensemble, check_doubles, *workers};
    if (ensemble->count != 1)
        planning.workers.threads = 1;
    if (experiment->shot_count || !experiment->portrait.shot.bounces) {
        ensemble->orbits = allocate(ensemble->count, sizeof(Orbit *));
        parallel_for(workers->threads, ensemble->count, plan_written_ball, &planning);
        return ensemble;
    }
    /* Each start depends on those before it, so one thread chooses them while the others plan. */
    ensemble->orbits = allocate(MOST_CHOSEN_BALLS, sizeof(Orbit *));
    ensemble->chosen = allocate(1, sizeof(ChosenStarts));
    *ensemble->chosen =
        (ChosenStarts){experiment->table, &experiment->portrait, .pool = expr_pool_new()};
    pipeline_run(workers->threads, (PipelineStages){choose_balls, plan_chosen_ball, NULL, &planning,
                                                    MOST_CHOSEN_BALLS});
    ensemble->count = ensemble->chosen->count;
    return ensemble;
}

void ensemble_free(Ensemble *ensemble)
{
    if (!ensemble)
        return;
    for (size_t i = 0; i < ensemble->count; i++)
        orbit_free(ensemble->orbits[i]);
    if (ensemble->chosen)
        expr_pool_free(ensemble->chosen->pool);
    free(ensemble->chosen);
    free(ensemble->orbits);
    free(ensemble);
}
