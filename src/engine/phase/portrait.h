/* Declarations shared by the two methods that choose the starts of a portrait. */
#pragma once

#include "billiards/engine/phase.h"

/* The largest |sin(theta)| of a start, which keeps the ball from grazing the wall. */
#define STEEPEST_SINE 0.9999

/* portrait_shot.c: turns a copy of the portrait's shot into that of the next ball, which starts at
 * the midpoint of a chord with one end at this point of phase space. With `arrives`, on a plain
 * table, the ball heads towards the point, which may be its only hit in view; otherwise it heads
 * away. Returns false if there is no such chord. */
bool portrait_shot(const ChosenStarts *starts, Vec2 phase, bool arrives, Shot *shot);
void portrait_add_start(ChosenStarts *starts, ChosenStart start, Pipeline *pipeline);

/* portrait_curves.c: adds the balls that draw the invariant curves in a window of phase space. It
 * adds none if the table has no integral of motion, or if the window is too narrow. */
void portrait_add_curves(ChosenStarts *starts, Box window, Pipeline *pipeline);
