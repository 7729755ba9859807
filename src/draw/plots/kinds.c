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
    .yields_to_constant = true};
const MarkKind *const MARK_KINDS[] = {&LABEL_MARK, &POINT_MARK, &ANGLES_MARK, &DRAW_MARK, NULL};

extern const MarkKind SEGMENT_PRIMITIVE, ARROW_PRIMITIVE, MEASURE_PRIMITIVE, LINE_PRIMITIVE,
    SHAPE_PRIMITIVE, CURVE_PRIMITIVE, LEVEL_PRIMITIVE, REGION_PRIMITIVE, ANGLE_PRIMITIVE,
    LOCUS_PRIMITIVE, ENVELOPE_PRIMITIVE;
const MarkKind *const PRIMITIVE_KINDS[] = {
    &SEGMENT_PRIMITIVE, &ARROW_PRIMITIVE, &MEASURE_PRIMITIVE,  &LINE_PRIMITIVE,
    &SHAPE_PRIMITIVE,   &CURVE_PRIMITIVE, &LEVEL_PRIMITIVE,    &REGION_PRIMITIVE,
    &ANGLE_PRIMITIVE,   &LOCUS_PRIMITIVE, &ENVELOPE_PRIMITIVE, NULL};
