/* The outline of the whole table: overlaps, area, and arc length. */
#include "outline.h"

#include <stdlib.h>

size_t shape_loop_count(const Table *table, const Loop *first)
{
    size_t count = 1;
    while (first + count <= &LAST(table->loops) && first[count].shape == first->shape)
        count++;
    return count;
}

bool shape_leaves_free(const Loop *loops, size_t count, Vec2 p)
{
    for (size_t i = 0; i < count; i++)
        if (loop_encloses(&loops[i], p) == loops[i].hole)
            return false;
    return true;
}

bool table_contains(const Table *table, Vec2 p)
{
    return shape_leaves_free(table->loops.items, table->loops.count, p);
}

typedef struct {
    const Loop *loop, *cover;
    const Piece *piece;
    double size;
} Overlap;

/* Whether the floor just beside the piece is covered. Two walls that lie flush hide each other. */
static bool is_covered(const Overlap *overlap, double u)
{
    const Cubic *curve = &overlap->piece->curve;
    Vec2 inward = vec2_unit(vec2_left(cubic_velocity(curve, u)));
    double step = (overlap->loop->hole ? -3 : 3) * OUTLINE_TOLERANCE * overlap->size;
    return !shape_leaves_free(overlap->cover, 1, vec2_along(cubic_point(curve, u), inward, step));
}

static double edge_of_cover(const Overlap *overlap, double before, double after, bool covered)
{
    for (int i = 0; i < 40; i++) {
        double middle = (before + after) / 2;
        *(is_covered(overlap, middle) == covered ? &before : &after) = middle;
    }
    return after;
}

/* Appends the piece, cut into covered and open parts. */
static void cut_piece(const Overlap *overlap, Loop *out)
{
    Piece part = *overlap->piece;
    const Cubic *curve = &overlap->piece->curve;
    double length = vec2_distance(curve->p[0], curve->p[3]);
    int samples = (int)clamp(64 * length / box_size(overlap->cover->box), 2, 4096);
    /* Just inside the ends, where a flush wall may begin. */
    const double inset = 1e-7;
    double from = 0;
    double before = inset;
    part.hidden = is_covered(overlap, before);
    for (int i = 1; i <= samples; i++) {
        double u = lesser((double)i / samples, 1 - inset);
        if (is_covered(overlap, u) != part.hidden) {
            double edge = edge_of_cover(overlap, before, u, part.hidden);
            part.curve = cubic_part(curve, from, edge);
            PUSH(out->pieces, part);
            part.hidden = !part.hidden;
            part.corner = part.joint = true;
            from = edge;
        }
        before = u;
    }
    part.curve = from > 0 ? cubic_part(curve, from, 1) : *curve;
    PUSH(out->pieces, part);
}

/* Whether the outline of `cover` comes anywhere near the box. */
static bool passes_through(const Loop *cover, Box box)
{
    EACH (const Piece, piece, cover->pieces)
        if (boxes_meet(cubic_hull(&piece->curve), box))
            return true;
    return false;
}

static void hide_covered(Loop *loop, const Loop *cover, double size)
{
    double near = 10 * OUTLINE_TOLERANCE * size;
    Box reach = box_pad(cover->box, near);
    if (cover->hole && !boxes_meet(loop->box, reach))
        return;
    if (!passes_through(cover, box_pad(loop->box, near))) {
        bool covered = !shape_leaves_free(cover, 1, loop->pieces.items[0].curve.p[0]);
        EACH (Piece, piece, loop->pieces)
            piece->hidden |= covered;
        return;
    }
    bool touched = !cover->hole;
    EACH (const Piece, piece, loop->pieces)
        touched = touched || boxes_meet(cubic_hull(&piece->curve), reach);
    if (!touched)
        return;
    Loop cut = {0};
    EACH (const Piece, piece, loop->pieces) {
        if (piece->hidden || (cover->hole && !boxes_meet(cubic_hull(&piece->curve), reach)))
            PUSH(cut.pieces, *piece);
        else
            cut_piece(&(Overlap){loop, cover, piece, size}, &cut);
    }
    free(loop->pieces.items);
    loop->pieces = cut.pieces;
}

void outline_finish(Table *table)
{
    Walls *walls = table->walls;
    EACH (Loop, loop, table->loops)
        EACH (const Loop, cover, table->loops)
            if (cover->shape != loop->shape)
                hide_covered(loop, cover, table->size);
    EACH (Loop, loop, table->loops) {
        EACH (Piece, piece, loop->pieces) {
            piece->s = table->perimeter;
            table->overlapping |= piece->hidden;
            if (piece->hidden)
                continue;
            piece->length = cubic_length(&piece->curve, 1);
            table->perimeter += piece->length;
            table->area += (loop->hole ? -1 : 1) * cubic_swept_area(&piece->curve);
            PUSH(walls->pieces, piece);
        }
    }
    /* Generous, because a hit near a cusp may be this far from the traced outline. */
    double pad = 1e-5 * table->size;
    grid_begin(&walls->piece_grid, table->box,
               (int)clamp(2 * sqrt((double)walls->pieces.count), 1, 512), pad);
    for (size_t i = 0; i < walls->pieces.count; i++)
        grid_add(&walls->piece_grid, &walls->pieces.items[i]->curve, (int)i);
    grid_finish(&walls->piece_grid);
}

typedef struct {
    const Piece *piece;
    double u, distance;
} Foot;

static void try_foot(Foot *foot, const Piece *piece, int wall, Vec2 p)
{
    if (piece->wall != wall && wall != NO_WALL)
        return;
    /* No point of a piece is farther from the middle of its chord than half its length. */
    const Vec2 *ends = piece->curve.p;
    if (vec2_distance(p, vec2_mix(ends[0], ends[3], 0.5)) - piece->length / 2 >= foot->distance)
        return;
    double u = cubic_nearest(&piece->curve, p);
    double distance = vec2_distance(p, cubic_point(&piece->curve, u));
    if (distance < foot->distance)
        *foot = (Foot){piece, u, distance};
}

double table_arc_length(const Table *table, int wall, Vec2 point, Vec2 *tangent)
{
    const Walls *walls = table->walls;
    const Cell *cell = grid_cell_at(&walls->piece_grid, point);
    Foot foot = {.distance = 2 * walls->piece_grid.pad};
    for (int i = 0; i < cell->count; i++)
        try_foot(&foot, walls->pieces.items[walls->piece_grid.ids[cell->first + i]], wall, point);
    if (!foot.piece) {
        foot = (Foot){walls->pieces.items[0], 0, INFINITY};
        for (size_t i = 0; i < walls->pieces.count; i++)
            try_foot(&foot, walls->pieces.items[i], NO_WALL, point);
    }
    *tangent = vec2_unit(cubic_velocity(&foot.piece->curve, foot.u));
    return foot.piece->s + cubic_length(&foot.piece->curve, foot.u);
}

Spot table_spot_at(const Table *table, double s)
{
    const Walls *walls = table->walls;
    size_t low = 0;
    for (size_t high = walls->pieces.count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(walls->pieces.items[middle]->s <= s ? &low : &high) = middle;
    }
    const Piece *piece = walls->pieces.items[low];
    const Cubic *curve = &piece->curve;
    double u = clamp((s - piece->s) / piece->length, 0, 1);
    for (int round = 0; round < 2 && !piece->straight; round++)
        u -= (piece->s + cubic_length(curve, u) - s) / vec2_length(cubic_velocity(curve, u));
    Spot spot = {.point = cubic_point(curve, u), .s = s, .wall = piece->wall};
    spot.tangent = vec2_unit(cubic_velocity(curve, u));
    spot.curvature = wall_normal(&walls->all.items[piece->wall], spot.point, &spot.normal);
    if (!vec2_is_finite(spot.normal))
        spot.normal = vec2_right(spot.tangent);
    return spot;
}
