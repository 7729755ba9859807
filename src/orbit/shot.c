/* The start and the end of a shot. */
#include "billiards/orbit.h"

Bounce shot_start(const Shot *shot)
{
    return (Bounce){.point = exprvec_value(shot->p),
                    .velocity = exprvec_value(shot->v),
                    .contact = shot->contact};
}

bool shot_closes_in_flight(const Shot *shot)
{
    return shot->period && shot->bounces && shot->bounces % shot->period == 0 &&
           shot->contact.walls[0] == NO_WALL;
}
