/* Chooses the starts of a phase portrait. Unless the table has an integral of motion, it uses
 * farthest-point sampling: each ball starts at the point of phase space farthest from all hits so
 * far, so that no island stays empty. The search is confined to the window in view, and works in
 * coordinates that stretch that window to the size of the whole portrait. */
#include "portrait.h"

#include <stdlib.h>

/* The grid has roughly the aspect ratio of the figure. Distances use the 3-4 chamfer metric, so
 * they are in thirds of a cell. */
enum {
    COLUMNS = 192,
    ROWS = 128,
    STRAIGHT = 3,
    DIAGONAL = 4,
    WIDEST_GAP = 7,
    TRIAL_BOUNCES = 1500
};
/* The area of the chaotic sea is measured on a coarser grid, which needs fewer points to fill. */
enum { COARSER = 4, SEA_CELLS = ROWS * COLUMNS / (COARSER * COARSER) };
/* A sea that fills the whole portrait looks evenly grey with this many points. */
enum { POINTS_IN_A_FULL_SEA = 60000 };
/* A ball that rarely hits inside the window has its run lengthened by a factor of at most
 * MOST_RUN_EXTENSIONS, and of at most EXTENSION_BUDGET / table_cost. */
enum { MOST_RUN_EXTENSIONS = 30, EXTENSION_BUDGET = 360 };

static const Box WHOLE_PORTRAIT = {{0, -1}, {1, 1}};

typedef struct {
    ChosenStarts *starts;
    Pipeline *pipeline;
    const Table *table;
    Box window;
    bool zoomed, wraps; /* it wraps if the window spans the whole boundary */
    int most_rounds;    /* the most runs of TRIAL_BOUNCES that one ball may make */
    double sea_points;  /* the expected number of chaotic hits in the window */
    int distance[ROWS][COLUMNS];
    bool sea[SEA_CELLS];
    Bounce hits[TRIAL_BOUNCES];
    ARRAY(Vec2) seeds; /* points of the chaotic sea */
    uint64_t rng;
} GapSearch;

/* The affine map that takes one box to another. */
static Vec2 map_between_boxes(Vec2 p, Box from, Box to)
{
    Vec2 extent = box_extent(from);
    Vec2 stretched = box_extent(to);
    return vec2(to.min.x + (p.x - from.min.x) * (stretched.x / extent.x),
                to.min.y + (p.y - from.min.y) * (stretched.y / extent.y));
}

static int column_of(Vec2 phase)
{
    return (int)clamp(phase.x * COLUMNS, 0, COLUMNS - 1);
}

static int row_of(Vec2 phase)
{
    return (int)clamp((phase.y + 1) / 2 * ROWS, 0, ROWS - 1);
}

static inline int lesser_int(int a, int b)
{
    return a < b ? a : b;
}

/* Updates the distances in a row from those in the adjacent row. */
static void propagate_from_row(int *restrict row, const int *restrict beside, bool wraps)
{
    for (int column = 0; column < COLUMNS; column++)
        row[column] = lesser_int(row[column], beside[column] + STRAIGHT);
    for (int column = 1; column < COLUMNS; column++) {
        row[column] = lesser_int(row[column], beside[column - 1] + DIAGONAL);
        row[column - 1] = lesser_int(row[column - 1], beside[column] + DIAGONAL);
    }
    if (wraps) {
        row[0] = lesser_int(row[0], beside[COLUMNS - 1] + DIAGONAL);
        row[COLUMNS - 1] = lesser_int(row[COLUMNS - 1], beside[0] + DIAGONAL);
    }
}

/* One sweep of a chamfer distance transform. */
static void sweep(GapSearch *search, int step)
{
    int first_row = step > 0 ? 0 : ROWS - 1;
    int first_column = step > 0 ? 0 : COLUMNS - 1;
    for (int row = first_row; row >= 0 && row < ROWS; row += step) {
        int *distances = search->distance[row];
        int last = distances[search->wraps ? COLUMNS - 1 - first_column : first_column];
        if (row != first_row)
            propagate_from_row(distances, search->distance[row - step], search->wraps);
        for (int column = first_column; column >= 0 && column < COLUMNS; column += step)
            last = distances[column] = lesser_int(distances[column], last + STRAIGHT);
    }
}

/* Twice the distance from a cell's centre to the nearer edge of the window, so that the outermost
 * curve lies half a spacing from the edge. */
static int gap_to_edge(int cell, int cells)
{
    return 2 * STRAIGHT * (cell < cells / 2 ? cell : cells - 1 - cell) + STRAIGHT;
}

static bool find_widest_gap(GapSearch *search, Vec2 *phase)
{
    sweep(search, 1);
    sweep(search, -1);
    double widest = WIDEST_GAP;
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < COLUMNS; column++) {
            double gap = lesser(search->distance[row][column], gap_to_edge(row, ROWS));
            if (!search->wraps)
                gap = lesser(gap, gap_to_edge(column, COLUMNS));
            if (gap > widest) {
                widest = gap;
                *phase = vec2((column + 0.5) / COLUMNS, 2 * (row + 0.5) / ROWS - 1);
            }
        }
    }
    return widest > WIDEST_GAP;
}

static bool is_chaotic(const GapSearch *search, size_t count)
{
    /* A Lyapunov exponent per bounce. A regular orbit of TRIAL_BOUNCES measures under a fifth of
     * it. */
    const double threshold = 0.015;
    Lyapunov lyapunov;
    lyapunov_begin(&lyapunov, TRIAL_BOUNCES);
    lyapunov_follow(&lyapunov, search->hits, count);
    return lyapunov_finish(&lyapunov).per_bounce > threshold;
}

/* Makes a shot through a point given in the stretched coordinates of the window. */
static bool shoot_at(GapSearch *search, Vec2 phase, Shot *shot)
{
    /* Jitter the point, because the centre of a cell might lie on a special orbit. */
    phase.x = clamp(phase.x + (random_next(&search->rng) - 0.5) / COLUMNS / 4, 0, 1);
    phase.y = clamp(phase.y + (random_next(&search->rng) - 0.5) / ROWS / 4, -STEEPEST_SINE,
                    STEEPEST_SINE);
    if (search->zoomed)
        phase = map_between_boxes(phase, WHOLE_PORTRAIT, search->window);
    return portrait_shot(search->starts, phase, search->zoomed, shot);
}

/* Marks the hits that are in the window on the grids. Returns their number plus `seen`. */
static size_t record_hits(GapSearch *search, size_t count, bool chaotic, size_t seen)
{
    enum { HITS_PER_SEED = 100 };
    for (size_t i = 0; i < count && !search->hits[i].stop; i++) {
        Vec2 point = birkhoff(search->table, &search->hits[i]);
        if (!box_contains(search->window, point))
            continue;
        if (search->zoomed)
            point = map_between_boxes(point, search->window, WHOLE_PORTRAIT);
        search->distance[row_of(point)][column_of(point)] = 0;
        if (++seen % HITS_PER_SEED == 0 && chaotic)
            PUSH(search->seeds, point);
        search->sea[row_of(point) / COARSER * (COLUMNS / COARSER) + column_of(point) / COARSER] |=
            chaotic;
    }
    return seen;
}

static void add_ball(GapSearch *search, Vec2 phase)
{
    /* Enough dots for a curve across the window to look continuous. */
    enum { ENOUGH_HITS = 500 };
    ChosenStarts *starts = search->starts;
    Shot shot = starts->portrait->shot;
    search->distance[row_of(phase)][column_of(phase)] = 0;
    if (!shoot_at(search, phase, &shot))
        return;
    size_t count = ball_run(search->table, shot_start(&shot), search->hits, TRIAL_BOUNCES);
    bool chaotic = is_chaotic(search, count);
    size_t seen = record_hits(search, count, chaotic, 0);
    /* The fraction of a chaotic ball's hits that fall in the window is about the window's fraction
     * of the portrait's area. */
    Vec2 extent = box_extent(search->window);
    bool rarely_returns =
        chaotic && extent.x * extent.y / 2 * search->most_rounds * TRIAL_BOUNCES < 1;
    int rounds = 1;
    for (; !rarely_returns && rounds < search->most_rounds && seen < ENOUGH_HITS &&
           !search->hits[count - 1].stop;
         rounds++) {
        count = ball_run(search->table, search->hits[count - 1], search->hits, TRIAL_BOUNCES);
        seen = record_hits(search, count, chaotic, seen);
    }
    double share_in_view = search->zoomed ? (double)seen / (rounds * TRIAL_BOUNCES) : 1;
    shot.bounces *= rounds;
    if (chaotic)
        search->sea_points += share_in_view * greater((double)shot.bounces, TRIAL_BOUNCES);
    portrait_add_start(starts, (ChosenStart){shot, chaotic, .curve = starts->count},
                       search->pipeline);
}

/* Adds chaotic balls until the sea has the density that POINTS_IN_A_FULL_SEA sets. */
static void fill_sea(GapSearch *search)
{
    for (int tries = 0; tries < MOST_CHOSEN_BALLS && search->seeds.count; tries++) {
        double share = 0;
        for (int i = 0; i < SEA_CELLS; i++)
            share += search->sea[i] / (double)SEA_CELLS;
        if (search->sea_points >= share * POINTS_IN_A_FULL_SEA ||
            search->starts->count == MOST_CHOSEN_BALLS)
            break;
        size_t pick = (size_t)(random_next(&search->rng) * (double)search->seeds.count);
        add_ball(search, search->seeds.items[pick]);
    }
}

static void set_window(GapSearch *search, const Portrait *portrait)
{
    Box view = portrait->has_window ? portrait->window : WHOLE_PORTRAIT;
    search->window = (Box){{greater(view.min.x, 0), greater(view.min.y, -1)},
                           {lesser(view.max.x, 1), lesser(view.max.y, 1)}};
    Vec2 extent = box_extent(search->window);
    /* A view that misses the portrait, or only touches its edge, falls back to the whole. */
    if (!(extent.x > 0 && extent.y > 0)) {
        search->window = WHOLE_PORTRAIT;
        extent = box_extent(WHOLE_PORTRAIT);
    }
    search->wraps = extent.x == 1;
    search->zoomed = extent.x < 1 || extent.y < 2;
    search->most_rounds = 1;
    if (search->zoomed && portrait->may_run_longer)
        search->most_rounds =
            (int)clamp(EXTENSION_BUDGET / table_cost(search->table), 1, MOST_RUN_EXTENSIONS);
}

static void fill_gaps(GapSearch *search)
{
    for (int column = 0; column < COLUMNS; column++) {
        /* Under gravity, a part of the wall may be too high to reach. */
        Vec2 phase =
            map_between_boxes(vec2((column + 0.5) / COLUMNS, 0), WHOLE_PORTRAIT, search->window);
        bool reached =
            birkhoff_start(search->table, phase, search->starts->portrait->energy).speed > 0;
        for (int row = 0; row < ROWS; row++)
            search->distance[row][column] = reached ? STRAIGHT * COLUMNS : 0;
    }
    Vec2 phase;
    for (int tries = 0; tries < 2 * MOST_CHOSEN_BALLS / 3 && find_widest_gap(search, &phase);
         tries++)
        add_ball(search, phase);
    fill_sea(search);
}

void portrait_choose_starts(ChosenStarts *starts, Pipeline *pipeline)
{
    GapSearch search = {.starts = starts, .pipeline = pipeline, .table = starts->table};
    set_window(&search, starts->portrait);
    portrait_add_curves(starts, search.window, pipeline);
    if (!starts->count)
        fill_gaps(&search);
    free(search.seeds.items);
}
