/* Queries on the outline of a finished table: whether a point is inside, and conversion between
 * points and arc length. */
#include "builder.h"

size_t shape_loop_count(const Table *table, const Loop *first)
{
    size_t count = 1;
    while (first + count <= &LAST(table->loops) && first[count].shape == first->shape)
        count++;
    return count;
}

bool table_contains(const Table *table, Vec2 p)
{
    for (const Loop *loop = &table->loops.items[table->is_plane ? 1 : 0];
         loop <= &LAST(table->loops);) {
        size_t count = shape_loop_count(table, loop);
        if (!loops_bound_point(loop, count, p))
            return false;
        loop += count;
    }
    return true;
}

typedef struct {
    const Piece *piece;
    double u, distance;
} NearestPiece;

static void keep_if_nearer(NearestPiece *nearest, const Piece *piece, int wall, Vec2 p)
{
    if (piece->wall != wall && wall != NO_WALL)
        return;
    /* No point of a piece is farther from the middle of its chord than half its length. */
    const Vec2 *ends = piece->curve.p;
    if (vec2_distance(p, vec2_mix(ends[0], ends[3], 0.5)) - piece->length / 2 >= nearest->distance)
        return;
    double u = cubic_nearest(&piece->curve, p);
    double distance = vec2_distance(p, cubic_point(&piece->curve, u));
    if (distance < nearest->distance)
        *nearest = (NearestPiece){piece, u, distance};
}

double table_arc_length(const Table *table, int wall, Vec2 point, Vec2 *tangent)
{
    const Cell *cell = grid_cell_at(&table->piece_grid, point);
    NearestPiece nearest = {.distance = 2 * table->piece_grid.pad};
    for (int i = 0; i < cell->count; i++)
        keep_if_nearer(&nearest, table->pieces.items[table->piece_grid.ids[cell->first + i]], wall,
                       point);
    *tangent = vec2(NAN, NAN);
    if (!table->pieces.count)
        return NAN;
    if (!nearest.piece) {
        nearest = (NearestPiece){table->pieces.items[0], 0, INFINITY};
        for (size_t i = 0; i < table->pieces.count; i++)
            keep_if_nearer(&nearest, table->pieces.items[i], NO_WALL, point);
    }
    *tangent = vec2_unit(cubic_velocity(&nearest.piece->curve, nearest.u));
    /* The end of a closed loop has the arc length of its own start, not that of the next loop. */
    double near = OUTLINE_TOLERANCE * table->size;
    double along = cubic_length(&nearest.piece->curve, nearest.u);
    if (nearest.piece->closes && nearest.piece->length - along < near)
        return nearest.piece->closes->s;
    return nearest.piece->s + along;
}

const Piece *table_piece_at(const Table *table, double s)
{
    size_t low = 0;
    for (size_t high = table->pieces.count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (table->pieces.items[middle]->s <= s)
            low = middle;
        else
            high = middle;
    }
    return table->pieces.items[low];
}

BoundaryPoint table_point_at(const Table *table, double s)
{
    const Piece *piece = table_piece_at(table, s);
    const Cubic *curve = &piece->curve;
    double u = clamp((s - piece->s) / piece->length, 0, 1);
    for (int round = 0; round < 2 && !piece->straight; round++)
        u -= (piece->s + cubic_length(curve, u) - s) / vec2_length(cubic_velocity(curve, u));
    BoundaryPoint boundary = {.point = cubic_point(curve, u), .s = s, .wall = piece->wall};
    boundary.tangent = vec2_unit(cubic_velocity(curve, u));
    const Wall *wall = table_wall(table, piece->wall);
    boundary.normal = vec2_scale(vec2_right(boundary.tangent), piece->of_hole ? -1 : 1);
    boundary.curvature = wall->kind->normal(wall, boundary.point, &boundary.normal);
    return boundary;
}

Vec2 table_normal_at(const Table *table, double s, Vec2 point)
{
    /* In table sizes: the normal is sampled this far to each side, which is beyond the error in the
     * position of a corner. */
    const double aside = 1e-8;
    Vec2 sum = {0, 0};
    for (int sign = -1; sign <= 1; sign += 2) {
        double at = s + sign * aside * table->size;
        BoundaryPoint boundary = table_point_at(table, at);
        /* Before the first piece of a loop comes its last. */
        for (size_t i = 0; i < table->loops.count + table->faces.count; i++) {
            const Loop *loop = table_loop(table, i);
            const Piece *last = &LAST(loop->pieces);
            if (last->closes && last->length > 0 && at < last->closes->s && s >= last->closes->s)
                boundary = table_point_at(table, last->s + last->length + at - last->closes->s);
        }
        const Wall *wall = table_wall(table, boundary.wall);
        wall->kind->normal(wall, point, &boundary.normal);
        if (vec2_distance(boundary.point, point) < 4 * aside * table->size)
            sum = vec2_add(sum, boundary.normal);
    }
    return vec2_unit(sum);
}
