/* The PDF format. */
#include "paint.h"

#include <cairo-pdf.h>

static void write_pdf(const Scene *scene, const char *base, Rendering *rendering)
{
    Buffer *out = rendering_add_file(rendering, base, "pdf");
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(surface_collect, out, scene->width, scene->height);
    /* The newest version that pdfLaTeX takes without a warning. */
    cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_5);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, buffer_string(&scene->title));
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_SUBJECT,
                                   buffer_string(&scene->description));
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "billiards");
    /* Not a date, so Cairo leaves it out. That is not documented; a test compares two runs. */
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    scene_paint(scene, cairo_create(surface), (Device){0}, rendering);
    surface_finish(surface, rendering);
}

const Format PDF_FORMAT = {
    .name = "pdf", .title = "PDF", .traits = FORMAT_DEFAULT, .latex_rank = 3, .write = write_pdf};
