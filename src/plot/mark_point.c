/* `point = WHERE`, with or without a text. */
#include "frame.h"

static void draw_point(Panel *panel, const Mark *mark, const MarkBounds *bounds)
{
    (void)mark;
    draw_dot(panel, bounds->box.min, 0.9 * dot_radius(panel), panel->canvas->style.ink,
             floor_color(panel->canvas));
}

const MarkKind POINT_MARK = {.name = "point",
                             .help = "A dot at a point or a hit, with a text if `: text` follows.",
                             .read = anchor_read,
                             .extent = anchor_extent,
                             .bounds = anchor_bounds,
                             .draw = draw_point,
                             .label = anchor_label};
