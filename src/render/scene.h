/* What a scene holds, and the steps from there to a file. */
#ifndef RENDER_SCENE_H
#define RENDER_SCENE_H

#include "typeset.h"

typedef enum {
    ITEM_STROKE,
    ITEM_FILL,
    ITEM_CLIP,
    ITEM_UNCLIP,
    ITEM_SEGMENTS,
    ITEM_TEXT,
    ITEM_IMAGE
} ItemKind;

typedef struct Item {
    ItemKind kind;
    Path path;
    Pen pen;
    ARRAY(Segment) segments;
    const Text *text;
    Vec2 origin;
    bool upward;
    Color behind; /* a text's halo, or what is under an image */
    Image image;
} Item;

void scene_paint(const Scene *scene, cairo_t *cairo, Format format);

/* Rows of 32-bit pixels: RGBA bytes, or Cairo's premultiplied ARGB words. */
typedef struct {
    const uint8_t *data;
    int width, height, stride;
    bool from_cairo, has_alpha;
} Pixels;

/* Records the resolution and the title if `scene` is not NULL. */
void png_encode(Pixels pixels, const Scene *scene, Buffer *out);
void svg_finish(const Scene *scene, const char *from_cairo, Buffer *out);
void eps_finish(const Scene *scene, const Buffer *from_cairo, Buffer *out);

#endif
