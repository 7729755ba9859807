/* Chooses the starts of a phase portrait. Each next ball starts at the point of phase space that is
 * farthest from all hits so far, so curves come out evenly spaced and no island stays empty. */
#include "spread.h"

#include "lyapunov.h"

#include <stdlib.h>

/* The grid has about the shape of the figure. Distances are in thirds of a cell. */
enum {
    COLUMNS = 192,
    ROWS = 128,
    STRAIGHT = 3,
    DIAGONAL = 4,
    WIDEST_GAP = 7,
    TRIAL_BOUNCES = 1500
};
/* The sea is measured on a coarser grid, which few points already fill. */
enum { COARSER = 4, SEA_CELLS = ROWS * COLUMNS / (COARSER * COARSER) };
/* A sea that fills the whole portrait looks evenly grey with this many points. */
enum { POINTS_IN_A_FULL_SEA = 60000 };

typedef struct {
    Game *game;
    const Table *table;
    bool *chaotic;
    int distance[ROWS][COLUMNS];
    bool sea[SEA_CELLS];
    Bounce hits[TRIAL_BOUNCES];
    ARRAY(Vec2) seeds; /* points of the chaotic sea */
    uint64_t random;
} Spread;

Vec2 birkhoff(const Table *table, const Bounce *bounce)
{
    Vec2 tangent;
    double s = table_arc_length(table, bounce->contact.walls[0], bounce->point, &tangent);
    /* The hit's own normal is more exact than the outline's, and is the bisector at a corner. */
    Vec2 along = vec2_left(bounce->normal);
    if (vec2_dot(along, along) > 0)
        tangent = vec2_scale(along, vec2_dot(along, tangent) < 0 ? -1 : 1);
    s /= table->perimeter;
    return vec2(s < 1 - 1e-13 ? greater(s, 0) : 0,
                clamp(vec2_dot(bounce->velocity, tangent), -1, 1));
}

static int column_of(Vec2 phase)
{
    return (int)clamp(phase.x * COLUMNS, 0, COLUMNS - 1);
}

static int row_of(Vec2 phase)
{
    return (int)clamp((phase.y + 1) / 2 * ROWS, 0, ROWS - 1);
}

/* One sweep of a chamfer distance transform; the columns wrap round. */
static void sweep(Spread *spread, int step)
{
    static const int neighbours[][3] = {
        {-1, 0, STRAIGHT}, {-1, -1, DIAGONAL}, {0, -1, STRAIGHT}, {1, -1, DIAGONAL}};
    for (int i = step > 0 ? 0 : ROWS * COLUMNS - 1; i >= 0 && i < ROWS * COLUMNS; i += step) {
        int *distance = &spread->distance[i / COLUMNS][i % COLUMNS];
        for (size_t k = 0; k < COUNT_OF(neighbours) && *distance > 0; k++) {
            int row = i / COLUMNS + step * neighbours[k][1];
            int column = (i + COLUMNS + step * neighbours[k][0]) % COLUMNS;
            if (row >= 0 && row < ROWS &&
                spread->distance[row][column] + neighbours[k][2] < *distance)
                *distance = spread->distance[row][column] + neighbours[k][2];
        }
    }
}

static bool find_widest_gap(Spread *spread, Vec2 *phase)
{
    sweep(spread, 1);
    sweep(spread, -1);
    int widest = WIDEST_GAP;
    for (int row = 0; row < ROWS; row++) {
        /* The top and the bottom count as curves half a spacing outside. */
        int to_edge = 2 * STRAIGHT * (row < ROWS / 2 ? row : ROWS - 1 - row) + STRAIGHT;
        for (int column = 0; column < COLUMNS; column++) {
            int gap =
                spread->distance[row][column] < to_edge ? spread->distance[row][column] : to_edge;
            if (gap > widest) {
                widest = gap;
                *phase = vec2((column + 0.5) / COLUMNS, 2 * (row + 0.5) / ROWS - 1);
            }
        }
    }
    return widest > WIDEST_GAP;
}

static bool is_chaotic(const Spread *spread, size_t count)
{
    /* Per bounce. A regular orbit of TRIAL_BOUNCES shows under a fifth of this. */
    const double threshold = 0.015;
    Lyapunov lyapunov;
    Facts facts;
    lyapunov_begin(&lyapunov, spread->table, TRIAL_BOUNCES);
    lyapunov_follow(&lyapunov, spread->hits, count);
    lyapunov_finish(&lyapunov, &facts);
    return facts.lyapunov_per_bounce > threshold;
}

static void add_ball(Spread *spread, Vec2 phase)
{
    const Table *table = spread->table;
    Game *game = spread->game;
    spread->distance[row_of(phase)][column_of(phase)] = 0;
    /* Off the middle of the cell, whose round coordinates might belong to a special orbit. */
    phase.x = clamp(phase.x + (random_next(&spread->random) - 0.5) / COLUMNS / 4, 0, 1);
    phase.y = clamp(phase.y + (random_next(&spread->random) - 0.5) / ROWS / 4, -0.9999, 0.9999);
    Spot spot = table_spot_at(table, phase.x * table->perimeter);
    Vec2 v = vec2_unit(
        vec2_along(vec2_scale(spot.tangent, phase.y), spot.normal, -sqrt(1 - phase.y * phase.y)));
    Hit hit;
    table_hit(table, spot.point, v, (Contact){{spot.wall, NO_WALL}}, &hit);
    Vec2 p = vec2_mix(spot.point, hit.point, 0.5);
    if (hit.t < 1e-6 * table->size || !table_contains(table, p))
        return;
    Shot shot = game->experiment->spread;
    shot.p = exprvec_number(game->pool, p);
    shot.v = exprvec_unit(game->pool, exprvec_number(game->pool, v));
    shot.contact = NO_CONTACT;
    size_t count = ball_run(table, shot_start(&shot), spread->hits, TRIAL_BOUNCES);
    bool chaotic = spread->chaotic[game->chosen.count] = is_chaotic(spread, count);
    PUSH(game->chosen, shot);
    for (size_t i = 0; i < count && !spread->hits[i].stop; i++) {
        Vec2 point = birkhoff(table, &spread->hits[i]);
        spread->distance[row_of(point)][column_of(point)] = 0;
        if (chaotic && i % 100 == 99)
            PUSH(spread->seeds, point);
        spread->sea[row_of(point) / COARSER * (COLUMNS / COARSER) + column_of(point) / COARSER] |=
            chaotic;
    }
}

/* Adds chaotic balls until the sea is as dense as it should be. */
static void fill_sea(Spread *spread)
{
    double bounces = greater((double)spread->game->experiment->spread.bounces, TRIAL_BOUNCES);
    for (int tries = 0; tries < MOST_SPREAD_BALLS && spread->seeds.count; tries++) {
        double share = 0;
        double points = 0;
        for (int i = 0; i < SEA_CELLS; i++)
            share += spread->sea[i] / (double)SEA_CELLS;
        for (size_t i = 0; i < spread->game->chosen.count; i++)
            points += spread->chaotic[i] * bounces;
        if (points >= share * POINTS_IN_A_FULL_SEA ||
            spread->game->chosen.count == MOST_SPREAD_BALLS)
            break;
        size_t pick = (size_t)(random_next(&spread->random) * (double)spread->seeds.count);
        add_ball(spread, spread->seeds.items[pick]);
    }
}

void spread_starts(Game *game, bool chaotic[MOST_SPREAD_BALLS])
{
    Spread *spread = allocate(1, sizeof *spread);
    spread->game = game;
    spread->table = game->experiment->table;
    spread->chaotic = chaotic;
    for (int i = 0; i < ROWS * COLUMNS; i++)
        spread->distance[i / COLUMNS][i % COLUMNS] = STRAIGHT * COLUMNS;
    Vec2 phase;
    for (int tries = 0; tries < 2 * MOST_SPREAD_BALLS / 3 && find_widest_gap(spread, &phase);
         tries++)
        add_ball(spread, phase);
    fill_sea(spread);
    free(spread->seeds.items);
    free(spread);
}
