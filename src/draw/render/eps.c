/* The EPS format. Rewrites Cairo's header to give the whole page as the bounding box, to add a
 * title, and to drop the date, which would make each run differ. */
#include "paint.h"

#include <cairo-ps.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/statvfs.h>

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

/* Cairo writes PostScript to a temporary file first, and version 1.16 aborts if that fails within
 * an image. So there must be room for the most that the page could take. */
static bool has_temporary_room(const Scene *scene)
{
    enum { BYTES_PER_PIXEL = 4, BYTES_PER_STEP = 100, BYTES_PER_FLATTENED_LINE = 2000 };
    double pixels = 0;
    double vectors = 0;
    EACH (const Item, item, scene->items) {
        pixels += (double)item->image.width * item->image.height;
        vectors += BYTES_PER_STEP * (double)(item->path.count + 1) +
                   BYTES_PER_FLATTENED_LINE * (double)item->arcs.count;
    }
    double bytes = pixels > 0 ? BYTES_PER_PIXEL * pixels + vectors : 0;
    struct rlimit limit;
    struct statvfs disk;
    return (getrlimit(RLIMIT_FSIZE, &limit) != 0 || (double)limit.rlim_cur >= bytes) &&
           (statvfs(P_tmpdir, &disk) != 0 ||
            (double)disk.f_bavail * (double)disk.f_frsize >= bytes);
}

static void write_eps(const Scene *scene, const char *base, Rendering *rendering)
{
    Buffer *out = rendering_add_file(rendering, base, "eps");
    if (!has_temporary_room(scene)) {
        rendering->trouble = "there is too little room to write its image to a temporary file; "
                             "make room in " P_tmpdir ", raise `ulimit -f`, or lower `dpi`";
        return;
    }
    SCOPED(buffer_free) Buffer raw = {0};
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
}

const Format EPS_FORMAT = {.name = "eps", .title = "EPS", .latex_rank = 2, .write = write_eps};
