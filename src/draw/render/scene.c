/* Builds a scene: a display list of paths, text and images, which each format then writes. */
#include "scene.h"

#include <stdlib.h>

Scene *scene_new(Typesetter *typesetter)
{
    Scene *scene = allocate(1, sizeof *scene);
    scene->typesetter = typesetter;
    return scene;
}

void scene_free(Scene *scene)
{
    if (!scene)
        return;
    EACH (Item, item, scene->items) {
        free(item->path.items);
        free(item->arcs.items);
        free(item->image.pixels);
    }
    for (size_t i = 0; i < scene->texts.count; i++)
        text_free(scene->texts.items[i]);
    free(scene->items.items);
    EACH (SceneFrame, frame, scene->frames) {
        EACH (NamedPoint, point, frame->points)
            buffer_free(&point->name);
        free(frame->points.items);
    }
    free(scene->frames.items);
    free(scene->texts.items);
    buffer_free(&scene->title);
    buffer_free(&scene->alt);
    buffer_free(&scene->description);
    scene_free(scene->dark_mode);
    free(scene);
}

int scene_pixels(const Scene *scene, double points)
{
    return (int)clamp(round(points * scene->dpi / POINTS_PER_INCH), 1, 1e9);
}

const Text *scene_typeset(Scene *scene, const char *text, Font font, double most_width)
{
    Text *laid_out = text_new(scene->typesetter, text, font, most_width);
    PUSH(scene->texts, laid_out);
    return laid_out;
}

double scene_smallest_type(const Scene *scene)
{
    double smallest = INFINITY;
    EACH (const Item, item, scene->items)
        if (item->kind == ITEM_TEXT)
            smallest = lesser(smallest, item->text->size);
    return smallest;
}

static Pen printable(const Scene *scene, Pen pen)
{
    pen.width = greater(pen.width, scene->least_line_width);
    return pen;
}

int pen_dashes(Pen pen, double lengths[MOST_DASH_LENGTHS])
{
    /* In line widths, before the round caps add one to each dash. */
    static const struct {
        int count;
        double lengths[MOST_DASH_LENGTHS];
    } dashes[DASH_COUNT] = {[DASH_DASHED] = {2, {4, 3.5}},
                            [DASH_DOTTED] = {2, {0.01, 2.6}},
                            [DASH_DASH_DOT] = {4, {6, 3, 0.01, 3}},
                            [DASH_LONG] = {2, {11, 4}},
                            [DASH_DOT_DOT] = {6, {6, 3, 0.01, 3, 0.01, 3}}};
    for (int i = 0; i < MOST_DASH_LENGTHS; i++)
        lengths[i] = dashes[pen.dash].lengths[i] * greater(pen.width, LEAST_DASH_UNIT);
    return dashes[pen.dash].count;
}

static void make_gray(Image *image)
{
    enum { CHANNELS = 4 };
    const double full = UINT8_MAX;
    uint8_t *end = image->pixels + (size_t)CHANNELS * (size_t)image->width * (size_t)image->height;
    for (uint8_t *pixel = image->pixels; pixel < end; pixel += CHANNELS) {
        Color gray = color_gray((Color){pixel[0] / full, pixel[1] / full, pixel[2] / full, 1});
        pixel[0] = pixel[1] = pixel[2] = (uint8_t)lround(full * gray.red);
    }
}

static void add_item(Scene *scene, Item item)
{
    if (scene->paints_gray) {
        item.pen.color = color_gray(item.pen.color);
        item.halo = color_gray(item.halo);
        item.is_gray = true;
    }
    if (scene->paints_gray && item.image.pixels)
        make_gray(&item.image);
    PUSH(scene->items, item);
}

static void add_path(Scene *scene, Path *path, Item item)
{
    item.path = *path;
    if (item.kind == ITEM_CLIP || (path->count && item.pen.color.alpha > 0))
        add_item(scene, item);
    else
        free(path->items);
    *path = (Path){0};
}

void scene_stroke(Scene *scene, Path *path, Pen pen)
{
    add_path(scene, path, (Item){.kind = ITEM_STROKE, .pen = printable(scene, pen)});
}

void scene_fill(Scene *scene, Path *path, Color color)
{
    add_path(scene, path, (Item){.kind = ITEM_FILL, .pen.color = color});
}

void scene_fill_union(Scene *scene, Path *path, Color color)
{
    add_path(scene, path, (Item){.kind = ITEM_FILL, .pen.color = color, .is_union = true});
}

int scene_clip(Scene *scene, Path *path)
{
    add_path(scene, path, (Item){.kind = ITEM_CLIP});
    return scene->clip_depth++;
}

void scene_unclip_to(Scene *scene, int clip_depth)
{
    for (; scene->clip_depth > clip_depth; scene->clip_depth--)
        add_item(scene, (Item){.kind = ITEM_UNCLIP});
}

void scene_arcs(Scene *scene, const Arc *arcs, size_t count, Pen pen)
{
    Item item = {.kind = ITEM_ARCS, .pen = printable(scene, pen)};
    for (size_t i = 0; i < count; i++)
        PUSH(item.arcs, arcs[i]);
    add_item(scene, item);
}

void scene_text(Scene *scene, const Text *text, Vec2 origin, Color color, Color halo)
{
    add_item(
        scene,
        (Item){
            .kind = ITEM_TEXT, .text = text, .origin = origin, .pen.color = color, .halo = halo});
}

void scene_text_from_left(Scene *scene, const Text *text, Vec2 origin, Color color)
{
    scene_text(scene, text, origin, color, (Color){0});
    LAST(scene->items).from_left = true;
}

void scene_text_upward(Scene *scene, const Text *text, Vec2 origin, Color color)
{
    scene_text(scene, text, origin, color, (Color){0});
    LAST(scene->items).upward = true;
}

void scene_image(Scene *scene, Image image)
{
    add_item(scene, (Item){.kind = ITEM_IMAGE, .image = image});
}

Buffer *rendering_add_file(Rendering *rendering, const char *base, const char *ending)
{
    PUSH(rendering->files, (RenderedFile){0});
    buffer_printf(&LAST(rendering->files).path, "%s.%s", base, ending);
    return &LAST(rendering->files).bytes;
}
