/* Computes a map of phase space: runs one ball for each cell, with rows in parallel, and averages
 * the results in the invariant measure. */
#include "accumulator.h"

#include <stdlib.h>

/* A ball is chaotic if the natural logarithm of its tangent vector's growth exceeds CHAOTIC_GROWTH.
 * On a regular orbit the growth is linear in time, which gives about log 10 over the last
 * MEASURED_PART of the run, where the exponent is measured. */
static const double CHAOTIC_GROWTH = 5;
static const double MEASURED_PART = 0.9;

/* Totals over cells. `all`, `valued`, `classified` and `chaotic` are sums of cell weights, and
 * `sum` is the weighted sum of the values. */
typedef struct {
    double all, valued, sum, classified, chaotic;
    double bounces;
    size_t too_short; /* a count of cells */
    InputSet found;
} Tally;

typedef struct {
    PhaseMap *map;
    const Workers *workers;
    int exit, bounces, exponent; /* the indices of these quantities */
    Tally *rows;
} MapRun;

/* The result of one cell. Balls finish in any order, so it is kept until the row can be summed in
 * the order of its cells. */
typedef struct {
    Shot shot;
    double weight, number, bounces, exponent;
} Outcome;

typedef struct {
    const MapRun *run;
    size_t first;
    Outcome *outcomes;
    Tally tally;
} CellRow;

static void take_facts(void *context, size_t cell, const Facts *facts)
{
    CellRow *row = context;
    const MapRun *run = row->run;
    const MapSpec *spec = &run->map->grid.spec;
    Outcome *outcome = &row->outcomes[cell - row->first];
    Vec2 inputs[MOST_QUANTITIES];
    row->tally.found |= facts_as_inputs(facts, inputs);
    outcome->number = spec->kind == MAP_OF_EXITS ? inputs[run->exit].x : NAN;
    outcome->bounces = inputs[run->bounces].x;
    outcome->exponent = inputs[run->exponent].x;
    if (spec->kind == MAP_OF_NUMBERS)
        tape_inputs(*spec->quantity->tapes, vec2(0, 0), inputs, &outcome->number, 1);
    double enough = lesser(BOUNCES_TO_TELL, (double)spec->experiment->portrait.shot.bounces);
    if (spec->quantity->inputs & quantities_of_chaos() && outcome->bounces < enough) {
        outcome->number = NAN;
        row->tally.too_short++;
    }
}

static MapValue value_of(const MapRun *run, const Outcome *outcome, const Orbit *orbit)
{
    MapKind kind = run->map->grid.spec.kind;
    bool has_number = orbit && isfinite(outcome->number);
    if (kind == MAP_OF_NUMBERS)
        return (MapValue){.number = has_number ? outcome->number : NAN};
    if (!orbit)
        return (MapValue){.code = 0};
    if (kind == MAP_OF_EXITS)
        return (MapValue){.code = CODE_OF_NO_EXIT + (has_number ? (uint64_t)outcome->number : 0)};
    return (MapValue){.code = itinerary_of(orbit, NULL)};
}

static void add_outcome(const Table *table, const Outcome *outcome, Tally *tally)
{
    double weight = outcome->weight;
    double growth = outcome->exponent * MEASURED_PART * outcome->bounces;
    bool is_classified = outcome->bounces >= BOUNCES_TO_TELL;
    tally->all += weight;
    tally->bounces += outcome->bounces;
    tally->valued += isfinite(outcome->number) ? weight : 0;
    tally->sum += isfinite(outcome->number) ? weight * outcome->number : 0;
    tally->classified += is_classified ? weight : 0;
    tally->chaotic +=
        is_classified && growth > CHAOTIC_GROWTH && !table_is_conic(table) ? weight : 0;
}

static void run_row(void *context, size_t index)
{
    const MapRun *run = context;
    const Workers alone = {1, run->workers->progress, run->workers->context};
    const MapGrid *grid = &run->map->grid;
    const Experiment *experiment = grid->spec.experiment;
    size_t count = grid->counts[0];
    InputSet wanted = grid->spec.quantity->inputs | input_bit(run->exit) | input_bit(run->bounces);
    wanted |= experiment->portrait.shot.bounces >= BOUNCES_TO_TELL ? input_bit(run->exponent) : 0;
    bool checks = wanted & input_bit(quantity_find(span_of("true_bounces")));
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    SCOPED(pointer_free) Outcome *outcomes = allocate(count, sizeof(Outcome));
    SCOPED(pointer_free) Orbit **orbits = allocate(count, sizeof(Orbit *));
    CellRow row = {.run = run, .first = index * count, .outcomes = outcomes};
    for (size_t i = 0; i < count; i++) {
        Outcome *outcome = &row.outcomes[i];
        outcome->weight = map_shot(grid, row.first + i, pool, &outcome->shot);
        if (outcome->weight > 0)
            orbits[i] = orbit_plan(experiment->table, &outcome->shot, MAX_CELLS, checks, &alone);
    }
    batch_measure(&(BallBatch){experiment, orbits, row.first, count, wanted, take_facts, &row},
                  &alone);
    for (size_t i = 0; i < count; i++) {
        run->map->values[row.first + i] = value_of(run, &row.outcomes[i], orbits[i]);
        if (orbits[i])
            add_outcome(experiment->table, &row.outcomes[i], &row.tally);
        orbit_free(orbits[i]);
    }
    run->rows[index] = row.tally;
}

/* Rows are summed separately and then added in order, so the result does not depend on the number
 * of threads. */
static Tally run_cells(PhaseMap *map, const MapSpec *spec, size_t cells, const Workers *workers)
{
    map->grid = map_grid(spec, cells);
    size_t rows = map->grid.counts[1];
    map->values = allocate(map->grid.counts[0] * rows, sizeof(MapValue));
    MapRun run = {.map = map,
                  .workers = workers,
                  .exit = quantity_find(span_of("exit")),
                  .bounces = quantity_find(span_of("bounces")),
                  .exponent = quantity_find(span_of("lyapunov_per_bounce")),
                  .rows = allocate(rows, sizeof(Tally))};
    parallel_for(workers->threads, rows, run_row, &run);
    Tally all = {0};
    for (const Tally *row = run.rows; row < run.rows + rows; row++)
        all = (Tally){all.all + row->all,
                      all.valued + row->valued,
                      all.sum + row->sum,
                      all.classified + row->classified,
                      all.chaotic + row->chaotic,
                      all.bounces + row->bounces,
                      all.too_short + row->too_short,
                      all.found | row->found};
    free(run.rows);
    return all;
}

size_t map_cell_count(const MapSpec *spec)
{
    enum { PILOT = 70, MOST = 250000 };
    /* In the units of table_cost: the total budget, which is a few seconds, and the overheads per
     * cell and per measured bounce. The last factor is fitted to timings of whole maps. */
    const double budget = 1.6e8;
    const double for_each_cell = 100;
    const double for_each_bounce = 1.1;
    const double for_each_cost = 1.4;
    const Experiment *experiment = spec->experiment;
    PrecisionMode mode = experiment->portrait.shot.precision.mode;
    double bounce_cost = for_each_cost * table_cost(experiment->table) + for_each_bounce;
    if (spec->cells || mode == PRECISION_EXACT || mode == PRECISION_FIXED ||
        FEWEST_CELLS * experiment->work.bounces * bounce_cost > 2 * budget)
        return spec->cells ? spec->cells : FEWEST_CELLS;
    PhaseMap pilot = {0};
    double bounces = run_cells(&pilot, spec, PILOT, &(Workers){.threads = 1}).bounces / PILOT;
    map_free_cells(&pilot);
    bounces =
        greater(bounces, experiment->table->flight->changes_speed ? experiment->work.cells : 0);
    return (size_t)clamp(budget / (for_each_cell + (bounces + 1) * bounce_cost), FEWEST_CELLS,
                         MOST);
}

PhaseMap map_run(const MapSpec *spec, const Workers *workers)
{
    /* `chaotic_share` is a fact only if this fraction of the measure ran long enough to
     * classify. */
    const double nearly_all = 0.99;
    const Experiment *experiment = spec->experiment;
    PhaseMap map = {.facts = facts_of_nothing()};
    Tally tally = run_cells(&map, spec, map_cell_count(spec), workers);
    map.found = tally.found;
    map.too_short = tally.too_short;
    facts_set_word(&map.facts, "name", experiment->name);
    facts_set_whole(&map.facts, "bounces", experiment->portrait.shot.bounces);
    ACCUMULATOR_TABLE.finish(NULL, &(MeasuredBall){.orbit = &(Orbit){.table = experiment->table}},
                             &map.facts);
    facts_set_whole(&map.facts, "cells", (int64_t)(map.grid.counts[0] * map.grid.counts[1]));
    facts_set_number(&map.facts, "mean", tally.sum / tally.valued);
    map.chaotic_share = tally.chaotic / tally.classified;
    if (tally.classified >= nearly_all * tally.all)
        facts_set_number(&map.facts, "chaotic_share", map.chaotic_share);
    return map;
}

void map_free_cells(PhaseMap *map)
{
    map_grid_free(&map->grid);
    free(map->values);
}
