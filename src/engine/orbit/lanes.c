/* Chooses the vector kernel for a table. */
#include "lanes.h"

#if HAS_AVX2_KERNELS
static bool has_only_segments_and_conics(const Table *table)
{
    const Walls *walls = &table->walls;
    EACH (const Wall, wall, walls->all)
        if (wall->is_thin || wall->is_open || wall->curve.whole || !wall->kind->time)
            return false;
    return !walls->grid.cells && walls->all.count && walls->all.count <= MOST_LANE_WALLS;
}
#endif

LaneKernel *lanes_choose(const Table *table)
{
#if HAS_AVX2_KERNELS
    if (processor_has_avx2() && ellipse_can_run(table))
        return lanes_run_ellipse;
    if (processor_has_avx2() && table->is_plain && has_only_segments_and_conics(table))
        return lanes_run_walls;
#endif
    (void)table;
    return NULL;
}
