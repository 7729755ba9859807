/* Positions along one side of the table. */
#include "side.h"

#include <stdlib.h>

Side side_of_table(const Table *table, int number)
{
    const double least_turn = 1e-9; /* in radians */
    Loop loop = table_side(table, number);
    const Piece *first = loop.pieces.items;
    Side side = {table, number, .starts = {first->s}, .is_straight = true,
                 .ends = {first->curve.p[0], LAST(loop.pieces).curve.p[3]}};
    EACH (const Piece, piece, loop.pieces) {
        if (piece > first && piece->s < piece[-1].s)
            side.starts[1] = piece->s;
        side.first_run += piece->s >= first->s ? piece->length : 0;
        side.length += piece->length;
        side.is_straight &= piece->straight;
        double turn =
            vec2_angle(cubic_velocity(&piece->curve, 0), cubic_velocity(&piece->curve, 1));
        side.focuses |= (piece->of_hole ? -turn : turn) > least_turn;
    }
    side.is_closed =
        !first->corner && vec2_distance(side.ends[0], side.ends[1]) < ON_ORBIT * table->size;
    side.normal = table_point_at(table, first->s + first->length / 2).normal;
    free(loop.pieces.items);
    return side;
}

BoundaryPoint side_point(const Side *side, double share)
{
    /* As a share of the side: keeps a point off the next side, whose arc length follows. */
    const double clearance = 1e-9;
    double along = side->length *
                   clamp(side->is_closed ? share - floor(share) : share, clearance, 1 - clearance);
    return table_point_at(side->table, along < side->first_run
                                           ? side->starts[0] + along
                                           : side->starts[1] + along - side->first_run);
}

BoundaryPoint side_move(const Side *side, const BoundaryPoint *vertex, double step)
{
    const double kept = 0.2; /* the share of its distance to an end that remains */
    double along = vertex->s >= side->starts[0] ? vertex->s - side->starts[0]
                                                : side->first_run + vertex->s - side->starts[1];
    double from = along / side->length;
    double to = from + step / side->length;
    return side_point(side, side->is_closed ? to : clamp(to, kept * from, 1 - kept * (1 - from)));
}
