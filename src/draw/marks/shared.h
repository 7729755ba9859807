/* Helpers that the kinds of mark share. */
#pragma once

#include "billiards/draw/marks.h"

/* primitive.c. The next four use the kind's `trace`. */
Pen primitive_pen(const Panel *panel, const Mark *mark);
Box primitive_extent(const Results *results, const Mark *mark); /* of its operands */
void primitive_report_unseen(const Panel *panel, const Mark *mark);
void primitive_fill(Panel *panel, const Mark *mark);
void primitive_stroke(Panel *panel, const Mark *mark);
void primitive_label(Panel *panel, const Mark *mark);
void primitive_label_with(Panel *panel, const Mark *mark, Label label);
/* The equality strokes of `ticks`, and how far they reach to each side of the line. */
void ticks_stroke(Panel *panel, const Mark *mark, CurveSite middle);
double tick_reach(const Panel *panel, const Mark *mark);

/* A `view` is expected to leave out some of the marks of a `for`, a layer or an inset, so they get
 * no warning. */
static inline bool is_cropped_on_purpose(const Panel *panel, const Mark *mark)
{
    return (mark->is_looped || panel->is_part) && panel->is_cropped;
}

/* polyline.c: in the coordinates of the view. A point that is not finite is a gap. */
void polyline_add(const Panel *panel, Path *path, const Vec2 *points, size_t count);
/* Adds a smooth curve through samples, which breaks where they jump and keeps their cusps. Returns
 * an estimate of its error between the samples, in points. */
double spline_add(const Panel *panel, Path *path, const Vec2 *points, size_t count);

/* contour.c: the boundary of the set in which a formula is negative. CONTOUR_LOOPS gives closed
 * loops for filling, which run just outside the box where the set leaves it. CONTOUR_ZEROS gives
 * the same with gaps where the formula is not 0: outside the box, and at poles and jumps. */
typedef enum { CONTOUR_LOOPS, CONTOUR_ZEROS } ContourForm;

/* Samples the box on a grid of `cells`. A point that is not finite is a gap, and one follows each
 * contour. Sets *leaves_box to true if the zero set runs out of the box, and else leaves it
 * alone. */
Points contours_trace(const Expr *formula, Box box, Vec2 cells, ContourForm form, bool *leaves_box);

/* angle_arcs.c: an angle on the page. The arms are as long as what is drawn along them. */
typedef struct {
    Vec2 vertex, arms[2];
    bool is_round;  /* even a right angle gets an arc */
    bool is_reflex; /* the arc goes the long way round */
    double size;    /* the radius of its first arc, or 0 */
    int64_t arcs;   /* 0 stands for 1 */
} Angle;

typedef struct AngleArc {
    Angle angle;
    double radius;
} AngleArc;

double angle_radius(Panel *panel, const Angle *angle);
/* Does nothing unless the look has a fill. */
void angle_fill(Panel *panel, const Angle *angle, const Look *look);
void angle_stroke(Panel *panel, const Angle *angle, Pen pen);
/* With the look and the side of the mark. */
void angle_label(Panel *panel, const Angle *angle, const Mark *mark, Span text, Color usual);

/* numbers.c: if the plot asks for them. */
void numbers_draw_dots(Panel *panel);
void numbers_label(Panel *panel);

/* anchors.c: marks that stand at one point or hit. */
Box anchor_extent(const Results *results, const Mark *mark);
bool anchor_is_shown(const Panel *panel, const Mark *mark);
void anchor_label(Panel *panel, const Mark *mark);
/* Labels a hit or a bare point: outside the table if it is on the wall. */
void hit_label(Panel *panel, Label label,
               Disc dot); /* its centre is in the coordinates of the view */

static inline const MarkHit *mark_hit(const Panel *panel, const Mark *mark)
{
    return &panel->results->mark_hits[mark - panel->results->marks];
}

/* In the coordinates of the view. */
static inline Vec2 anchor_point(const Panel *panel, const Mark *mark)
{
    return mark->at_hit ? mark_hit(panel, mark)->bounce.point : mark->point;
}
