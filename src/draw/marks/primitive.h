/* What the things of `draw` share. */
#pragma once

#include "billiards/draw/canvas.h"

/* thing.c. The last three use the kind's `trace`. */
Pen primitive_pen(const Panel *panel, const Mark *mark);
Color primitive_tint(const Panel *panel, const Mark *mark); /* its fill, or else a pale one */
Box primitive_extent(const Panel *panel, const Mark *mark); /* of its operands */
void primitive_report_unseen(const Panel *panel, const Mark *mark);
void primitive_stroke_with(Panel *panel, const Mark *mark, Pen pen);
void primitive_fill(Panel *panel, const Mark *mark);
void primitive_stroke(Panel *panel, const Mark *mark);
void primitive_label(Panel *panel, const Mark *mark, const MarkBounds *bounds);

/* polyline.c: in the coordinates of the view. A point that is not finite is a gap. */
void polyline_add(const Panel *panel, Path *path, const Vec2 *points, size_t count);
/* A smooth curve through samples, which also breaks where they jump and keeps their cusps.
 * Returns how far off it may be between them, in points. */
double spline_add(const Panel *panel, Path *path, const Vec2 *points, size_t count);

/* contour.c: the loops round where a formula is negative in a box, sampled on a grid. */
typedef struct {
    Points loop;  /* closed; it runs along the edge of the box where need be */
    Points curve; /* the same with gaps where the formula is not 0: at that edge, or at a pole */
    bool leaves_box;
} Contour;

typedef ARRAY(Contour) Contours;

Contours contours_trace(const Expr *formula, Box box, Vec2 cells);
void contours_free(Contours *contours);
