/* The ways in which a shot gets its start and its direction. */
#pragma once

#include "billiards/engine/experiment.h"

/* Gives a shot the random start or direction with this index, where it has none of its own. False
 * if no start can be found. */
bool random_shot(ExprPool *pool, const Request *request, size_t index, Shot *shot);
/* As period_find, with the cause of a failure in `messages`. */
bool period_aim(PeriodFinder *finder, const Request *request, Shot *shot, Messages *messages);
