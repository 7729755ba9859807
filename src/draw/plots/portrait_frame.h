/* What the kinds of plot with a boxed frame share. */
#pragma once

#include "billiards/draw/plots.h"

#define BIRKHOFF_SCALES                                                                            \
    {                                                                                              \
        {.name = "s/L", .range = {0, 1}, .is_arc_length = true},                                   \
        {                                                                                          \
            .name = "\\sin\\theta ", .range = { -1, 1 }                                            \
        }                                                                                          \
    }

/* For the row of a portrait or a map. */
const char *portrait_refusal(const Table *table);
void boxed_draw_floor(Panel *panel);
void portrait_draw_joints(Panel *panel);
