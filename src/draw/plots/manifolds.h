/* The stable and unstable manifolds of a closed orbit, in a portrait. They are its Results.data. */
#pragma once

#include "billiards/draw/plots.h"

/* NULL if no ball has any. Axes with no range of their own grow to hold them. */
void *manifolds_compute(Results *results);
void manifolds_free(void *data);
/* These do nothing if there are none. */
void manifolds_draw(Panel *panel); /* with the orbit's own points */
void manifolds_list_keys(Panel *panel, LegendKeys *keys);
