/* What a scene holds, for the formats that write it. */
#pragma once

#include "billiards/draw/render.h"

typedef enum {
    ITEM_STROKE,
    ITEM_FILL,
    ITEM_CLIP,
    ITEM_UNCLIP,
    ITEM_ARCS,
    ITEM_TEXT,
    ITEM_IMAGE
} ItemKind;

typedef struct Item {
    ItemKind kind;
    Path path;
    bool is_union;
    Pen pen;
    Arcs arcs;
    const Text *text;
    Vec2 origin;
    bool upward, from_left, is_gray;
    Color halo;
    Image image;
} Item;

enum { MOST_DASH_LENGTHS = 6 };

/* The alternating lengths of dashes and gaps, in points. Returns their number, which is even, and 0
 * for a solid line. */
int pen_dashes(Pen pen, double lengths[MOST_DASH_LENGTHS]);

/* Adds the file BASE.ENDING, and returns its bytes, which stay in place until the next is added. */
Buffer *rendering_add_file(Rendering *rendering, const char *base, const char *ending);
