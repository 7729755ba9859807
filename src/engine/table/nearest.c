/* The point of the wall that is nearest to a given one, however far away that is. */
#include "builder.h"

/* Bisects on the derivative of the distance. `cubic_nearest` is faster, but only converges for a
 * point close to the curve. */
static WallFoot foot_on_piece(const Loop *loop, const Piece *piece, Vec2 from)
{
    const Cubic *curve = &piece->curve;
    Bisection foot = bisection_of(0, 1, FULL_BISECTION);
    while (foot.steps_left)
        bisection_step(&foot, vec2_dot(vec2_sub(cubic_point(curve, foot.middle), from),
                                       cubic_velocity(curve, foot.middle)) < 0);
    double u = foot.middle;
    Vec2 point = cubic_point(curve, u);
    return (WallFoot){.loop = loop,
                      .wall = piece->wall,
                      .s = piece->s + cubic_length(curve, u),
                      .distance = vec2_distance(point, from),
                      .point = point};
}

/* The nearest point to `from`, ignoring any piece whose own nearest point is within `radius` of
 * `center`. */
static WallFoot foot_on_loops(const Loop *loops, size_t count, Vec2 from, Vec2 center,
                              double radius)
{
    WallFoot nearest = {.distance = INFINITY};
    for (const Loop *loop = loops; loop < loops + count; loop++) {
        EACH (const Piece, piece, loop->pieces) {
            if (piece->length == 0)
                continue;
            WallFoot foot = foot_on_piece(loop, piece, from);
            if (foot.distance < nearest.distance && vec2_distance(foot.point, center) >= radius)
                nearest = foot;
        }
    }
    return nearest;
}

/* Refines a foot from the outline to the true wall by Newton's method, ignoring the wall's ends. */
static Vec2 foot_on_wall(const Wall *wall, Vec2 foot, Vec2 from)
{
    enum { NEWTON_STEPS = 4 }; /* each doubles the digits, and the outline gives more than three */
    for (int round = 0; round < NEWTON_STEPS; round++) {
        Depth off = wall->kind->depth(wall, foot);
        foot = vec2_along(foot, off.normal, -off.depth);
        double curvature = wall->kind->normal(wall, foot, &off.normal);
        Vec2 offset = vec2_sub(from, foot);
        foot = vec2_along(foot, vec2_left(off.normal),
                          vec2_cross(off.normal, offset) /
                              (1 + curvature * vec2_dot(off.normal, offset)));
    }
    return foot;
}

WallFoot foot_of(const Table *table, Vec2 from)
{
    double near = OUTLINE_MARGIN * table->size;
    WallFoot rough = foot_on_loops(table->loops.items, table->loops.count, from, from, 0);
    if (!rough.loop)
        return rough;
    Vec2 point = foot_on_wall(table_wall(table, rough.wall), rough.point, from);
    WallFoot foot = foot_on_loops(table->loops.items, table->loops.count, point, point, 0);
    double distance = vec2_distance(point, from);
    if (!(foot.distance < near && distance < rough.distance + near))
        return rough;
    foot.point = point;
    foot.distance = distance;
    return foot;
}

bool foot_is_ambiguous(const Table *table, Vec2 from, const WallFoot *foot, Vec2 *second)
{
    /* Points next to the foot are almost as near as the foot itself, so a second foot counts only
     * if it is apart from the first by this fraction of the distance, and by this many table sizes.
     */
    const double least_share = 0.02;
    const double least_sizes = 1e-4;
    double apart = greater(least_share * foot->distance, least_sizes * table->size);
    WallFoot other =
        foot_on_loops(table->loops.items, table->loops.count, from, foot->point, apart);
    *second = other.point;
    return other.distance < foot->distance + OUTLINE_MARGIN * table->size;
}

bool feet_share_loop(const Table *table, WallFoot feet[2])
{
    if (feet[0].loop == feet[1].loop)
        return true;
    EACH (const Loop, loop, table->loops) {
        WallFoot moved[2];
        for (int i = 0; i < 2; i++)
            moved[i] = foot_on_loops(loop, 1, feet[i].point, feet[i].point, 0);
        if (greater(moved[0].distance, moved[1].distance) > OUTLINE_MARGIN * table->size)
            continue;
        for (int i = 0; i < 2; i++)
            feet[i] = (WallFoot){.loop = loop,
                                 .wall = moved[i].wall,
                                 .s = moved[i].s,
                                 .distance = feet[i].distance,
                                 .point = feet[i].point};
        return true;
    }
    return false;
}
