/* The stable and unstable manifolds of a closed orbit, in a portrait. */
#pragma once

#include "billiards/draw/canvas.h"

typedef struct Manifolds Manifolds;

/* NULL if no ball has any. The panel has its subject, but no frame yet. Axes with no range of their
 * own grow to hold them. */
Manifolds *manifolds_prepare(Panel *panel);
void manifolds_draw(Panel *panel, const Manifolds *manifolds); /* with the orbit's own points */
void manifolds_list_keys(const Panel *panel, const Manifolds *manifolds, LegendKeys *keys);
void manifolds_free(Manifolds *manifolds);
