/* The tables of marks and primitives. Their rows are in mark_*.c and primitive_*.c. */
#include "billiards/draw/marks.h"

extern const MarkKind LABEL_MARK, POINT_MARK, ANGLES_MARK;
static const MarkKind DRAW_MARK = {.name = "draw",
                                   .examples = "segment(hit 1, hit 3)",
                                   .words =
                                       "line segment arc axhline axvline hline vline patch overlay",
                                   .help = "A segment, arrow, measure, line, side, copy, strip, "
                                           "shape, region, angle, locus or envelope.",
                                   .yields_to_constant = true,
                                   .arguments = ARGUMENTS_PRIMITIVE};
const MarkKind *const MARK_KINDS[] = {&LABEL_MARK, &POINT_MARK, &ANGLES_MARK, &DRAW_MARK, NULL};

extern const MarkKind SEGMENT_PRIMITIVE, ARROW_PRIMITIVE, MEASURE_PRIMITIVE, LINE_PRIMITIVE,
    SHAPE_PRIMITIVE, CURVE_PRIMITIVE, LEVEL_PRIMITIVE, REGION_PRIMITIVE, ANGLE_PRIMITIVE,
    LOCUS_PRIMITIVE, ENVELOPE_PRIMITIVE, SIDE_PRIMITIVE, COPY_PRIMITIVE, STRIP_PRIMITIVE;
const MarkKind *const PRIMITIVE_KINDS[] = {
    &SEGMENT_PRIMITIVE,  &ARROW_PRIMITIVE, &MEASURE_PRIMITIVE, &LINE_PRIMITIVE,  &SHAPE_PRIMITIVE,
    &CURVE_PRIMITIVE,    &LEVEL_PRIMITIVE, &REGION_PRIMITIVE,  &ANGLE_PRIMITIVE, &LOCUS_PRIMITIVE,
    &ENVELOPE_PRIMITIVE, &SIDE_PRIMITIVE,  &COPY_PRIMITIVE,    &STRIP_PRIMITIVE, NULL};
