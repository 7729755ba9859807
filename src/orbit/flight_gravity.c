/* The flight under gravity: the parabola p + t v + t^2 g / 2. */
#include "steps.h"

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

/* A neighbour that starts `moved` away with a velocity `pushed` is, after the same time, at moved +
 * t pushed. It is then taken back along its path until it is level with the ball. */
static Vec2 neighbour(const Table *table, Vec2 moved, Vec2 pushed, Vec2 to, double time)
{
    double per_square = 1 / vec2_dot(to, to);
    moved = vec2_along(moved, pushed, time);
    pushed = vec2_along(pushed, table->field, -vec2_dot(moved, to) * per_square);
    return vec2(vec2_cross(to, moved) * sqrt(per_square) / table->size,
                vec2_cross(to, pushed) * per_square);
}

/* To have the same energy, a neighbour that starts lower starts faster. */
static Jacobian jacobian(const Table *table, Vec2 from, Vec2 to, double time)
{
    double square = vec2_dot(from, from);
    if (square == 0)
        return (Jacobian){{{1, 0}, {0, 1}}};
    Vec2 aside = vec2_scale(vec2_left(from), table->size / sqrt(square));
    Vec2 faster = vec2_scale(from, vec2_dot(table->field, aside) / square);
    return (Jacobian){{neighbour(table, aside, faster, to, time),
                       neighbour(table, vec2(0, 0), vec2_left(from), to, time)}};
}

/* w + s, without cancelling, where s^2 = w^2 + h^2. */
static double down_plus_speed(double w, double s, double h)
{
    return w > 0 ? w + s : h * h / (s - w);
}

/* With w the speed downwards and h that across, it is the change of (w s + h^2 log(w + s)) / 2g. */
static double length(Vec2 g, Vec2 from, Vec2 to, double time)
{
    /* If the velocity changes by less than this share, that cancels, and Simpson's rule is exact.
     */
    const double slight = 3e-3;
    double strength = vec2_length(g);
    double speeds[] = {vec2_length(from), vec2_length(to)};
    if (strength * time < slight * speeds[0])
        return time * (speeds[0] + 2 * vec2_length(vec2_add(from, to)) + speeds[1]) / 6;
    Vec2 down = vec2_scale(g, 1 / strength);
    double w[] = {vec2_dot(from, down), vec2_dot(to, down)};
    double h = vec2_cross(from, down);
    double bend =
        h * h * log(down_plus_speed(w[1], speeds[1], h) / down_plus_speed(w[0], speeds[0], h));
    return (w[1] * speeds[1] - w[0] * speeds[0] + (isfinite(bend) ? bend : 0)) / (2 * strength);
}

const Flight FLIGHT_GRAVITY = {
    .path = path, .bend_exact = bend_exact, .jacobian = jacobian, .length = length};
