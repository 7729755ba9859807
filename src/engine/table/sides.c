/* Orders the pieces of the outline by arc length, measures the area and the perimeter, and numbers
 * the sides. In a lattice, a shape that sticks out of the cell has several copies. Their visible
 * pieces form one circuit, round which arc length runs. */
#include "builder.h"

/* In table sizes and in radians: well above the error of the outline. */
static const double JOIN_TOLERANCE = 1e-6;

typedef struct {
    Piece *piece;
    Loop *loop;
    double circuit;  /* the index of the first copy of its loop */
    double from, to; /* the arc length along its whole loop, with the hidden parts */
} OrderedPiece;

typedef ARRAY(OrderedPiece) OrderedPieces;

/* Adds the next piece to the arc length, the area and the perimeter. The sliver between the cubic
 * and the true wall is corrected for: it adds its own area, and that times the curvature in length.
 */
static void measure_piece(Table *table, Piece *piece)
{
    /* Four-point Gauss quadrature, exact for the cubic's error, which has degree 6. */
    static const double nodes[] = {0.0694318442029737, 0.3300094782075719};
    static const double weights[] = {0.1739274225687269, 0.3260725774312731};
    Wall *wall = &table->walls.all.items[piece->wall];
    piece->s = table->length;
    wall->is_of_hole = piece->of_hole;
    table->walls.overlapping |= piece->hidden;
    if (piece->hidden)
        return;
    const Cubic *curve = &piece->curve;
    double outwards = piece->of_hole ? -1 : 1;
    double depth = 0;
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

static void index_pieces(Table *table)
{
    /* In table sizes: a hit near a cusp may be this far from the traced outline. */
    const double pad = 1e-5;
    grid_begin(&table->piece_grid, table->box, 2 * sqrt((double)table->pieces.count),
               pad * table->size);
    for (size_t i = 0; i < table->pieces.count; i++)
        grid_add(&table->piece_grid, &table->pieces.items[i]->curve, (int)i);
    grid_finish(&table->piece_grid);
}

/* Whether a loop is the first one moved by whole cells, which it then puts in *cell. */
static bool is_copy_of(const Table *table, const Loop *loop, const Loop *first, Vec2 *cell)
{
    const Lattice *lattice = &table->lattice;
    const Piece *a = first->pieces.items;
    const Piece *b = loop->pieces.items;
    if (loop->original != first->original ||
        table_wall(table, a->wall)->is_inner != table_wall(table, b->wall)->is_inner)
        return false;
    Vec2 shift = vec2_sub(b->curve.p[0], a->curve.p[0]);
    *cell = lattice_cell(lattice, vec2_add(lattice->center, shift), 0);
    return vec2_distance(shift, lattice_shift(lattice, *cell)) < JOIN_TOLERANCE * table->size;
}

static void add_loop(Table *table, size_t index, OrderedPieces *entries)
{
    Loop *loop = (Loop *)table_loop(table, index);
    Vec2 cell = {0, 0};
    size_t circuit = table->lattice.pairs ? 0 : index;
    while (!is_copy_of(table, loop, table_loop(table, circuit), &cell))
        circuit++;
    double along = 0;
    EACH (Piece, piece, loop->pieces) {
        double from = along;
        along += cubic_length(&piece->curve, 1);
        piece->cell = cell;
        PUSH(*entries, (OrderedPiece){piece, loop, (double)circuit, from, along});
    }
}

/* Where a wall runs on in another copy, the glued side that cuts it makes no joint. */
static void join_across_copies(const OrderedPiece *before, const OrderedPiece *after)
{
    Piece *piece = after->piece;
    if (before->loop == after->loop)
        return;
    piece->corner = fabs(vec2_angle(cubic_velocity(&before->piece->curve, 1),
                                    cubic_velocity(&piece->curve, 0))) > JOIN_TOLERANCE;
    piece->joint = piece->corner || before->piece->wall - before->loop->pieces.items->wall !=
                                        piece->wall - after->loop->pieces.items->wall;
}

/* A loop that begins in the middle of a side, as a stadium's does, also ends in that side. */
static void close_circuit(Table *table, const OrderedPiece *first, const OrderedPiece *last)
{
    if (last->loop->is_open || first->piece != first->loop->pieces.items ||
        last->piece != &LAST(last->loop->pieces))
        return;
    last->piece->closes = first->piece;
    join_across_copies(last, first);
    if (first->piece->joint || last->piece->side == first->piece->side)
        return;
    for (const OrderedPiece *entry = first; entry <= last; entry++)
        if (entry->piece->side == table->side_count)
            entry->piece->side = first->piece->side;
    table->side_count--;
}

static void measure_circuit(Table *table, const OrderedPiece *begin, const OrderedPiece *end)
{
    const OrderedPiece *first = NULL;
    const OrderedPiece *last = NULL;
    double start = table->length;
    for (const OrderedPiece *entry = begin; entry < end; entry++) {
        measure_piece(table, entry->piece);
        if (entry->piece->hidden || table_wall(table, entry->piece->wall)->is_open)
            continue;
        if (last && entry->from - last->to < JOIN_TOLERANCE * table->size)
            join_across_copies(last, entry);
        if (!last || entry->piece->joint)
            table->side_count++;
        entry->piece->side = table->side_count;
        first = first ? first : entry;
        last = entry;
    }
    if (first)
        close_circuit(table, first, last);
    for (const OrderedPiece *entry = begin; entry < end; entry++)
        entry->loop->arc = (Interval){start, table->length};
}

void outline_measure(Table *table)
{
    SCOPED(array_free) OrderedPieces entries = {0};
    for (size_t i = 0; i < table->loops.count + table->faces.count; i++)
        add_loop(table, i, &entries);
    SORT_BY(OrderedPiece, from, entries.items, entries.count);
    SORT_BY(OrderedPiece, circuit, entries.items, entries.count);
    for (size_t begin = 0, end = 0; begin < entries.count; begin = end) {
        while (end < entries.count && entries.items[end].circuit == entries.items[begin].circuit)
            end++;
        measure_circuit(table, entries.items + begin, entries.items + end);
    }
    index_pieces(table);
}

Loop table_side(const Table *table, int number)
{
    size_t count = table->pieces.count;
    size_t first = 0;
    /* A side that spans the start of its loop is listed in two runs, and begins with the second. */
    for (size_t i = 1; i < count; i++)
        if (table->pieces.items[i]->side == number && table->pieces.items[i - 1]->side != number)
            first = i;
    Loop side = {.is_open = true};
    for (size_t i = 0; i < count; i++)
        if (table->pieces.items[(first + i) % count]->side == number)
            PUSH(side.pieces, *table->pieces.items[(first + i) % count]);
    loop_measure(&side);
    return side;
}

bool side_end(ExprPool *pool, const Table *table, const Loop *side, int end, ExprVec *out)
{
    const Piece *piece = end ? &LAST(side->pieces) : side->pieces.items;
    const Wall *wall = table_wall(table, piece->wall);
    Vec2 rough = piece->curve.p[end ? 3 : 0];
    ExprVec point = exprvec_number(pool, rough);
    bool is_exact = false;
    for (int i = 0; i < 2 && wall->has_ends; i++) {
        if (vec2_distance(wall->ends[i].point, rough) < OUTLINE_TOLERANCE * table->size) {
            point = wall->formulas.ends[i];
            is_exact = true;
        }
    }
    *out = exprvec_add(pool, table->exact_origin, point);
    return is_exact;
}
