/* The straight flight p + t v. */
#include "steps.h"

Trajectory straight_path(Vec2 field, Vec2 p, Vec2 v)
{
    (void)field;
    return (Trajectory){.p = p, .v = v};
}

static Jacobian jacobian(const Table *table, Vec2 from, Vec2 to, double time)
{
    (void)from;
    (void)to;
    return drift(time / table->size);
}

static const FlightMethods METHODS = {.path = straight_path, .jacobian = jacobian};
const Flight FLIGHT_STRAIGHT = {.methods = &METHODS};
