/* Runs a shot at two precisions, a chunk of bounces at a time, and compares the results. */
#include "trial.h"

#include <stdlib.h>

/* The work of a chunk: long beside starting a thread, short enough to show progress. */
enum { CHUNK_WORK = 40000, LEAST_PARALLEL_WORK = 2000, SHORTEST_CHUNK = 8, LONGEST_CHUNK = 4096 };

typedef struct {
    ExactBall *ball; /* NULL for doubles */
    double least_good_bits;
    Bounce last;
    PathEnd path_end;
    Bounce *chunk;
    size_t wanted, got;
} TrialRun;

/* Multiplication costs about bits^1.6 (Karatsuba), and a long formula has more multiplications. A
 * run that lowers its precision as it goes takes half of that on average. */
double bounce_work(const Table *table, double bits)
{
    /* Fitted to timings. OVERHEAD is the work of any bounce. COST_A_UNIT of the table's cost make
     * one unit of work in doubles, and COST_A_BOUNCE make the work of one closed-form bounce in
     * MPFR, which is half a unit at UNIT_BITS. */
    enum { OVERHEAD = 6, COST_A_UNIT = 4, COST_A_BOUNCE = 80, UNIT_BITS = 256 };
    const double exponent = 1.6;
    double cost = table->full_cost;
    /* A curved flight, and a step round a curved table, cast several rays. */
    enum { RAYS_A_BOUNCE = 5 };
    bool casts_several =
        table->flight->is_curved || (table->flight->stays_outside && !table->is_polygon);
    double arithmetic = greater(1, cost / COST_A_BOUNCE) * pow(bits / UNIT_BITS, exponent) / 2;
    return (casts_several ? RAYS_A_BOUNCE : 1) * (OVERHEAD + cost / COST_A_UNIT + arithmetic);
}

static void advance(void *runs, size_t index)
{
    TrialRun *run = (TrialRun *)runs + index;
    run->got = 0;
    if (!run->ball)
        run->got =
            path_end_cut(&run->path_end, run->last, run->chunk,
                         ball_run(run->path_end.table, run->last, run->chunk, run->wanted), false);
    while (run->ball && run->got < run->wanted && !run->last.stop) {
        run->chunk[run->got] = exact_ball_step(run->ball);
        path_end_cut(&run->path_end, run->last, &run->chunk[run->got], 1, true);
        run->last = run->chunk[run->got];
        if (exact_ball_good_bits(run->ball) < run->least_good_bits)
            break;
        run->got++;
    }
    if (run->got)
        run->last = run->chunk[run->got - 1];
}

static bool agree(const Trial *trial, const Bounce *a, const Bounce *b)
{
    Vec2 point =
        vec2_add(a->point, lattice_shift(&trial->table->lattice, vec2_sub(a->cell, b->cell)));
    return a->stop == b->stop && a->stop != &STOP_LOST &&
           vec2_distance(point, b->point) <= trial->tolerance * trial->table->size &&
           vec2_distance(a->velocity, b->velocity) <= trial->tolerance;
}

/* Returns whether the trial goes on. */
static bool compare_chunks(Trial *trial, const TrialRun *run, const TrialRun *check)
{
    size_t i = 0;
    for (; i < run->got && i < check->got && agree(trial, &run->chunk[i], &check->chunk[i]); i++) {
        trial->agreed++;
        trial->before_end = trial->end;
        trial->end = (trial->takes_check ? check : run)->chunk[i];
        if (trial->kept.count < trial->keep)
            PUSH(trial->kept, trial->end);
    }
    trial->exhausted = i == check->got && i < check->wanted && !trial->end.stop;
    return i == check->wanted && !trial->end.stop;
}

/* A long chaotic run lowers its precision as it goes, so its first bounces cost the most. */
static double share_of_work_left(const Trial *trial)
{
    enum { MANY_BITS = 2000 };
    const double exponent = 2.6; /* one more than that of bounce_work */
    double left = 1 - (double)trial->agreed / (double)trial->limit;
    return trial->bits > MANY_BITS && trial->shot->precision.mode != PRECISION_FIXED
               ? pow(left, exponent)
               : left;
}

void trial_run(Trial *trial)
{
    double work = bounce_work(trial->table, (double)trial->check_bits);
    size_t chunk = (size_t)clamp(CHUNK_WORK / work, SHORTEST_CHUNK, LONGEST_CHUNK);
    chunk = (int64_t)chunk < trial->limit ? chunk : (size_t)trial->limit;
    trial->end = shot_start(trial->shot);
    TrialRun runs[2];
    for (int i = 0; i < 2; i++) {
        long bits = i ? trial->check_bits : trial->bits;
        runs[i] =
            (TrialRun){.ball = bits ? exact_ball_for_shot(trial->table, trial->shot, bits) : NULL,
                       .least_good_bits = -INFINITY,
                       .last = shot_start(trial->shot),
                       .path_end = {.table = trial->table, .shot = trial->shot},
                       .chunk = allocate(chunk, sizeof(Bounce))};
    }
    runs[1].least_good_bits = trial->bits ? 2 * LEAST_GOOD_BITS : LEAST_GOOD_BITS;
    double expected = work * (double)trial->limit;
    workers_expect(trial->workers, expected);
    for (bool going = true; going && trial->agreed < trial->limit;) {
        int64_t left = trial->limit - trial->agreed;
        runs[0].wanted = runs[1].wanted = left < (int64_t)chunk ? (size_t)left : chunk;
        double chunk_work = work * (double)runs[0].wanted;
        bool share = trial->bits && chunk_work > LEAST_PARALLEL_WORK;
        parallel_for(share ? trial->workers->threads : 1, 2, advance, runs);
        going = compare_chunks(trial, &runs[0], &runs[1]);
        double remaining = work * (double)trial->limit * share_of_work_left(trial);
        workers_advance(trial->workers, expected - remaining);
        expected = remaining;
    }
    workers_expect(trial->workers, -expected);
    trial->growth_bits = (double)trial->check_bits - exact_ball_good_bits(runs[1].ball);
    trial->weakest_tie = exact_ball_weakest_tie(runs[1].ball);
    for (int i = 0; i < 2; i++) {
        exact_ball_free(runs[i].ball);
        free(runs[i].chunk);
    }
}
