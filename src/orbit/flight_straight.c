/* The straight flight p + t v. */
#include "steps.h"

static void to_wall(const Table *table, Vec2 p, Vec2 *v, Contact from, Hit *hit)
{
    walls_hit(&table->walls, p, *v, from, hit);
}

static const ExactHit *to_wall_exact(ExactWalls *walls, const MpVec *p, MpVec *v, Contact from,
                                     double good_bits)
{
    return exact_walls_hit(walls, p, v, from, good_bits);
}

static Jacobian jacobian(const Table *table, double time)
{
    return drift(time / table->size);
}

const Flight FLIGHT_STRAIGHT = {to_wall, to_wall_exact, jacobian};
