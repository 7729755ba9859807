/* Converts between hits and Birkhoff coordinates (s, sin theta). */
#include "billiards/engine/analysis.h"

Vec2 bounce_normal(const Table *table, const Bounce *bounce)
{
    if (vec2_dot(bounce->normal, bounce->normal) != 0)
        return bounce->normal;
    Vec2 tangent;
    double s = table_arc_length(table, bounce->contact.walls[0], bounce->point, &tangent);
    return table_normal_at(table, s, bounce->point);
}

Vec2 birkhoff(const Table *table, const Bounce *bounce)
{
    /* An s this near 1 is taken as 0, from which it differs only by rounding. */
    const double rounding = 1e-13;
    Vec2 tangent;
    double s = table_arc_length(table, bounce->contact.walls[0], bounce->point, &tangent);
    /* The hit's own normal is more exact than the outline's, and is the bisector at a corner. */
    Vec2 along = vec2_left(bounce_normal(table, bounce));
    if (vec2_is_finite(along))
        tangent = vec2_scale(along, vec2_dot(along, tangent) < 0 ? -1 : 1);
    s /= table->length;
    return vec2(s < 1 - rounding ? greater(s, 0) : 0,
                clamp(vec2_dot(bounce->velocity, tangent), -1, 1));
}

/* The outline only approximates the wall, so its point is projected onto the wall. */
static Vec2 onto_wall(const Wall *wall, Vec2 point)
{
    Depth off = wall->kind->depth(wall, point);
    Vec2 foot = vec2_along(point, off.normal, -off.depth);
    return vec2_is_finite(foot) ? foot : point;
}

Bounce birkhoff_start(const Table *table, Vec2 phase, double energy)
{
    BoundaryPoint boundary = table_point_at(table, phase.x * table->length);
    Vec2 v = vec2_along(vec2_scale(boundary.tangent, phase.y), boundary.normal,
                        -sqrt(1 - phase.y * phase.y));
    return (Bounce){.point = boundary.point,
                    .velocity = vec2_unit(v),
                    .normal = boundary.normal,
                    .contact = {{boundary.wall, NO_WALL}},
                    .speed = table_speed_at(table, energy, boundary.point)};
}

double birkhoff_density(const Table *table, const Bounce *start)
{
    const Expr *index = table_index_beside(table, start->point, start->normal);
    return start->speed * (index ? expr_value(index) : 1);
}

bool birkhoff_shot(ExprPool *pool, const Table *table, Vec2 phase, double energy, Shot *shot)
{
    Bounce start = birkhoff_start(table, phase, energy);
    if (!(start.speed > 0) || !vec2_is_finite(start.velocity) ||
        table_pocket_around(table, start.point))
        return false;
    Vec2 point = onto_wall(table_wall(table, start.contact.walls[0]), start.point);
    shot->p = exprvec_number(pool, point);
    shot->v = exprvec_number(pool, start.velocity);
    shot->speed = table->flight->changes_speed ? expr_number(pool, start.speed) : NULL;
    shot->contact = start.contact;
    return true;
}
