/* Computes the points of a graph: one for each ball, from formulas in its measured quantities, or
 * the empirical survival function of the balls as a staircase. */
#include "billiards/draw/results.h"

#include <stdlib.h>

typedef struct {
    const Results *results;
    InputSet used, wanted;
    int errors[MOST_QUANTITIES]; /* the quantity that is the error of each; or -1 */
    int slots[MOST_QUANTITIES];  /* where a ball keeps each that is used */
    size_t slot_count, batch_size;
    Vec2 *kept;
    GraphPoint *points;
    InputSet *found;
} GraphRun;

static int find_error(int quantity)
{
    SCOPED(buffer_free) Buffer name = {0};
    buffer_printf(&name, "%s_error", QUANTITIES[quantity].name);
    return quantity_find(span_of(name.data));
}

static Vec2 evaluate(const Results *results, size_t ball, const Vec2 *inputs)
{
    double values[2];
    tape_inputs(formulas_of_shot(&results->plot->coordinates, &results->shots[ball]), vec2(0, 0),
                inputs, values, 2);
    return vec2(values[0], values[1]);
}

/* Propagates errors by moving one quantity at a time by its standard error. Where the formula then
 * has no value, as a logarithm may not, the error bar is infinite on that side. */
static Box error_box(const GraphRun *run, size_t ball, Vec2 *inputs, Vec2 at)
{
    Box box = {at, at};
    for (int i = 0; QUANTITIES[i].name; i++) {
        double value = inputs[i].x;
        double error = run->errors[i] < 0 ? 0 : inputs[run->errors[i]].x;
        if (!(error > 0))
            continue;
        Vec2 ends[2];
        for (int side = 0; side < 2; side++) {
            inputs[i].x = value + (side ? error : -error);
            ends[side] = evaluate(run->results, ball, inputs);
        }
        inputs[i].x = value;
        for (int side = 0; side < 2; side++) {
            Vec2 away = vec2_sub(at, ends[1 - side]);
            box = box_include(
                box, vec2(isnan(ends[side].x) ? copysign(INFINITY, away.x) : ends[side].x,
                          isnan(ends[side].y) ? copysign(INFINITY, away.y) : ends[side].y));
        }
    }
    return box;
}

static void take_facts(void *context, size_t ball, const Facts *facts)
{
    const GraphRun *run = context;
    const Results *results = run->results;
    const Orbit *orbit = results->ensemble->orbits[ball];
    Vec2 inputs[INPUT_SURVIVAL + 1] = {0};
    run->found[ball] = facts_as_inputs(facts, inputs);
    for (int i = 0; QUANTITIES[i].name; i++)
        if (run->used & input_bit(i))
            run->kept[ball * run->slot_count + (size_t)run->slots[i]] = inputs[i];
    Vec2 at = evaluate(results, ball, inputs);
    const Stop *stop = orbit->ending->at.stop;
    Fate fate = !stop || stop == &STOP_TIME ? FATE_CUT_OFF : stop->cause ? FATE_STAYS : FATE_LEAVES;
    run->points[ball] = (GraphPoint){at, error_box(run, ball, inputs, at), fate};
}

static void measure_batch(void *context, size_t batch)
{
    GraphRun *run = context;
    const Results *results = run->results;
    size_t first = batch * run->batch_size;
    size_t left = results->ensemble->count - first;
    batch_measure(&(BallBatch){.experiment = &results->experiment,
                               .orbits = results->ensemble->orbits + first,
                               .first = first,
                               .count = left < run->batch_size ? left : run->batch_size,
                               .wanted = run->wanted,
                               .take = take_facts,
                               .context = run},
                  results->workers);
}

/* There should be enough batches to keep the threads busy, and enough balls in each to fill the
 * vector lanes. */
static size_t choose_batch_size(const Results *results)
{
    enum { BATCHES_PER_THREAD = 8, LARGEST = 256 };
    double share = (double)results->ensemble->count / results->workers->threads;
    bool is_alone = results->experiment.varies_table && results->experiment.random_starts < 2;
    return (size_t)clamp(share / BATCHES_PER_THREAD, is_alone ? 1 : clamp(share, 1, LANE_COUNT),
                         LARGEST);
}

static GraphRun measure_balls(const Results *results, Arena *arena)
{
    size_t count = results->ensemble->count;
    GraphRun run = {.results = results, .used = results->plot->coordinates.inputs};
    run.wanted = run.used;
    for (int i = 0; QUANTITIES[i].name; i++) {
        bool is_used = run.used & input_bit(i);
        run.errors[i] = is_used ? find_error(i) : -1;
        run.slots[i] = (int)run.slot_count;
        if (is_used)
            run.slot_count++;
        /* A periodic orbit has exact exponents, which `info` gives, so look for a period. A random
         * start is almost never periodic. */
        if (run.errors[i] >= 0 && !results->experiment.random_starts)
            run.wanted |= input_bit(quantity_find(span_of("period")));
    }
    run.kept = arena_allocate(arena, count * run.slot_count + 1, sizeof(Vec2));
    run.points = arena_allocate(arena, count, sizeof(GraphPoint));
    run.found = arena_allocate(arena, count, sizeof(InputSet));
    run.batch_size = choose_batch_size(results);
    parallel_for(results->workers->threads, (count + run.batch_size - 1) / run.batch_size,
                 measure_batch, &run);
    return run;
}

/* ---- Survival ---- */

/* The quantities that grow for as long as a ball runs. */
static const char *const GROWING[] = {"time", "length", "bounces"};

typedef struct {
    double x;
    size_t ball;
} RankedBall;

static void load_inputs(const GraphRun *run, size_t ball, Vec2 *inputs)
{
    for (int i = 0; QUANTITIES[i].name; i++)
        if (run->used & input_bit(i))
            inputs[i] = run->kept[ball * run->slot_count + (size_t)run->slots[i]];
}

static void add_corner(const GraphRun *run, RankedBall ranked, double survival, Series *series)
{
    Vec2 inputs[INPUT_SURVIVAL + 1] = {[INPUT_SURVIVAL].x = survival};
    load_inputs(run, ranked.ball, inputs);
    Vec2 at = vec2(ranked.x, evaluate(run->results, ranked.ball, inputs).y);
    if (vec2_is_finite(at))
        PUSH(*series, (GraphPoint){.at = at, .error = {at, at}});
}

/* The X that a ball would have if its run were `factor` times as long. */
static double x_after(const GraphRun *run, size_t ball, double factor)
{
    Vec2 inputs[INPUT_SURVIVAL + 1] = {0};
    load_inputs(run, ball, inputs);
    for (size_t i = 0; i < COUNT_OF(GROWING); i++) {
        Vec2 *input = &inputs[quantity_find(span_of(GROWING[i]))];
        input->x = factor * (input->x > 0 ? input->x : 1);
    }
    return evaluate(run->results, ball, inputs).x;
}

static bool can_escape(const Results *results, size_t ball)
{
    const Table *table = experiment_table(&results->experiment, ball);
    return table->openings.count || table->is_plane || results->shots[ball].target.x;
}

/* Returns the X at which a ball escapes. If its run ended first, the ball is censored: its X is
 * only a bound, a lower one if X grows with the run, as `time` does, and an upper one for `1/time`.
 * That narrows `known`, the range of X in which the surviving share is known. */
static RankedBall rank_ball(const GraphRun *run, size_t ball, Interval *known)
{
    const GraphPoint *point = &run->points[ball];
    double x = point->at.x;
    if (point->fate == FATE_LEAVES || !can_escape(run->results, ball))
        return (RankedBall){x, ball};
    double later = x_after(run, ball, 2);
    if (point->fate == FATE_STAYS)
        return (RankedBall){later > x ? INFINITY : later < x ? -INFINITY : x, ball};
    known->high = later > x ? lesser(known->high, x) : known->high;
    known->low = later < x ? greater(known->low, x) : known->low;
    return (RankedBall){x, ball};
}

/* Where no ball leaves, the curve is a level line from the start of the run to its end. */
static void add_level_line(const GraphRun *run, size_t ball, Interval known, Series *series)
{
    const double early = 1e-3; /* stands for the start on a log axis */
    double start = x_after(run, ball, 0);
    start = isfinite(start) ? start : x_after(run, ball, early);
    double end = isfinite(known.high)  ? known.high
                 : isfinite(known.low) ? known.low
                                       : x_after(run, ball, 1);
    double survival = end > start ? 1 : 0;
    series->count = 0;
    add_corner(run, (RankedBall){start, ball}, survival, series);
    add_corner(run, (RankedBall){end, ball}, survival, series);
}

/* Adds the survival function of the balls from `first` up to `end`, over the range in which it is
 * known. Returns the share of the balls still on the table where the first one is censored, or 0 if
 * none is. */
static double add_staircase(const GraphRun *run, size_t first, size_t end, Series *series)
{
    SCOPED(array_free) ARRAY(RankedBall) ranks = {0};
    Interval known = {-INFINITY, INFINITY};
    for (size_t ball = first; ball < end; ball++)
        if (!isnan(run->points[ball].at.x))
            PUSH(ranks, rank_ball(run, ball, &known));
    if (!ranks.count)
        return 0;
    SORT_BY(RankedBall, x, ranks.items, ranks.count);
    double all = (double)(end - first);
    size_t shown = 0;
    for (size_t from = 0, to = 0; from < ranks.count; from = to) {
        RankedBall step = ranks.items[from];
        while (to < ranks.count && ranks.items[to].x == step.x)
            to++;
        if (step.x < known.low || step.x > known.high || isinf(step.x))
            continue;
        size_t before = ranks.count - (step.x == known.low ? to : from);
        size_t after = step.x == known.high ? before : ranks.count - to;
        add_corner(run, step, (double)before / all, series);
        add_corner(run, step, (double)after / all, series);
        shown += before - after;
    }
    if (!shown && run->points[ranks.items->ball].fate != FATE_LEAVES)
        add_level_line(run, ranks.items->ball, known, series);
    return isfinite(known.low) || isfinite(known.high) ? (double)(ranks.count - shown) / all : 0;
}

/* ---- Assembling the graph ---- */

size_t graph_series_of(const Results *results, size_t ball)
{
    return results->plot->series > 1 ? results->shots[ball].written : 0;
}

static void fill_series(const GraphRun *run, Graph *graph)
{
    const double most_left = 0.5;
    const Results *results = run->results;
    size_t count = results->ensemble->count;
    double left = 0;
    if (results->plot->has_means) {
        means_add(results, run->points, graph->series);
        return;
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        Series *series = &graph->series[graph_series_of(results, first)];
        while (end < count && graph_series_of(results, end) == graph_series_of(results, first))
            end++;
        if (graph->is_staircase)
            left = greater(left, add_staircase(run, first, end, series));
        for (size_t ball = first; ball < end && !graph->is_staircase; ball++)
            PUSH(*series, run->points[ball]);
    }
    if (left > most_left)
        report(results->messages, SEVERITY_NOTE, results->plot->coordinates_place,
               "the curve ends where the first ball is cut off, with %.0f%% of them still on the "
               "table; raise `bounces` or `time` to see more of it",
               100 * left);
}

static void note_how_to_read(const Results *results, const Graph *graph)
{
    const Plot *plot = results->plot;
    if (graph->is_staircase && !can_escape(results, 0) && !plot->has_own_bounces)
        report(results->messages, SEVERITY_NOTE, plot->coordinates_place,
               "no ball can leave this table, so `survival` is only the share of the balls with a "
               "larger X at the end of their run; add a `door` or a `pocket`, or give `bounces` if "
               "that is meant");
    if (plot->coordinates.inputs & quantities_of_chaos() &&
        results->experiment.random_starts == 1 && results->ensemble->count > 1 && !plot->has_means)
        report(results->messages, SEVERITY_NOTE, plot->coordinates_place,
               "each point is the exponent of one ball from a random start, which may be regular "
               "where others are chaotic; plot its `mean(...)`, set `balls = 20` to see the "
               "spread, or give `p` and `v`");
}

static void note_left_out(const GraphRun *run, const Graph *graph)
{
    const Results *results = run->results;
    size_t missing = 0;
    for (size_t ball = 0; ball < results->ensemble->count; ball++) {
        Vec2 at = run->points[ball].at;
        if (graph->is_staircase ? isnan(at.x) : !vec2_is_finite(at))
            missing++;
    }
    bool is_log = results->plot->scales[0].is_log || results->plot->scales[1].is_log;
    if (missing)
        report(results->messages, SEVERITY_NOTE, results->plot->coordinates_place,
               "%zu of the %zu balls %s, since a value is null%s; `billiards info` "
               "shows which",
               missing, results->ensemble->count,
               results->plot->has_means ? "are left out of the means" : "have no point",
               is_log && !results->plot->has_means ? " or not positive" : "");
}

static bool set_bounds(Results *results, const Graph *graph)
{
    const Plot *plot = results->plot;
    Box box = BOX_EMPTY;
    bool is_seen = !plot->has_view;
    for (size_t i = 0; i < graph->count; i++) {
        EACH (const GraphPoint, point, graph->series[i]) {
            if (!vec2_is_finite(point->at))
                continue;
            bool has_line = graph->is_staircase && point > graph->series[i].items;
            is_seen |=
                boxes_meet(box_of(has_line ? point[-1].at : point->at, point->at), plot->view);
            box = box_include(box, point->at);
            box = vec2_is_finite(point->error.min) ? box_include(box, point->error.min) : box;
            box = vec2_is_finite(point->error.max) ? box_include(box, point->error.max) : box;
        }
    }
    if (graph->is_staircase && box.min.y == 1 && !plot->scales[1].is_log)
        box.min.y = 0;
    if (box.min.x <= box.max.x && !is_seen)
        report(results->messages, SEVERITY_WARNING, plot->coordinates_place,
               "all points lie outside the `view`, so the graph is empty; remove that line to see "
               "where they are");
    if (box.min.x <= box.max.x)
        results->whole = plot->has_view ? plot->view : bounds_of_points(plot->scales, box);
    else if (plot->scales[0].is_log || plot->scales[1].is_log)
        report_error(results->messages, plot->coordinates_place,
                     "no point is positive on the log axis, or none has a value; make that scale "
                     "`linear`, plot `abs(...)`, or check the formulas against `billiards info`");
    else
        report_error(results->messages, plot->coordinates_place,
                     "there is no ball for which both coordinates have a value; check their "
                     "formulas against `billiards info`");
    return box.min.x <= box.max.x;
}

static bool lacks_a_quantity(const GraphRun *run)
{
    const Results *results = run->results;
    InputSet found = 0;
    for (size_t ball = 0; ball < results->ensemble->count; ball++)
        found |= run->found[ball];
    return facts_report_lacking(run->used, found, results->plot->coordinates_place,
                                results->messages);
}

const GraphPoint *graph_measure(const Results *results, Arena *arena)
{
    GraphRun run = measure_balls(results, arena);
    return lacks_a_quantity(&run) ? NULL : run.points;
}

void graph_note_cut_off(const Results *results, const GraphPoint *points)
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(GROWING) && !count; i++)
        if (results->plot->coordinates.inputs & input_bit(quantity_find(span_of(GROWING[i]))))
            for (size_t ball = 0; ball < results->ensemble->count; ball++)
                count += points[ball].fate != FATE_LEAVES && can_escape(results, ball);
    if (count)
        report(
            results->messages, SEVERITY_NOTE, results->plot->coordinates_place,
            "%zu of the %zu balls are still on the table when their run ends, and count with the "
            "values that they have then; raise `bounces` or `time` if they should leave",
            count, results->ensemble->count);
}

void graph_note_short_of_time(const Results *results)
{
    size_t count = 0;
    for (size_t ball = 0; ball < results->ensemble->count; ball++)
        count += results->shots[ball].time && !results->ensemble->orbits[ball]->ending->at.stop &&
                 !experiment_request(&results->experiment, ball)->runs_to_time;
    if (count)
        report(
            results->messages, SEVERITY_NOTE, results->experiment.requests->time_place,
            "%zu of the %zu balls run out of `bounces` before this time, and count with the values "
            "that they have then; remove `bounces`",
            count, results->ensemble->count);
}

Graph *graph_new(Results *results, bool is_staircase)
{
    Graph *graph = results->data = allocate(1, sizeof *graph);
    size_t count = results->plot->series;
    *graph = (Graph){allocate(count, sizeof(Series)), count, is_staircase};
    return graph;
}

bool graph_compute(Results *results)
{
    Graph *graph =
        graph_new(results, results->plot->coordinates.inputs & input_bit(INPUT_SURVIVAL));
    SCOPED(arena_free) Arena arena = {0};
    GraphRun run = measure_balls(results, &arena);
    if (lacks_a_quantity(&run))
        return false;
    fill_series(&run, graph);
    if (!set_bounds(results, graph))
        return false;
    if (results->plot->has_means)
        graph_note_cut_off(results, run.points);
    if (!graph->is_staircase)
        graph_note_short_of_time(results);
    note_left_out(&run, graph);
    note_how_to_read(results, graph);
    return true;
}

void graph_free(void *data)
{
    Graph *graph = data;
    for (size_t i = 0; i < graph->count; i++)
        free(graph->series[i].items);
    free(graph->series);
    free(graph);
}
