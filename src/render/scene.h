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

/* `paper` is what an EPS, which has no transparency, shows through the image. */
void image_paint(cairo_t *cairo, const Scene *scene, const Image *image, Format format,
                 Color paper);
/* As Cairo would stroke them one by one on an image surface, with no clip and no dashes. */
void chords_blend(cairo_surface_t *surface, double scale, const Segment *segments, size_t count,
                  Pen pen);

/* Rows of 32-bit pixels: RGBA bytes, or Cairo's premultiplied ARGB words. */
typedef struct {
    uint8_t *data;
    int width, height, stride;
    bool from_cairo, has_alpha;
} Pixels;

/* Records the resolution and the title if `scene` is not NULL. Spoils pixels from Cairo that have
 * no alpha. */
void png_encode(Pixels pixels, const Scene *scene, Buffer *out);
void svg_finish(const Scene *scene, const char *from_cairo, Buffer *out);
void eps_finish(const Scene *scene, const Buffer *from_cairo, Buffer *out);

#endif
