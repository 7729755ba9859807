/* Streams what the balls of a panel leave on the page: chords, or the dots of a phase portrait. */
#ifndef FIGURE_TRAIL_H
#define FIGURE_TRAIL_H

#include "panel.h"

/* A run of one colour, within the frame. A dot is a segment of no length. */
typedef struct {
    Segment *segments;
    size_t count;
    Pen pen;
} Stretch;

typedef void (*TrailSink)(void *context, const Stretch *stretch);

/* Returns the length of all the paths, on the table, whether in view or not. */
double trail_stream(const Panel *panel, TrailSink sink, void *context);
double trail_count(const Panel *panel); /* the bounces that may come */

#endif
