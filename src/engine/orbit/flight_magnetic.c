/* The flight in a magnetic field: a circle that turns left by W radians per unit of length. */
#include "fields.h"

static Trajectory path(Vec2 field, Vec2 p, Vec2 v)
{
    double half = field.x / 2;
    return (Trajectory){p, v, vec2_scale(vec2_left(v), half), half * half};
}

static void bend_exact(const MpVec *field, ExactTrajectory *path)
{
    mpfr_div_2ui(path->c, field->x, 1, MPFR_RNDN);
    mpfr_mul(path->a.x, path->v.y, path->c, MPFR_RNDN);
    mpfr_neg(path->a.x, path->a.x, MPFR_RNDN);
    mpfr_mul(path->a.y, path->v.x, path->c, MPFR_RNDN);
    mpfr_sqr(path->c, path->c, MPFR_RNDN);
}

static Vec2 reverse_field(Vec2 field)
{
    return vec2(-field.x, 0);
}

static const FlightMethods METHODS = {.path = path,
                                      .bend_exact = bend_exact,
                                      .jacobian = magnetic_jacobian,
                                      .reverse_field = reverse_field};
const Flight FLIGHT_MAGNETIC = {.is_curved = true, .is_circular = true, .methods = &METHODS};
