#ifndef ANALYSIS_PORTRAIT_H
#define ANALYSIS_PORTRAIT_H

#include "billiards/analysis.h"

enum { MOST_CHOSEN_BALLS = 120 };

/* Fills ensemble->chosen with shots that cover phase space, and says of each whether it is chaotic.
 */
void portrait_choose_starts(Ensemble *ensemble, bool chaotic[MOST_CHOSEN_BALLS]);

#endif
