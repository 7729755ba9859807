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
    Color halo;
    Image image;
} Item;

/* Notes in *rendering what became of the images. */
void scene_paint(const Scene *scene, cairo_t *cairo, Format format, Rendering *rendering);

void image_paint(cairo_t *cairo, const Scene *scene, const Image *image, Format format,
                 Rendering *rendering);
/* Takes an opaque surface with the image's number of pixels, and puts it in the image's place. */
void image_paint_flat(cairo_t *cairo, cairo_surface_t *surface, const Image *image);

/* As text, which a viewer can search; as filled outlines; or as a halo round the outlines. */
typedef enum { GLYPHS_SHOWN, GLYPHS_FILLED, GLYPHS_STROKED } GlyphMode;

/* `paper` is NULL, or what lies behind the text in a format without transparency. */
void glyphs_paint(cairo_t *cairo, const TextRun *line, GlyphMode mode, const Color *paper);

/* A picture of all that has been painted so far. */
typedef struct {
    cairo_surface_t *surface;
    double scale;        /* pixels to a point */
    double piece_length; /* in points: lines over it change colour no more often */
} Backdrop;

typedef struct {
    Segment segment;
    Color color;
} OpaquePiece;

typedef ARRAY(OpaquePiece) OpaquePieces;

double flatten_piece_length(const Scene *scene); /* 0 if it has no translucent segments */
void flatten_segment(const Backdrop *backdrop, Segment segment, Color color, OpaquePieces *pieces);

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
