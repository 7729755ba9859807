/* Samples an integral of motion on a grid and chooses evenly spaced level curves. The mean distance
 * between two nearby curves is the area between them over their length. That distance is integrated
 * over the values and divided into equal steps, separately on each side of the separatrix. */
#include "isolines.h"

/* In cells: the desired mean distance between adjacent curves. */
static const double SPACING = 5.5;

#define NO_SIDE SIZE_MAX

/* One column of the grid. Its nodes are centred horizontally, and lie on the edges of the rows. */
typedef struct {
    double values[ISOLINE_ROWS + 1];
    Vec2 gradients[ISOLINE_ROWS + 1];
    size_t side; /* the first piece of its side, or NO_SIDE if no ball can get there */
    bool is_of_outer_wall;
} Column;

struct Isolines {
    const Integral *integral;
    Box window;
    Interval range; /* of the values at all nodes */
    Column columns[ISOLINE_COLUMNS];
};

Vec2 isolines_phase(const Isolines *isolines, Vec2 place)
{
    Vec2 extent = box_extent(isolines->window);
    return vec2(clamp(isolines->window.min.x + place.x / ISOLINE_COLUMNS * extent.x, 0, 1),
                clamp(isolines->window.min.y + place.y / ISOLINE_ROWS * extent.y, -1, 1));
}

Vec2 isolines_place(const Isolines *isolines, Vec2 phase)
{
    Vec2 extent = box_extent(isolines->window);
    Vec2 offset = vec2_sub(phase, isolines->window.min);
    return vec2(offset.x / extent.x * ISOLINE_COLUMNS, offset.y / extent.y * ISOLINE_ROWS);
}

static BoundaryPoint boundary_point_at(const Isolines *isolines, double x)
{
    const Table *table = isolines->integral->table;
    return table_point_at(table, isolines_phase(isolines, vec2(x, 0)).x * table->length);
}

static double value_at(const Isolines *isolines, const BoundaryPoint *boundary, double y)
{
    return integral_leaving(isolines->integral, boundary, isolines_phase(isolines, vec2(0, y)).y);
}

static size_t side_at(const Table *table, double s)
{
    size_t side = 0;
    for (size_t i = 1; i < table->pieces.count && table->pieces.items[i]->s <= s; i++)
        side = begins_side(table, i) ? i : side;
    return side;
}

static void fill_column(Isolines *isolines, double x, Column *column)
{
    const double step = 1e-3; /* in cells */
    const Table *table = isolines->integral->table;
    const Piece *last = &LAST(table->loops.items->pieces);
    BoundaryPoint boundary = boundary_point_at(isolines, x);
    BoundaryPoint next = boundary_point_at(isolines, x + step);
    column->side = isnan(value_at(isolines, &boundary, 0) + value_at(isolines, &next, 0))
                       ? NO_SIDE
                       : side_at(table, boundary.s);
    bool is_same_side = side_at(table, next.s) == column->side;
    column->is_of_outer_wall = boundary.s < last->s + last->length;
    for (int row = 0; row <= ISOLINE_ROWS && column->side != NO_SIDE; row++) {
        double value = value_at(isolines, &boundary, row);
        double rise = row < ISOLINE_ROWS ? step : -step;
        column->values[row] = value;
        column->gradients[row] =
            vec2(is_same_side ? (value_at(isolines, &next, row) - value) / step : 0,
                 (value_at(isolines, &boundary, row + rise) - value) / rise);
        isolines->range =
            (Interval){lesser(isolines->range.low, value), greater(isolines->range.high, value)};
    }
}

Isolines *isolines_new(const Integral *integral, Box window)
{
    Isolines *isolines = allocate(1, sizeof *isolines);
    isolines->integral = integral;
    isolines->window = window;
    isolines->range = (Interval){INFINITY, -INFINITY};
    for (int i = 0; i < ISOLINE_COLUMNS; i++)
        fill_column(isolines, i + 0.5, &isolines->columns[i]);
    return isolines;
}

/* Adds the crossing on the grid edge from node (x, y) to the node above it or to its right, by
 * linear interpolation. */
static void add_crossing(const Isolines *isolines, int x, int y, bool up, double value,
                         GridCrossings *crossings)
{
    const Column *from = &isolines->columns[x];
    const Column *to = up ? from : from + 1;
    int to_y = up ? y + 1 : y;
    double rise = to->values[to_y] - from->values[y];
    double share = (value - from->values[y]) / rise;
    Vec2 gradient = vec2_mix(from->gradients[y], to->gradients[to_y], share);
    gradient = up ? vec2(gradient.x, rise) : vec2(rise, gradient.y);
    Vec2 place = up ? vec2(x + 0.5, y + share) : vec2(x + 0.5 + share, y);
    bool is_clear = x > 0 && x + 1 < ISOLINE_COLUMNS && from[-1].side == from->side &&
                    from[1].side == from->side;
    PUSH(*crossings, (GridCrossing){place, gradient, fabs(rise) / vec2_length(gradient), is_clear});
}

void isolines_cross(const Isolines *isolines, double value, GridCrossings *crossings)
{
    crossings->count = 0;
    for (int x = 0; x < ISOLINE_COLUMNS; x++) {
        const Column *column = &isolines->columns[x];
        bool has_next = x + 1 < ISOLINE_COLUMNS && column[1].side == column->side;
        for (int y = 0; y <= ISOLINE_ROWS && column->side != NO_SIDE; y++) {
            bool below = column->values[y] < value;
            if (y < ISOLINE_ROWS && below != (column->values[y + 1] < value))
                add_crossing(isolines, x, y, true, value, crossings);
            if (has_next && below != (column[1].values[y] < value))
                add_crossing(isolines, x, y, false, value, crossings);
        }
    }
}

/* The secant method, along the gradient. */
Vec2 isolines_refine(const Isolines *isolines, const GridCrossing *crossing, double value)
{
    enum { MOST_STEPS = 12 };
    const double least_step = 1e-9; /* in cells */
    Vec2 direction = vec2_unit(crossing->gradient);
    Vec2 place = crossing->place;
    double slope = vec2_length(crossing->gradient);
    double step = INFINITY;
    double last_miss = 0;
    for (int i = 0; i < MOST_STEPS && fabs(step) > least_step; i++) {
        BoundaryPoint boundary = boundary_point_at(isolines, place.x);
        double miss = value - value_at(isolines, &boundary, place.y);
        if (i > 0 && (last_miss - miss) / step > 0)
            slope = (last_miss - miss) / step;
        last_miss = miss;
        step = clamp(miss / slope, -1, 1);
        place = vec2_along(place, direction, step);
    }
    return place;
}

/* The mean distance that the curve moves per unit change of the value. An obstacle shows the same
 * curves at another scale, so it is used only for curves that do not appear on the outer wall. */
static double mean_width(const Isolines *isolines, const GridCrossings *crossings)
{
    enum { OUTER, OBSTACLES };
    double areas[2] = {0};
    double lengths[2] = {0};
    EACH (const GridCrossing, crossing, *crossings) {
        int wall = isolines->columns[(int)crossing->place.x].is_of_outer_wall ? OUTER : OBSTACLES;
        areas[wall] += crossing->length / vec2_length(crossing->gradient);
        lengths[wall] += crossing->length;
    }
    int wall = lengths[OUTER] > 0 ? OUTER : OBSTACLES;
    return lengths[wall] > 0 ? areas[wall] / lengths[wall] : 0;
}

/* A band of values is sampled at Chebyshev points, which are densest at its ends, where the curves
 * move fastest. */
enum { BAND_STEPS = 100 };

static double value_in(Interval band, double step)
{
    return band.low + (band.high - band.low) * (1 - cos(PI * step / BAND_STEPS)) / 2;
}

/* Appends evenly spaced curves for a band of values. The outermost curve is one spacing from an end
 * of the band that is the separatrix, and half a spacing from any other end. */
static void choose_in_band(const Isolines *isolines, Interval band, IsolineList *list)
{
    const double tolerance = 0.03; /* in spacings */
    double distances[BAND_STEPS + 1] = {0};
    SCOPED(array_free) GridCrossings crossings = {0};
    for (int i = 0; i < BAND_STEPS; i++) {
        isolines_cross(isolines, value_in(band, i + 0.5), &crossings);
        distances[i + 1] = distances[i] + mean_width(isolines, &crossings) *
                                              (value_in(band, i + 1) - value_in(band, i));
    }
    double first = band.low == isolines->integral->separatrix ? 1 : 0.5;
    double last = band.high == isolines->integral->separatrix ? 1 : 0.5;
    int count = (int)round(distances[BAND_STEPS] / SPACING - first - last) + 1;
    double spacing = distances[BAND_STEPS] / (count - 1 + first + last);
    for (int curve = 0, i = 0; curve < count; curve++) {
        double distance = (first + curve) * spacing;
        while (i + 1 < BAND_STEPS && distances[i + 1] < distance)
            i++;
        double across = distances[i + 1] - distances[i];
        double rise = value_in(band, i + 1) - value_in(band, i);
        PUSH(*list, (Isoline){value_in(band, i + (distance - distances[i]) / across),
                              tolerance * spacing * rise / across, false});
    }
}

/* A ball exactly on the separatrix would converge to the saddle. One just inside it keeps
 * circulating, and passes the saddle too closely for the difference to be visible. */
static Isoline beside_separatrix(const Isolines *isolines)
{
    const double inside = 4e-6; /* a fraction of `depth`, for the unzoomed portrait */
    const Integral *integral = isolines->integral;
    Vec2 extent = box_extent(isolines->window);
    double offset = inside * integral->depth * pow(lesser(extent.x, extent.y / 2), 2);
    return (Isoline){integral->separatrix - offset, offset / 2, true};
}

IsolineList isolines_choose(const Isolines *isolines)
{
    IsolineList list = {0};
    Interval range = isolines->range;
    if (!(range.low < range.high))
        return list;
    double separatrix = isolines->integral->separatrix;
    if (range.low < separatrix && separatrix < range.high) {
        choose_in_band(isolines, (Interval){range.low, separatrix}, &list);
        PUSH(list, beside_separatrix(isolines));
        range.low = separatrix;
    }
    choose_in_band(isolines, range, &list);
    return list;
}
