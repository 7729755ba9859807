/* Makes the Cairo surface of each format, and collects its bytes. */
#include "scene.h"

#include <cairo-pdf.h>
#include <cairo-ps.h>
#include <cairo-svg.h>

const char *const FORMAT_NAMES[FORMAT_COUNT + 1] = {"svg", "pdf", "png", "eps", NULL};

static cairo_status_t collect(void *buffer, const unsigned char *bytes, unsigned length)
{
    buffer_append(buffer, bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *pdf_surface(const Scene *scene, Buffer *out)
{
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(collect, out, scene->width, scene->height);
    /* The newest version that pdfLaTeX takes without a warning. */
    cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_5);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, buffer_string(&scene->title));
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_SUBJECT,
                                   buffer_string(&scene->description));
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "billiards");
    /* Not a date, so Cairo leaves it out. That is not documented; a test compares two runs. */
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return surface;
}

static cairo_surface_t *surface_for(const Scene *scene, Format format, Buffer *out)
{
    if (format == FORMAT_PDF)
        return pdf_surface(scene, out);
    if (format == FORMAT_SVG)
        return cairo_svg_surface_create_for_stream(collect, out, scene->width, scene->height);
    if (format == FORMAT_PNG)
        return cairo_image_surface_create(
            scene->background.alpha < 1 ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
            scene_pixels(scene, scene->width), scene_pixels(scene, scene->height));
    cairo_surface_t *surface =
        cairo_ps_surface_create_for_stream(collect, out, ceil(scene->width), ceil(scene->height));
    cairo_ps_surface_set_eps(surface, TRUE);
    return surface;
}

Rendering scene_render(const Scene *scene, Format format, Buffer *out)
{
    Buffer raw = {0};
    cairo_surface_t *surface = surface_for(scene, format, format == FORMAT_PDF ? out : &raw);
    cairo_t *cairo = cairo_create(surface);
    if (format == FORMAT_PNG)
        cairo_scale(cairo, scene->dpi / 72, scene->dpi / 72);
    /* PostScript counts from the bottom, so the part of a point that is left over goes on top. */
    if (format == FORMAT_EPS)
        cairo_translate(cairo, 0, ceil(scene->height) - scene->height);
    Rendering rendering = {.image_dpi = INFINITY};
    scene_paint(scene, cairo, format, &rendering);
    cairo_status_t status = cairo_status(cairo);
    cairo_destroy(cairo);
    cairo_surface_flush(surface);
    if (format == FORMAT_PNG && !status)
        png_encode(
            (Pixels){cairo_image_surface_get_data(surface), cairo_image_surface_get_width(surface),
                     cairo_image_surface_get_height(surface),
                     cairo_image_surface_get_stride(surface), true, scene->background.alpha < 1},
            scene, out);
    /* Only now does a vector format embed its fonts. */
    fonts_lock();
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    fonts_unlock();
    if (format == FORMAT_SVG && !status)
        svg_finish(scene, buffer_string(&raw), out);
    if (format == FORMAT_EPS && !status)
        eps_finish(scene, &raw, out);
    buffer_free(&raw);
    rendering.trouble = status ? cairo_status_to_string(status) : NULL;
    return rendering;
}
