/* Compares the coordinates of two plots. */
#include "billiards/draw/description.h"

#include <string.h>

bool plots_share_axis(const Plot *a, const Plot *b, int axis)
{
    if (a->kind->space->is_table || b->kind->space->is_table)
        return a->kind->space->is_table == b->kind->space->is_table;
    const char *first = a->scales[axis].name;
    const char *second = b->scales[axis].name;
    return first && second && strcmp(first, second) == 0 &&
           a->scales[axis].is_log == b->scales[axis].is_log;
}
