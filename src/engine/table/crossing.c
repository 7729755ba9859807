/* Finds where a polygon with arcs crosses or touches itself. */
#include "builder.h"

/* In polygon sizes: sides nearer than TOUCH meet. Two that are tangent at their shared vertex seem
 * to meet as far from it as the square root of the rounding, so AT_VERTEX is much larger. */
static const double TOUCH = 1e-15;
static const double AT_VERTEX = 1e-6;

static double radius_of(const Wall *arc)
{
    return 1 / arc->conic.sharpness;
}

static bool is_on_wall(const Wall *wall, Vec2 q, double slack)
{
    if (!wall->kind->straight)
        return fabs(vec2_distance(q, wall->conic.center) - radius_of(wall)) <= slack &&
               conic_arc_holds(wall, q, slack);
    Vec2 offset = vec2_sub(q, wall->ends[0].point);
    return fabs(vec2_cross(offset, wall->ends[0].tangent)) <= slack &&
           vec2_dot(offset, wall->ends[0].tangent) >= -slack &&
           vec2_dot(vec2_sub(q, wall->ends[1].point), wall->ends[0].tangent) <= slack;
}

static Vec2 middle_of(const Wall *wall)
{
    Vec2 chord = vec2_sub(wall->ends[1].point, wall->ends[0].point);
    if (wall->kind->straight)
        return vec2_along(wall->ends[0].point, chord, 0.5);
    return vec2_along(wall->conic.center, vec2_unit(vec2_right(chord)),
                      wall->conic.side * radius_of(wall));
}

static void line_meets_circle(Vec2 p, Vec2 v, const Wall *arc, Vec2 *out)
{
    Vec2 foot = vec2_along(p, v, vec2_dot(vec2_sub(arc->conic.center, p), v));
    double apart = vec2_distance(foot, arc->conic.center);
    double half = sqrt(greater(0, (radius_of(arc) - apart) * (radius_of(arc) + apart)));
    out[0] = vec2_along(foot, v, half);
    out[1] = vec2_along(foot, v, -half);
}

/* The intersections of the lines or circles that carry two walls. If they miss each other, points
 * near their closest approach. */
static void common_points(const Wall *a, const Wall *b, Vec2 *out)
{
    Vec2 p = a->ends[0].point;
    Vec2 v = a->ends[0].tangent;
    if (b->kind->straight && !a->kind->straight) {
        common_points(b, a, out);
    } else if (b->kind->straight) {
        Vec2 w = b->ends[0].tangent;
        out[0] = out[1] =
            vec2_along(p, v, vec2_cross(vec2_sub(b->ends[0].point, p), w) / vec2_cross(v, w));
    } else if (a->kind->straight) {
        line_meets_circle(p, v, b, out);
    } else {
        double apart = vec2_distance(a->conic.center, b->conic.center);
        double excess = (radius_of(a) - radius_of(b)) * (radius_of(a) + radius_of(b));
        Vec2 axis = vec2_unit(vec2_sub(b->conic.center, a->conic.center));
        line_meets_circle(vec2_along(a->conic.center, axis, (apart + excess / apart) / 2),
                          vec2_left(axis), a, out);
    }
}

/* The ends and middles are tried as well, for sides that lie along each other. */
static bool sides_meet(const Wall *a, const Wall *b, const bool shares[2], double size, Vec2 *where)
{
    Vec2 points[] = {{0, 0},           {0, 0},           a->ends[0].point, a->ends[1].point,
                     b->ends[0].point, b->ends[1].point, middle_of(a),     middle_of(b)};
    common_points(a, b, points);
    double slack = 4 * TOUCH * greater(size, greater(a->reach, b->reach));
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        bool shared = false;
        for (int end = 0; end < 2; end++)
            shared |=
                shares[end] && vec2_distance(points[i], a->ends[end].point) < AT_VERTEX * size;
        if (!shared && is_on_wall(a, points[i], slack) && is_on_wall(b, points[i], slack)) {
            *where = points[i];
            return true;
        }
    }
    return false;
}

const Side *sides_find_crossing(const Side *sides, size_t count, Vec2 *where)
{
    SCOPED(pointer_free) Box *boxes = allocate(count, sizeof *boxes);
    Box whole = BOX_EMPTY;
    for (size_t i = 0; i < count; i++) {
        const Wall *wall = &sides[i].wall;
        Box chord = box_of(wall->ends[0].point, wall->ends[1].point);
        double bulge = wall->conic.major ? 2 * radius_of(wall)
                                         : vec2_distance(middle_of(wall), box_center(chord));
        boxes[i] = box_pad(chord, bulge + AT_VERTEX * box_size(chord));
        whole = box_union(whole, boxes[i]);
    }
    for (size_t j = 1; j < count; j++) {
        for (size_t i = 0; i < j; i++) {
            bool shares[] = {i == 0 && j == count - 1, j == i + 1};
            if (boxes_meet(boxes[i], boxes[j]) &&
                sides_meet(&sides[i].wall, &sides[j].wall, shares, box_size(whole), where))
                return &sides[j];
        }
    }
    return NULL;
}
