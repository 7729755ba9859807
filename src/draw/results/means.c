/* Averages the points of a graph over the balls of each varied value. */
#include "billiards/draw/results.h"

/* The sample mean, with the standard error of the mean. A single point keeps its own error. */
static GraphPoint mean_of(const GraphPoint *points, size_t count)
{
    double n = 0;
    Vec2 mean = vec2(0, 0);
    Vec2 squares = vec2(0, 0); /* of the deviations, by Welford's method */
    const GraphPoint *last = points;
    for (const GraphPoint *point = points; point < points + count; point++) {
        if (!vec2_is_finite(point->at))
            continue;
        Vec2 before = vec2_sub(point->at, mean);
        mean = vec2_along(mean, before, 1 / ++n);
        Vec2 after = vec2_sub(point->at, mean);
        squares = vec2_add(squares, vec2(before.x * after.x, before.y * after.y));
        last = point;
    }
    if (n < 2)
        return *last;
    Vec2 error = vec2(sqrt(squares.x / (n * (n - 1))), sqrt(squares.y / (n * (n - 1))));
    return (GraphPoint){.at = mean, .error = {vec2_sub(mean, error), vec2_add(mean, error)}};
}

static Vec2 on_scales(const Scale scales[2], Vec2 point)
{
    return vec2(scales[0].is_log ? log10(greater(0, point.x)) : point.x,
                scales[1].is_log ? log10(greater(0, point.y)) : point.y);
}

void means_add(const Results *results, const GraphPoint *points, Series *series)
{
    const Plot *plot = results->plot;
    size_t count = results->ensemble->count;
    size_t off_scale = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && results->shots[end].written == results->shots[first].written)
            end++;
        GraphPoint mean = mean_of(points + first, end - first);
        PUSH(*series, (GraphPoint){.at = on_scales(plot->scales, mean.at),
                                   .error = {on_scales(plot->scales, mean.error.min),
                                             on_scales(plot->scales, mean.error.max)}});
        off_scale += vec2_is_finite(mean.at) && !vec2_is_finite(LAST(*series).at);
    }
    if (off_scale)
        report(results->messages, SEVERITY_NOTE, plot->coordinates_place,
               "%zu of the %zu means are not positive, so a log axis has no place for them",
               off_scale, series->count);
    if (series->count == count && !results->table->flight->stays_outside)
        report(results->messages, SEVERITY_NOTE, plot->coordinates_place,
               "each mean is over a single ball; remove the direction to get random ones, or set "
               "`balls`");
}
