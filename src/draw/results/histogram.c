/* Computes a histogram with area 1. Values are counted and never stored, so if their range is not
 * known beforehand, the balls run twice: once to find the range, and once to fill the bins. */
#include "billiards/draw/results.h"

/* The balls are dealt into at most this many chunks, whatever the number of threads. */
enum { MOST_CHUNKS = 128 };
/* As a share of the range: a value this near to the edge of a bin lies on it, but for rounding. */
static const double ON_EDGE = 1e-9;

typedef struct {
    double count, sum, squares;
    Interval range;
} Moments;

typedef struct {
    const Results *results;
    const GraphPoint *points; /* the value of each ball; NULL if hits are counted */
    size_t chunks;
    Moments moments[MOST_CHUNKS];
    double undefined[MOST_CHUNKS];
    Interval range;
    /* For each chunk and each series, a row of `slots` counts. The last slot of a row is for the
     * values outside the range, and the others are the bins. */
    size_t slots;
    double *counts;
} Counting;

static double *row_of(const Counting *counting, size_t chunk, size_t series)
{
    return counting->counts + (chunk * counting->results->plot->series + series) * counting->slots;
}

static void count_value(Counting *counting, Moments *moments, double *row, double value)
{
    double bins = (double)counting->slots - 1;
    double share = (value - counting->range.low) / (counting->range.high - counting->range.low);
    bool is_inside = share >= -ON_EDGE && share <= 1 + ON_EDGE && bins > 0;
    row[(size_t)(is_inside ? lesser((share + ON_EDGE) * bins, bins - 1) : bins)]++;
    *moments = (Moments){moments->count + 1,
                         moments->sum + value,
                         moments->squares + value * value,
                         {lesser(moments->range.low, value), greater(moments->range.high, value)}};
}

/* Returns the number of hits at which the formula has no value. */
static double count_hits(Counting *counting, size_t ball, Moments *moments, double *row)
{
    enum { BATCH = 256 };
    const Results *results = counting->results;
    const Orbit *orbit = results->ensemble->orbits[ball];
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    State state = {orbit->table, orbit->shot, reader.last, {0}};
    Bounce batch[BATCH];
    double undefined = 0;
    for (size_t got; (got = orbit_read(&reader, batch, BATCH));) {
        for (size_t i = 0; i < got; i++) {
            state.at = batch[i];
            state.clock = clock_after(state.clock, &batch[i]);
            double value;
            if (!bounce_has_dot(state.table, &batch[i]))
                continue;
            state_evaluate(&state, &results->plot->coordinates, &value, 1);
            if (isfinite(value))
                count_value(counting, moments, row, value);
            else
                undefined++;
        }
        workers_advance(results->workers,
                        experiment_work_of(&results->experiment, orbit->shot, (int64_t)got));
    }
    workers_advance(results->workers, experiment_work_of(&results->experiment, orbit->shot,
                                                         orbit->shot->bounces - reader.done));
    return undefined;
}

static void count_chunk(void *context, size_t chunk)
{
    Counting *counting = context;
    size_t balls = counting->results->ensemble->count;
    Moments moments = {.range = {INFINITY, -INFINITY}};
    double undefined = 0;
    for (size_t ball = chunk; ball < balls; ball += counting->chunks) {
        double *row = row_of(counting, chunk, graph_series_of(counting->results, ball));
        if (!counting->points)
            undefined += count_hits(counting, ball, &moments, row);
        else if (isfinite(counting->points[ball].at.x))
            count_value(counting, &moments, row, counting->points[ball].at.x);
        else
            undefined++;
    }
    counting->moments[chunk] = moments;
    counting->undefined[chunk] = undefined;
}

/* Goes through all values once, and leaves the totals in the rows of chunk 0. */
static Moments count_all(Counting *counting, size_t bins, Arena *arena)
{
    const Results *results = counting->results;
    counting->slots = bins + 1;
    size_t length = results->plot->series * counting->slots;
    counting->counts = arena_allocate(arena, counting->chunks * length, sizeof(double));
    if (!counting->points)
        workers_expect(results->workers,
                       results->experiment.work.to_run * (double)results->ensemble->count);
    parallel_for(results->workers->threads, counting->chunks, count_chunk, counting);
    Moments all = counting->moments[0];
    for (size_t chunk = 1; chunk < counting->chunks; chunk++) {
        const Moments *more = &counting->moments[chunk];
        all = (Moments){
            all.count + more->count,
            all.sum + more->sum,
            all.squares + more->squares,
            {lesser(all.range.low, more->range.low), greater(all.range.high, more->range.high)}};
        counting->undefined[0] += counting->undefined[chunk];
        for (size_t i = 0; i < length; i++)
            counting->counts[i] += counting->counts[chunk * length + i];
    }
    return all;
}

/* The range of the values, without a tail so long that the rest would fall into a few bins. */
static Interval range_of(const Moments *all, const Scale *scale)
{
    const double long_tail = 12; /* these two in standard deviations from the mean */
    const double kept = 6;
    const double rounding = 1e-9; /* a smaller relative spread counts as a single value */
    const double near_zero = 0.1; /* a range that starts this share of its length above 0 gets 0 */
    double mean = all->sum / all->count;
    double deviation = sqrt(all->squares / all->count - mean * mean);
    Interval range = all->range;
    double size = interval_magnitude(range);
    if (range.high - range.low <= rounding * greater(size, rounding)) {
        double half = size > rounding ? size / 2 : 1;
        return (Interval){mean - half, mean + half};
    }
    range.low = range.low < mean - long_tail * deviation && deviation > 0 ? mean - kept * deviation
                                                                          : range.low;
    range.high = range.high > mean + long_tail * deviation && deviation > 0
                     ? mean + kept * deviation
                     : range.high;
    if (!scale->is_log && range.low > 0 && range.low < near_zero * (range.high - range.low) &&
        scale->unit != UNIT_WHOLE)
        range.low = 0;
    return range;
}

/* Rice's rule. The number is odd, so that a value in the middle is not on the edge of a bin. Each
 * bin holds equally many whole numbers, for which the range may grow. */
static size_t choose_bins(const Plot *plot, double values, Interval *range)
{
    enum { FEWEST = 5, MOST = 61 };
    double bins = plot->bins
                      ? (double)plot->bins
                      : clamp(2 * floor(cbrt(values / (double)plot->series)) + 1, FEWEST, MOST);
    if (plot->scales[0].unit != UNIT_WHOLE)
        return (size_t)bins;
    double low = ceil(range->low);
    double numbers = greater(floor(range->high) - low + 1, 1);
    double width = ceil(numbers / bins);
    bins = ceil(numbers / width);
    *range = (Interval){low - 0.5, low - 0.5 + bins * width};
    return (size_t)bins;
}

/* On a log axis, a bin of whole numbers reaches half-way to those that it does not hold. */
static double edge_of_bin(const Counting *counting, size_t index)
{
    const Plot *plot = counting->results->plot;
    double share = (double)index / (double)(counting->slots - 1);
    double length = counting->range.high - counting->range.low;
    if (!plot->counts_whole_numbers || !plot->scales[0].is_log)
        return counting->range.low + share * length;
    return log10(
        ceil(pow(10, counting->range.low + (share + (share < 1 ? -ON_EDGE : ON_EDGE)) * length)) -
        0.5);
}

/* Adds the outline of one series' bars, and grows the box round their tops. On a log axis the
 * density is still per unit of the quantity, and an empty bin has the height -infinity. */
static void add_bars(const Counting *counting, size_t index, Series *series, Box *box)
{
    const Scale *scales = counting->results->plot->scales;
    const double *row = row_of(counting, 0, index);
    size_t bins = counting->slots - 1;
    double total = 0;
    for (size_t i = 0; i < counting->slots; i++)
        total += row[i];
    for (size_t i = 0; i < bins && total > 0; i++) {
        double ends[] = {edge_of_bin(counting, i), edge_of_bin(counting, i + 1)};
        if (ends[0] == ends[1])
            continue;
        double density =
            row[i] / total /
            (scales[0].is_log ? pow(10, ends[1]) - pow(10, ends[0]) : ends[1] - ends[0]);
        for (int end = 0; end < 2; end++) {
            PUSH(*series,
                 (GraphPoint){.at = {ends[end], scales[1].is_log ? log10(density) : density}});
            *box = vec2_is_finite(LAST(*series).at) ? box_include(*box, LAST(*series).at) : *box;
        }
    }
}

static void note_left_out(const Counting *counting, const Moments *all)
{
    const Plot *plot = counting->results->plot;
    Messages *messages = counting->results->messages;
    double outside = 0;
    for (size_t i = 0; i < plot->series; i++)
        outside += row_of(counting, 0, i)[counting->slots - 1];
    if (outside > 0 && !plot->has_view)
        report(
            messages, SEVERITY_NOTE, plot->coordinates_place,
            "%.2g%% of the values lie in a long tail beyond the axis, and count towards the area "
            "of 1; to see them, give a `view` or write `xscale = log`",
            100 * outside / all->count);
    if (counting->undefined[0] > 0)
        report(messages, SEVERITY_NOTE, plot->coordinates_place,
               "this has no %svalue for %.0f of the %.0f %s, which are left out",
               plot->scales[0].is_log ? "positive " : "", counting->undefined[0],
               counting->undefined[0] + all->count, plot->counts_hits ? "hits" : "balls");
    graph_note_short_of_time(counting->results);
    if (counting->points)
        graph_note_cut_off(counting->results, counting->points);
}

bool histogram_compute(Results *results)
{
    const double headroom = 0.1; /* above the highest bar, as a share of the axis */
    const Plot *plot = results->plot;
    Graph *graph = graph_new(results, true);
    SCOPED(arena_free) Arena arena = {0};
    Counting counting = {.results = results,
                         .points = plot->counts_hits ? NULL : graph_measure(results, &arena),
                         .chunks = (size_t)clamp((double)results->ensemble->count, 1, MOST_CHUNKS),
                         .range = plot->has_view ? (Interval){plot->view.min.x, plot->view.max.x}
                                                 : plot->scales[0].range};
    if (!plot->counts_hits && !counting.points)
        return false;
    Moments all = {.count = (double)results->ensemble->count *
                            (plot->counts_hits ? results->experiment.work.bounces : 1)};
    if (!(counting.range.high > counting.range.low)) {
        all = count_all(&counting, 0, &arena);
        counting.range = all.count > 0 ? range_of(&all, &plot->scales[0]) : (Interval){0, 1};
    }
    all = count_all(&counting, choose_bins(plot, all.count, &counting.range), &arena);
    if (!(all.count > 0))
        return report_error(
            results->messages, plot->coordinates_place,
            "there is no %s at which this has a %svalue; check the formula, and that "
            "the ball meets a wall",
            plot->counts_hits ? "hit" : "ball", plot->scales[0].is_log ? "positive " : "");
    Box box = BOX_EMPTY;
    for (size_t i = 0; i < graph->count; i++)
        add_bars(&counting, i, &graph->series[i], &box);
    if (plot->has_view && (all.range.high < plot->view.min.x || all.range.low > plot->view.max.x))
        report(results->messages, SEVERITY_WARNING, plot->coordinates_place,
               "all values lie outside the `view`, so the histogram is empty; remove that line");
    double bottom = plot->scales[1].is_log ? box.min.y - log10(2) : 0;
    results->whole = plot->has_view ? plot->view
                                    : (Box){{edge_of_bin(&counting, 0), bottom},
                                            {edge_of_bin(&counting, counting.slots - 1),
                                             box.max.y + headroom * (box.max.y - bottom)}};
    note_left_out(&counting, &all);
    return true;
}
