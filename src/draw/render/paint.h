/* Paints a scene with Cairo, for the formats that are made that way. */
#pragma once

#include "scene.h"

#include <cairo.h>

/* What a Cairo surface can and cannot do. */
typedef struct {
    double dpi; /* of a raster surface; 0 for a vector surface */
    bool lacks_transparency;
    /* If not 0, images are embedded as PNG, and halved until all together take no more. */
    size_t most_image_bytes;
    const char *why_coarser; /* the reason for that limit, and what to do about it */
} Device;

/* Destroys `cairo`. Notes in *rendering any trouble, and what became of the images. */
void scene_paint(const Scene *scene, cairo_t *cairo, Device device, Rendering *rendering);
/* The writer of a Cairo stream that goes into a Buffer. */
cairo_status_t surface_collect(void *buffer, const unsigned char *bytes, unsigned length);
/* Destroys the surface, once it has written its last bytes. False if there was any trouble. */
bool surface_finish(cairo_surface_t *surface, Rendering *rendering);

void image_paint(cairo_t *cairo, const Scene *scene, const Image *image, Device device,
                 Rendering *rendering);
/* Paints a surface of the image's size in the image's box, and destroys it. `device_dpi` is 0 for a
 * vector surface. */
void image_paint_surface(cairo_t *cairo, cairo_surface_t *surface, const Image *image,
                         double device_dpi);

/* As text, which a viewer can search; as filled outlines; or as a halo round the outlines. */
typedef enum { GLYPHS_SHOWN, GLYPHS_FILLED, GLYPHS_STROKED } GlyphMode;

/* `paper` is NULL, or what lies behind the text in a format without transparency. */
void glyphs_paint(cairo_t *cairo, const TextRun *line, GlyphMode mode, const Color *paper,
                  bool is_gray);

/* A picture of all that has been painted so far. */
typedef struct {
    cairo_surface_t *surface;
    double scale;        /* pixels per point */
    double piece_length; /* in points: the spacing of the cuts in a line */
} Backdrop;

typedef struct {
    double from, to; /* parameters along an arc */
    Color color;
} OpaquePiece;

typedef ARRAY(OpaquePiece) OpaquePieces;

double flatten_piece_length(const Scene *scene); /* 0 if it has no translucent arcs */
void flatten_arc(const Backdrop *backdrop, const Arc *arc, Color color, OpaquePieces *pieces);

/* Draws the straight arcs on an image surface, as Cairo would stroke them one by one. It skips
 * curved arcs, and ignores clips and dashes. */
void chords_blend(cairo_surface_t *surface, double scale, const Arc *arcs, size_t count, Pen pen);

/* Rows of 32-bit pixels: RGBA bytes, or Cairo's premultiplied ARGB words. */
typedef struct {
    uint8_t *data;
    int width, height, stride;
    bool from_cairo, has_alpha;
} Pixels;

Pixels pixels_of_image(const Image *image);
Pixels pixels_of_surface(cairo_surface_t *surface); /* which must be an image surface */

static inline void *pixels_row(Pixels pixels, int y)
{
    return pixels.data + (size_t)y * (size_t)pixels.stride;
}

/* A context that owns a new image surface, with `corner` of the page at its top left and `scale`
 * pixels per point. */
cairo_t *raster_context(cairo_format_t format, int width, int height, Vec2 corner, double scale);

/* Records the resolution and the title if `scene` is not NULL. Opaque pixels from Cairo are
 * overwritten, since they are packed in place. */
void png_encode(Pixels pixels, const Scene *scene, Buffer *out);
