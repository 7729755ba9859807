/* The colours of a map's cells: along a scale, or one for each exit or itinerary. */
#pragma once

#include "billiards/draw/plots.h"

/* A key lists no more values than this. */
enum { MOST_KEYED = 12 };

typedef struct {
    uint64_t code;
    size_t cell; /* the first that has it */
} Category;

typedef struct {
    PhaseMap map;
    ARRAY(Category) categories; /* by their codes if there is a key, and else by their cells */
    Dict ranks;                 /* from a code to its place among those, plus 1 */
} ColoredMap;

/* Lists the categories, or sets the colour bar. False if no cell has a value. */
bool colors_choose(Results *results, ColoredMap *colored);
/* Transparent if the cell has no value. */
Color cell_color(const Panel *panel, const ColoredMap *colored, size_t cell);
