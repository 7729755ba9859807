/* `label = WHERE: TEXT`. */
#include "shared.h"

const MarkKind LABEL_MARK = {.name = "label",
                             .help = "Text near a point or a hit: `focus1: $F_1$`, `hit 3: here`.",
                             .arguments = ARGUMENTS_ANCHOR,
                             .needs_text = true,
                             .extent = anchor_extent,
                             .bounds = anchor_bounds,
                             .label = anchor_label};
