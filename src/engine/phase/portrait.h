/* What the ways of choosing the starts of a portrait share. */
#pragma once

#include "billiards/engine/phase.h"

/* A ball must not skim the wall. */
#define STEEPEST_SINE 0.9999

/* portrait_shot.c: makes the portrait's shot that of the next ball, from the middle of a chord that
 * ends at this point of phase space. If the ball `arrives`, it is on its way to the point, which
 * may be its only hit in view. False if there is no such chord. */
bool portrait_shot(const ChosenStarts *starts, Vec2 phase, bool arrives, Shot *shot);
void portrait_add_start(ChosenStarts *starts, ChosenStart start, Pipeline *pipeline);

/* portrait_curves.c: adds the balls that draw the invariant curves in a window of phase space; or
 * none, if the table has no integral. */
void portrait_add_curves(ChosenStarts *starts, Box window, Pipeline *pipeline);
