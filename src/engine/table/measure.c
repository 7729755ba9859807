/* The outline of the whole table: its inside, its area, and arc length along it. */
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
    for (const Loop *loop = table->loops.items + table->is_plane; loop <= &LAST(table->loops);) {
        size_t count = shape_loop_count(table, loop);
        if (!loops_leave_free(loop, count, p))
            return false;
        loop += count;
    }
    return true;
}

/* Adds a piece to the area and the perimeter. The sliver between the cubic and its wall counts too:
 * it adds its own area, and that times the curvature in length. */
static void measure_piece(Table *table, Piece *piece)
{
    /* Four-point Gauss quadrature, exact for the cubic's error, which has degree 6. */
    static const double nodes[] = {0.0694318442029737, 0.3300094782075719};
    static const double weights[] = {0.1739274225687269, 0.3260725774312731};
    const Cubic *curve = &piece->curve;
    double outwards = piece->of_hole ? -1 : 1;
    double depth = 0;
    const Wall *wall = &table->walls.all.items[piece->wall];
    for (int i = 0; i < 4 && !piece->straight; i++) {
        Vec2 p = cubic_point(curve, i < 2 ? nodes[i] : 1 - nodes[i - 2]);
        depth += weights[i % 2] * wall->kind->depth(wall, p).depth;
    }
    if (!(fabs(depth) < OUTLINE_TOLERANCE * table->size))
        depth = 0;
    double turn = vec2_angle(cubic_velocity(curve, 0), cubic_velocity(curve, 1));
    double length = cubic_length(curve, 1);
    if (!wall->is_thin)
        table->area += outwards * cubic_swept_area(curve) - depth * length;
    piece->is_glued = wall->is_open;
    if (piece->is_glued)
        return;
    piece->length = length;
    length -= outwards * depth * turn;
    table->length += length;
    table->perimeter += wall->rank == RANK_LENS ? 0 : length;
    PUSH(table->pieces, piece);
}

void outline_measure_piece(Table *table, Piece *piece)
{
    piece->s = table->length;
    table->walls.all.items[piece->wall].is_of_hole = piece->of_hole;
    table->walls.overlapping |= piece->hidden;
    if (!piece->hidden)
        measure_piece(table, piece);
}

void outline_index_pieces(Table *table)
{
    /* In table sizes: a hit near a cusp may be this far from the traced outline. */
    const double pad = 1e-5;
    grid_begin(&table->piece_grid, table->box, 2 * sqrt((double)table->pieces.count),
               pad * table->size);
    for (size_t i = 0; i < table->pieces.count; i++)
        grid_add(&table->piece_grid, &table->pieces.items[i]->curve, (int)i);
    grid_finish(&table->piece_grid);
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
    const Cell *cell = grid_cell_at(&table->piece_grid, point);
    Foot foot = {.distance = 2 * table->piece_grid.pad};
    for (int i = 0; i < cell->count; i++)
        try_foot(&foot, table->pieces.items[table->piece_grid.ids[cell->first + i]], wall, point);
    *tangent = vec2(NAN, NAN);
    if (!table->pieces.count)
        return NAN;
    if (!foot.piece) {
        foot = (Foot){table->pieces.items[0], 0, INFINITY};
        for (size_t i = 0; i < table->pieces.count; i++)
            try_foot(&foot, table->pieces.items[i], NO_WALL, point);
    }
    *tangent = vec2_unit(cubic_velocity(&foot.piece->curve, foot.u));
    /* The end of a loop is its beginning, and not that of the next. */
    double near = OUTLINE_TOLERANCE * table->size;
    double along = cubic_length(&foot.piece->curve, foot.u);
    if (foot.piece->closes && foot.piece->length - along < near)
        return foot.piece->closes->s;
    return foot.piece->s + along;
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
    const Wall *wall = &table->walls.all.items[piece->wall];
    boundary.normal = vec2_scale(vec2_right(boundary.tangent), piece->of_hole ? -1 : 1);
    boundary.curvature = wall->kind->normal(wall, boundary.point, &boundary.normal);
    return boundary;
}

Vec2 table_normal_at(const Table *table, double s, Vec2 point)
{
    /* In table sizes: the wall is looked at this far to each side, past any blur of a corner. */
    const double aside = 1e-8;
    Vec2 sum = {0, 0};
    for (int way = -1; way <= 1; way += 2) {
        double at = s + way * aside * table->size;
        BoundaryPoint boundary = table_point_at(table, at);
        /* Before the first piece of a loop comes its last. */
        for (size_t i = 0; i < table->loops.count + table->faces.count; i++) {
            const Loop *loop = table_loop(table, i);
            const Piece *last = &LAST(loop->pieces);
            if (last->closes && last->length > 0 && at < last->closes->s && s >= last->closes->s)
                boundary = table_point_at(table, last->s + last->length + at - last->closes->s);
        }
        const Wall *wall = &table->walls.all.items[boundary.wall];
        wall->kind->normal(wall, point, &boundary.normal);
        if (vec2_distance(boundary.point, point) < 4 * aside * table->size)
            sum = vec2_add(sum, boundary.normal);
    }
    return vec2_unit(sum);
}
