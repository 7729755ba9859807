/* `label = WHERE: TEXT`. */
#include "shared.h"

const MarkKind LABEL_MARK = {.name = "label",
                             .examples = "(0, 0): text|p: $A$|hit 3: here",
                             .words = "text annotate annotation node note",
                             .help = "Text near a point or a hit: `focus1: $F_1$`, `hit 3: here`.",
                             .arguments = ARGUMENTS_ANCHOR,
                             .needs_text = true,
                             .options = TAKES_SIZE,
                             .extent = anchor_extent,
                             .is_shown = anchor_is_shown,
                             .label = anchor_label};
