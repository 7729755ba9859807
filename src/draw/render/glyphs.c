/* Paints a line of text. Characters from a colour font, such as emoji, have no outlines, and Cairo
 * treats them differently on each surface and in each version, so they become images here. */
#include "paint.h"

#include <pango/pangocairo.h>

static bool is_in_color(const char *text, const PangoGlyphItem *run)
{
    /* A colour font is chosen only for a character outside ASCII, and asking about one is slow. */
    bool ascii = true;
    for (int i = 0; i < run->item->length; i++)
        ascii &= (unsigned char)text[run->item->offset + i] < 0x80;
    if (ascii || !run->item->analysis.font)
        return false;
    PangoFontDescription *description = pango_font_describe(run->item->analysis.font);
    const char *family = pango_font_description_get_family(description);
    bool has_color = family && family_has_color(family);
    pango_font_description_free(description);
    return has_color;
}

/* Paints a run of colour glyphs with its origin at the current point. */
static void paint_as_image(cairo_t *cairo, PangoGlyphItem *run, const Color *paper, bool is_gray)
{
    /* Emoji fonts hold bitmaps of about this height. */
    enum { PIXELS_HIGH = 128, MOST_PIXELS_WIDE = 16000 };
    PangoFont *font = run->item->analysis.font;
    PangoRectangle ink;
    pango_glyph_string_extents(run->glyphs, font, &ink, NULL);
    if (ink.width <= 0 || ink.height <= 0)
        return;
    Vec2 corner = vec2_scale(vec2(ink.x, ink.y), 1.0 / PANGO_SCALE);
    Vec2 extent = vec2_scale(vec2(ink.width, ink.height), 1.0 / PANGO_SCALE);
    double scale = lesser(PIXELS_HIGH / extent.y, MOST_PIXELS_WIDE / extent.x);
    cairo_surface_t *surface =
        cairo_image_surface_create(paper ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32,
                                   (int)ceil(scale * extent.x), (int)ceil(scale * extent.y));
    cairo_t *image = cairo_create(surface);
    if (paper) {
        cairo_set_source_rgb(image, paper->red, paper->green, paper->blue);
        cairo_paint(image);
    }
    cairo_set_source(image, cairo_get_source(cairo));
    cairo_scale(image, scale, scale);
    cairo_move_to(image, -corner.x, -corner.y);
    pango_cairo_show_glyph_string(image, font, run->glyphs);
    if (is_gray) {
        /* Black has no saturation. It is blended in where the glyphs are, and nowhere else. */
        cairo_identity_matrix(image);
        cairo_push_group(image);
        cairo_set_source_surface(image, surface, 0, 0);
        cairo_paint(image);
        cairo_set_operator(image, CAIRO_OPERATOR_HSL_SATURATION);
        cairo_set_source_rgb(image, 0, 0, 0);
        cairo_paint(image);
        cairo_pop_group_to_source(image);
        cairo_set_operator(image, CAIRO_OPERATOR_IN);
        cairo_paint(image);
    }
    cairo_destroy(image);

    Vec2 origin;
    cairo_get_current_point(cairo, &origin.x, &origin.y);
    cairo_new_path(cairo);
    cairo_save(cairo);
    cairo_translate(cairo, origin.x + corner.x, origin.y + corner.y);
    cairo_scale(cairo, 1 / scale, 1 / scale);
    cairo_set_source_surface(cairo, surface, 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(surface);
}

static void paint_outlines(cairo_t *cairo, GlyphMode mode)
{
    if (mode == GLYPHS_STROKED)
        cairo_stroke(cairo);
    else
        cairo_fill(cairo);
}

static void paint_run_by_run(cairo_t *cairo, const TextRun *line, GlyphMode mode,
                             const Color *paper, bool is_gray)
{
    const char *text = pango_layout_get_text(line->layout);
    double x = line->at.x;
    for (GSList *link = pango_layout_get_line_readonly(line->layout, line->line)->runs; link;
         link = link->next) {
        PangoGlyphItem *run = link->data;
        cairo_move_to(cairo, x, line->at.y);
        x += (double)pango_glyph_string_get_width(run->glyphs) / PANGO_SCALE;
        if (is_in_color(text, run)) {
            if (mode != GLYPHS_STROKED)
                paint_as_image(cairo, run, paper, is_gray);
        } else if (mode == GLYPHS_SHOWN) {
            pango_cairo_show_glyph_item(cairo, text, run);
        } else {
            pango_cairo_glyph_string_path(cairo, run->item->analysis.font, run->glyphs);
            paint_outlines(cairo, mode);
        }
    }
}

void glyphs_paint(cairo_t *cairo, const TextRun *line, GlyphMode mode, const Color *paper,
                  bool is_gray)
{
    fonts_lock();
    PangoLayoutLine *laid_out = pango_layout_get_line_readonly(line->layout, line->line);
    bool has_color = false;
    for (GSList *link = laid_out->runs; link; link = link->next)
        has_color |= is_in_color(pango_layout_get_text(line->layout), link->data);
    cairo_move_to(cairo, line->at.x, line->at.y);
    if (has_color)
        paint_run_by_run(cairo, line, mode, paper, is_gray);
    else if (mode == GLYPHS_SHOWN)
        pango_cairo_show_layout_line(cairo, laid_out);
    else
        pango_cairo_layout_line_path(cairo, laid_out);
    fonts_unlock();
    if (!has_color && mode != GLYPHS_SHOWN)
        paint_outlines(cairo, mode);
}
