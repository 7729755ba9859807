/* Plans the orbit of every ball of an experiment. */
#include "billiards/analysis.h"

#include <stdlib.h>

typedef struct {
    Ensemble *ensemble;
    const Shot *shots;
    size_t sharing; /* the balls that share the budget */
    bool check_doubles;
    Workers workers;
} Planning;

static void plan_ball(void *context, size_t index, int worker)
{
    const Planning *planning = context;
    const Experiment *experiment = planning->ensemble->experiment;
    planning->ensemble->balls[index].orbit =
        orbit_plan(experiment_table(experiment, index), &planning->shots[index], planning->sharing,
                   planning->check_doubles, &planning->workers);
    mp_leave_thread(worker);
}

Ensemble *ensemble_plan(const Experiment *experiment, bool check_doubles, const Workers *workers)
{
    Ensemble *ensemble = allocate(1, sizeof *ensemble);
    *ensemble = (Ensemble){.experiment = experiment, .count = experiment->shot_count};
    Planning planning = {ensemble, experiment->shots, ensemble->count, check_doubles, *workers};
    if (!experiment->shot_count && experiment->portrait.shot.bounces) {
        portrait_choose_starts(ensemble);
        planning.shots = ensemble->chosen.items;
        ensemble->count = ensemble->chosen.count;
        /* Nobody wrote these starts, so their exact orbits are worth less. */
        planning.sharing = 4 * ensemble->count;
    } else {
        ensemble->balls = allocate(ensemble->count, sizeof(Ball));
    }
    if (ensemble->count > 1)
        planning.workers.threads = 1;
    parallel_for(workers->threads, ensemble->count, plan_ball, &planning);
    return ensemble;
}

void ensemble_free(Ensemble *ensemble)
{
    if (!ensemble)
        return;
    for (size_t i = 0; i < ensemble->count; i++)
        orbit_free(ensemble->balls[i].orbit);
    free(ensemble->balls);
    free(ensemble->chosen.items);
    expr_pool_free(ensemble->pool);
    free(ensemble);
}
