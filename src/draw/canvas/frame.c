/* Turns curves into paths on the page: clips them to the frame, flattens them and simplifies them.
 * Also gives the background colours. */
#include "billiards/draw/canvas.h"

/* In points. A stroke farther than OUT_OF_SIGHT from the frame cannot reach into it. A curve within
 * KEPT_MARGIN of the frame is kept unchanged. */
static const double OUT_OF_SIGHT = 20;
static const double KEPT_MARGIN = 200;
/* A double has no more bits by which to halve a curve. */
enum { MOST_SUBDIVISIONS = 60 };

int panel_clip(const Panel *panel)
{
    Path path = {0};
    path_box(&path, panel->frame);
    return scene_clip(panel->canvas->scene, &path);
}

/* In a zoomed view most of a curve is far off the page. The curve is subdivided, and the distant
 * parts are clamped to a box round the frame, which changes nothing inside the frame. */
static void add_page_curve(Path *path, const Cubic *curve, Box frame, int depth)
{
    Box limit = box_pad(frame, KEPT_MARGIN);
    Box hull = cubic_hull(curve);
    if (box_contains(limit, hull.min) && box_contains(limit, hull.max)) {
        path_curve(path, curve);
    } else if (!boxes_meet(hull, box_pad(frame, OUT_OF_SIGHT)) || depth == MOST_SUBDIVISIONS) {
        path_line(path, box_nearest(limit, curve->p[3]));
    } else {
        for (int half = 0; half < 2; half++) {
            Cubic part = cubic_part(curve, half * 0.5, (half + 1) * 0.5);
            add_page_curve(path, &part, frame, depth + 1);
        }
    }
}

void page_add_curve(const Panel *panel, Path *path, const Cubic *on_page, bool joined)
{
    if (!joined)
        path_move(path, box_nearest(box_pad(panel->frame, KEPT_MARGIN), on_page->p[0]));
    add_page_curve(path, on_page, panel->frame, 0);
}

void panel_add_curve(const Panel *panel, Path *path, const Cubic *curve, bool joined)
{
    Cubic on_page;
    for (int i = 0; i < 4; i++)
        on_page.p[i] = panel_point(panel, curve->p[i]);
    page_add_curve(panel, path, &on_page, joined);
}

void panel_add_line(const Panel *panel, Path *path, Vec2 from, Vec2 to, bool joined)
{
    Box limit = box_pad(panel->frame, KEPT_MARGIN);
    Vec2 a = panel_point(panel, from);
    Vec2 b = panel_point(panel, to);
    if (!box_contains(limit, a) || !box_contains(limit, b)) {
        Cubic curve = {{a, vec2_mix(a, b, 1.0 / 3), vec2_mix(a, b, 2.0 / 3), b}};
        page_add_curve(panel, path, &curve, joined);
    } else if (joined) {
        path_line(path, b);
    } else {
        path_segment(path, a, b);
    }
}

static void add_curve_pieces(Segments *pieces, const Cubic *curve)
{
    /* A piece then strays from its curve by a small part of a point. */
    enum { MOST_PIECES = 32 };
    int count = (int)clamp(ceil(sqrt(box_size(cubic_hull(curve)))), 1, MOST_PIECES);
    for (int i = 0; i < count; i++)
        PUSH(*pieces,
             (Segment){cubic_point(curve, (double)i / count),
                       i + 1 < count ? cubic_point(curve, (i + 1.0) / count) : curve->p[3]});
}

Segments path_pieces(const Path *path, bool closed)
{
    Segments pieces = {0};
    Vec2 at = {0, 0};
    Vec2 start = at;
    EACH (const PathStep, step, *path) {
        const Vec2 *p = step->points;
        bool closes = step->verb == PATH_CLOSE || (step->verb == PATH_MOVE && closed);
        if (closes && vec2_distance(at, start) > 0)
            PUSH(pieces, (Segment){at, start});
        if (step->verb == PATH_LINE)
            PUSH(pieces, (Segment){at, p[0]});
        if (step->verb == PATH_CURVE)
            add_curve_pieces(&pieces, &(Cubic){{at, p[0], p[1], p[2]}});
        start = step->verb == PATH_MOVE ? p[0] : start;
        at = step->verb == PATH_CLOSE ? start : p[step->verb == PATH_CURVE ? 2 : 0];
    }
    if (closed && vec2_distance(at, start) > 0)
        PUSH(pieces, (Segment){at, start});
    return pieces;
}

Segments path_in_frame(const Panel *panel, const Path *path)
{
    Segments pieces = path_pieces(path, false);
    size_t kept = 0;
    EACH (Segment, piece, pieces)
        if (box_clip_segment(panel->frame, &piece->from, &piece->to))
            pieces.items[kept++] = *piece;
    pieces.count = kept;
    return pieces;
}

size_t polyline_skip(const Vec2 *points, size_t count, double tolerance)
{
    for (size_t end = 2; end < count; end++)
        for (size_t i = 1; i < end; i++)
            if (!(segment_distance((Segment){points[0], points[end]}, points[i]) < tolerance))
                return end - 1;
    return count - 1;
}

static Color painted_over(Color under, Color paint)
{
    Color color = color_mix(under, paint, paint.alpha);
    color.alpha = 1;
    return color;
}

Color paper_color(const Canvas *canvas)
{
    const Style *style = &canvas->style;
    return painted_over(style_is_dark(style) ? (Color)RGB(0x0d1117) : (Color)RGB(0xffffff),
                        style->background);
}

Color floor_color(const Canvas *canvas)
{
    return painted_over(paper_color(canvas), canvas->style.floor);
}
