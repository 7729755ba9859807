/* What the plots that show the table share. */
#ifndef PLOT_TABLE_VIEW_H
#define PLOT_TABLE_VIEW_H

#include "billiards/plot.h"

/* walls.c */
extern const Space TABLE_SPACE;
void walls_draw_floor(Panel *panel);
void walls_draw(Panel *panel);
void walls_clip(const Panel *panel); /* to the table; end it with two scene_unclip */

/* caustics.c: if the plot asks for them. */
void caustics_draw(const Panel *panel);

/* landmarks.c. `by_default` holds if the plot's own key is not set. */
void foci_draw(Panel *panel, bool by_default);
/* The arrows along the path, the foci, the fittings and the starts. */
void landmarks_draw(Panel *panel, bool by_default);

#endif
