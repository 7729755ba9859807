/* Draws the table and the orbits in a panel: as vector strokes when they are few, and as sums of
 * ink when they are many. */
#pragma once

#include "billiards/draw/canvas.h"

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

/* flights.c: as arc_piece, with its ends clamped to the frame. */
Segment arc_piece_in_frame(const Panel *panel, const Arc *arc, int index, int count);

/* exposure.c: for ink that holds `count` lines or dots that can be told apart. */
Exposure exposure_choose(const BallGroup *group, Ink *ink, double count);

/* layers.c */
BallGroup group_of_all(Panel *panel, bool dots); /* free its balls */
/* Draws every ball by the method that shows it best: as chords, or with `dots` as its hits. */
void balls_draw(Panel *panel, bool dots);

/* outlines.c: which pieces of a loop go into a path. */
typedef enum { PIECES_ALL, PIECES_SHOWN, PIECES_GLUED } PieceChoice;

void outline_add(const Panel *panel, Path *path, const Loop *loop, PieceChoice choice,
                 const Placement *copy);
bool outline_is_in_view(const Panel *panel, const Loop *loop, const Placement *copy);

/* doors.c */
/* A copy of one of the table's loops, with the wall hidden at each gap. Free its pieces. */
Loop doors_cut(const Panel *panel, const Loop *loop);
void doors_draw_posts(Panel *panel);

/* sheets.c: mirrors and lenses. A sheet is drawn by its outer face. */
bool face_is_drawn(const Table *table, const Loop *face);
bool face_is_of_lens(const Table *table, const Loop *face);
void lenses_fill(Panel *panel);
void two_sided_walls_stroke(Panel *panel);

/* copies.c: the other copies of the table in an unfolded picture. */
void copies_draw_floors(Panel *panel); /* and sets Panel.copies */
void copies_draw_walls(Panel *panel);  /* with their obstacles and lenses */

/* walls.c */
extern const Space TABLE_SPACE, UNFOLDED_SPACE;
/* Whether the balls of the picture stay within the table's first loop. */
bool walls_enclose_floor(const Panel *panel);
void walls_draw_floor(Panel *panel);
void walls_fill_obstacles(Panel *panel);
void walls_stroke(Panel *panel);
/* Out of the table and on the page, if a wall is within `reach` points of a point of it; else 0. */
Vec2 wall_normal_near(const Panel *panel, Vec2 point, double reach);
/* To the floor, or in other spaces to the frame. Returns what scene_clip does. */
int walls_clip(const Panel *panel);

/* caustics.c: if the plot asks for them. */
void caustics_fill(Panel *panel);
void caustics_draw(Panel *panel);

/* landmarks.c. `by_default` holds if the plot's own key is not set. */
void foci_draw(Panel *panel, bool by_default);
void ends_draw(Panel *panel); /* a dot where each ball is at its `time`, or an arrow as it leaves */
/* The arrows along the path, the foci, the fittings and the starts. */
void landmarks_draw(Panel *panel, bool by_default);
