#include "trial.h"

#include <stdlib.h>

/* The work of a chunk: long beside starting a thread, short enough to show progress. */
enum { CHUNK_WORK = 40000, WORTH_A_THREAD = 2000, SHORTEST_CHUNK = 8, LONGEST_CHUNK = 4096 };

typedef struct {
    const Table *table;
    ExactBall *ball; /* NULL for doubles */
    double least_good_bits;
    Bounce last;
    PathEnd finish;
    Bounce *chunk;
    size_t wanted, got;
} TrialRun;

/* Products of this many bits cost about bits^1.6; a long formula has more of them. A run that
 * drops its bits as it goes takes half of that on average. */
double bounce_work(const Table *table, double bits)
{
    /* Fitted to timings: what any bounce takes; so many operations of a formula to a unit of work
     * in doubles, and to a closed-form bounce in MPFR; and the bits at which that takes half a
     * unit. */
    enum { OVERHEAD = 6, OPERATIONS_A_UNIT = 4, OPERATIONS_A_BOUNCE = 80, UNIT_BITS = 256 };
    const double exponent = 1.6;
    double cost = table_full_cost(table);
    /* A curved flight, and a step round a curved table, cast several rays. */
    enum { RAYS = 5 };
    return (table->flight->is_curved || (table->flight->stays_outside && !table->is_polygon) ? RAYS
                                                                                             : 1) *
           (OVERHEAD + cost / OPERATIONS_A_UNIT +
            greater(1, cost / OPERATIONS_A_BOUNCE) * pow(bits / UNIT_BITS, exponent) / 2);
}

static void advance(void *runs, size_t index)
{
    TrialRun *run = (TrialRun *)runs + index;
    run->got = 0;
    if (!run->ball)
        run->got = path_end_cut(&run->finish, run->last, run->chunk,
                                ball_run(run->table, run->last, run->chunk, run->wanted), false);
    while (run->ball && run->got < run->wanted && !run->last.stop) {
        run->chunk[run->got] = exact_ball_step(run->ball);
        path_end_cut(&run->finish, run->last, &run->chunk[run->got], 1, true);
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
        trial->end = run->chunk[i];
        trial->stopped = run->chunk[i].stop != NULL;
        if (trial->kept.count < trial->keep)
            PUSH(trial->kept, run->chunk[i]);
    }
    trial->exhausted = i == check->got && i < check->wanted && !trial->stopped;
    return i == check->wanted && !trial->stopped;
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
        runs[i] = (TrialRun){.table = trial->table, .last = shot_start(trial->shot)};
        runs[i].finish = (PathEnd){.table = trial->table, .shot = trial->shot};
        runs[i].chunk = allocate(chunk, sizeof(Bounce));
        runs[i].ball = bits ? exact_ball_new(trial->table, bits) : NULL;
        runs[i].least_good_bits = i ? 2 * LEAST_GOOD_BITS : -INFINITY;
        if (bits) {
            exact_ball_launch(runs[i].ball, trial->shot);
            exact_ball_seek_target(runs[i].ball, trial->shot);
        }
    }
    if (!trial->bits)
        runs[1].least_good_bits = LEAST_GOOD_BITS;
    double expected = work * (double)trial->limit;
    workers_expect(trial->workers, expected);
    for (bool going = true; going && trial->agreed < trial->limit;) {
        int64_t left = trial->limit - trial->agreed;
        runs[0].wanted = runs[1].wanted = left < (int64_t)chunk ? (size_t)left : chunk;
        double chunk_work = work * (double)runs[0].wanted;
        bool share = trial->bits && chunk_work > WORTH_A_THREAD;
        parallel_for(share ? trial->workers->threads : 1, 2, advance, runs);
        going = compare_chunks(trial, &runs[0], &runs[1]);
        workers_advance(trial->workers, chunk_work);
        expected -= chunk_work;
    }
    workers_expect(trial->workers, -expected);
    trial->growth_bits = (double)trial->check_bits - exact_ball_good_bits(runs[1].ball);
    trial->weakest_tie = exact_ball_weakest_tie(runs[1].ball);
    for (int i = 0; i < 2; i++) {
        exact_ball_free(runs[i].ball);
        free(runs[i].chunk);
    }
}
