/* Lines, circular arcs and parabolas in one representation. Points are computed from the start and
 * not from the centre, so no precision is lost on a circle of huge radius. */
#include "billiards/draw/render.h"

/* The end of a parabola, relative to where a straight flight would have ended: g t^2 / 2. */
static Vec2 drop_from_tangent(const Arc *arc)
{
    return vec2_sub(vec2_sub(arc->to, arc->from), arc->way);
}

Vec2 arc_point(const Arc *arc, double share)
{
    if (share == 1)
        return arc->to;
    if (!arc->is_curved)
        return vec2_mix(arc->from, arc->to, share);
    if (arc->turn == 0)
        return vec2_along(arc->from, vec2_along(arc->way, drop_from_tangent(arc), share), share);
    Vec2 half_turn = vec2_polar(arc->turn * share / 2);
    return vec2_along(arc->from, vec2_rotate(arc->way, half_turn), 2 * half_turn.y / arc->turn);
}

Vec2 arc_velocity(const Arc *arc, double share)
{
    if (!arc->is_curved)
        return vec2_sub(arc->to, arc->from);
    return arc->turn == 0 ? vec2_along(arc->way, drop_from_tangent(arc), 2 * share)
                          : vec2_rotate(arc->way, vec2_polar(arc->turn * share));
}

Arc arc_part(const Arc *arc, double from, double to)
{
    Arc part = {.from = arc_point(arc, from), .to = arc_point(arc, to)};
    if (arc->is_curved) {
        part.is_curved = true;
        part.way = vec2_scale(arc_velocity(arc, from), to - from);
        part.turn = arc->turn * (to - from);
    }
    return part;
}

/* An upper bound on the distance between the arc and its chord. */
static double sagitta(const Arc *arc)
{
    if (!arc->is_curved)
        return 0;
    return arc->turn == 0 ? vec2_length(drop_from_tangent(arc)) / 4
                          : vec2_length(arc->way) * fabs(arc->turn) / 8;
}

int arc_piece_count(const Arc *arc, double tolerance)
{
    enum { MOST_CHORDS = 10000 }; /* enough for a circle round the largest page */
    return (int)clamp(ceil(sqrt(sagitta(arc) / tolerance)), 1, MOST_CHORDS);
}

Segment arc_piece(const Arc *arc, int index, int count)
{
    return (Segment){arc_point(arc, (double)index / count), arc_point(arc, (index + 1.0) / count)};
}

double arc_length(const Arc *arc)
{
    if (!arc->is_curved || arc->turn != 0)
        return vec2_length(arc_velocity(arc, 0));
    /* Simpson's rule. */
    return (vec2_length(arc_velocity(arc, 0)) + 4 * vec2_length(arc_velocity(arc, 0.5)) +
            vec2_length(arc_velocity(arc, 1))) /
           6;
}

Box arc_box(const Arc *arc)
{
    const double tolerance = 1; /* in points */
    int count = arc_piece_count(arc, tolerance);
    Box box = {arc->from, arc->from};
    for (int i = 1; i <= count; i++)
        box = box_include(box, arc_point(arc, (double)i / count));
    return box_pad(box, arc->is_curved ? tolerance : 0);
}

/* Appends cubic Bezier curves. A parabola is exactly one. A circular arc of angle t and length l is
 * within l t^5 / 55296 of one, so the error of n pieces falls as n^-6. */
void path_arc(Path *path, const Arc *arc)
{
    const double tolerance = 1.0 / 256; /* in points: the resolution of Cairo's coordinates */
    const double error_factor = 1.0 / 55296;
    path_move(path, arc->from);
    if (!arc->is_curved) {
        path_line(path, arc->to);
        return;
    }
    double turn = fabs(arc->turn);
    double error = error_factor * vec2_length(arc->way) * pow(turn, 5);
    int count = (int)ceil(greater(greater(pow(error / tolerance, 1.0 / 6), turn / (PI / 2)), 1));
    double handle = turn == 0 ? 1.0 / 3 : 4 * tan(turn / count / 4) / (3 * turn);
    for (int i = 0; i < count; i++) {
        Segment ends = arc_piece(arc, i, count);
        path_curve(path,
                   &(Cubic){{ends.from,
                             vec2_along(ends.from, arc_velocity(arc, (double)i / count), handle),
                             vec2_along(ends.to, arc_velocity(arc, (i + 1.0) / count), -handle),
                             ends.to}});
    }
}
