/* A side of the table, as a curve on which a vertex of a polygon can move. */
#pragma once

#include "inscribed.h"

typedef struct {
    const Table *table;
    int number;
    /* A side that spans the start of its loop has two runs of arc length. */
    double starts[2], first_run, length;
    bool is_closed, is_straight, focuses;
    Vec2 ends[2], normal; /* the normal is that of a straight side */
} Side;

Side side_of_table(const Table *table, int number);
BoundaryPoint side_point(const Side *side, double share);
/* Moves a vertex by `step` along the side. It gets near an end, but never onto it. */
BoundaryPoint side_move(const Side *side, const BoundaryPoint *vertex, double step);

/* corridor.c, for straight sides. Each sets the vertices, or says why there is no such orbit. The
 * caller checks that nothing blocks a shot. */
ItineraryOutcome corridor_close(const Side *sides, int count, const Vec2 *hint,
                                BoundaryPoint *vertices);
ItineraryOutcome corridor_aim(const Side *sides, int count, Vec2 start, Vec2 target,
                              BoundaryPoint *vertices);
