/* Chooses the range of an axis from the points on it. */
#include "billiards/draw/results.h"

static Interval range_for(const Scale *scale, Interval points)
{
    const double margin = 0.03;    /* as a share of the range, on either side */
    const double rounding = 1e-9;  /* a smaller relative spread counts as a single value */
    const double near_zero = 0.1;  /* a range that starts this share of its length above 0 gets 0 */
    const double farthest = 1e290; /* leaves room to scale the range to the page */
    if (scale->range.high > scale->range.low)
        return scale->range;
    points =
        (Interval){clamp(points.low, -farthest, farthest), clamp(points.high, -farthest, farthest)};
    double length = points.high - points.low;
    double size = interval_magnitude(points);
    if (length <= rounding * size || length < 1 / farthest) {
        double half = scale->is_log || size < rounding ? 1 : size / 2;
        return (Interval){points.low - half, points.high + half};
    }
    if (!scale->is_log && points.low > 0 && points.low < near_zero * length)
        points.low = 0;
    return (Interval){points.low - margin * length, points.high + margin * length};
}

Box bounds_of_points(const Scale scales[2], Box points)
{
    Interval across = range_for(&scales[0], (Interval){points.min.x, points.max.x});
    Interval up = range_for(&scales[1], (Interval){points.min.y, points.max.y});
    return (Box){{across.low, up.low}, {across.high, up.high}};
}

typedef struct {
    const Results *results;
    bool wants_all; /* or else one dot is enough */
    Box *boxes;     /* one for each ball */
} DotSurvey;

static void survey_ball(void *context, size_t ball)
{
    enum { BATCH = 256 };
    const DotSurvey *survey = context;
    const Orbit *orbit = survey->results->ensemble->orbits[ball];
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    State state = {orbit->table, orbit->shot, reader.last, {0}};
    Bounce batch[BATCH];
    SCOPED(array_free) Points dots = {0};
    Box box = BOX_EMPTY;
    for (size_t got; (got = orbit_read(&reader, batch, BATCH));) {
        dots.count = 0;
        dots_add(survey->results->plot, &state, batch, got, &dots);
        EACH (const Vec2, dot, dots)
            box = box_include(box, *dot);
        if (dots.count && !survey->wants_all)
            break;
    }
    survey->boxes[ball] = box;
}

static void report_no_dots(const Results *results)
{
    const Plot *plot = results->plot;
    Messages *messages = results->messages;
    Span cut = plot->cut_place;
    bool has_condition = span_find(cut, '<') < cut.length || span_find(cut, '>') < cut.length;
    if (plot->scales[0].is_log || plot->scales[1].is_log)
        report_error(messages, plot->coordinates_place,
                     "no point is positive on the log axis%s; make that scale `linear`, or plot "
                     "`abs(...)`",
                     plot->cut.tape_count ? ", or no flight crosses the cut" : "");
    else if (plot->cut.tape_count && has_condition)
        report_error(messages, plot->cut_place,
                     "no flight crosses this cut where its conditions hold; loosen them, or lay "
                     "it through the inside of the table, as in `y = 0, x > 0`");
    else if (plot->cut.tape_count)
        report_error(messages, plot->cut_place,
                     "no flight crosses this cut; lay it through the inside of the table, as in "
                     "`y = 0`, or `y = 0, x > 0` for half of that line");
    else
        report_error(messages, plot->coordinates_place,
                     "there is no hit at which these coordinates have a value; check their "
                     "formulas, and that the ball meets a wall");
}

static bool has_no_hits(const Results *results)
{
    for (size_t ball = 0; ball < results->ensemble->count; ball++) {
        const Orbit *orbit = results->ensemble->orbits[ball];
        if (results->plot->cut.tape_count ||
            (orbit->shot->bounces > 0 && orbit->ending->bounce != 1))
            return false;
    }
    return true;
}

/* With no hit, the coordinates are not at fault, and marks may still stand at the start. */
static Box first_start(const Results *results)
{
    Vec2 at =
        results->ensemble->count ? results_find_hit(results, NULL, 0, 0).bounce.point : vec2(0, 0);
    return vec2_is_finite(at) ? (Box){at, at} : (Box){0};
}

bool bounds_of_dots(Results *results)
{
    const Plot *plot = results->plot;
    size_t count = results->ensemble->count;
    if (!plot->coordinates.tape_count)
        return true;
    Vec2 known = box_extent(results->whole);
    SCOPED(pointer_free) Box *boxes = allocate(count, sizeof *boxes);
    DotSurvey survey = {results, !(known.x > 0 && known.y > 0) && !plot->has_view, boxes};
    parallel_for(results->workers->threads, count, survey_ball, &survey);
    Box dots = BOX_EMPTY;
    for (size_t ball = 0; ball < count; ball++)
        dots = box_union(dots, boxes[ball]);
    if (dots.min.x > dots.max.x && has_no_hits(results))
        dots = first_start(results);
    bool has_dots = dots.min.x <= dots.max.x;
    if (has_dots)
        results->whole = plot->has_view ? plot->view : bounds_of_points(plot->scales, dots);
    else
        report_no_dots(results);
    return has_dots;
}
