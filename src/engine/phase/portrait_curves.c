/* Chooses the balls that draw the invariant curves of an integrable table, and how long each runs.
 * On its curve the bounce map is conjugate to a rotation, so no gap between hits is wider than the
 * sum of the two gaps next to the first hit (the three-gap theorem). A ball starts where hits are
 * sparsest, and runs until that sum is too small to see. The theorem fails where a corner splits
 * the beam, as in a hexagon, so the ball also continues while the drawn curve has a loose end. */
#include "isolines.h"
#include "portrait.h"

#include <stdlib.h>
#include <string.h>

/* In cells: dots closer than this look like a continuous line. */
static const double INVISIBLE_GAP = 0.4;
/* In cells: a hit this close to the start, while visible gaps remain, indicates a resonance (a
 * nearly rational rotation number). The gaps would then fill very slowly. */
static const double RESONANT_GAP = 0.04;
/* In a window narrower than this fraction of the portrait, a curve would take too many bounces. */
static const double NARROWEST_WINDOW = 0.004;
/* A ball's limit on bounces is CURVE_RUN_BUDGET / table_cost, clamped to the other two. */
enum { LONGEST_RUN = 60000, CURVE_RUN_BUDGET = 2000000, SHORTEST_RUN = 2000 };
enum { BATCH = 128, MOST_VALUES_TRIED = 12, MOST_BALLS_ON_A_CURVE = 6 };

typedef struct {
    ChosenStarts *starts;
    Pipeline *pipeline;
    const Table *table;
    const Isolines *isolines;
    int64_t longest_run;
    GridCrossings crossings; /* of the current curve */
    ARRAY(Vec2) places;      /* the hits of the last run that are in the window */
    bool drawn[ISOLINE_ROWS + 1][ISOLINE_COLUMNS + 1]; /* by the current curve's balls */
} CurveSearch;

typedef struct {
    Shot shot;
    double value;
    bool is_resonant;
} CurveRun;

/* Updates the gaps on the two sides of the start with a hit at `offset` from it, if that offset is
 * roughly tangent to the curve. `across` is the curve's unit normal. */
static void narrow_gaps(Vec2 offset, Vec2 across, double gaps[2])
{
    const double most_slant = 0.3;
    double along = vec2_cross(across, offset);
    int side = along > 0 ? 1 : 0;
    if (fabs(vec2_dot(across, offset)) <= most_slant * fabs(along))
        gaps[side] = lesser(gaps[side], fabs(along));
}

/* A bitmap of a run's hits, FINER times as fine as the isoline grid, with a margin of one cell. */
enum {
    FINER = 4,
    FINE_ROWS = (ISOLINE_ROWS + 2) * FINER + 1,
    FINE_COLUMNS = (ISOLINE_COLUMNS + 2) * FINER + 1
};
typedef bool FineRow[FINE_COLUMNS];

static int fine_index(double coordinate)
{
    return (int)((coordinate + 1) * FINER);
}

static bool has_hit_within(FineRow *hit, Vec2 place, int reach)
{
    for (int row = -reach; row <= reach; row++)
        for (int column = -reach; column <= reach; column++)
            if (hit[fine_index(place.y) + row][fine_index(place.x) + column])
                return true;
    return false;
}

/* Whether the drawn curve ends somewhere: a crossing has no hit on it, but has one within a
 * cell. */
static bool has_loose_end(const CurveSearch *search)
{
    SCOPED(pointer_free) FineRow *hit = allocate(FINE_ROWS, sizeof *hit);
    EACH (const Vec2, place, search->places)
        hit[fine_index(place->y)][fine_index(place->x)] = true;
    bool found = false;
    EACH (const GridCrossing, crossing, search->crossings)
        found |=
            !has_hit_within(hit, crossing->place, 1) && has_hit_within(hit, crossing->place, FINER);
    return found;
}

/* Runs a ball on the curve with this value until the curve is drawn. It gives up at a resonance
 * unless `accepts_resonance` is set. The shot has 0 bounces if the ball cannot start. */
static CurveRun run_ball(CurveSearch *search, const GridCrossing *crossing, double value,
                         bool accepts_resonance)
{
    const Box grid = {{0, 0}, {ISOLINE_COLUMNS, ISOLINE_ROWS}};
    const double recheck_factor = 1.25; /* the run grows by this factor between loose-end checks */
    CurveRun run = {.shot = search->starts->portrait->shot, .value = value};
    Vec2 start = isolines_refine(search->isolines, crossing, value);
    Vec2 phase = isolines_phase(search->isolines, start);
    run.shot.bounces = 0;
    search->places.count = 0;
    if (!(fabs(phase.y) <= STEEPEST_SINE) ||
        !portrait_shot(search->starts, phase, false, &run.shot))
        return run;
    Vec2 across = vec2_unit(crossing->gradient);
    double gaps[2] = {INFINITY, INFINITY};
    double next_check = 0;
    Bounce hits[BATCH];
    Bounce last = shot_start(&run.shot);
    while (run.shot.bounces < search->longest_run && !last.stop) {
        size_t count = ball_run(search->table, last, hits, BATCH);
        for (size_t i = 0; i < count && !hits[i].stop; i++) {
            Vec2 place = isolines_place(search->isolines, birkhoff(search->table, &hits[i]));
            run.shot.bounces++;
            if (box_contains(grid, place))
                PUSH(search->places, place);
            if (gaps[0] + gaps[1] < INVISIBLE_GAP)
                continue;
            narrow_gaps(vec2_sub(place, start), across, gaps);
            run.is_resonant = !accepts_resonance && gaps[0] + gaps[1] >= INVISIBLE_GAP &&
                              lesser(gaps[0], gaps[1]) < RESONANT_GAP;
            if (run.is_resonant)
                return run;
        }
        if (gaps[0] + gaps[1] < INVISIBLE_GAP && (double)run.shot.bounces >= next_check) {
            if (!has_loose_end(search))
                break;
            next_check = recheck_factor * (double)run.shot.bounces;
        }
        last = hits[count - 1];
    }
    return run;
}

/* Tries values within the curve's tolerance, in a golden-ratio sequence, until one is not resonant.
 * If all are, it takes the one that ran longest before its resonance showed. */
static CurveRun find_run(CurveSearch *search, const GridCrossing *crossing, const Isoline *isoline)
{
    const double golden_ratio = 1.618033988749895;
    CurveRun best = {.value = isoline->value};
    for (int i = 0; i < MOST_VALUES_TRIED; i++) {
        double shift = 2 * remainder(i * golden_ratio, 1);
        CurveRun run =
            run_ball(search, crossing, isoline->value + shift * isoline->tolerance, false);
        if (!run.is_resonant)
            return run;
        if (run.shot.bounces > best.shot.bounces)
            best = run;
    }
    return run_ball(search, crossing, best.value, true);
}

static void mark_drawn(CurveSearch *search, Vec2 place)
{
    enum { REACH = 1 }; /* in cells */
    for (int row = (int)place.y - REACH; row <= (int)place.y + REACH; row++)
        for (int column = (int)place.x - REACH; column <= (int)place.x + REACH; column++)
            if (row >= 0 && row <= ISOLINE_ROWS && column >= 0 && column <= ISOLINE_COLUMNS)
                search->drawn[row][column] = true;
}

/* The undrawn crossing with the largest gradient, or NULL if there is none. The map preserves area,
 * so hits are sparsest where the level curves are closest together. */
static const GridCrossing *steepest_undrawn(const CurveSearch *search)
{
    const GridCrossing *steepest = NULL;
    EACH (const GridCrossing, crossing, search->crossings)
        if (crossing->is_clear &&
            fabs(isolines_phase(search->isolines, crossing->place).y) < STEEPEST_SINE &&
            !search->drawn[(int)crossing->place.y][(int)crossing->place.x] &&
            (!steepest || vec2_length(crossing->gradient) > vec2_length(steepest->gradient)))
            steepest = crossing;
    return steepest;
}

/* Adds the balls of one level curve. It may consist of several invariant curves, such as those of
 * the two directions of travel round an ellipse. */
static void add_curve(CurveSearch *search, const Isoline *isoline, size_t number, size_t most_balls)
{
    ChosenStarts *starts = search->starts;
    const Portrait *portrait = starts->portrait;
    isolines_cross(search->isolines, isoline->value, &search->crossings);
    memset(search->drawn, 0, sizeof search->drawn);
    for (size_t balls = 0; balls < most_balls && balls < MOST_BALLS_ON_A_CURVE;) {
        const GridCrossing *crossing = steepest_undrawn(search);
        if (!crossing)
            break;
        CurveRun run = find_run(search, crossing, isoline);
        mark_drawn(search, crossing->place);
        EACH (const Vec2, place, search->places)
            mark_drawn(search, *place);
        if (!run.shot.bounces)
            continue;
        if (!portrait->may_run_longer)
            run.shot.bounces = portrait->shot.bounces;
        portrait_add_start(
            starts,
            (ChosenStart){run.shot, .on_separatrix = isoline->is_separatrix, .curve = number},
            search->pipeline);
        balls++;
    }
}

void portrait_add_curves(ChosenStarts *starts, Box window, Pipeline *pipeline)
{
    const Table *table = starts->table;
    Integral integral;
    Vec2 extent = box_extent(window);
    if (lesser(extent.x, extent.y / 2) < NARROWEST_WINDOW ||
        !integral_find(table, starts->portrait->energy, &integral))
        return;
    SCOPED(pointer_free) Isolines *isolines = isolines_new(&integral, window);
    double longest_run = clamp(CURVE_RUN_BUDGET / table_cost(table), SHORTEST_RUN, LONGEST_RUN);
    CurveSearch search = {starts, pipeline, table, isolines, .longest_run = (int64_t)longest_run};
    SCOPED(array_free) IsolineList list = isolines_choose(isolines);
    for (size_t i = 0; i < list.count; i++)
        add_curve(&search, &list.items[i], i,
                  (MOST_CHOSEN_BALLS - starts->count) / (list.count - i));
    if (starts->count && starts->portrait->may_run_longer)
        starts->curve_gap = INVISIBLE_GAP / ISOLINE_COLUMNS;
    free(search.crossings.items);
    free(search.places.items);
}
