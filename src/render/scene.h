/* What a scene holds, for the formats that write it. */
#pragma once

#include "billiards/render.h"

typedef enum {
    ITEM_STROKE,
    ITEM_FILL,
    ITEM_CLIP,
    ITEM_UNCLIP,
    ITEM_SEGMENTS,
    ITEM_TEXT,
    ITEM_IMAGE
} ItemKind;

typedef struct Item {
    ItemKind kind;
    Path path;
    Pen pen;
    ARRAY(Segment) segments;
    const Text *text;
    Vec2 origin;
    bool upward;
    Color halo;
    Image image;
} Item;

/* Adds the file BASE.ENDING, and returns its bytes, which stay in place until the next is added. */
Buffer *rendering_add_file(Rendering *rendering, const char *base, const char *ending);
