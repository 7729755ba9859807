/* The flight under gravity: the parabola p + t v + t^2 g / 2. */
#include "fields.h"

static Trajectory path(Vec2 g, Vec2 p, Vec2 v)
{
    return (Trajectory){p, v, vec2_scale(g, 0.5), 0};
}

static void bend_exact(const MpVec *g, ExactTrajectory *path)
{
    mpfr_div_2ui(path->a.x, g->x, 1, MPFR_RNDN);
    mpfr_div_2ui(path->a.y, g->y, 1, MPFR_RNDN);
    mpfr_set_zero(path->c, 1);
}

static Parabola parabola_of(Vec2 from, Vec2 to, double time)
{
    Parabola arc = {.speeds = {vec2_length(from), vec2_length(to)}, .time = time};
    for (int i = 0; i < 2; i++)
        arc.directions[i] = vec2_scale(i ? to : from, arc.speeds[i] > 0 ? 1 / arc.speeds[i] : 0);
    return arc;
}

/* For a ball at rest the transverse direction is undefined, so the map is the identity. */
static Jacobian jacobian(const Table *table, Vec2 from, Vec2 to, double time)
{
    Parabola arc = parabola_of(from, to, time);
    return arc.speeds[0] > 0 ? gravity_jacobian(table, &arc) : drift(0);
}

static double length(Vec2 g, Vec2 from, Vec2 to, double time)
{
    Parabola arc = parabola_of(from, to, time);
    return gravity_length(vec2_unit(g), vec2_length(g), &arc);
}

static const FlightMethods METHODS = {
    .path = path, .bend_exact = bend_exact, .jacobian = jacobian, .length = length};
const Flight FLIGHT_GRAVITY = {.is_curved = true, .changes_speed = true, .methods = &METHODS};
