/* The kinds of plot. */
#pragma once

#include "billiards/draw/marks.h"

extern const PlotKind *const PLOT_KINDS[]; /* ends at NULL; the first is the default */

/* Adds the panel's frame to the scene, with the points that a paper may refer to. */
void panel_name_points(const Panel *panel);
