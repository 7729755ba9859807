/* The balls of a panel: how much of each orbit is drawn, and in which colours. */
#ifndef PLOT_TRACKS_H
#define PLOT_TRACKS_H

#include "billiards/plot.h"

/* tracks.c */
void tracks_play(Panel *panel); /* sets the ensemble and the tracks */
void tracks_free(Panel *panel);
/* An ensemble whose first ball has all its bounces, for quoting its facts. */
const Ensemble *tracks_whole_ensemble(Panel *panel);
int64_t track_first_pass(const Track *track, int64_t hit); /* the same hit, on the first lap */
/* Returns `hit`, or the earlier one at which the ball stops. */
int64_t tracks_find_hit(const Panel *panel, size_t ball, int64_t hit, Bounce *bounce);

typedef ARRAY(Bounce) Bounces;
/* The start, then the first `count` bounces, which may be EVERY_HIT. */
Bounces first_bounces(const Orbit *orbit, int64_t count);

/* pens.c */
bool pens_are_alike(Pen a, Pen b);                               /* but for their widths */
Color chord_color(const Panel *panel, size_t ball, int64_t hit); /* of the chord that ends there */

#endif
