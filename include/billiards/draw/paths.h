/* Draws the table and the orbits in a panel. Chords are drawn as vector strokes when they are few,
 * and accumulated in a raster image (see ink.h) when they are many. */
#pragma once

#include "billiards/draw/canvas.h"

/* Above this many distinct chords or dots, strokes make files large and viewers slow. */
enum { MOST_STROKES = 3000 };

/* In points: the tolerance within which a curve is flattened for an image. */
#define CURVE_TOLERANCE 0.05

/* Balls that are drawn together, with one exposure: the same line width and opacity. */
typedef struct {
    Panel *panel;
    ARRAY(size_t) balls;
    bool dots;
} BallGroup;

/* ---- stream.c ---- */

/* Consecutive chords that have one pen, clipped to the frame. A dot is a segment of length 0. */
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
    bool may_stop; /* `take` may return false, so batches are kept short */
} SegmentSink;

/* Passes the chords or dots of the group to the sink, and sets the end of each DrawnPath. Returns
 * the total flight time of the balls, in view or not. */
double stream_segments(const BallGroup *group, SegmentSink sink);
double stream_work(const Panel *panel, size_t ball); /* of streaming it, in the units of Workers */
/* Adds curves to the ink of a panel, by their length. */
void ink_add_arcs(const Panel *panel, Ink *ink, const Arc *curves, size_t count);

/* stream_dots.c: like stream_segments for a group of dots, and in the same order, but the balls run
 * in parallel. The sink must not stop early. */
void stream_dots(const BallGroup *group, SegmentSink sink);

/* flights.c: as arc_piece, with its ends clamped to the frame. */
Segment arc_piece_in_frame(const Panel *panel, const Arc *arc, int index, int count);

/* Adds the visible parts of the flight to a bounce, in page coordinates, and advances the cursor.
 * An unfolded path that goes straight on extends the last arc. Returns whether any part is
 * visible. */
bool flight_add(const Panel *panel, PathCursor *cursor, const Bounce *to, Arcs *arcs);

/* exposure.c: chooses the width and the opacity for ink that holds `count` distinct lines or
 * dots. */
Exposure exposure_choose(const BallGroup *group, Ink *ink, double count);

/* groups.c */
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
const Look *opening_look(const Panel *panel, const Opening *opening);
void doors_draw_posts(Panel *panel);

/* two_sided.c: mirrors and lenses. Of the two faces of such a wall, the outer one is drawn. */
bool face_is_drawn(const Table *table, const Loop *face);
bool face_is_of_lens(const Table *table, const Loop *face);
Color glass_color(const Panel *panel, const Loop *face);
void lenses_fill(Panel *panel);
void two_sided_walls_stroke(Panel *panel);

/* rail.c: the band outside the wall, and the hatching behind mirrors, if the plot has them. */
void rail_draw(Panel *panel);
void mirrors_hatch(Panel *panel);

/* pool.c: the symbols of `style = pool`. */
void pool_draw_pocket(Panel *panel, Disc hole, const Look *look);
void pool_draw_ball(Panel *panel, Vec2 at, Color color);
double pool_pocket_radius(const Panel *panel); /* for a pocket that is only a corner */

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
/* The outward normal, as a direction on the page, of the wall within `reach` points of `point`,
 * which is in table coordinates. It is 0 if no wall is that near. */
Vec2 wall_normal_near(const Panel *panel, Vec2 point, double reach);
/* Clips to the floor if the walls enclose it, and else to the frame. Returns what scene_clip
 * does. */
int walls_clip(const Panel *panel);

/* caustics.c: if the plot asks for them. */
void caustics_fill(Panel *panel);
void caustics_draw(Panel *panel);

/* landmarks.c. `by_default` holds if the plot's own key is not set. */
void foci_draw(Panel *panel, bool by_default);
void ends_draw(Panel *panel); /* a dot where each ball is at its `time`, or an arrow as it leaves */
/* Draws the targets, the foci, the pockets, the starts and the arrowheads along the path. */
void landmarks_draw(Panel *panel);
