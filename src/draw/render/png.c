/* The PNG format. */
#include "paint.h"

static void write_png(const Scene *scene, const char *base, Rendering *rendering)
{
    Buffer *out = rendering_add_file(rendering, base, "png");
    cairo_format_t format = scene->background.alpha < 1 ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24;
    cairo_surface_t *surface = cairo_image_surface_create(format, scene_pixels(scene, scene->width),
                                                          scene_pixels(scene, scene->height));
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, scene->dpi / POINTS_PER_INCH, scene->dpi / POINTS_PER_INCH);
    scene_paint(scene, cairo, (Device){.dpi = scene->dpi}, rendering);
    if (!rendering->trouble)
        png_encode(pixels_of_surface(surface), scene, out);
    surface_finish(surface, rendering);
}

const Format PNG_FORMAT = {.name = "png",
                           .title = "PNG",
                           .traits = FORMAT_DEFAULT | FORMAT_RASTER,
                           .latex_rank = 1,
                           .web_rank = 1,
                           .write = write_png};
