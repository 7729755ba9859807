/* The marks that a user adds to a plot: labels, points, angles, and the primitives of `draw`. */
#pragma once

#include "billiards/draw/paths.h"

/* Both end at NULL: the keys that make marks, and the primitives that `draw` can name. */
extern const MarkKind *const MARK_KINDS[], *const PRIMITIVE_KINDS[];

/* Once the panel has a frame: raises Panel.overhang to what its texts need there. */
void panel_measure_marks(Panel *panel);
/* The marks are drawn in three steps. */
void panel_fill_marks(Panel *panel);   /* under the orbits */
void marks_draw_casings(Panel *panel); /* over the orbits, and under walls and caustics */
void panel_draw_marks(Panel *panel);   /* on top: the plot's own, the user's, and hit numbers */
void marks_list_keys(const Panel *panel, LegendKeys *keys); /* of those that have a `legend` */
