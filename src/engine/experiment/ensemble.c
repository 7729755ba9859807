/* Plans the orbit of every ball of an experiment. */
#include "../phase/portrait.h"

#include <stdlib.h>

typedef struct {
    Ensemble *ensemble;
    bool check_doubles;
    Workers workers;
} Planning;

/* `sharing` is the number of balls that share the budget. */
static void plan_ball(const Planning *planning, size_t index, const Shot *shot, size_t sharing)
{
    const Table *table = experiment_table(planning->ensemble->experiment, index);
    planning->ensemble->balls[index].orbit =
        orbit_plan(table, shot, sharing, planning->check_doubles, &planning->workers);
}

static void plan_written_ball(void *context, size_t index, int worker)
{
    const Planning *planning = context;
    const Experiment *experiment = planning->ensemble->experiment;
    plan_ball(planning, index, &experiment->shots[index], experiment->shot_count);
    mp_leave_thread(worker);
}

/* Nobody wrote these starts, so their exact orbits are worth less. It is not yet known how many
 * will follow, so the shares dwindle; those of a usual portrait add up to one ball's budget. */
static void plan_chosen_ball(void *context, size_t index, int worker)
{
    enum { FIRST_SHARING = 96, MORE_SHARING = 4 };
    const Planning *planning = context;
    plan_ball(planning, index, &planning->ensemble->chosen.items[index],
              FIRST_SHARING + MORE_SHARING * index);
    mp_leave_thread(worker);
}

static void choose_balls(void *context, Feed *feed, int worker)
{
    portrait_choose_starts(((Planning *)context)->ensemble, feed);
    mp_leave_thread(worker);
}

/* Each start depends on the orbits before it, so one thread chooses them while the others plan. */
static void plan_portrait(Planning *planning, int threads)
{
    Ensemble *ensemble = planning->ensemble;
    ensemble->pool = expr_pool_new();
    ensemble->balls = allocate(MOST_CHOSEN_BALLS, sizeof(Ball));
    ensemble->chosen.items = allocate(MOST_CHOSEN_BALLS, sizeof(Shot));
    parallel_feed(threads, MOST_CHOSEN_BALLS, choose_balls, plan_chosen_ball, planning);
    ensemble->count = ensemble->chosen.count;
}

Ensemble *ensemble_plan(const Experiment *experiment, bool check_doubles, const Workers *workers)
{
    Ensemble *ensemble = allocate(1, sizeof *ensemble);
    *ensemble = (Ensemble){.experiment = experiment, .count = experiment->shot_count};
    Planning planning = {ensemble, check_doubles, *workers};
    if (ensemble->count != 1)
        planning.workers.threads = 1;
    if (!experiment->shot_count && experiment->portrait.shot.bounces) {
        plan_portrait(&planning, workers->threads);
    } else {
        ensemble->balls = allocate(ensemble->count, sizeof(Ball));
        parallel_for(workers->threads, ensemble->count, plan_written_ball, &planning);
    }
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
