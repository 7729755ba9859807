/* The sums that an Ink holds. */
#pragma once

#include "billiards/draw/ink.h"

/* A line one pixel long adds this much to the sums. */
enum { INK_UNIT = 256 };

enum { TINT_WEIGHT = 3, TINT_COUNT };

/* A line that is steep on its sheet, as the rows that it crosses. */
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
    /* Lines go down on one sheet if steep, else on the other, which is transposed. They are a
     * pixel wide there; their true width is given to all at once when the ink is developed. */
    Raster rasters[RASTER_COUNT];
    size_t unflushed;
    bool dots;
    Color color;
    float *amount; /* for each pixel: length of line, or number of dots */
    /* Once there is more than one colour: sums of red, green and blue, weighted by amount and
     * alpha, and, once a colour is translucent, the sum of those weights. */
    float *tints[TINT_COUNT];
    bool blank;
    bool uses_avx2;
};

static inline size_t pixel_count(const Ink *ink)
{
    return (size_t)ink->width * (size_t)ink->height;
}

/* A transparent image with the ink's size and place. */
Image ink_blank_image(const Ink *ink);
/* Moves what is on the sheets into `amount` and `tints`. */
void ink_flush(Ink *ink);
/* The same, and frees the sheets, so that no more lines can be added. */
void ink_finish(Ink *ink);
/* flush_avx2.c: settles so many columns and rows, from the first, which must make whole tiles. */
enum { TILE_SIDE = 8 };
void ink_flush_avx2(Ink *ink, size_t columns, size_t rows);
/* With the middle of each pixel at whole coordinates, and kept off the edge. */
Vec2 ink_pixel(const Ink *ink, Vec2 point);
