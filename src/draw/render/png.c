/* The PNG format. */
#include "paint.h"

static void write_png(const Scene *scene, const char *base, Rendering *rendering)
{
    Buffer *out = rendering_add_file(rendering, base, "png");
    Pixels pixels = {.width = scene_pixels(scene, scene->width),
                     .height = scene_pixels(scene, scene->height),
                     .from_cairo = true,
                     .has_alpha = scene->background.alpha < 1};
    cairo_surface_t *surface = cairo_image_surface_create(
        pixels.has_alpha ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24, pixels.width, pixels.height);
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, scene->dpi / POINTS_PER_INCH, scene->dpi / POINTS_PER_INCH);
    scene_paint(scene, cairo, (Device){.has_pixels = true}, rendering);
    pixels.data = cairo_image_surface_get_data(surface);
    pixels.stride = cairo_image_surface_get_stride(surface);
    if (!rendering->trouble)
        png_encode(pixels, scene, out);
    surface_finish(surface, rendering);
}

const Format PNG_FORMAT = {.name = "png",
                           .title = "PNG",
                           .by_default = true,
                           .is_raster = true,
                           .suits_latex = 1,
                           .suits_web = 1,
                           .write = write_png};
