/* Lays a grid of cells over a view, and finds the start for each cell. One coordinate must depend
 * only on the position on the wall and the other only on the direction, so each can be inverted
 * separately, by bisection. */
#include "billiards/engine/facts.h"

#include <stdlib.h>

enum { PROFILE_SAMPLES = 2048, INVERSION_STEPS = 52 };
/* The ends of the parameter range are sampled this far inside it. */
static const double INSET = 1e-12;
/* Birkhoff coordinates that are unlikely to be special on any table. */
static const Vec2 GENERIC_POINT = {0.2718, 0.3141};

/* One coordinate, tabulated along a line of the portrait. The parameter u runs from 0 to 1. */
typedef struct {
    const MapSpec *spec;
    int axis;
    bool is_place;
    ARRAY(Vec2) nodes; /* pairs (u, value); a NaN node marks a discontinuity */
} Profile;

static Vec2 coordinates_at(const MapSpec *spec, Vec2 phase)
{
    if (!spec->coordinates->tape_count)
        return phase;
    const Experiment *experiment = spec->experiment;
    State state = {.table = experiment->table,
                   .shot = &experiment->portrait.shot,
                   .at = birkhoff_start(experiment->table, phase, experiment->portrait.energy)};
    double values[2];
    state_evaluate(&state, spec->coordinates, values, 2);
    return vec2(values[0], values[1]);
}

static double component(Vec2 a, int axis)
{
    return axis ? a.y : a.x;
}

static Vec2 node_at(const Profile *profile, double u)
{
    Vec2 phase = profile->is_place ? vec2(u, GENERIC_POINT.y) : vec2(GENERIC_POINT.x, 2 * u - 1);
    return vec2(u, component(coordinates_at(profile->spec, phase), profile->axis));
}

/* Appends a node, and marks any discontinuity before it. A jump, such as that of phi at 2 pi, is
 * recognised because its height does not shrink under bisection. */
static void add_step(Profile *profile, Vec2 to)
{
    enum { JUMP_HALVINGS = 30 };
    const double least_kept = 0.75; /* the fraction of the initial height that a jump keeps */
    Vec2 from = LAST(profile->nodes);
    Vec2 ends[2] = {from, to};
    double height = fabs(to.y - from.y);
    int step = 0;
    for (; step < JUMP_HALVINGS && fabs(ends[1].y - ends[0].y) > least_kept * height; step++) {
        Vec2 middle = node_at(profile, (ends[0].x + ends[1].x) / 2);
        if (fabs(middle.y - ends[0].y) > fabs(middle.y - ends[1].y))
            ends[1] = middle;
        else
            ends[0] = middle;
    }
    if (step == JUMP_HALVINGS) {
        PUSH(profile->nodes, ends[0]);
        PUSH(profile->nodes, vec2(NAN, NAN));
        PUSH(profile->nodes, ends[1]);
    }
    PUSH(profile->nodes, to);
}

static Profile profile_of(const MapSpec *spec, int axis, int place_axis)
{
    Profile profile = {spec, axis, axis == place_axis, {0}};
    PUSH(profile.nodes, node_at(&profile, INSET));
    for (int i = 1; i <= PROFILE_SAMPLES; i++)
        add_step(&profile, node_at(&profile, lesser((double)i / PROFILE_SAMPLES, 1 - INSET)));
    return profile;
}

/* Whether a coordinate depends on the position on the wall or, if `place` is false, on the
 * direction. */
static bool changes_with(const MapSpec *spec, int axis, bool place)
{
    enum { LINES = 12 };
    const double rounding = 1e-7;
    for (int i = 0; i < LINES; i++) {
        for (int k = 0; k < LINES; k++) {
            Vec2 phase = vec2((i + GENERIC_POINT.x) / LINES, 2 * (k + GENERIC_POINT.y) / LINES - 1);
            Vec2 other = place ? vec2(GENERIC_POINT.x, phase.y) : vec2(phase.x, GENERIC_POINT.y);
            double a = component(coordinates_at(spec, phase), axis);
            double b = component(coordinates_at(spec, other), axis);
            if (fabs(a - b) > rounding * (fabs(a) + fabs(b)) + rounding * rounding)
                return true;
        }
    }
    return false;
}

/* Finds the range of a profile. Returns false if it is not one-to-one, which shows as a total
 * variation larger than the range. */
static bool find_range(const Profile *profile, Interval *range)
{
    const double overlap = 1e-3;
    double travelled = 0;
    *range = (Interval){INFINITY, -INFINITY};
    for (size_t i = 1; i < profile->nodes.count; i++) {
        double a = profile->nodes.items[i - 1].y;
        double b = profile->nodes.items[i].y;
        if (!isfinite(a) || !isfinite(b))
            continue;
        travelled += fabs(b - a);
        *range = (Interval){lesser(range->low, lesser(a, b)), greater(range->high, greater(a, b))};
    }
    return travelled > 0 && travelled <= (1 + overlap) * (range->high - range->low);
}

const char *map_check_coordinates(const MapSpec *spec, Box *whole)
{
    int place_axis = changes_with(spec, 0, true) ? 0 : 1;
    if (changes_with(spec, place_axis, false) || changes_with(spec, !place_axis, true) ||
        !changes_with(spec, place_axis, true) || !changes_with(spec, !place_axis, false))
        return "each cell of a map is one start, so one coordinate must give its place on the wall "
               "and the other its direction; write them as in `phi, sin_theta` or `s, theta`";
    Interval ranges[2];
    bool is_single = true;
    for (int axis = 0; axis < 2; axis++) {
        Profile profile = profile_of(spec, axis, place_axis);
        is_single &= find_range(&profile, &ranges[axis]);
        free(profile.nodes.items);
    }
    *whole = (Box){{ranges[0].low, ranges[1].low}, {ranges[0].high, ranges[1].high}};
    return is_single ? NULL
                     : "each cell of a map is one start, and on this table several starts have the "
                       "same coordinates; use `s` for the place, and `sin_theta` or `theta`";
}

/* Returns the Birkhoff coordinate at which a profile takes a value, or NaN if it never does, with
 * |du / dvalue| as the weight. */
static MapLine invert(const Profile *profile, double value)
{
    enum { HALVINGS_FOR_SLOPE = 10 };
    const Vec2 *nodes = profile->nodes.items;
    for (size_t i = 1; i < profile->nodes.count; i++) {
        Vec2 ends[2] = {nodes[i - 1], nodes[i]};
        if (!((ends[0].y - value) * (ends[1].y - value) <= 0) || ends[0].y == ends[1].y)
            continue;
        bool rises = ends[1].y > ends[0].y;
        double weight = 0;
        Bisection u = bisection_of(ends[0].x, ends[1].x, INVERSION_STEPS);
        while (u.steps_left) {
            bisection_step(&u, (node_at(profile, u.middle).y > value) != rises);
            if (u.steps_left == INVERSION_STEPS - 1 - HALVINGS_FOR_SLOPE)
                weight =
                    (u.high - u.low) / fabs(node_at(profile, u.high).y - node_at(profile, u.low).y);
        }
        return (MapLine){profile->is_place ? u.low : 2 * u.low - 1, isfinite(weight) ? weight : 0};
    }
    return (MapLine){NAN, 0};
}

/* Large grids get an even number of rows. The balls of a middle row would start along the normals,
 * where orbits are special, and would show as a stripe. */
static size_t row_multiple(size_t cells)
{
    enum { MANY = 1000 };
    return cells < MANY ? 1 : 2;
}

/* Chooses the number of columns for a grid with about `aspect` rows per column. It prefers a nearby
 * number that gives exactly `cells` cells. */
static size_t count_columns(size_t cells)
{
    const double aspect = 0.7;
    const double leeway = 1.3;
    double wanted = sqrt((double)cells / aspect);
    size_t best = (size_t)clamp(round(wanted), 1, (double)cells);
    double miss = log(leeway);
    for (size_t columns = (size_t)ceil(wanted / leeway); (double)columns <= wanted * leeway;
         columns++) {
        if (cells % (row_multiple(cells) * columns) == 0 &&
            fabs(log((double)columns / wanted)) < miss) {
            miss = fabs(log((double)columns / wanted));
            best = columns;
        }
    }
    return best;
}

MapGrid map_grid(const MapSpec *spec, size_t cells)
{
    size_t columns = count_columns(cells);
    size_t block = row_multiple(cells) * columns;
    MapGrid grid = {.spec = *spec,
                    .counts = {columns, row_multiple(cells) * ((cells + block / 2) / block)},
                    .place_axis = changes_with(spec, 0, true) ? 0 : 1};
    for (int axis = 0; axis < 2; axis++) {
        bool is_birkhoff = !spec->coordinates->tape_count;
        Profile profile = is_birkhoff ? (Profile){0} : profile_of(spec, axis, grid.place_axis);
        double step = component(box_extent(spec->view), axis) / (double)grid.counts[axis];
        double lowest = axis == 0 ? 0 : -1; /* of s and of sin(theta) */
        grid.lines[axis] = allocate(grid.counts[axis], sizeof(MapLine));
        for (size_t i = 0; i < grid.counts[axis]; i++) {
            double value = component(spec->view.min, axis) + ((double)i + 0.5) * step;
            grid.lines[axis][i] = is_birkhoff
                                      ? (MapLine){value, value > lowest && value < 1 ? 1 : 0}
                                      : invert(&profile, value);
        }
        free(profile.nodes.items);
    }
    return grid;
}

void map_grid_free(MapGrid *grid)
{
    free(grid->lines[0]);
    free(grid->lines[1]);
}

double map_shot(const MapGrid *grid, size_t cell, ExprPool *pool, Shot *shot)
{
    const Experiment *experiment = grid->spec.experiment;
    MapLine lines[2] = {grid->lines[0][cell % grid->counts[0]],
                        grid->lines[1][cell / grid->counts[0]]};
    double weight = lines[0].weight * lines[1].weight;
    Vec2 phase = vec2(lines[grid->place_axis].at, lines[!grid->place_axis].at);
    *shot = experiment->portrait.shot;
    shot->seed = seed_of_ball(shot->seed, cell);
    if (!(weight > 0) ||
        !birkhoff_shot(pool, experiment->table, phase, experiment->portrait.energy, shot))
        return 0;
    /* The program chose this start, so its exact orbit matters no more than a nearby one: doubles
     * suffice. */
    if (shot->precision.mode == PRECISION_AUTO)
        shot->precision.mode = PRECISION_DOUBLE;
    else if (shot->precision.mode != PRECISION_DOUBLE)
        shot->v = exprvec_unit(pool, shot->v);
    if (!shot->speed && !experiment->table->faces.count)
        return weight;
    Bounce start = birkhoff_start(experiment->table, phase, experiment->portrait.energy);
    return weight * birkhoff_density(experiment->table, &start);
}
