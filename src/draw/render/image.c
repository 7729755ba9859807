/* Puts an image on a Cairo surface, in the way that suits each device. */
#include "paint.h"

#include <stdlib.h>

Pixels pixels_of_image(const Image *image)
{
    return (Pixels){image->pixels, image->width, image->height, 4 * image->width,
                    .has_alpha = true};
}

Pixels pixels_of_surface(cairo_surface_t *surface)
{
    return (Pixels){.data = cairo_image_surface_get_data(surface),
                    .width = cairo_image_surface_get_width(surface),
                    .height = cairo_image_surface_get_height(surface),
                    .stride = cairo_image_surface_get_stride(surface),
                    .from_cairo = true,
                    .has_alpha = cairo_image_surface_get_format(surface) == CAIRO_FORMAT_ARGB32};
}

static cairo_surface_t *premultiplied(const Image *image)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, image->width, image->height);
    Pixels pixels = pixels_of_surface(surface);
    const uint8_t *from = image->pixels;
    for (int y = 0; pixels.data && y < image->height; y++) {
        uint32_t *to = pixels_row(pixels, y);
        for (int x = 0; x < image->width; x++, from += 4) {
            unsigned alpha = from[3];
            uint32_t pixel = alpha;
            for (int k = 0; k < 3; k++)
                pixel = pixel << 8 | (from[k] * alpha + 127) / 255;
            to[x] = pixel;
        }
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

/* Averages blocks of 2 by 2 pixels, weighted by alpha. An odd last row or column is dropped; it
 * lies in the blank margin. */
static Image halved(const Image *image)
{
    Image half = {image->width / 2, image->height / 2, NULL, image->box};
    Vec2 extent = box_extent(image->box);
    half.box.max = vec2_add(half.box.min, vec2(extent.x * 2 * half.width / image->width,
                                               extent.y * 2 * half.height / image->height));
    uint8_t *to = half.pixels = allocate((size_t)half.width * (size_t)half.height, 4);
    for (size_t y = 0; y < (size_t)half.height; y++) {
        for (size_t x = 0; x < (size_t)half.width; x++, to += 4) {
            unsigned sums[4] = {0};
            for (size_t i = 0; i < 4; i++) {
                const uint8_t *from =
                    image->pixels + 4 * ((2 * y + i / 2) * (size_t)image->width + 2 * x + i % 2);
                for (int k = 0; k < 3; k++)
                    sums[k] += (unsigned)from[3] * from[k];
                sums[3] += from[3];
            }
            for (int k = 0; k < 3 && sums[3]; k++)
                to[k] = (uint8_t)(sums[k] / sums[3]);
            to[3] = (uint8_t)((sums[3] + 2) / 4);
        }
    }
    return half;
}

void image_paint_surface(cairo_t *cairo, cairo_surface_t *surface, const Image *image,
                         double device_dpi)
{
    double device_scale = device_dpi / POINTS_PER_INCH;
    Vec2 extent = box_extent(image->box);
    cairo_save(cairo);
    if (fabs(extent.x * device_scale - image->width) < 1e-6) {
        /* The pixels match the device's, so they are copied with no filtering. */
        cairo_identity_matrix(cairo);
        cairo_translate(cairo, round(image->box.min.x * device_scale),
                        round(image->box.min.y * device_scale));
    } else {
        cairo_translate(cairo, image->box.min.x, image->box.min.y);
        cairo_scale(cairo, extent.x / image->width, extent.y / image->height);
    }
    cairo_set_source_surface(cairo, surface, 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(surface);
}

static void paint_as_png(cairo_t *cairo, const Image *image, Device device, Rendering *rendering)
{
    Buffer png = {0};
    png_encode(pixels_of_image(image), NULL, &png);
    if (png.length > device.most_image_bytes && image->width > 1 && image->height > 1) {
        buffer_free(&png);
        Image half = halved(image);
        rendering->why_coarser = device.why_coarser;
        rendering->image_dpi = lesser(rendering->image_dpi, image_dpi(&half));
        paint_as_png(cairo, &half, device, rendering);
        free(half.pixels);
        return;
    }
    cairo_surface_t *surface = premultiplied(image);
    if (cairo_surface_set_mime_data(surface, CAIRO_MIME_TYPE_PNG, (unsigned char *)png.data,
                                    png.length, free, png.data))
        buffer_free(&png);
    image_paint_surface(cairo, surface, image, 0);
}

void image_paint(cairo_t *cairo, const Scene *scene, const Image *image, Device device,
                 Rendering *rendering)
{
    if (!device.most_image_bytes) {
        image_paint_surface(cairo, premultiplied(image), image, device.dpi);
        return;
    }
    size_t images = 0;
    EACH (const Item, item, scene->items)
        images += item->kind == ITEM_IMAGE;
    device.most_image_bytes /= images ? images : 1;
    paint_as_png(cairo, image, device, rendering);
}
