/* The SVG format. Makes Cairo's output fit for the web: a true size, a title, ids that no other
 * figure has, and fewer bytes. It relies only on XML syntax, since each version of Cairo spells
 * things its own way. */
#include "paint.h"

#include <cairo-svg.h>
#include <ctype.h>
#include <string.h>

/* The next tag, or the text up to it. Cairo writes no `>` inside a tag. */
static Span next_part(Span *rest)
{
    bool tag = rest->length && rest->start[0] == '<';
    Span part = span_slice(*rest, 0, tag ? span_find(*rest, '>') + 1 : span_find(*rest, '<'));
    *rest = span_from(*rest, part.length);
    return part;
}

/* A <path/> with no id, in three parts: attributes, the value of d, and more attributes. */
typedef struct {
    Span before, data, after;
} PathTag;

static size_t find(Span text, const char *word)
{
    size_t length = strlen(word);
    for (size_t at = 0; (at += span_find(span_from(text, at), word[0])) + length <= text.length;
         at++)
        if (memcmp(text.start + at, word, length) == 0)
            return at;
    return text.length;
}

static bool read_path(Span tag, PathTag *path)
{
    if (!span_equals(span_slice(tag, 0, strlen("<path ")), "<path ") ||
        tag.start[tag.length - 2] != '/')
        return false;
    size_t start = find(tag, " d=\"");
    path->before = span_slice(tag, strlen("<path"), start);
    Span rest = span_slice(tag, start + strlen(" d=\""), tag.length - 2);
    path->data = span_slice(rest, 0, span_find(rest, '"'));
    path->after = span_from(rest, path->data.length + 1);
    return start < tag.length;
}

/* Keeps three decimals, which is finer than the 1/256 point that Cairo rounds to. */
static void add_path_data(Buffer *out, Span data)
{
    size_t from = 0;
    for (size_t at = 0; at < data.length; at++) {
        if (data.start[at] != '.')
            continue;
        size_t end = at + 1;
        while (end < data.length && isdigit((unsigned char)data.start[end]))
            end++;
        buffer_append(out, data.start + from, (end > at + 4 ? at + 4 : end) - from);
        from = end;
    }
    buffer_append(out, data.start + from, data.length - from);
}

static bool next_is_alike(Span rest, const PathTag *path)
{
    Span part = next_part(&rest);
    PathTag next;
    if (part.length && part.start[0] != '<')
        part = next_part(&rest);
    return read_path(part, &next) && span_same(next.before, path->before) &&
           span_same(next.after, path->after);
}

static void add_attributes(Buffer *out, const PathTag *path)
{
    buffer_append(out, path->before.start, path->before.length);
    buffer_append(out, path->after.start, path->after.length);
}

/* Consecutive paths with the same attributes are put in a group that holds those attributes. */
static void compact(Span rest, Buffer *out)
{
    bool grouped = false;
    while (rest.length) {
        Span part = next_part(&rest);
        PathTag path;
        if (!read_path(part, &path)) {
            buffer_append(out, part.start, part.length);
            continue;
        }
        bool more = path.before.length && next_is_alike(rest, &path);
        if (more && !grouped) {
            buffer_add(out, "<g");
            add_attributes(out, &path);
            buffer_add(out, ">\n");
        }
        buffer_add(out, "<path");
        if (!more && !grouped)
            add_attributes(out, &path);
        buffer_add(out, " d=\"");
        add_path_data(out, path.data);
        buffer_add(out, grouped && !more ? "\"/>\n</g>" : "\"/>");
        grouped = more;
    }
}

static bool ends_with(Span text, const char *word)
{
    size_t length = strlen(word);
    return text.length >= length && memcmp(text.start + text.length - length, word, length) == 0;
}

/* Numbers the ids in order of appearance, because Cairo's depend on what it drew before. */
static void rename_ids(const char *text, const char *prefix, Buffer *out)
{
    SCOPED(dict_free) Dict numbers = {0};
    const char *from = text;
    for (const char *at = text; *(at += strcspn(at, "\"#"));) {
        Span before = {.start = text, .length = (size_t)(++at - text)};
        if (!ends_with(before, " id=\"") && !ends_with(before, "url(#") &&
            !ends_with(before, "href=\"#"))
            continue;
        size_t length = strcspn(at, "\")");
        if (!dict_get(&numbers, at, length))
            dict_put(&numbers, at, length, numbers.count + 1);
        buffer_append(out, from, (size_t)(at - from));
        buffer_printf(out, "%s%zu", prefix, (size_t)dict_get(&numbers, at, length));
        from = at += length;
    }
    buffer_add(out, from);
}

static void add_header(const Scene *scene, Buffer *out)
{
    buffer_add(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" "
                    "xmlns:xlink=\"http://www.w3.org/1999/xlink\" role=\"img\" ");
    if (scene->sized_in_pixels)
        buffer_printf(out, "width=\"%d\" height=\"%d\"", scene_pixels(scene, scene->width),
                      scene_pixels(scene, scene->height));
    else
        buffer_printf(out, "width=\"%.7gmm\" height=\"%.7gmm\"", scene->width / POINTS_PER_MM,
                      scene->height / POINTS_PER_MM);
    buffer_printf(out, " viewBox=\"0 0 %.7g %.7g\">\n<title>", scene->width, scene->height);
    buffer_add_xml(out, buffer_string(&scene->title));
    buffer_add(out, "</title>\n<desc>");
    buffer_add_xml(out, buffer_string(&scene->description));
    buffer_add(out, "</desc>");
}

/* Shows the dark picture if the reader prefers dark or, in an <img>, if the page's color-scheme is
 * dark. The last three rules tell an SVG that is pasted into a page of that color-scheme too. */
static const char DARK_RULES[] =
    "\n<style>\n"
    "@media (prefers-color-scheme: dark) "
    "{ .billiards-light { display: none } .billiards-dark { display: inline } }\n"
    "@property --billiards-page { syntax: '&lt;color&gt;'; inherits: false; initial-value: #fff }\n"
    ".billiards-auto { --billiards-page: light-dark(#fff, #000) }\n"
    "@container style(--billiards-page: #000) "
    "{ .billiards-light { display: none } .billiards-dark { display: inline } }\n"
    "</style>\n";

/* Adds what is inside Cairo's <svg>, with ids that begin with the letter and a hash of it. */
static void add_body(const char *from_cairo, char letter, Buffer *out)
{
    Span rest = span_of(from_cairo);
    rest = span_from(rest, find(rest, "<svg"));
    next_part(&rest);
    SCOPED(buffer_free) Buffer body = {0};
    SCOPED(buffer_free) Buffer numbered = {0};
    SCOPED(buffer_free) Buffer prefix = {0};
    compact(rest, &body);
    rename_ids(buffer_string(&body), "", &numbered);
    uint64_t hash = hash_bytes(buffer_string(&numbered), numbered.length);
    buffer_printf(&prefix, "%c%08lx-", letter, (unsigned long)(hash & 0xffffffff));
    numbered.data[find(span_of(numbered.data), "</svg>")] = '\0';
    rename_ids(numbered.data, prefix.data, out);
}

static void add_picture(const Scene *scene, char letter, Device device, Rendering *rendering,
                        Buffer *out)
{
    SCOPED(buffer_free) Buffer raw = {0};
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(surface_collect, &raw, scene->width, scene->height);
    scene_paint(scene, cairo_create(surface), device, rendering);
    if (surface_finish(surface, rendering))
        add_body(buffer_string(&raw), letter, out);
}

/* A viewer without CSS shows the light picture. Each picture has its own ids, because a clip path
 * that is defined in a hidden picture does not work. */
static void add_both_pictures(const Scene *scene, Device device, Rendering *rendering, Buffer *out)
{
    device.most_image_bytes /= 2;
    buffer_add(out, DARK_RULES);
    buffer_add(out, "<g class=\"billiards-auto\">\n<g class=\"billiards-light\">");
    add_picture(scene, 'l', device, rendering, out);
    buffer_add(out, "</g>\n<g class=\"billiards-dark\" display=\"none\">");
    add_picture(scene->dark_mode, 'd', device, rendering, out);
    buffer_add(out, "</g>\n</g>\n");
}

static void write_svg(const Scene *scene, const char *base, Rendering *rendering)
{
    /* Programs that read SVG with libxml2 refuse more than 10 MB of base 64. */
    const Device device = {.most_image_bytes = 6500000,
                           .why_coarser = "programs refuse an SVG with over 6.5 MB of images; use "
                                          "the PDF or the PNG, or lower `dpi`"};
    Buffer *out = rendering_add_file(rendering, base, "svg");
    add_header(scene, out);
    if (scene->dark_mode)
        add_both_pictures(scene, device, rendering, out);
    else
        add_picture(scene, 'b', device, rendering, out);
    buffer_add(out, "</svg>\n");
}

const Format SVG_FORMAT = {.name = "svg",
                           .title = "SVG",
                           .traits = FORMAT_DEFAULT | FORMAT_DARK_MODE,
                           .web_rank = 2,
                           .write = write_svg};
