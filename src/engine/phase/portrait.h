/* What the ways of choosing the starts of a portrait share. */
#pragma once

#include "billiards/engine/analysis.h"

enum { MOST_CHOSEN_BALLS = 120 };
/* A ball must not skim the wall. */
#define STEEPEST_SINE 0.9999

/* portrait.c: gives an empty ensemble balls whose shots cover phase space, and tells the feed of
 * each. Their orbits are not yet planned. The ensemble must have room for MOST_CHOSEN_BALLS. */
void portrait_choose_starts(Ensemble *ensemble, Feed *feed);

/* portrait_shot.c: makes the portrait's shot that of the ensemble's next ball, from the middle of a
 * chord that ends at this point of phase space. If the ball `arrives`, it is on its way to the
 * point, which may be its only hit in view. False if there is no such chord. */
bool portrait_shot(const Ensemble *ensemble, Vec2 phase, bool arrives, Shot *shot);
/* Adds the shot of the next ball. Neither may be changed after that. */
void portrait_add_shot(Ensemble *ensemble, Shot shot, Feed *feed);

/* portrait_curves.c: adds the balls that draw the invariant curves in a window of phase space; or
 * none, if the table has no integral. */
void portrait_add_curves(Ensemble *ensemble, Box window, Feed *feed);
