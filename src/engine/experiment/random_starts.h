/* Starts that are chosen by chance. */
#pragma once

#include "billiards/engine/analysis.h"

/* Makes the shot ball `index` of those that it stands for, by choosing what it lacks: a point of
 * phase space, or a direction. False if there is none that a ball could have. */
bool random_shot(ExprPool *pool, const Request *request, size_t index, Shot *shot);
