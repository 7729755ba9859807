/* `point = WHERE`, with or without a text. */
#include "shared.h"

static void draw_point(Panel *panel, const Mark *mark)
{
    draw_styled_dot(panel,
                    (Disc){panel_point(panel, anchor_point(panel, mark)),
                           mark->size > 0 ? mark->size / 2 : 0.9 * dot_radius(panel)},
                    &mark->look, panel->canvas->style.mark);
}

const MarkKind POINT_MARK = {.name = "point",
                             .examples = "0.5, 0|hit 3: $P$",
                             .words = "dot marker mark scatter",
                             .help = "A dot at a point or a hit, with a text if `: text` follows.",
                             .is_closed = true,
                             .options = TAKES_SIZE,
                             .arguments = ARGUMENTS_ANCHOR,
                             .extent = anchor_extent,
                             .is_shown = anchor_is_shown,
                             .draw = draw_point,
                             .label = anchor_label};
