/* The outline of a whole table, with its several shapes. */
#ifndef TABLE_OUTLINE_H
#define TABLE_OUTLINE_H

#include "billiards/table.h"

/* The number of loops from this one on that belong to its shape. */
size_t shape_loop_count(const Table *table, const Loop *first);
/* Hides what other shapes cover. */
void outline_hide_overlaps(Table *table);
/* Then sets arc lengths, area and perimeter. */
void outline_measure(Table *table);

#endif
