/* Estimates the work that the balls of an experiment take, from short runs of a few of them. */
#include "aim.h"

/* The work of a bounce in doubles, for each unit of table_cost. */
static const double WORK_PER_COST = 0.14;

/* Runs a shot for a while, and extrapolates to all its bounces unless it has stopped. */
static BallWork try_ball(const Table *table, const Shot *shot, size_t balls, double most_work)
{
    enum { BATCH = 32 };
    Bounce batch[BATCH];
    Bounce last = shot_start(shot);
    PathEnd path_end = {.table = table, .shot = shot};
    double per_bounce = WORK_PER_COST * table_cost(table);
    double total = (double)shot->bounces;
    BallWork work = {0};
    while (!last.stop && work.bounces < total &&
           per_bounce * (work.bounces + work.cells) < most_work) {
        size_t got = ball_run(table, last, batch, (size_t)lesser(BATCH, total - work.bounces));
        got = path_end_cut(&path_end, last, batch, got, false);
        for (size_t i = 0; i < got && table->lattice.pairs; i++)
            work.cells += isfinite(batch[i].length) ? batch[i].length / table->size : 0;
        work.bounces += (double)got;
        last = batch[got - 1];
    }
    double factor = last.stop ? 1 : total / greater(work.bounces, 1);
    /* A ball that falls through a lattice gains speed, and its flights grow longer. */
    const double falling_power = 1.5;
    work.cells *= table->flight->changes_speed ? pow(factor, falling_power) : factor;
    work.bounces *= factor;
    work.to_run = per_bounce * greater(work.bounces, work.cells);
    work.to_plan = orbit_planning_work(table, shot, balls, work.bounces);
    return work;
}

BallWork experiment_estimate(const Experiment *experiment, int64_t bounces)
{
    enum { MOST_TRIED = 32, MOST_WORK = 20000 }; /* some ten milliseconds */
    size_t count = experiment->shot_count;
    size_t tried = count && count < MOST_TRIED ? count : MOST_TRIED;
    size_t balls = count ? count : MAX_BALLS;
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Request anywhere = {.table = experiment->table, .energy = experiment->portrait.energy};
    BallWork mean = {0};
    for (size_t i = 0; i < tried && (count || experiment->portrait.shot.bounces); i++) {
        size_t ball = i * count / tried;
        Shot shot = count ? experiment->shots[ball] : experiment->portrait.shot;
        shot.bounces = shot.bounces < bounces ? shot.bounces : bounces;
        if (!count && !(experiment->table->pieces.count && random_shot(pool, &anywhere, i, &shot)))
            break;
        BallWork work =
            try_ball(experiment_table(experiment, ball), &shot, balls, MOST_WORK / (double)tried);
        mean.bounces += work.bounces / (double)tried;
        mean.cells += work.cells / (double)tried;
        mean.to_plan += work.to_plan / (double)tried;
        mean.to_run += work.to_run / (double)tried;
    }
    return mean;
}
