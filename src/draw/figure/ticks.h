/* The ticks of an axis or a colour bar: at round values, at multiples of pi, or at powers of ten.
 */
#pragma once

#include "tile.h"

/* As a share of a step: a tick on the edge of the frame counts, whichever way it was rounded. */
#define TICK_ROUNDING 1e-9

/* Long labels are shortened: a ruler shows (x - offset) / 10^exponent. */
typedef struct {
    double low, high;     /* of x - offset */
    double offset, shift; /* the view's coordinate is x - offset + shift */
    int exponent;
} Range;

/* All that the choice of ticks needs to know of one axis or colour bar. */
typedef struct {
    const Canvas *canvas;
    const Scale *scale;
    Interval view;
    double origin; /* the user's coordinate is the view's plus this */
    double span;   /* of the view, by which numbers count as too long or too small */
    double length; /* on the page */
    bool is_upright;
    double grid_step; /* the user's, or 0 */
} Ruler;

Range ruler_range(const Ruler *ruler);
double range_count(Range range, double step); /* of the multiples of the step */
/* Ticks about `step` apart, as far as their labels allow. Returns the step that it took. */
double ruler_set_ticks(const Ruler *ruler, double step, bool with_labels, Axis *axis);
bool ruler_is_shortened(const Ruler *ruler);
/* What its numbers are, as in $(x-5)/10^3$. */
void ruler_add_title(const Ruler *ruler, Buffer *text);

/* The extra height that the labels of a log scale need for their exponents. */
static inline double exponent_room(const Canvas *canvas, const Scale *scale)
{
    return scale->is_log ? EXPONENT_RISE * canvas->font.size : 0;
}
