/* The steps from streamed chords or dots to vector strokes. */
#pragma once

#include "billiards/draw/paths.h"

/* ---- distinct.c ---- */

/* A chord or a dot, with all those of its pen that lie on it. */
typedef struct {
    Arc arc;
    double passes;
    double opacity; /* of the stroke that draws them all; 0 if it is left out */
    size_t pen;
} DistinctLine;

typedef struct {
    ARRAY(DistinctLine) lines; /* in the order of their first passes */
    ARRAY(Pen) pens;
    double passes;
    bool complete; /* or else there were too many */
} Distinct;

Distinct distinct_lines(const BallGroup *group, size_t most);
/* The number of lines that can be told apart on the page. */
double distinct_count(const Distinct *distinct, bool dots);
void distinct_free(Distinct *distinct);

/* strokes.c: sets the opacities of the lines, and draws them as vectors. */
Exposure strokes_draw(const BallGroup *group, Distinct *distinct);

/* ---- flights.c ---- */

/* The first visible part of a ball's first flight, even if the ball has no bounces to run. */
bool flight_first_piece(const Panel *panel, size_t ball, Arc *piece);

/* arrows.c: the heads on the chords, if the plot asks for them. */
void arrows_draw(Panel *panel);
/* Of the arrowheads on the path of a ball, once that is drawn. */
double arrowhead_length(const Panel *panel, size_t ball);
Color arrowhead_color(const Panel *panel, size_t ball, int64_t hit);
