/* Plans the orbit of every ball of an experiment. */
#include "spread.h"

#include <stdlib.h>

typedef struct {
    Game *game;
    const Shot *shots;
    size_t sharing; /* the balls that share the budget */
    bool check_doubles;
    Workers workers;
} Planning;

static void plan_ball(void *context, size_t index, int worker)
{
    const Planning *planning = context;
    planning->game->balls[index].orbit =
        orbit_plan(planning->game->experiment->table, &planning->shots[index], planning->sharing,
                   planning->check_doubles, &planning->workers);
    mp_leave_thread(worker);
}

Game *game_play(const Experiment *experiment, bool check_doubles, const Workers *workers)
{
    Game *game = allocate(1, sizeof *game);
    *game = (Game){.experiment = experiment, .count = experiment->shot_count};
    Planning planning = {game, experiment->shots, game->count, check_doubles, *workers};
    bool chaotic[MOST_SPREAD_BALLS] = {false};
    if (!experiment->shot_count && experiment->spread.bounces) {
        game->pool = expr_pool_new();
        spread_starts(game, chaotic);
        planning.shots = game->chosen.items;
        game->count = game->chosen.count;
        /* Nobody wrote these starts, so their exact orbits are worth less. */
        planning.sharing = 4 * game->count;
    }
    game->balls = allocate(game->count, sizeof(Ball));
    for (size_t i = 0; i < game->chosen.count; i++)
        game->balls[i].chaotic = chaotic[i];
    if (game->count > 1)
        planning.workers.threads = 1;
    parallel_for(workers->threads, game->count, plan_ball, &planning);
    return game;
}

void game_free(Game *game)
{
    if (!game)
        return;
    for (size_t i = 0; i < game->count; i++)
        orbit_free(game->balls[i].orbit);
    free(game->balls);
    free(game->chosen.items);
    expr_pool_free(game->pool);
    free(game);
}
