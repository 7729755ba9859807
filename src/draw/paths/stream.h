/* What the balls of a panel leave on the page, chords or the dots of a phase portrait, and the
 * steps from there to the scene. */
#pragma once

#include "../results/cursor.h"

/* Above this many distinct chords or dots, strokes make files large and viewers slow. */
enum { MOST_STROKES = 3000 };

/* In points: how far the chords that stand for a curve in an image are from it. */
#define CURVE_TOLERANCE 0.05

/* Balls that are exposed and drawn together. */
typedef struct {
    Panel *panel;
    ARRAY(size_t) balls;
    bool dots;
} BallGroup;

/* ---- trail.c ---- */

/* A run of one colour, within the frame. A dot is a segment of no length. */
typedef struct {
    ARRAY(Segment) segments;
    Arcs curves;
    Pen pen;
} SegmentBatch;

static inline size_t batch_count(const SegmentBatch *batch)
{
    return batch->segments.count + batch->curves.count;
}

typedef struct {
    bool (*take)(void *context, const SegmentBatch *batch); /* false if it wants no more */
    void *context;
    bool may_stop; /* `take` may return false, so stretches are kept short */
} SegmentSink;

/* Returns the time of all the paths, whether in view or not, and sets the end of each track. */
double stream_segments(const BallGroup *group, SegmentSink sink);
double stream_work(const Panel *panel, size_t ball); /* of streaming it, in the units of Workers */
/* Adds curves to the ink of a panel, by their length. */
void ink_add_arcs(const Panel *panel, Ink *ink, const Arc *curves, size_t count);

/* trail_dots.c: streams a layer of dots in the same order, to a sink that takes them all, but runs
 * its balls side by side. */
void stream_dots(const BallGroup *group, SegmentSink sink);

/* ---- distinct.c ---- */

/* A chord or a dot, with all those of its pen that lie on it. */
typedef struct {
    Arc arc;
    double passes;
    double opacity; /* of the stroke that draws them all; 0 if it is left out */
    size_t pen;
} Line;

typedef struct {
    ARRAY(Line) lines; /* in the order of their first passes */
    ARRAY(Pen) pens;
    double passes;
    bool complete; /* or else there were too many */
} Distinct;

Distinct distinct_lines(const BallGroup *group, size_t most);
/* How many the eye would count. */
double distinct_count(const Distinct *distinct, bool dots);
void distinct_free(Distinct *distinct);

/* exposure.c: for ink that holds `count` lines or dots that can be told apart. */
Exposure exposure_choose(const BallGroup *group, Ink *ink, double count);

/* strokes.c: sets the opacities of the lines, and draws them as vectors. */
Exposure strokes_draw(const BallGroup *group, Distinct *distinct);

/* layers.c */
BallGroup group_of_all(Panel *panel, bool dots); /* free its balls */
/* Draws every ball by the method that shows it best: as chords, or with `dots` as its hits. */
void balls_draw(Panel *panel, bool dots);
