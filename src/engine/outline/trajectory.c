/* Lines, parabolas and circles in one form, and the parts of them that lie in a band or a box. */
#include "billiards/engine/outline.h"

double trajectory_time(const Trajectory *path, double u)
{
    double rate = sqrt(path->c);
    return rate > 0 ? atan(rate * u) / rate : u;
}

double trajectory_parameter(const Trajectory *path, double time)
{
    double rate = sqrt(path->c);
    return rate > 0 ? tan(rate * time) / rate : time;
}

/* A trajectory's displacement along some direction: (slope u + bend u^2) / (1 + c u^2). */
typedef struct {
    double slope, bend, c;
} Height;

static Height height_of(const Trajectory *path, Vec2 across)
{
    return (Height){vec2_dot(across, path->v), vec2_dot(across, path->a), path->c};
}

static double height_at(Height h, double u)
{
    return (h.slope + h.bend * u) * u / (1 + h.c * u * u);
}

/* The u at which the height turns back, or else the end of the range. The derivative of the height
 * has the sign of a quadratic. */
static double turning_point(Height h, Interval range)
{
    double sign = h.slope > 0 ? -1 : 1;
    double u = rising_root(-sign * h.c * h.slope, 2 * sign * h.bend, sign * h.slope);
    return u > range.low && u < range.high ? u : range.high;
}

/* Narrows a range on which the height is monotone to where that is in the band. */
static bool clip_monotone(Height h, Interval band, Interval *range)
{
    Interval heights = {height_at(h, range->low), height_at(h, range->high)};
    if (!(heights.low <= heights.high)) {
        h = (Height){-h.slope, -h.bend, h.c};
        band = (Interval){-band.high, -band.low};
        heights = (Interval){-heights.low, -heights.high};
    }
    if (heights.high < band.low || heights.low > band.high)
        return false;
    Interval whole = *range;
    /* A NaN is a double root that rounding has lost, and leaves the range as it is. */
    if (heights.low < band.low)
        range->low =
            clamp(rising_root(h.bend - band.low * h.c, h.slope, -band.low), whole.low, whole.high);
    if (heights.high > band.high)
        range->high =
            greater(lesser(rising_root(h.bend - band.high * h.c, h.slope, -band.high), whole.high),
                    range->low);
    return true;
}

int trajectory_in_band(const Trajectory *path, Vec2 across, Interval band, Interval range,
                       Interval parts[2])
{
    Height h = height_of(path, across);
    double start = vec2_dot(across, path->p);
    band = (Interval){band.low - start, band.high - start};
    double turn = turning_point(h, range);
    parts[0] = (Interval){range.low, turn};
    int count = clip_monotone(h, band, parts) ? 1 : 0;
    Interval after = {turn, range.high};
    if (turn == range.high || !clip_monotone(h, band, &after))
        return count;
    if (count && parts[0].high == after.low)
        parts[0].high = after.high;
    else
        parts[count++] = after;
    return count;
}

int trajectory_in_box(const Trajectory *path, Box box, Interval range, Interval parts[4])
{
    Interval columns[2];
    int crossings =
        trajectory_in_band(path, vec2(1, 0), (Interval){box.min.x, box.max.x}, range, columns);
    int count = 0;
    for (int i = 0; i < crossings; i++)
        count += trajectory_in_band(path, vec2(0, 1), (Interval){box.min.y, box.max.y}, columns[i],
                                    parts + count);
    return count;
}

Box trajectory_box(const Trajectory *path, Interval range)
{
    Box box = box_of(trajectory_point(path, range.low), trajectory_point(path, range.high));
    double turn_x = turning_point(height_of(path, vec2(1, 0)), range);
    double turn_y = turning_point(height_of(path, vec2(0, 1)), range);
    box = box_include(box, trajectory_point(path, turn_x));
    return box_include(box, trajectory_point(path, turn_y));
}
