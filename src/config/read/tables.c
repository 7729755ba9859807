/* Reads the whole table and builds it: once, or for each ball if `vary` changes it. */
#include "destination.h"

bool table_read(Reading *reading, size_t ball)
{
    names_switch(reading, VARIABLES_NONE, false, ball);
    reading->entry = NULL;
    reading->table.spec = (TableSpec){0};
    reading->table.is_being_read = true;
    bool valid = outer_shape_read(reading);
    valid &= furniture_read(reading);
    valid &= dynamics_read(reading);
    reading->table.is_being_read = false;
    return valid;
}

bool table_may_vary(const Reading *reading, bool has_starts)
{
    const Entry *vary = reading->varied.of_table;
    bool is_drawn = vary && reading->settings->plot.kind->space->is_table &&
                    section_is_drawn(reading->store, reading->section);
    if (!vary || (has_starts && !is_drawn))
        return true;
    report_error(reading->messages, vary->name,
                 "varying `%.*s` would change the table, and this picture shows one; make a "
                 "section for each value, with `like`, or use `plot = graph`",
                 SPAN_ARGS(vary->name));
    return false;
}

Table *table_keep(Reading *reading, const TableSpec *spec)
{
    Table *table = table_build(reading->names.scope.pool, spec, reading->messages);
    if (table) {
        PUSH(reading->store->tables, table);
        EACH (const Loop, loop, table->loops)
            reading->store->spent += (double)(loop->pieces.capacity * sizeof(Piece));
        EACH (const Loop, face, table->faces)
            reading->store->spent += (double)(face->pieces.capacity * sizeof(Piece));
        reading->store->spent += (double)(table->walls.edges.capacity * sizeof(Edge));
    }
    return table;
}

Table *table_make(Reading *reading, ExprVec start, ExprVec heading)
{
    /* The point of outer billiards is not in the region that H bounds. */
    reading->table.spec.start = reading->table.spec.is_outer ? (ExprVec){0} : start;
    reading->table.spec.heading = heading;
    Table *table = table_keep(reading, &reading->table.spec);
    return table && dynamics_check(reading, table) ? table : NULL;
}
