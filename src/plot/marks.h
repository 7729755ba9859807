/* The user's marks, and what their kinds share. */
#ifndef PLOT_MARKS_H
#define PLOT_MARKS_H

#include "billiards/plot.h"

/* marks.c: the user's marks, then the numbers of the hits. */
void marks_draw(Panel *panel);

/* anchors.c: marks that stand at one point or hit. */
bool anchor_read(const MarkReader *reader, Mark *mark); /* a point, or `hit N [of ball B]` */
/* Only a hit, with or without the word, from `first` on. */
bool anchor_read_hit(const MarkReader *reader, Mark *mark, int64_t first);
bool anchor_bounds(const Panel *panel, const Mark *mark, MarkBounds *out);
void anchor_label(Panel *panel, const Mark *mark, const MarkBounds *bounds);
bool hit_has_place(const Panel *panel, const Bounce *bounce);
Vec2 hit_outward(const Panel *panel, const Bounce *bounce); /* on the page: where its label goes */

#endif
