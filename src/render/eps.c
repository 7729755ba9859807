/* The EPS format. Mends Cairo's header: the page's own box, a title, and no date. */
#include "paint.h"

#include <cairo-ps.h>
#include <string.h>

static bool starts_with(Span line, const char *prefix)
{
    return span_equals(span_slice(line, 0, strlen(prefix)), prefix);
}

/* As a PostScript string in ASCII, cut to fit the 255 bytes of a comment. */
static void add_title(Buffer *out, const char *title)
{
    enum { MOST_BYTES = 235 }; /* leaves room to finish a character of four escaped bytes */
    size_t limit = out->length + MOST_BYTES;
    buffer_add(out, "%%Title: (");
    for (const unsigned char *c = (const unsigned char *)title; *c; c++) {
        if (out->length > limit && (*c & 0xc0) != 0x80)
            break;
        if (*c < ' ' || *c > '~')
            buffer_printf(out, "\\%03o", *c);
        else
            buffer_printf(out, "%s%c", strchr("()\\", *c) ? "\\" : "", *c);
    }
    buffer_add(out, ")\n");
}

static void eps_finish(const Scene *scene, const Buffer *from_cairo, Buffer *out)
{
    Span rest = {NULL, buffer_string(from_cairo), from_cairo->length};
    for (bool in_header = true; in_header && rest.length;) {
        Span line = span_slice(rest, 0, span_find(rest, '\n') + 1);
        rest = span_from(rest, line.length);
        bool of_page = starts_with(line, "%%PageBoundingBox:");
        if (starts_with(line, "%%CreationDate:"))
            add_title(out, buffer_string(&scene->title));
        else if (of_page || starts_with(line, "%%BoundingBox:"))
            buffer_printf(out, "%%%%%sBoundingBox: 0 0 %.0f %.0f\n", of_page ? "Page" : "",
                          ceil(scene->width), ceil(scene->height));
        else
            buffer_append(out, line.start, line.length);
        if (starts_with(line, "%%BoundingBox:"))
            buffer_printf(out, "%%%%HiResBoundingBox: 0 0 %.4f %.4f\n", scene->width,
                          scene->height);
        in_header = !of_page;
    }
    buffer_append(out, rest.start, rest.length);
}

static void write_eps(const Scene *scene, const char *base, Rendering *rendering)
{
    Buffer *out = rendering_add_file(rendering, base, "eps");
    Buffer raw = {0};
    cairo_surface_t *surface = cairo_ps_surface_create_for_stream(
        surface_collect, &raw, ceil(scene->width), ceil(scene->height));
    cairo_ps_surface_set_eps(surface, true);
    cairo_t *cairo = cairo_create(surface);
    /* PostScript counts from the bottom, so the part of a point that is left over goes on top. */
    cairo_translate(cairo, 0, ceil(scene->height) - scene->height);
    /* Given any transparency, Cairo would turn the page into a bitmap. */
    scene_paint(scene, cairo, (Device){.lacks_transparency = true}, rendering);
    if (surface_finish(surface, rendering))
        eps_finish(scene, &raw, out);
    buffer_free(&raw);
}

const Format EPS_FORMAT = {.name = "eps", .title = "EPS", .suits_latex = 2, .write = write_eps};
