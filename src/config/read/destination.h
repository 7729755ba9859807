/* Where a section's picture ends up. */
#pragma once

#include "reading.h"

/* The formats of its own figure and of every figure that has it as a panel. This may be asked
 * before any of those is read. */
FormatSet section_destinations(Store *store, const Section *section);
bool section_is_drawn(Store *store, const Section *section);
