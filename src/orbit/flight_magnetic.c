/* The flight in a magnetic field: a circle that turns left by W radians per unit of length. */
#include "steps.h"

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

/* A neighbour's offset x swings as x'' = -W^2 x. */
static Jacobian jacobian(const Table *table, Vec2 from, Vec2 to, double time)
{
    /* In radians: the sine of a smaller turn is better had from the time. */
    const double slight = 1e-5;
    double strength = table->field.x * table->size;
    double turn = table->field.x * time;
    double cosine = vec2_dot(from, to);
    double sine = fabs(turn) < slight ? turn : vec2_cross(from, to);
    return (Jacobian){{{cosine, -strength * sine}, {sine / strength, cosine}}};
}

const Flight FLIGHT_MAGNETIC = {.path = path, .bend_exact = bend_exact, .jacobian = jacobian};
