/* Functions that choose the start and the direction of a shot: at random, or on a periodic
 * orbit. */
#pragma once

#include "billiards/engine/experiment.h"

/* Makes the random shot with this index, choosing the start or the direction if the shot lacks it.
 * Returns false if no start can be found. */
bool random_shot(ExprPool *pool, const Request *request, size_t index, Shot *shot);
bool itinerary_aim(ExprPool *pool, const Request *request, Shot *shot, Messages *messages);
/* Calls period_find, and reports the cause of a failure in `messages`. */
bool period_aim(PeriodFinder *finder, const Request *request, Shot *shot, Messages *messages);
