/* Paints a scene with Cairo. */
#include "scene.h"

typedef struct {
    const Scene *scene;
    cairo_t *cairo;
    Format format;
} Painter;

/* Any transparency would turn an EPS into a bitmap, so there colours are mixed with the paper. */
static Color opaque_on(Color under, Color color)
{
    static const Color white = RGB(0xffffff);
    Color mixed = color_mix(color_mix(white, under, under.alpha), color, color.alpha);
    mixed.alpha = 1;
    return mixed;
}

static void set_color(const Painter *painter, Color color)
{
    if (painter->format == FORMAT_EPS)
        color = opaque_on(painter->scene->background, color);
    cairo_set_source_rgba(painter->cairo, color.red, color.green, color.blue, color.alpha);
}

static void set_pen(const Painter *painter, Pen pen)
{
    /* In line widths, before the round caps add one to each dash. */
    static const struct {
        int count;
        double lengths[6];
    } dashes[DASH_COUNT] = {{0, {0}},         {2, {4, 3.5}},
                            {2, {0.01, 2.6}}, {4, {6, 3, 0.01, 3}},
                            {2, {11, 4}},     {6, {6, 3, 0.01, 3, 0.01, 3}}};
    double lengths[6];
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        lengths[i] = dashes[pen.dash].lengths[i] * greater(pen.width, 0.6);
    cairo_set_dash(painter->cairo, lengths, dashes[pen.dash].count, 0);
    cairo_set_line_width(painter->cairo, pen.width);
    set_color(painter, pen.color);
}

/* Cairo overflows silently on large coordinates and ignores NaN. */
static double tame(double coordinate)
{
    return clamp(coordinate, -2e4, 2e4);
}

static void trace_path(cairo_t *cairo, const Path *path)
{
    EACH (const PathStep, step, *path) {
        const Vec2 *p = step->points;
        if (step->verb == PATH_MOVE)
            cairo_move_to(cairo, tame(p->x), tame(p->y));
        else if (step->verb == PATH_LINE)
            cairo_line_to(cairo, tame(p->x), tame(p->y));
        else if (step->verb == PATH_CLOSE)
            cairo_close_path(cairo);
        else
            cairo_curve_to(cairo, tame(p[0].x), tame(p[0].y), tame(p[1].x), tame(p[1].y),
                           tame(p[2].x), tame(p[2].y));
    }
}

static void stroke_segment(cairo_t *cairo, Segment segment)
{
    cairo_move_to(cairo, tame(segment.from.x), tame(segment.from.y));
    cairo_line_to(cairo, tame(segment.to.x), tame(segment.to.y));
    cairo_stroke(cairo);
}

static void paint_segments(const Painter *painter, const Item *item)
{
    Pen pen = item->pen;
    if (painter->format == FORMAT_PNG && pen.dash == DASH_SOLID) {
        chords_blend(cairo_get_target(painter->cairo), painter->scene->dpi / 72,
                     item->segments.items, item->segments.count, pen);
        return;
    }
    /* Opaque lines with the same amount of ink still build up where they crowd; pale ones do not.
     */
    if (painter->format == FORMAT_EPS) {
        double least = lesser(pen.width, greater(0.1, painter->scene->least_line_width));
        double width = greater(pen.width * pen.color.alpha, least);
        pen.color.alpha *= pen.width / width;
        pen.width = width;
    }
    set_pen(painter, pen);
    EACH (const Segment, segment, item->segments)
        stroke_segment(painter->cairo, *segment);
}

/* These may be in colour, which an outline would lose. */
static bool has_emoji(const TextRun *run)
{
    for (const char *at = pango_layout_get_text(run->layout); *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c >= 0x1f000 || (c >= 0x2600 && c < 0x2800))
            return true;
    }
    return false;
}

static void paint_text(const Painter *painter, const Item *item, bool halo)
{
    const double halo_width = 2.2;
    cairo_t *cairo = painter->cairo;
    cairo_save(cairo);
    cairo_translate(cairo, item->origin.x, item->origin.y);
    if (item->upward)
        cairo_transform(cairo, &(cairo_matrix_t){.yx = -1, .xy = 1});
    set_pen(painter, (Pen){halo ? item->behind : item->pen.color, halo_width, DASH_SOLID});
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
    EACH (const TextRun, run, item->text->runs) {
        /* In a PNG, Cairo would move each glyph to a whole pixel; outlines stay where they are put.
         */
        bool outlines = halo || (painter->format == FORMAT_PNG && !has_emoji(run));
        fonts_lock();
        PangoLayoutLine *line = pango_layout_get_line_readonly(run->layout, run->line);
        cairo_move_to(cairo, run->at.x, run->at.y);
        (outlines ? pango_cairo_layout_line_path : pango_cairo_show_layout_line)(cairo, line);
        fonts_unlock();
        if (outlines)
            (halo ? cairo_stroke : cairo_fill)(cairo);
    }
    cairo_new_path(cairo);
    EACH (const TextRule, rule, item->text->rules) {
        cairo_set_line_width(cairo, rule->width + (halo ? halo_width : 0));
        stroke_segment(cairo, rule->segment);
    }
    cairo_restore(cairo);
}

static void paint_item(const Painter *painter, const Item *item)
{
    cairo_t *cairo = painter->cairo;
    trace_path(cairo, &item->path);
    switch (item->kind) {
    case ITEM_STROKE:
        set_pen(painter, item->pen);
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
    case ITEM_SEGMENTS:
        paint_segments(painter, item);
        break;
    case ITEM_TEXT:
        if (item->behind.alpha > 0)
            paint_text(painter, item, true);
        paint_text(painter, item, false);
        break;
    case ITEM_IMAGE:
        image_paint(cairo, painter->scene, &item->image, painter->format,
                    opaque_on(item->behind, (Color){0}));
        break;
    }
}

void scene_paint(const Scene *scene, cairo_t *cairo, Format format)
{
    Painter painter = {scene, cairo, format};
    if (scene->background.alpha > 0) {
        /* In an EPS, no colour at all is the paper. */
        set_color(&painter, format == FORMAT_EPS ? (Color){0} : scene->background);
        cairo_paint(cairo);
    }
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_EVEN_ODD);
    EACH (const Item, item, scene->items)
        paint_item(&painter, item);
}
