/* Reads the whole table and builds it: once, or for each ball if `vary` changes it. */
#include "destination.h"

bool table_read(const Reading *reading, size_t ball)
{
    Reading of_table = reading_in(reading, PHASE_TABLE, ball);
    reading->table->spec = (TableSpec){0};
    reading->table->numbered = NULL;
    bool valid = outer_shape_read(&of_table);
    valid &= obstacles_read(&of_table);
    valid &= openings_read(&of_table);
    reading->table->is_read = dynamics_read(&of_table) && valid;
    return reading->table->is_read;
}

bool table_may_vary(const Reading *reading, bool has_starts)
{
    const Entry *vary = reading->varied->of_table;
    bool is_drawn = vary && reading->plot->kind->space->is_table &&
                    section_is_drawn(reading->store, reading->section);
    if (!vary || (has_starts && !is_drawn))
        return true;
    return report_error(reading->messages, vary->name,
                        "varying `%.*s` would change the table, and this picture shows one; write "
                        "`repeat` for a figure with each value, or use `plot = graph`",
                        SPAN_ARGS(vary->name));
}

Table *table_make(const Reading *reading, ExprVec start, ExprVec heading)
{
    /* In outer billiards the start is outside the table, so it must not select the region of H. */
    reading->table->spec.start = reading->table->spec.flight->stays_outside ? (ExprVec){0} : start;
    reading->table->spec.heading = heading;
    Table *table = table_keep(reading, &reading->table->spec);
    return table && dynamics_check(reading, table) ? table : NULL;
}
