/* Paints a scene with Cairo. */
#include "paint.h"

typedef struct {
    const Scene *scene;
    cairo_t *cairo;
    Device device;
    Rendering *rendering;
} Painter;

static void paint_item(const Painter *painter, const Item *item);

/* For a device that lacks transparency, colours are mixed with the paper. */
static Color opaque_on(Color under, Color color)
{
    static const Color white = RGB(0xffffff);
    Color mixed = color_mix(color_mix(white, under, under.alpha), color, color.alpha);
    mixed.alpha = 1;
    return mixed;
}

static void set_color(const Painter *painter, Color color)
{
    if (painter->device.lacks_transparency)
        color = opaque_on(painter->scene->background, color);
    cairo_set_source_rgba(painter->cairo, color.red, color.green, color.blue, color.alpha);
}

/* For a line whose dashes began `offset` points before it. */
static void set_pen(const Painter *painter, Pen pen, double offset)
{
    double lengths[MOST_DASH_LENGTHS];
    int count = pen_dashes(pen, lengths);
    cairo_set_dash(painter->cairo, lengths, count, pen.dash == DASH_SOLID ? 0 : offset);
    cairo_set_line_width(painter->cairo, pen.width);
    set_color(painter, pen.color);
}

/* Cairo overflows silently on large coordinates and ignores NaN. */
static double bounded(double coordinate)
{
    const double beyond_any_page = 2e4;
    return clamp(coordinate, -beyond_any_page, beyond_any_page);
}

static void trace_path(cairo_t *cairo, const Path *path)
{
    EACH (const PathStep, step, *path) {
        const Vec2 *p = step->points;
        if (step->verb == PATH_MOVE)
            cairo_move_to(cairo, bounded(p->x), bounded(p->y));
        else if (step->verb == PATH_LINE)
            cairo_line_to(cairo, bounded(p->x), bounded(p->y));
        else if (step->verb == PATH_CLOSE)
            cairo_close_path(cairo);
        else
            cairo_curve_to(cairo, bounded(p[0].x), bounded(p[0].y), bounded(p[1].x),
                           bounded(p[1].y), bounded(p[2].x), bounded(p[2].y));
    }
}

static void stroke_arc(cairo_t *cairo, const Arc *arc)
{
    SCOPED(array_free) Path path = {0};
    path_arc(&path, arc);
    trace_path(cairo, &path);
    cairo_stroke(cairo);
}

static void paint_arcs(const Painter *painter, const Arc *arcs, size_t count, Pen pen)
{
    bool blends = painter->device.dpi > 0 && pen.dash == DASH_SOLID;
    if (blends)
        chords_blend(cairo_get_target(painter->cairo), painter->device.dpi / POINTS_PER_INCH, arcs,
                     count, pen);
    set_pen(painter, pen, 0);
    for (size_t i = 0; i < count; i++)
        if (!blends || arcs[i].is_curved)
            stroke_arc(painter->cairo, &arcs[i]);
}

/* Paints translucent arcs as opaque pieces (flatten.c). `raster` paints on the backdrop. */
static void paint_flat_arcs(const Painter *painter, const Painter *raster, const Backdrop *backdrop,
                            const Item *item)
{
    SCOPED(array_free) OpaquePieces pieces = {0};
    EACH (const Arc, arc, item->arcs) {
        flatten_arc(backdrop, arc, item->pen.color, &pieces);
        EACH (const OpaquePiece, piece, pieces) {
            Arc before = arc_part(arc, 0, piece->from);
            Arc part = arc_part(arc, piece->from, piece->to);
            set_pen(painter, (Pen){piece->color, item->pen.width, item->pen.dash},
                    arc_length(&before));
            stroke_arc(painter->cairo, &part);
        }
        paint_arcs(raster, arc, 1, item->pen);
    }
}

static void paint_text(const Painter *painter, const Item *item, bool halo)
{
    const double usual_halo = 2.2; /* in points */
    double halo_width = usual_halo * type_zoom(item->text->size);
    cairo_t *cairo = painter->cairo;
    cairo_save(cairo);
    cairo_translate(cairo, item->origin.x, item->origin.y);
    if (item->upward)
        cairo_transform(cairo, &(cairo_matrix_t){.yx = -1, .xy = 1});
    set_pen(painter, (Pen){halo ? item->halo : item->pen.color, halo_width, DASH_SOLID}, 0);
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
    /* On a raster surface Cairo snaps glyphs to whole pixels, but not filled outlines. */
    GlyphMode mode = halo ? GLYPHS_STROKED : painter->device.dpi > 0 ? GLYPHS_FILLED : GLYPHS_SHOWN;
    Color paper = opaque_on(painter->scene->background, item->halo);
    EACH (const TextRun, run, item->text->runs)
        glyphs_paint(cairo, run, mode, painter->device.lacks_transparency ? &paper : NULL,
                     item->is_gray);
    cairo_new_path(cairo);
    EACH (const TextRule, rule, item->text->rules) {
        cairo_set_line_width(cairo, rule->width + (halo ? halo_width : 0));
        stroke_arc(cairo, &(Arc){.from = rule->from, .to = rule->to});
    }
    cairo_restore(cairo);
}

static void begin_page(const Painter *painter, Color background)
{
    cairo_t *cairo = painter->cairo;
    if (background.alpha > 0) {
        /* Without transparency, set_color turns a transparent colour into that of the paper. */
        set_color(painter, painter->device.lacks_transparency ? (Color){0} : background);
        cairo_paint(cairo);
    }
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
}

cairo_t *raster_context(cairo_format_t format, int width, int height, Vec2 corner, double scale)
{
    cairo_surface_t *surface = cairo_image_surface_create(format, width, height);
    if (cairo_surface_status(surface))
        out_of_memory();
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_scale(cairo, scale, scale);
    cairo_translate(cairo, -corner.x, -corner.y);
    return cairo;
}

/* A painter that rasterises part of the page, on white paper. The caller destroys its context. */
static Painter backdrop_painter(const Painter *painter, Box box, double scale)
{
    Vec2 pixels = vec2_scale(box_extent(box), scale);
    Painter backdrop = *painter;
    backdrop.device = (Device){.dpi = POINTS_PER_INCH * scale};
    backdrop.cairo = raster_context(CAIRO_FORMAT_RGB24, (int)greater(round(pixels.x), 1),
                                    (int)greater(round(pixels.y), 1), box.min, scale);
    begin_page(&backdrop, opaque_on(painter->scene->background, (Color){0}));
    return backdrop;
}

/* An opaque image, with the floor and the grid that would show through painted into it. */
static void paint_flat_image(const Painter *painter, const Item *last)
{
    const Image *image = &last->image;
    Painter flat = backdrop_painter(painter, image->box, image_dpi(image) / POINTS_PER_INCH);
    for (const Item *item = painter->scene->items.items; item <= last; item++) {
        if (item->kind == ITEM_IMAGE && boxes_meet(item->image.box, image->box))
            image_paint(flat.cairo, painter->scene, &item->image, painter->device,
                        painter->rendering);
        else if (item->kind == ITEM_FILL || item->kind == ITEM_STROKE || item->kind == ITEM_CLIP ||
                 item->kind == ITEM_UNCLIP)
            paint_item(&flat, item);
    }
    cairo_surface_t *surface = cairo_surface_reference(cairo_get_target(flat.cairo));
    cairo_destroy(flat.cairo);
    image_paint_surface(painter->cairo, surface, image, 0);
}

static void paint_item(const Painter *painter, const Item *item)
{
    cairo_t *cairo = painter->cairo;
    trace_path(cairo, &item->path);
    cairo_set_fill_rule(cairo, item->is_union ? CAIRO_FILL_RULE_WINDING : CAIRO_FILL_RULE_EVEN_ODD);
    switch (item->kind) {
    case ITEM_STROKE:
        set_pen(painter, item->pen, 0);
        cairo_stroke(cairo);
        break;
    case ITEM_FILL:
        set_color(painter, item->pen.color);
        cairo_fill(cairo);
        break;
    case ITEM_CLIP:
        cairo_save(cairo);
        cairo_clip(cairo);
        break;
    case ITEM_UNCLIP:
        cairo_restore(cairo);
        break;
    case ITEM_ARCS:
        paint_arcs(painter, item->arcs.items, item->arcs.count, item->pen);
        break;
    case ITEM_TEXT:
        if (item->halo.alpha > 0)
            paint_text(painter, item, true);
        paint_text(painter, item, false);
        break;
    case ITEM_IMAGE:
        painter->rendering->image_dpi =
            lesser(painter->rendering->image_dpi, image_dpi(&item->image));
        if (painter->device.lacks_transparency)
            paint_flat_image(painter, item);
        else
            image_paint(cairo, painter->scene, &item->image, painter->device, painter->rendering);
        break;
    }
}

/* Paints each item both on the page and on a raster copy of it, from which translucent lines read
 * the colour beneath them. */
static void paint_with_backdrop(const Painter *painter, double piece_length)
{
    /* Fine enough to show the finest line, unless the page is a poster. */
    enum { BACKDROP_DPI = 300, MOST_BACKDROP_PIXELS = 8000000 };
    const Scene *scene = painter->scene;
    Box page = {{0, 0}, {scene->width, scene->height}};
    double scale = image_scale(page, BACKDROP_DPI, MOST_BACKDROP_PIXELS);
    Painter raster = backdrop_painter(painter, page, scale);
    Backdrop backdrop = {cairo_get_target(raster.cairo), scale, piece_length};
    EACH (const Item, item, scene->items) {
        if (item->kind == ITEM_ARCS && item->pen.color.alpha < 1) {
            paint_flat_arcs(painter, &raster, &backdrop, item);
            continue;
        }
        paint_item(painter, item);
        if (item->kind != ITEM_TEXT)
            paint_item(&raster, item);
    }
    cairo_destroy(raster.cairo);
}

void scene_paint(const Scene *scene, cairo_t *cairo, Device device, Rendering *rendering)
{
    Painter painter = {.scene = scene, .cairo = cairo, .device = device, .rendering = rendering};
    double piece_length = device.lacks_transparency ? flatten_piece_length(scene) : 0;
    begin_page(&painter, scene->background);
    if (piece_length > 0)
        paint_with_backdrop(&painter, piece_length);
    else
        EACH (const Item, item, scene->items)
            paint_item(&painter, item);
    if (cairo_status(cairo))
        rendering->trouble = cairo_status_to_string(cairo_status(cairo));
    cairo_surface_flush(cairo_get_target(cairo));
    cairo_destroy(cairo);
}

cairo_status_t surface_collect(void *buffer, const unsigned char *bytes, unsigned length)
{
    buffer_append(buffer, bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

bool surface_finish(cairo_surface_t *surface, Rendering *rendering)
{
    /* Only now does a vector format embed its fonts. */
    fonts_lock();
    cairo_surface_finish(surface);
    if (!rendering->trouble && cairo_surface_status(surface))
        rendering->trouble = cairo_status_to_string(cairo_surface_status(surface));
    cairo_surface_destroy(surface);
    fonts_unlock();
    return !rendering->trouble;
}
