/* Lines, arcs and parabolas in one form. An arc is reckoned from its start and not from its centre,
 * so it keeps its digits however wide its circle is. */
#include "billiards/draw/render.h"

/* What a parabola has fallen from its first tangent by its end. */
static Vec2 fall_of(const Bow *bow)
{
    return vec2_sub(vec2_sub(bow->to, bow->from), bow->way);
}

Vec2 bow_point(const Bow *bow, double share)
{
    if (share == 1)
        return bow->to;
    if (!bow->is_curved)
        return vec2_mix(bow->from, bow->to, share);
    if (bow->turn == 0)
        return vec2_along(bow->from, vec2_along(bow->way, fall_of(bow), share), share);
    Vec2 half_turn = vec2_polar(bow->turn * share / 2);
    return vec2_along(bow->from, vec2_rotate(bow->way, half_turn), 2 * half_turn.y / bow->turn);
}

Vec2 bow_velocity(const Bow *bow, double share)
{
    if (!bow->is_curved)
        return vec2_sub(bow->to, bow->from);
    return bow->turn == 0 ? vec2_along(bow->way, fall_of(bow), 2 * share)
                          : vec2_rotate(bow->way, vec2_polar(bow->turn * share));
}

Bow bow_part(const Bow *bow, double from, double to)
{
    Bow part = {.from = bow_point(bow, from), .to = bow_point(bow, to)};
    if (bow->is_curved) {
        part.is_curved = true;
        part.way = vec2_scale(bow_velocity(bow, from), to - from);
        part.turn = bow->turn * (to - from);
    }
    return part;
}

/* How far it is from its chord, or more. */
static double sagitta(const Bow *bow)
{
    if (!bow->is_curved)
        return 0;
    return bow->turn == 0 ? vec2_length(fall_of(bow)) / 4
                          : vec2_length(bow->way) * fabs(bow->turn) / 8;
}

int bow_piece_count(const Bow *bow, double tolerance)
{
    enum { MOST_PIECES = 10000 }; /* enough for a circle round the largest page */
    return (int)clamp(ceil(sqrt(sagitta(bow) / tolerance)), 1, MOST_PIECES);
}

Segment bow_piece(const Bow *bow, int index, int count)
{
    return (Segment){bow_point(bow, (double)index / count), bow_point(bow, (index + 1.0) / count)};
}

double bow_length(const Bow *bow)
{
    if (!bow->is_curved || bow->turn != 0)
        return vec2_length(bow_velocity(bow, 0));
    /* Simpson's rule. */
    return (vec2_length(bow_velocity(bow, 0)) + 4 * vec2_length(bow_velocity(bow, 0.5)) +
            vec2_length(bow_velocity(bow, 1))) /
           6;
}

Box bow_box(const Bow *bow)
{
    const double tolerance = 1; /* in points */
    int count = bow_piece_count(bow, tolerance);
    Box box = {bow->from, bow->from};
    for (int i = 1; i <= count; i++)
        box = box_include(box, bow_point(bow, (double)i / count));
    return box_pad(box, bow->is_curved ? tolerance : 0);
}

/* A parabola is a cubic. An arc of the angle t and the length l is within l t^5 / 55296 of one. */
void path_bow(Path *path, const Bow *bow)
{
    const double tolerance = 1.0 / 256; /* in points: the resolution of Cairo's coordinates */
    const double error_factor = 1.0 / 55296;
    path_move(path, bow->from);
    if (!bow->is_curved) {
        path_line(path, bow->to);
        return;
    }
    double turn = fabs(bow->turn);
    double error = error_factor * vec2_length(bow->way) * pow(turn, 5);
    int count = (int)ceil(greater(greater(pow(error / tolerance, 1.0 / 6), turn / (PI / 2)), 1));
    double handle = turn == 0 ? 1.0 / 3 : 4 * tan(turn / count / 4) / (3 * turn);
    for (int i = 0; i < count; i++) {
        Segment ends = bow_piece(bow, i, count);
        path_curve(path,
                   &(Cubic){{ends.from,
                             vec2_along(ends.from, bow_velocity(bow, (double)i / count), handle),
                             vec2_along(ends.to, bow_velocity(bow, (i + 1.0) / count), -handle),
                             ends.to}});
    }
}
