/* Puts the loops of a table into paths, as curves that are exact at the scale of the page. */
#include "billiards/draw/paths.h"

/* In points: the resolution of Cairo's coordinates. */
static const double PAGE_TOLERANCE = 1.0 / 256;

/* One cubic for several pieces, if it stays within the tolerance of them all. */
static bool merge(const Piece *first, size_t count, double tolerance, Cubic *merged)
{
    const double least_cosine = 0.7; /* one cubic follows a turn of up to 45 degrees well */
    const Cubic *last = &first[count - 1].curve;
    Vec2 start = vec2_unit(cubic_velocity(&first->curve, 0));
    Vec2 end = vec2_unit(cubic_velocity(last, 1));
    Cubic curve = cubic_between(first->curve.p[0], start, last->p[3], end);
    if (!(vec2_dot(start, end) > least_cosine))
        return false;
    for (size_t i = 0; i < count; i++) {
        Vec2 p = cubic_point(&first[i].curve, 0.5);
        if ((i > 0 && (first[i].joint || first[i].hidden != first->hidden)) ||
            !(vec2_distance(p, cubic_point(&curve, cubic_nearest(&curve, p))) < tolerance))
            return false;
    }
    *merged = curve;
    return true;
}

static bool is_chosen(const Piece *piece, PieceChoice choice)
{
    return choice == PIECES_ALL || (!piece->hidden && piece->is_glued == (choice == PIECES_GLUED));
}

void outline_add(const Panel *panel, Path *path, const Loop *loop, PieceChoice choice,
                 const Placement *copy)
{
    double tolerance = PAGE_TOLERANCE / greater(panel_scale(panel), box_extent(panel->frame).y /
                                                                        box_extent(panel->view).y);
    bool joined = false;
    bool whole = !loop->is_open;
    for (size_t i = 0, count = 1; i < loop->pieces.count; i += count) {
        const Piece *piece = &loop->pieces.items[i];
        Cubic curve = piece->curve;
        count = 1;
        while (i + 2 * count <= loop->pieces.count && merge(piece, 2 * count, tolerance, &curve))
            count *= 2;
        bool chosen = is_chosen(piece, choice);
        for (int j = 0; j < 4; j++)
            curve.p[j] = placed_point(copy, curve.p[j]);
        if (chosen && piece->straight && count == 1)
            panel_add_line(panel, path, curve.p[0], curve.p[3], joined);
        else if (chosen)
            panel_add_curve(panel, path, &curve, joined);
        joined = chosen;
        whole = whole && joined;
    }
    if (whole)
        path_close(path);
}

bool outline_is_in_view(const Panel *panel, const Loop *loop, const Placement *copy)
{
    /* In points: more than half the width of any wall. */
    double reach_of_line = 5 * panel->canvas->zoom;
    Box own = loop->box;
    Box box = box_union(box_of(placed_point(copy, own.min), placed_point(copy, own.max)),
                        box_of(placed_point(copy, vec2(own.min.x, own.max.y)),
                               placed_point(copy, vec2(own.max.x, own.min.y))));
    return boxes_meet(box, box_pad(panel->view, reach_of_line / panel_scale(panel)));
}
