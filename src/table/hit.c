/* The first hit in doubles. Walls stop a ball only on its way out and overlap a little at their
 * ends, so rounding opens no gap for it to escape through. */
#include "wall.h"

/* In table sizes: a few dozen roundings. Nearer than this to a corner or a graze is exactly on it.
 */
static const double ROUNDING = 1e-14;

bool level_wall_range(const Wall *wall, Vec2 p, Vec2 v, double *from, double *to)
{
    *from = 0;
    return box_clip_ray(wall->box, p, v, from, to);
}

int corner_order(Vec2 normal_a, Vec2 normal_b)
{
    double angle = PI - fabs(vec2_angle(normal_a, normal_b));
    double order = round(PI / greater(angle, 1e-6));
    return fabs(angle - PI / order) < 4 * ROUNDING ? (int)order : ORDER_STOP;
}

static void settle_on_end(const Walls *walls, const Wall *wall, Hit *hit)
{
    for (int i = 0; i < 2; i++) {
        const WallEnd *end = &wall->ends[i];
        Vec2 offset = vec2_sub(hit->point, end->point);
        if (end->order == ORDER_SMOOTH ||
            fabs(offset.x) + fabs(offset.y) > 4 * ROUNDING * wall->reach)
            continue;
        Vec2 other = walls->all.items[end->neighbour].ends[1 - i].tangent;
        hit->point = end->point;
        hit->normal = vec2_unit(vec2_right(vec2_add(end->tangent, other)));
        hit->curvature = 0;
        hit->order = end->order;
        hit->contact.walls[1] = end->neighbour;
    }
}

/* A chord that begins on a conic is taken to begin exactly there, so drift must not add up. */
static Vec2 onto_conic(const Wall *wall, Vec2 q)
{
    Vec2 offset = vec2_sub(q, wall->center);
    Vec2 d = conic_map(wall, offset);
    return vec2_along(q, offset, clamp((1 - vec2_dot(d, d)) / 2, -1e-3, 1e-3));
}

void table_hit(const Table *table, Vec2 p, Vec2 v, Contact from, Hit *hit)
{
    const Walls *walls = table->walls;
    double t = 4 * table->size;
    int first = NO_WALL;
    WallSearch search = wall_search(walls, p, v);
    for (int id; (id = wall_search_next(&search, t)) != NO_WALL;) {
        double time = wall_time(&walls->all.items[id], p, v, contact_has(from, id),
                                (Lenience){ROUNDING, -ROUNDING});
        first = time < t ? id : first;
        t = lesser(time, t);
    }
    bool sure = true;
    EACH (const int, id, walls->levels) {
        const Wall *wall = &walls->all.items[*id];
        double low = 0;
        double high = t;
        if (!level_wall_range(wall, p, v, &low, &high))
            continue;
        Crossing crossing = level_cross(&wall->level, p, v, low, high);
        if (crossing.t < t) {
            t = crossing.t;
            first = *id;
            sure = crossing.sure && wall->level.smooth;
        }
    }
    /* Only in a cusp narrower than the rounding can a ball find no wall. It stops there. */
    if (first == NO_WALL) {
        *hit = (Hit){.point = p, .normal = v, .contact = from, .order = ORDER_STOP};
        return;
    }
    const Wall *wall = &walls->all.items[first];
    *hit = (Hit){t, vec2_along(p, v, t), v, 0, {{first, NO_WALL}}, ORDER_SMOOTH, wall->pocket};
    if (wall->kind == WALL_CONIC)
        hit->point = onto_conic(wall, hit->point);
    hit->curvature = wall_normal(wall, hit->point, &hit->normal);
    if (wall->has_ends)
        settle_on_end(walls, wall, hit);
    else if (!sure && level_is_rough(&wall->level, hit->point, table->size))
        level_examine(&wall->level, v, table->size, hit);
    if (!vec2_is_finite(hit->normal)) {
        hit->normal = v;
        hit->order = ORDER_STOP;
    }
}
