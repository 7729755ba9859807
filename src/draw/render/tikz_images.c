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
        if (is_safe)
            buffer_append(out, c, 1);
        else
            changed = true;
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
    const char *slash = strrchr(base.data, '/');
    buffer_printf(&tikz->body, "}{%s.png}};\n", slash ? slash + 1 : base.data);
}

void tikz_image(Tikz *tikz, const Image *image)
{
    tikz->rendering->image_dpi = lesser(tikz->rendering->image_dpi, image_dpi(image));
    add_pixels(tikz, pixels_of_image(image), image->box);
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
    double scale = image_scale(box, tikz->scene->dpi, MAX_PIXELS);
    int width = (int)ceil(extent.x * scale);
    int height = (int)ceil(extent.y * scale);
    box.max = vec2_along(box.min, vec2(width, height), 1 / scale);
    cairo_t *cairo = raster_context(CAIRO_FORMAT_ARGB32, width, height, box.min, scale);
    cairo_surface_t *surface = cairo_surface_reference(cairo_get_target(cairo));
    Scene lines = {.items = {.items = (Item *)items, .count = count}};
    scene_paint(&lines, cairo, (Device){0}, tikz->rendering);

    tikz->rendering->image_dpi = lesser(tikz->rendering->image_dpi, scale * POINTS_PER_INCH);
    add_pixels(tikz, pixels_of_surface(surface), box);
    surface_finish(surface, tikz->rendering);
}
