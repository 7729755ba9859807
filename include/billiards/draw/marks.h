/* The marks that a user adds to a plot: labels, points, angles, and the primitives of `draw`. */
#pragma once

#include "billiards/draw/paths.h"

/* Both end at NULL: the keys that make marks, and the primitives that `draw` can name. */
extern const MarkKind *const MARK_KINDS[], *const PRIMITIVE_KINDS[];

/* Once the panel has a frame: sets Panel.shown, and adds to FrameState.named_points. */
void marks_find_shown(Panel *panel);
/* After that, for a whole table: raises Panel.overhang to what the texts need. */
void marks_measure(Panel *panel);

/* The marks are drawn in these steps. All layers of a frame take one step before the next begins.
 */
void panel_fill_marks(Panel *panel);   /* under the orbits */
void marks_draw_casings(Panel *panel); /* over the orbits, and under walls and caustics */
void marks_draw_strokes(Panel *panel); /* also reserves the room of pinned texts */
void marks_draw_symbols(Panel *panel); /* the plot's own, and the user's dots */
void marks_draw_labels(Panel *panel);
void marks_list_keys(const Panel *panel, LegendKeys *keys); /* of those that have a `legend` */
