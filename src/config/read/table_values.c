/* The sides and the vertices of the table, as formulas name them. */
#include "reading.h"

#include <stdlib.h>

Table *table_keep(const Reading *reading, const TableSpec *spec)
{
    Table *table = table_build(reading->pool, spec, reading->messages);
    if (table) {
        PUSH(reading->store->tables, table);
        EACH (const Loop, loop, table->loops)
            reading->store->bytes_used += (double)(loop->pieces.capacity * sizeof(Piece));
        EACH (const Loop, face, table->faces)
            reading->store->bytes_used += (double)(face->pieces.capacity * sizeof(Piece));
        reading->store->bytes_used += (double)(table->walls.edges.capacity * sizeof(Edge));
    }
    return table;
}

/* The numbers of a polygon's vertices run counter-clockwise, whichever way it is typed. */
static void note_if_clockwise(const Reading *reading, const ShapeSpec *shape)
{
    double area = 0;
    for (size_t i = 2; i < shape->vertex_count; i++) {
        Vec2 first = exprvec_value(shape->vertices->at);
        area += vec2_cross(vec2_sub(exprvec_value(shape->vertices[i - 1].at), first),
                           vec2_sub(exprvec_value(shape->vertices[i].at), first));
    }
    if (area < 0)
        report(
            reading->messages, SEVERITY_NOTE, shape->places[0],
            "these vertices are typed clockwise, but `side` and `vertex` count counter-clockwise, "
            "so vertex 2 is the last one typed; reverse the list to have its order");
}

/* The table of a ball is built after its start is read, since the start may choose its region. So a
 * shot that names a vertex gets a table that is built without one. */
const Table *numbered_table(const Reading *reading, Span place)
{
    TableDraft *draft = reading->table;
    if (reading->settings->is_panels || reading->phase == PHASE_TABLE ||
        (reading->phase == PHASE_VARY && (reading->varied->of_table || !draft->is_read))) {
        report_error(
            reading->messages, place,
            "`%.*s` needs the finished table, which is not known here; write the point itself",
            SPAN_ARGS(place));
        return NULL;
    }
    const Names *names = reading->names;
    const Table *table =
        reading->ball < names->points.count ? names->points.items[reading->ball].table : NULL;
    if (!table && draft->is_read && reading->phase < PHASE_DRAFT && !draft->numbered) {
        Reading building = *reading;
        building.pool = names->pool;
        draft->spec.start = draft->spec.heading = (ExprVec){0};
        draft->numbered = table_keep(&building, &draft->spec);
    }
    if (!draft->is_noted && reading->messages && draft->is_read)
        note_if_clockwise(reading, &draft->spec.shape);
    draft->is_noted |= reading->messages != NULL;
    return table ? table : draft->numbered;
}

static bool is_straight(const Loop *side)
{
    const Piece *first = side->pieces.items;
    return first->straight && LAST(side->pieces).wall == first->wall;
}

bool side_value(const Reading *reading, OrbitPart part, Span place, Value number, Value *out)
{
    const Table *table = numbered_table(reading, place);
    const Expr *index = NULL;
    if (!table || !expect_number(reading, place, number, &index))
        return false;
    if (!table->side_count)
        return report_error(reading->messages, place,
                            "this table has no sides, since %s; write the points themselves",
                            table->lattice.pairs ? "those that `wrap` glues are no walls"
                                                 : "nothing stands on it");
    if (!expr_is_whole(index) || expr_value(index) < 1 || expr_value(index) > table->side_count)
        return report_error(reading->messages, place,
                            "there is no %s %.15g, since the table has %d %s; `label = side k for "
                            "k in sides: @{k}` shows their numbers",
                            part == ORBIT_SIDE ? "side" : "vertex", expr_value(index),
                            table->side_count, table->side_count == 1 ? "side" : "sides");
    Loop side = table_side(table, (int)expr_value(index));
    ExprVec ends[2];
    bool is_exact = side_end(reading->pool, table, &side, 0, &ends[0]);
    is_exact &= side_end(reading->pool, table, &side, 1, &ends[1]) || part == ORBIT_VERTEX;
    bool is_line = is_straight(&side);
    free(side.pieces.items);
    *out = value_of_point(ends[0]);
    if (!is_exact && reading->phase < PHASE_DRAFT)
        return report_error(reading->messages, place,
                            "`%.*s` is known only approximately on this table, so the shot cannot "
                            "use it; write the point itself",
                            SPAN_ARGS(place));
    if (part == ORBIT_VERTEX)
        return true;
    out->along = exprvec_sub(reading->pool, ends[1], ends[0]);
    out->is_piece = true;
    if (reading->subject)
        reading->subject->side_number = (int)expr_value(index);
    return is_line || reading->subject ||
           report_error(reading->messages, place,
                        "`%.*s` is curved, so it is no line; use `tangent N` at a hit, or a line "
                        "through two vertices",
                        SPAN_ARGS(place));
}
