/* Builds paths from lines and cubic Bezier curves. */
#include "billiards/draw/render.h"

void path_move(Path *path, Vec2 to)
{
    PUSH(*path, (PathStep){PATH_MOVE, {to}});
}

void path_line(Path *path, Vec2 to)
{
    PUSH(*path, (PathStep){PATH_LINE, {to}});
}

void path_curve(Path *path, const Cubic *curve)
{
    PUSH(*path, (PathStep){PATH_CURVE, {curve->p[1], curve->p[2], curve->p[3]}});
}

void path_close(Path *path)
{
    PUSH(*path, (PathStep){.verb = PATH_CLOSE});
}

void path_segment(Path *path, Vec2 from, Vec2 to)
{
    path_move(path, from);
    path_line(path, to);
}

void path_circular_arc(Path *path, Vec2 center, Vec2 from, double angle)
{
    Vec2 radius = vec2_sub(from, center);
    /* A cubic for a quarter circle is off by 0.03% of the radius, which shows only on a large
     * circle. Radii are in points. */
    const double large_radius = 8;
    double most_angle = vec2_length(radius) > large_radius ? PI / 6 : PI / 2;
    int pieces = (int)greater(1, ceil(fabs(angle) / most_angle));
    double handle = 4 * tan(angle / pieces / 4) / 3;
    path_move(path, from);
    for (int i = 0; i < pieces; i++) {
        Vec2 next = vec2_rotate(radius, vec2_polar(angle / pieces));
        Vec2 end = vec2_add(center, next);
        path_curve(path, &(Cubic){{from, vec2_along(from, vec2_left(radius), handle),
                                   vec2_along(end, vec2_left(next), -handle), end}});
        radius = next;
        from = end;
    }
}

void path_circle(Path *path, Vec2 center, double radius)
{
    path_circular_arc(path, center, vec2(center.x + radius, center.y), 2 * PI);
    path_close(path);
}

void path_box(Path *path, Box box)
{
    path_segment(path, box.min, vec2(box.max.x, box.min.y));
    path_line(path, box.max);
    path_line(path, vec2(box.min.x, box.max.y));
    path_close(path);
}
