/* The table of plots. Its rows are in plot_*.c. */
#include "billiards/draw/plots.h"

extern const PlotKind ORBIT_PLOT, REFLECTION_PLOT, PHASE_PLOT, DENSITY_PLOT, UNFOLDED_PLOT,
    MAP_PLOT, GRAPH_PLOT, HISTOGRAM_PLOT;
const PlotKind *const PLOT_KINDS[] = {&ORBIT_PLOT,   &REFLECTION_PLOT, &PHASE_PLOT,
                                      &DENSITY_PLOT, &UNFOLDED_PLOT,   &MAP_PLOT,
                                      &GRAPH_PLOT,   &HISTOGRAM_PLOT,  NULL};
