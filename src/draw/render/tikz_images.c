/* Puts the images of a TikZ picture into PNG files beside it. */
#include "paint.h"
#include "tikz.h"

#include <ctype.h>
#include <string.h>

void tikz_define_images(Buffer *out)
{
    buffer_add(
        out, "% An image is looked for beside this file, and then where \\includegraphics looks.\n"
             "\\providecommand\\CurrentFilePath{.}\n"
             "\\def\\billiardsImage#1#2{\\IfFileExists{\\CurrentFilePath/#2}%\n"
             "  {\\includegraphics[#1]{\\CurrentFilePath/#2}}{\\includegraphics[#1]{#2}}}\n");
}

/* The figure's name without what TeX might misread. A hash then keeps unlike names apart. */
static void add_safe_name(Buffer *out, const char *name)
{
    bool changed = false;
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        bool is_safe = (*c < 0x80 && isalnum(*c)) || *c == '-' || *c == '_';
        buffer_append(out, c, is_safe);
        changed |= !is_safe;
    }
    if (changed)
        buffer_printf(out, "_%08x", (unsigned)hash_bytes(name, strlen(name)));
}

void tikz_image_base(const char *base, size_t number, Buffer *out)
{
    const char *slash = strrchr(base, '/');
    size_t folder = slash ? (size_t)(slash + 1 - base) : 0;
    buffer_append(out, base, folder);
    add_safe_name(out, base + folder);
    buffer_printf(out, ".tikz-%zu", number);
}

static void add_pixels(Tikz *tikz, Pixels pixels, Box box)
{
    Rendering *rendering = tikz->rendering;
    const char *slash = strrchr(tikz->base, '/');
    size_t folder = slash ? (size_t)(slash + 1 - tikz->base) : 0;
    SCOPED(buffer_free) Buffer base = {0};
    tikz_image_base(tikz->base, rendering->files.count, &base);
    Buffer *png = rendering_add_file(rendering, base.data, "png");
    png_encode(pixels, NULL, png);
    /* make and \tikzexternalize see only this file, and the second leaves its comments out. */
    tikz_start(tikz, "\\def\\billiardsImageHash");
    buffer_printf(&tikz->body, "{%016llx}\n",
                  (unsigned long long)hash_bytes(png->data, png->length));
    tikz_start(tikz,
               "\\node[anchor=south west, inner sep=0pt, outer sep=0pt, transform shape] at ");
    tikz_point(tikz, vec2(box.min.x, box.max.y));
    tikz_length(tikz, " {\\billiardsImage{width=", box_extent(box).x);
    tikz_length(tikz, ", height=", box_extent(box).y);
    buffer_printf(&tikz->body, "}{%s.png}};\n", base.data + folder);
}

void tikz_image(Tikz *tikz, const Image *image)
{
    tikz->rendering->image_dpi = lesser(tikz->rendering->image_dpi, image_dpi(image));
    add_pixels(tikz,
               (Pixels){.data = image->pixels,
                        .width = image->width,
                        .height = image->height,
                        .stride = 4 * image->width,
                        .has_alpha = true},
               image->box);
}

void tikz_arcs_as_image(Tikz *tikz, const Item *items, size_t count)
{
    Box box = BOX_EMPTY;
    for (const Item *item = items; item < items + count; item++)
        EACH (const Arc, arc, item->arcs)
            box = box_union(box, box_pad(arc_box(arc), item->pen.width));
    Vec2 extent = box_extent(box);
    if (!(extent.x > 0 && extent.y > 0))
        return;
    double scale =
        lesser(tikz->scene->dpi / POINTS_PER_INCH, sqrt(MAX_PIXELS / (extent.x * extent.y)));
    scale = lesser(scale, MAX_PIXELS_ON_A_SIDE / box_size(box));
    Pixels pixels = {.width = (int)ceil(extent.x * scale),
                     .height = (int)ceil(extent.y * scale),
                     .from_cairo = true,
                     .has_alpha = true};
    box.max = vec2_along(box.min, vec2(pixels.width, pixels.height), 1 / scale);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, pixels.width, pixels.height);
    if (cairo_surface_status(surface))
        out_of_memory();
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, scale, scale);
    cairo_translate(cairo, -box.min.x, -box.min.y);
    Scene lines = {.items = {.items = (Item *)items, .count = count}};
    scene_paint(&lines, cairo, (Device){0}, tikz->rendering);
    pixels.data = cairo_image_surface_get_data(surface);
    pixels.stride = cairo_image_surface_get_stride(surface);
    tikz->rendering->image_dpi = lesser(tikz->rendering->image_dpi, scale * POINTS_PER_INCH);
    add_pixels(tikz, pixels, box);
    surface_finish(surface, tikz->rendering);
}
