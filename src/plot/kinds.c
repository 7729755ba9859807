/* The tables of plots and of marks. Each row is in the file plot_NAME.c or mark_NAME.c. */
#include "billiards/plot.h"

extern const PlotKind ORBIT_PLOT, REFLECTION_PLOT, PHASE_PLOT, DENSITY_PLOT;
const PlotKind *const PLOT_KINDS[] = {&ORBIT_PLOT, &REFLECTION_PLOT, &PHASE_PLOT, &DENSITY_PLOT,
                                      NULL};

extern const MarkKind LABEL_MARK, POINT_MARK, ANGLES_MARK;
const MarkKind *const MARK_KINDS[] = {&LABEL_MARK, &POINT_MARK, &ANGLES_MARK, NULL};
