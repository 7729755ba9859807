/* Draws each door as a gap in the wall, with a post at each side. */
#include "billiards/draw/paths.h"

/* In points, at the usual weight. A narrower gap is drawn this wide, or it would not be seen. */
static const double NARROWEST_GAP = 3.2;

/* The arc lengths that are drawn open. They may run past either end of the gap's loop. */
static Interval drawn_range(const Panel *panel, const Opening *gap)
{
    Interval range = gap->range;
    double perimeter = gap->loop.high - gap->loop.low;
    range.high += range.high < range.low ? perimeter : 0;
    double least =
        lesser(NARROWEST_GAP * panel->canvas->weight / panel_scale(panel), perimeter / 4);
    double pad = greater(least - (range.high - range.low), 0) / 2;
    return (Interval){range.low - pad, range.high + pad};
}

typedef ARRAY(Interval) Intervals;

static Intervals open_ranges(const Panel *panel, const Loop *loop)
{
    Intervals ranges = {0};
    EACH (const Opening, gap, panel->table->openings) {
        if (gap->kind != OPENING_DOOR || gap->loop.low != loop->pieces.items->s)
            continue;
        Interval range = drawn_range(panel, gap);
        for (int lap = -1; lap <= 1; lap++) {
            double shift = lap * (gap->loop.high - gap->loop.low);
            PUSH(ranges, (Interval){range.low + shift, range.high + shift});
        }
    }
    return ranges;
}

/* Adds the part of a piece from s up to the next end of a gap, and returns where that is. */
static double add_part(Loop *cut, const Piece *piece, double s, const Intervals *ranges)
{
    double end = piece->s + piece->length;
    Piece part = *piece;
    EACH (const Interval, range, *ranges) {
        part.hidden |= range->low <= s && s < range->high;
        end = range->low > s ? lesser(range->low, end) : end;
        end = range->high > s ? lesser(range->high, end) : end;
    }
    if (s > piece->s || end < piece->s + piece->length)
        part.curve =
            cubic_part(&piece->curve, piece_share_at(piece, s), piece_share_at(piece, end));
    part.joint &= s == piece->s;
    PUSH(cut->pieces, part);
    return end;
}

Loop doors_cut(const Panel *panel, const Loop *loop)
{
    SCOPED(array_free) Intervals ranges = open_ranges(panel, loop);
    Loop cut = {.box = loop->box};
    EACH (const Piece, piece, loop->pieces) {
        double s = piece->s;
        do
            s = add_part(&cut, piece, s, &ranges);
        while (s < piece->s + piece->length);
    }
    return cut;
}

const Look *opening_look(const Panel *panel, const Opening *opening)
{
    return &panel->plot->parts.of_openings[opening->spec - panel->table->spec.openings];
}

void doors_draw_posts(Panel *panel)
{
    /* In points, at the usual weight: how far a post reaches into the table, and out of it. */
    const double inside = 1.2;
    const double outside = 3.6;
    /* In table sizes: at a corner, the post stands on the side that is open. */
    const double into_gap = 1e-7;
    const Canvas *canvas = panel->canvas;
    Path path = {0};
    EACH (const Opening, gap, panel->table->openings) {
        if (gap->kind != OPENING_DOOR)
            continue;
        Interval range = drawn_range(panel, gap);
        double perimeter = gap->loop.high - gap->loop.low;
        for (int side = 0; side < 2; side++) {
            double s = (side ? range.high : range.low) +
                       (side ? -into_gap : into_gap) * panel->table->size;
            s += s < gap->loop.low ? perimeter : s >= gap->loop.high ? -perimeter : 0;
            BoundaryPoint post = table_point_at(panel->table, s);
            Vec2 at = panel_point(panel, post.point);
            Vec2 out = vec2_scale(page_direction(post.normal), canvas->weight);
            if (frame_holds(panel, at))
                path_segment(&path, vec2_along(at, out, -inside), vec2_along(at, out, outside));
        }
        Pen pen = {canvas->style.accent, wall_width(panel), DASH_SOLID};
        draw_path(panel, &path, look_pen(opening_look(panel, gap), pen), HAS_WALL);
    }
}
