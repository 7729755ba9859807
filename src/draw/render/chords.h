/* Scan conversion of a line with round caps: finds the pixels that it may touch in each row. */
#pragma once

#include "paint.h"

static const double CHORD_EPSILON = 1e-9; /* as a slope, or a length in pixels */

typedef struct {
    Vec2 from, along; /* in pixels; `along` has length 1 */
    double length, radius;
    double opacity; /* times 256 */
    uint32_t color; /* opaque ARGB */
} Chord;

typedef struct {
    int top, bottom;
    double left, right;
    double slope, half_span; /* in pixels along a row */
} ScanBounds;

typedef struct {
    uint32_t *words;
    int left, right;
    double down; /* from the chord's start */
} Scanline;

static inline ScanBounds scan_bounds(Pixels pixels, const Chord *chord)
{
    double reach = chord->radius + 0.5;
    Box box =
        box_pad(box_of(chord->from, vec2_along(chord->from, chord->along, chord->length)), reach);
    /* A horizontal line is given a negligible slope, to avoid dividing by zero. */
    double rise = fabs(chord->along.y) > CHORD_EPSILON ? chord->along.y : CHORD_EPSILON;
    return (ScanBounds){.top = (int)clamp(box.min.y, 0, pixels.height),
                        .bottom = (int)clamp(box.max.y + 1, 0, pixels.height),
                        .left = clamp(box.min.x, 0, pixels.width),
                        .right = clamp(box.max.x, 0, pixels.width - 0.5),
                        .slope = chord->along.x / rise,
                        .half_span = reach / fabs(rise)};
}

static inline Scanline scanline_at(Pixels pixels, const Chord *chord, const ScanBounds *bounds,
                                   int y)
{
    double down = y + 0.5 - chord->from.y;
    double middle = chord->from.x + bounds->slope * down;
    int right = (int)(clamp(middle + bounds->half_span, bounds->left, bounds->right) + 0.5);
    return (Scanline){
        .words = pixels_row(pixels, y),
        .left = (int)(clamp(middle - bounds->half_span, bounds->left, bounds->right) + 0.5),
        .right = right < pixels.width ? right : pixels.width,
        .down = down};
}

/* chords_avx2.c: the image must be at least CHORD_LANES pixels wide. */
enum { CHORD_LANES = 4 };
void chord_blend_avx2(Pixels pixels, const Chord *chord);
