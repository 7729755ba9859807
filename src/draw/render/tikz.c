/* The TikZ format: a picture that a LaTeX paper inputs, and whose text LaTeX sets. */
#include "tikz.h"

/* TeX is slow to draw, and a page must fit in its memory. Above MOST_VECTOR_LINES, the orbits
 * become images. Above MOST_PATH_STEPS in all other paths, the user gets a warning. */
enum { MOST_VECTOR_LINES = 10000, MOST_PATH_STEPS = 20000 };
/* A curved arc costs TeX as much as this many straight lines. */
enum { LINES_IN_A_CURVE = 4 };

static void open_scope(Tikz *tikz)
{
    tikz_start(tikz, "\\begin{scope}");
    tikz->depth++;
}

static void close_scope(Tikz *tikz)
{
    tikz->depth--;
    tikz_start(tikz, "\\end{scope}\n");
}

/* Each is a path of its own, so that translucent ones build up where they cross. */
static void add_arcs(Tikz *tikz, const Item *item)
{
    open_scope(tikz);
    buffer_add(&tikz->body, "[");
    tikz_pen(tikz, item->pen);
    buffer_add(&tikz->body, "] % orbit\n");
    SCOPED(array_free) Path path = {0};
    EACH (const Arc, arc, item->arcs) {
        path.count = 0;
        path_arc(&path, arc);
        tikz_start(tikz, "\\draw");
        tikz_path(tikz, &path);
    }
    close_scope(tikz);
}

static void add_item(Tikz *tikz, const Item *item)
{
    switch (item->kind) {
    case ITEM_STROKE:
        tikz_start(tikz, "\\draw[");
        tikz_pen(tikz, item->pen);
        buffer_add(&tikz->body, "]");
        tikz_path(tikz, &item->path);
        break;
    case ITEM_FILL:
        tikz_start(tikz, item->is_union ? "\\fill[nonzero rule, " : "\\fill[");
        tikz_paint(tikz, item->pen.color);
        buffer_add(&tikz->body, "]");
        tikz_path(tikz, &item->path);
        break;
    case ITEM_CLIP:
        open_scope(tikz);
        buffer_add(&tikz->body, "\n");
        tikz_start(tikz, item->path.count ? "\\clip" : "\\clip (0,0) rectangle (0,0)");
        tikz_path(tikz, &item->path);
        break;
    case ITEM_UNCLIP:
        close_scope(tikz);
        break;
    case ITEM_ARCS:
        add_arcs(tikz, item);
        break;
    case ITEM_TEXT:
        tikz_text(tikz, item);
        break;
    case ITEM_IMAGE:
        tikz_image(tikz, &item->image);
        break;
    }
}

static Vec2 middle_of(const Item *item)
{
    Box box = item->kind == ITEM_IMAGE ? item->image.box : BOX_EMPTY;
    EACH (const PathStep, step, item->path)
        box = step->verb == PATH_CLOSE ? box : box_include(box, step->points[0]);
    EACH (const Arc, arc, item->arcs)
        box = box_union(box, box_of(arc->from, arc->to));
    return item->kind == ITEM_TEXT ? vec2_add(item->origin, box_center(item->text->ink))
                                   : box_center(box);
}

static void open_panel(Tikz *tikz, size_t panel)
{
    open_scope(tikz);
    buffer_printf(&tikz->body, "[billiards panel %zu]\n", panel + 1);
    tikz->axes = tikz_axes(tikz->scene, panel);
}

static bool has_too_many_lines(const Scene *scene)
{
    size_t lines = 0;
    EACH (const Item, item, scene->items)
        EACH (const Arc, arc, item->arcs)
            lines += arc->is_curved ? LINES_IN_A_CURVE : 1;
    return lines > MOST_VECTOR_LINES;
}

/* Each item is written in the coordinates of the nearest panel. Scopes must nest, so the panel
 * cannot change while a clip is in force. */
static void add_items(Tikz *tikz)
{
    const Scene *scene = tikz->scene;
    const Item *items = scene->items.items;
    bool lines_as_images = has_too_many_lines(scene);
    size_t panel = 0;
    open_panel(tikz, panel);
    int unclipped = tikz->depth;
    for (size_t i = 0; i < scene->items.count;) {
        size_t nearest = tikz_panel_at(scene, middle_of(&items[i]));
        if (tikz->depth == unclipped && nearest != panel) {
            close_scope(tikz);
            panel = nearest;
            open_panel(tikz, panel);
        }
        size_t run = 0;
        while (lines_as_images && i + run < scene->items.count && items[i + run].kind == ITEM_ARCS)
            run++;
        if (run)
            tikz_arcs_as_image(tikz, &items[i], run);
        else
            add_item(tikz, &items[i]);
        i += run ? run : 1;
    }
    while (tikz->depth >= unclipped)
        close_scope(tikz);
}

static void add_page(Tikz *tikz, const char *before)
{
    buffer_printf(&tikz->body, "%s (0,0) rectangle (", before);
    tikz_length(tikz, "", tikz->scene->width);
    tikz_length(tikz, ",", tikz->scene->height);
    buffer_add(&tikz->body, ");\n");
}

static void add_body(Tikz *tikz)
{
    Buffer *out = &tikz->body;
    tikz_define_text(tikz);
    add_page(tikz, "% The page\n\\useasboundingbox");
    if (tikz->scene->background.alpha > 0) {
        buffer_add(out, "\\fill[");
        tikz_paint(tikz, tikz->scene->background);
        add_page(tikz, "]");
    }
    tikz_define_panels(tikz);
    add_page(tikz, "% The figure\n\\begin{scope}[even odd rule]\n  \\clip");
    tikz->depth++;
    add_items(tikz);
    close_scope(tikz);
    buffer_add(out, "% Your own TikZ\n\\begin{scope}[billiards panel 1]\n"
                    "  \\ifdefined\\billiardsExtra\\billiardsExtra\\fi\n\\end{scope}\n");
}

static void warn_of_long_paths(const Scene *scene, Buffer *warning)
{
    size_t steps = 0;
    EACH (const Item, item, scene->items)
        steps += item->path.count;
    if (steps > MOST_PATH_STEPS)
        buffer_printf(warning,
                      "the walls and marks have %zu pieces, which may be more than TeX can hold; "
                      "use LuaLaTeX, or the PDF",
                      steps);
}

static void write_tikz(const Scene *scene, const char *base, Rendering *rendering)
{
    Tikz tikz = {.scene = scene, .rendering = rendering, .base = base};
    rendering_add_file(rendering, base, "tikz");
    warn_of_long_paths(scene, &rendering->warning);
    add_body(&tikz);
    Buffer *out = &rendering->files.items[0].bytes;
    buffer_printf(out, "%% %s\n%% %s\n", buffer_string(&scene->title),
                  buffer_string(&scene->description));
    buffer_add(
        out,
        "% Drawn by billiards. \\input this file; it needs only \\usepackage{tikz}. To add to it:\n"
        "%   \\def\\billiardsExtra{\\draw (start) -- (0,0);}\n"
        "\\begin{tikzpicture}[line cap=round, line join=round]\n");
    buffer_add(out, buffer_string(&tikz.colors));
    if (rendering->files.count > 1)
        tikz_define_images(out);
    buffer_printf(out, "%s\\end{tikzpicture}%%\n", tikz.body.data);
    buffer_free(&tikz.body);
    buffer_free(&tikz.colors);
    dict_free(&tikz.color_numbers);
    dict_free(&tikz.hue_counts);
}

const Format TIKZ_FORMAT = {.name = "tikz",
                            .title = "TikZ",
                            .traits = FORMAT_LATEX,
                            .latex_rank = 4,
                            .write = write_tikz,
                            .image_base = tikz_image_base};
