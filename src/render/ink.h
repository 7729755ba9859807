#ifndef RENDER_INK_H
#define RENDER_INK_H

#include "billiards/render.h"

/* A line one pixel long adds this much to the sums. */
enum { INK_UNIT = 256 };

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
} Sheet;

struct Ink {
    Box box;
    double scale; /* pixels to a point */
    int width, height;
    /* Lines go down on one sheet if steep, else on the other, which is transposed. They are a
     * pixel wide there; their true width is given to all at once when the ink is developed. */
    Sheet sheets[2];
    size_t unsettled;
    bool dots;
    Color color;
    float *amount; /* for each pixel: length of line, or number of dots */
    float *tint;   /* once there is more than one colour: their sums, weighted by amount */
    bool blank;
};

/* Moves what is on the sheets into `amount` and `tint`. */
void ink_settle(Ink *ink);

#endif
