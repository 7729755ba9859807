/* The tables of plots, marks and things. Their rows are in plot_*.c, mark_*.c and thing_*.c. */
#include "billiards/draw/description.h"

extern const PlotKind ORBIT_PLOT, REFLECTION_PLOT, PHASE_PLOT, DENSITY_PLOT, UNFOLDED_PLOT,
    MAP_PLOT, GRAPH_PLOT;
const PlotKind *const PLOT_KINDS[] = {&ORBIT_PLOT,    &REFLECTION_PLOT, &PHASE_PLOT, &DENSITY_PLOT,
                                      &UNFOLDED_PLOT, &MAP_PLOT,        &GRAPH_PLOT, NULL};

extern const MarkKind LABEL_MARK, POINT_MARK, ANGLES_MARK;
static const MarkKind DRAW_MARK = {
    .name = "draw",
    .help = "A segment, arrow, measure, line, shape, region, angle, locus or envelope.",
    .is_late = true};
const MarkKind *const MARK_KINDS[] = {&LABEL_MARK, &POINT_MARK, &ANGLES_MARK, &DRAW_MARK, NULL};

extern const MarkKind SEGMENT_THING, ARROW_THING, MEASURE_THING, LINE_THING, SHAPE_THING,
    CURVE_THING, LEVEL_THING, REGION_THING, ANGLE_THING, LOCUS_THING, ENVELOPE_THING;
const MarkKind *const THING_KINDS[] = {&SEGMENT_THING, &ARROW_THING, &MEASURE_THING,  &LINE_THING,
                                       &SHAPE_THING,   &CURVE_THING, &LEVEL_THING,    &REGION_THING,
                                       &ANGLE_THING,   &LOCUS_THING, &ENVELOPE_THING, NULL};
