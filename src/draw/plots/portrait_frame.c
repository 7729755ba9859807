/* What portraits and maps share: the corners, joints and doors along the axis of arc length. */
#include "portrait_frame.h"

/* Whether each place along the horizontal axis is one place on the wall. */
static bool shows_arc_length(const Panel *panel)
{
    return panel->plot->scales[0].is_arc_length && !panel->plot->experiment.varies_table;
}

static void add_triangle(Path *path, Vec2 apex, double height)
{
    double half_base = 0.55 * height;
    path_segment(path, apex, vec2(apex.x - half_base, apex.y + height));
    path_line(path, vec2(apex.x + half_base, apex.y + height));
    path_close(path);
}

/* Marks on the axis where the wall has corners and joints. */
void portrait_draw_joints(Panel *panel)
{
    /* More lines than this would hide the portrait; then only the marks on the axis are left. */
    enum { MOST_LINES = 24, MOST_MARKS = 200 };
    const Canvas *canvas = panel->canvas;
    Box frame = panel->frame;
    if (!shows_arc_length(panel))
        return;
    SCOPED(array_free) ARRAY(const Piece *) joints = {0};
    for (size_t i = 0; i < panel->table->pieces.count; i++) {
        const Piece *const *piece = &panel->table->pieces.items[i];
        if (i > 0 ? piece[0]->side != piece[-1]->side : piece[0]->joint)
            PUSH(joints, *piece);
    }
    for (size_t i = 0; i < joints.count && joints.count <= MOST_MARKS; i++) {
        const Piece *piece = joints.items[i];
        double x = panel_point(panel, vec2(piece->s / panel->table->length, 0)).x;
        bool smooth = piece->joint && !piece->corner;
        if (x < frame.min.x - EDGE_SLACK || x > frame.max.x + EDGE_SLACK)
            continue;
        Path path = {0};
        if (joints.count <= MOST_LINES && !plot_has_cells(panel->plot))
            path_segment(&path, vec2(x, frame.min.y), vec2(x, frame.max.y));
        scene_stroke(
            canvas->scene, &path,
            (Pen){canvas->style.muted, 0.4 * canvas->zoom, smooth ? DASH_DASHED : DASH_SOLID});
        double size = 0.36 * canvas->font.size;
        add_triangle(&path, vec2(x, frame.max.y), size);
        scene_fill(canvas->scene, &path, smooth ? floor_color(canvas) : canvas->style.ink);
        add_triangle(&path, vec2(x, frame.max.y), size);
        scene_stroke(canvas->scene, &path,
                     (Pen){canvas->style.ink, 0.4 * canvas->zoom, DASH_SOLID});
    }
}

static void tint_range(Panel *panel, double from, double to)
{
    const double narrowest = 0.8; /* in points */
    Box band = box_of(panel_point(panel, vec2(from / panel->table->length, panel->view.min.y)),
                      panel_point(panel, vec2(to / panel->table->length, panel->view.max.y)));
    band = box_around(box_center(band),
                      vec2(greater(box_extent(band).x, narrowest), box_extent(band).y));
    Path path = {0};
    if (boxes_meet(band, panel->frame))
        path_box(&path,
                 (Box){box_nearest(panel->frame, band.min), box_nearest(panel->frame, band.max)});
    draw_fill(panel, &path, (AreaFill){.color = panel->canvas->style.obstacle});
}

/* No ball leaves the wall where a door is. */
void boxed_draw_floor(Panel *panel)
{
    Path path = {0};
    if (panel->plot->parts.floor.fill.is_set) {
        path_box(&path, panel->frame);
        draw_fill(panel, &path, (AreaFill){.color = panel->canvas->style.floor});
    }
    EACH (const Opening, gap, panel->table->openings) {
        if (gap->kind != OPENING_DOOR || !shows_arc_length(panel))
            continue;
        bool wraps = gap->range.high < gap->range.low;
        tint_range(panel, gap->range.low, wraps ? gap->loop.high : gap->range.high);
        if (wraps)
            tint_range(panel, gap->loop.low, gap->range.high);
    }
}

const char *portrait_refusal(const Table *table)
{
    if (table->flight->stays_outside)
        return "outer billiards hits no wall, and its plane is its phase space; use `plot = orbit`";
    return table->pieces.count ? NULL
                               : "a portrait shows hits, and this table has no wall; add an "
                                 "`obstacle`, or use `plot = orbit`";
}
