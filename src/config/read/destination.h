/* Finds the output formats in which a section is drawn. */
#pragma once

#include "reading.h"

/* The formats of the section's own figure and of every figure that has it as a panel. It may be
 * called before any of those sections is read. */
FormatSet section_destinations(Store *store, const Section *section);
bool section_is_drawn(Store *store, const Section *section);
