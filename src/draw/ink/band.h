/* Draws strokes on a band of consecutive rows of a raster. Bands do not overlap, so threads can
 * draw them without locks. */
#pragma once

#include "sums.h"

#include <string.h>

/* A band is small enough to stay in the cache while all the lines are drawn on it. */
enum { BAND_ROWS = 32 };

/* Where a stroke crosses a row, as an index into the sums in 32.32 fixed point. */
static inline uint64_t stroke_position(const Raster *raster, const Stroke *stroke, int row)
{
    return (uint64_t)(stroke->x + stroke->slope * row) +
           ((uint64_t)row * (uint64_t)raster->columns << 32);
}

/* The change of stroke_position from one row to the next. */
static inline uint64_t stroke_step(const Raster *raster, const Stroke *stroke)
{
    return (uint64_t)stroke->slope + ((uint64_t)raster->columns << 32);
}

/* Two adjacent sums as one word, in the machine's byte order. */
static inline uint64_t pair_of(uint32_t left, uint32_t right)
{
    uint32_t sums[] = {left, right};
    uint64_t pair;
    memcpy(&pair, sums, sizeof pair);
    return pair;
}

/* Both pixels in one addition. No sum overflows, so nothing carries between them. */
static inline void pair_add(uint32_t *sums, uint64_t more)
{
    uint64_t pair;
    memcpy(&pair, sums, sizeof pair);
    pair += more;
    memcpy(sums, &pair, sizeof pair);
}

/* Wu's method: in each row, a line shares its length between the two pixels beside it. Draws the
 * part of the stroke in the band that begins at row `top`. */
static inline void stroke_draw(const Raster *raster, const Stroke *stroke, int top)
{
    int first = stroke->first > top ? stroke->first : top;
    int end = stroke->end < top + BAND_ROWS ? stroke->end : top + BAND_ROWS;
    if (first >= end)
        return;
    uint32_t *sums = raster->sums;
    uint64_t at = stroke_position(raster, stroke, first);
    uint64_t step = stroke_step(raster, stroke);
    uint64_t weight = stroke->weight;
    uint64_t all_left = weight * pair_of(1, 0);
    uint64_t one_over = pair_of(0, 1) - pair_of(1, 0);
    for (int rows = end - first; rows > 0; rows--, at += step)
        pair_add(sums + (at >> 32), all_left + ((uint32_t)at * weight >> 32) * one_over);
}

/* band_avx2.c: the same as stroke_draw for each stroke of the raster. */
void band_draw_avx2(const Raster *raster, int top);
