/* `label = WHERE: TEXT`. */
#include "billiards/draw/canvas.h"

static bool read_label(const MarkReader *reader, Mark *mark)
{
    if (mark->text.length)
        return anchor_read(reader, mark);
    report_error(reader->messages, reader->key,
                 "a label needs a place and a text; write `label = (0, 0): text` or "
                 "`label = hit 3: text`");
    return false;
}

const MarkKind LABEL_MARK = {.name = "label",
                             .help = "Text near a point or a hit: `focus1: $F_1$`, `hit 3: here`.",
                             .read = read_label,
                             .extent = anchor_extent,
                             .bounds = anchor_bounds,
                             .label = anchor_label};
