/* `point = WHERE`, with or without a text. */
#include "shared.h"

static void draw_point(Panel *panel, const Mark *mark, const MarkBounds *bounds)
{
    draw_styled_dot(panel, (Disc){bounds->box.min, 0.9 * dot_radius(panel)}, &mark->look,
                    panel->canvas->style.ink);
}

const MarkKind POINT_MARK = {.name = "point",
                             .help = "A dot at a point or a hit, with a text if `: text` follows.",
                             .is_closed = true,
                             .arguments = ARGUMENTS_ANCHOR,
                             .extent = anchor_extent,
                             .bounds = anchor_bounds,
                             .draw = draw_point,
                             .label = anchor_label};
