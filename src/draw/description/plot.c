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

bool plot_shows_statistics(const Plot *plot)
{
    InputSet averages = quantities_of_chaos() | input_bit(quantity_find(span_of("mean_free_path")));
    InputSet clocks = input_bit(STATE_T) | input_bit(STATE_BOUNCE);
    if (plot_is_statistical(plot))
        return plot->counts_hits || !(plot->coordinates.inputs & ~averages);
    return plot->kind->weighs_by_time ||
           (plot->kind->source == SOURCE_HITS && !(plot->coordinates.inputs & clocks));
}
