/* Makes paths through given points: simplified polylines, and cubic splines whose tangent at each
 * point is that of the circle through it and its neighbours. */
#include "shared.h"

/* In points: how far a path may be from the points that it leaves out. */
static const double TOLERANCE = 0.01;
/* In points: ends this near are one. */
static const double SAME_END = 0.01;

static size_t run_length(const Vec2 *points, size_t count)
{
    size_t length = 0;
    while (length < count && vec2_is_finite(points[length]))
        length++;
    return length;
}

static bool is_closed(const Panel *panel, const Vec2 *points, size_t count)
{
    return count > 3 && vec2_distance(panel_point(panel, points[0]),
                                      panel_point(panel, points[count - 1])) < SAME_END;
}

void polyline_add(const Panel *panel, Path *path, const Vec2 *points, size_t count)
{
    enum { LOOKAHEAD = 65 };
    SCOPED(pointer_free) Vec2 *on_page = allocate(count, sizeof *on_page);
    for (size_t i = 0; i < count; i++)
        on_page[i] = panel_point(panel, points[i]);
    for (size_t start = 0, length; start < count; start += length + 1) {
        const Vec2 *run = points + start;
        length = run_length(run, count - start);
        for (size_t from = 0, to; from + 1 < length; from = to) {
            size_t ahead = length - from < LOOKAHEAD ? length - from : LOOKAHEAD;
            to = from + polyline_skip(on_page + start + from, ahead, TOLERANCE);
            panel_add_line(panel, path, run[from], run[to], from > 0);
        }
        if (is_closed(panel, run, length))
            path_close(path);
    }
}

/* The step from point i to the next, on the page; 0 if there is none. For the step before the first
 * point, i is (size_t)-1. On a closed curve the index wraps round. */
static Vec2 step_at(const Panel *panel, const Vec2 *points, size_t count, size_t i)
{
    if (is_closed(panel, points, count) && (i == count - 1 || i == SIZE_MAX))
        i = i == SIZE_MAX ? count - 2 : 0;
    if (i >= count - 1 || !vec2_is_finite(points[i]) || !vec2_is_finite(points[i + 1]))
        return vec2(0, 0);
    return vec2_sub(panel_point(panel, points[i + 1]), panel_point(panel, points[i]));
}

/* The direction in which a curve leaves along `step`, having come by `before`: that of the circle
 * through the three points, unless there is a cusp. */
static Vec2 tangent_between(Vec2 before, Vec2 step)
{
    const double sharpest_turn = PI / 2;
    double a = vec2_length(before);
    double b = vec2_length(step);
    if (a == 0 || fabs(vec2_angle(before, step)) > sharpest_turn)
        return vec2(0, 0);
    return vec2_unit(vec2_along(vec2_scale(before, b / a), step, a / b));
}

/* A step this many times as long as those on both sides of it is a jump. */
enum { JUMP_RATIO = 6 };

/* As step_at, but 0 at a jump. */
static Vec2 smooth_step(const Panel *panel, const Vec2 *points, size_t count, size_t i)
{
    Vec2 step = step_at(panel, points, count, i);
    double beside = greater(vec2_length(step_at(panel, points, count, i - 1)),
                            vec2_length(step_at(panel, points, count, i + 1)));
    bool jumps = count > 3 && vec2_length(step) > JUMP_RATIO * beside + SAME_END;
    return jumps ? vec2(0, 0) : step;
}

double spline_add(const Panel *panel, Path *path, const Vec2 *points, size_t count)
{
    bool joined = false;
    bool whole = true;
    double error = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        Vec2 step = smooth_step(panel, points, count, i);
        if (vec2_length(step) == 0) {
            joined &= vec2_distance(points[i], points[i + 1]) == 0;
            whole &= joined;
            continue;
        }
        Vec2 chord = vec2_unit(step);
        Vec2 first = tangent_between(smooth_step(panel, points, count, i - 1), step);
        Vec2 last = tangent_between(smooth_step(panel, points, count, i + 1), step);
        /* A free end bends as an arc does. */
        if (vec2_length(first) == 0)
            first = vec2_length(last) == 0 ? chord : vec2_scale(reflect(last, chord), -1);
        if (vec2_length(last) == 0)
            last = vec2_scale(reflect(first, chord), -1);
        Cubic curve = cubic_between(panel_point(panel, points[i]), first,
                                    panel_point(panel, points[i + 1]), last);
        /* How far the piece is from an arc, whose ends would bend alike. */
        double uneven = fabs(vec2_angle(first, chord) - vec2_angle(chord, last));
        if (frame_holds(panel, curve.p[0]) && frame_holds(panel, curve.p[3]))
            error = greater(error, uneven * vec2_length(step) / 8);
        page_add_curve(panel, path, &curve, joined);
        joined = true;
    }
    if (whole && is_closed(panel, points, count))
        path_close(path);
    return error;
}
