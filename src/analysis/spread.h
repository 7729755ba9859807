#ifndef ANALYSIS_SPREAD_H
#define ANALYSIS_SPREAD_H

#include "billiards/analysis.h"

enum { MOST_SPREAD_BALLS = 120 };

/* Fills game->chosen with shots that cover phase space, and says of each whether it is chaotic. */
void spread_starts(Game *game, bool chaotic[MOST_SPREAD_BALLS]);

#endif
