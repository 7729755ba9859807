/* The course of a ball through a picture of the table: its flights as they are drawn. */
#pragma once

#include "billiards/draw/canvas.h"

typedef struct {
    const Table *table;
    bool unfolds;
    Bounce from;    /* the last so far */
    Placement copy; /* in which the ball leaves that */
    bool runs_on;   /* it leaves it without a bend in the picture */
    Vec2 arrival;   /* the direction in which it came there; set by cursor_step only */
} PathCursor;

/* ---- course.c ---- */

PathCursor cursor_begin(const Space *space, const Table *table, Bounce start);
void cursor_advance(PathCursor *cursor, const Bounce *to);
/* Advances, and returns the bounce as the picture has it. */
Bounce cursor_step(PathCursor *cursor, const Bounce *to);
/* The end of the flight from the last hit back to the start, if a shot closes in flight. */
Bounce cursor_home(const Table *table, const Shot *shot, const Bounce *last);

/* ---- flights.c ---- */

/* Adds the parts of the flight to a bounce that are in view, on the page, and advances. A straight
 * path that runs on lengthens the last bow. Returns whether any of it is in view. */
bool flight_add(const Panel *panel, PathCursor *cursor, const Bounce *to, Arcs *arcs);
/* The first of those parts of its first flight, whether or not the ball is to make that. */
bool flight_first_piece(const Panel *panel, size_t ball, Arc *piece);
/* Whether the last of those parts ends with the ball flying on. */
bool flight_leaves(const PathCursor *cursor, const Bounce *to);
/* Makes the subject hold the paths that the table's own box does not. */
void flights_frame(Panel *panel);
