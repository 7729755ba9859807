/* Mends the header of Cairo's EPS: the page's own box, a title, and no date. */
#include "scene.h"

#include <string.h>

static bool starts_with(Span line, const char *prefix)
{
    return span_equals(span_slice(line, 0, strlen(prefix)), prefix);
}

/* As a PostScript string in ASCII, cut to fit the 255 bytes of a comment. */
static void add_title(Buffer *out, const char *title)
{
    size_t limit = out->length + 235;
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

void eps_finish(const Scene *scene, const Buffer *from_cairo, Buffer *out)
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
