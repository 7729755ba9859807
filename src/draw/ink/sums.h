/* The inside of an Ink. Lines are rasterised into integer sums, which are flushed from time to time
 * into planes of floats. Dots go straight into those planes. */
#pragma once

#include "billiards/draw/ink.h"

/* A line one pixel long adds this much to the sums. */
enum { INK_UNIT = 256 };

enum { TINT_WEIGHT = 3, TINT_COUNT };

/* A line that is steeper than 45 degrees in its raster. It crosses the rows first to end - 1. */
typedef struct {
    int first, end;
    int64_t x, slope; /* in row 0, and per row, in 2^-32 pixels */
    uint32_t weight;  /* its length in one row, in INK_UNITs */
} Stroke;

typedef struct {
    int columns, rows;
    uint32_t *sums;
    ARRAY(Stroke) strokes;
} Raster;

enum { STEEP, SHALLOW, RASTER_COUNT };

struct Ink {
    Box box;
    double scale; /* pixels to a point */
    int width, height;
    /* Steep lines are drawn on one raster, and shallow lines on the other, which is transposed, so
     * every line is drawn row by row. Lines are one pixel wide there; a blur gives them their true
     * width when the ink is developed. */
    Raster rasters[RASTER_COUNT];
    size_t unflushed; /* the number of lines in the rasters */
    bool dots;
    Color color;
    float *amount; /* for each pixel: length of line, or number of dots */
    /* Once there is more than one colour: sums of red, green and blue, weighted by amount and
     * alpha, and, once a colour is translucent, the sum of those weights. */
    float *tints[TINT_COUNT];
    bool blank; /* nothing has been added yet */
    bool uses_avx2;
};

static inline size_t pixel_count(const Ink *ink)
{
    return (size_t)ink->width * (size_t)ink->height;
}

/* A transparent image with the ink's size and place. */
Image ink_blank_image(const Ink *ink);
/* Moves the sums of the rasters into `amount` and `tints`. */
void ink_flush(Ink *ink);
/* Flushes and then frees the rasters. No more lines can be added. */
void ink_finish(Ink *ink);
/* flush_avx2.c: flushes the top left `columns` by `rows` pixels. Both are multiples of this. */
enum { TILE_SIDE = 8 };
void ink_flush_avx2(Ink *ink, size_t columns, size_t rows);
/* A point in pixel coordinates, with pixel centres at integers, clamped away from the edges. */
Vec2 ink_pixel(const Ink *ink, Vec2 point);
