/* The first hit in doubles. Walls stop a ball only on its way out and overlap a little at their
 * ends, so rounding opens no gap for it to escape through. */
#include "kinds.h"

static void snap_to_corner(const Walls *walls, const Wall *wall, Hit *hit)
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

/* Where shapes overlap, the end of a wall may be covered, or be where another shape's wall goes on.
 * Only the search in MPFR looks at all the walls through a point. */
static void resolve_among_shapes(const Walls *walls, Vec2 p, Vec2 v, Contact from, Hit *hit)
{
    enum { BITS = 128 };
    ExactWalls *exact = exact_walls_new(walls, BITS);
    SCOPED(mpvec_free) MpVec start = mpvec_of(p, BITS);
    SCOPED(mpvec_free) MpVec heading = mpvec_of(v, BITS);
    *hit = exact_walls_hit(exact, &start, &heading, from, INFINITY, -log2(8 * ROUNDING))->rounded;
    exact_walls_free(exact);
}

static inline bool complete(const Walls *walls, Hit *hit)
{
    const Wall *wall = &walls->all.items[hit->contact.walls[0]];
    if (wall->kind->snap)
        hit->point = wall->kind->snap(wall, hit->point);
    hit->curvature = wall->kind->normal(wall, hit->point, &hit->normal);
    hit->order = ORDER_SMOOTH;
    if (wall->has_ends)
        snap_to_corner(walls, wall, hit);
    return !walls->overlapping || hit->contact.walls[1] == NO_WALL;
}

/* A wrapper, so that `complete` can be inlined in walls_hit. */
bool hit_complete(const Walls *walls, Hit *hit)
{
    return complete(walls, hit);
}

/* Most straight walls lie wholly to one side of a ray. Seeing that here spares a call. */
static bool is_beside(const Wall *wall, Vec2 p, Vec2 v)
{
    return vec2_cross(v, vec2_sub(wall->ends[0].point, p)) > ROUNDING * wall->reach ||
           vec2_cross(v, vec2_sub(wall->ends[1].point, p)) < -ROUNDING * wall->reach;
}

/* Whether a wall without a closed form is hit before the time `t`. If so, sets the hit. */
static bool search_walls(const Walls *walls, Vec2 p, Vec2 v, Contact from, double t, Hit *hit)
{
    bool found = false;
    EACH (const int, id, walls->searched) {
        const Wall *wall = &walls->all.items[*id];
        Hit trial;
        if (stands_behind(wall, from) ||
            !wall->kind->search(wall, p, v, contact_is_corner_of(from, *id), t, &trial) ||
            is_graze_from_behind(wall, p, v, trial.normal, contact_has(from, *id)))
            continue;
        double order = wall->is_thin ? thin_wall_time(wall, trial.t, 1) : trial.t;
        if (order < t) {
            t = order;
            found = true;
            *hit = trial;
            hit->contact = (Contact){{*id, hit->order == ORDER_SMOOTH ? NO_WALL : *id}};
        }
    }
    return found;
}

/* Whether the hit is also on the corner of another wall, which the ray meets at the same time. */
static bool is_on_corner_of(const Walls *walls, int rival, const Hit *hit)
{
    if (!walls->overlapping || rival == NO_WALL || !walls->all.items[rival].has_ends ||
        contact_has(hit->contact, rival))
        return false;
    Hit other = {.point = hit->point, .contact = {{rival, NO_WALL}}};
    snap_to_corner(walls, &walls->all.items[rival], &other);
    return other.contact.walls[1] != NO_WALL;
}

bool walls_hit(const Walls *walls, Vec2 p, Vec2 v, Contact from, double to, Hit *hit)
{
    double t = lesser(to, horizon(walls, p));
    CrossingKind on_curve =
        walls->curves ? curves_ordinary_hit(walls, p, v, t, hit) : CROSSING_DOUBTFUL;
    t = on_curve == CROSSING_SURE ? hit->t : t;
    double earliest = t; /* in the order of hits */
    int first = NO_WALL;
    int rival = NO_WALL;
    WallSearch search = on_curve == CROSSING_DOUBTFUL
                            ? wall_search(walls, p, v)
                            : wall_search_among(walls->uncurved.items, walls->uncurved.count);
    for (int id; (id = wall_search_next(&search, earliest)) != NO_WALL;) {
        const Wall *wall = &walls->all.items[id];
        if (wall->kind->straight && is_beside(wall, p, v))
            continue;
        double time =
            wall->kind->time(wall, p, v, contact_has(from, id), (Slack){ROUNDING, -ROUNDING});
        double order = time;
        /* From the back of a thin wall, the only way out through it is at the start itself. */
        if (wall->is_thin)
            order = stands_behind(wall, from) ? INFINITY : thin_wall_time(wall, time, 1);
        if (walls->overlapping && id != first && fabs(order - earliest) < FLUSH * wall->reach)
            rival = order < earliest ? first : id;
        first = order < earliest ? id : first;
        t = order < earliest ? time : t;
        earliest = lesser(order, earliest);
    }
    if (!walls->searched.count || !search_walls(walls, p, v, from, earliest, hit)) {
        if (first == NO_WALL && on_curve == CROSSING_SURE)
            return true;
        if (first == NO_WALL) {
            *hit = (Hit){.point = p, .normal = v, .contact = from, .order = ORDER_LOST};
            return false;
        }
        hit->t = t;
        hit->contact = (Contact){{first, NO_WALL}};
        hit->point = vec2_along(p, v, t);
        if (!complete(walls, hit) || is_on_corner_of(walls, rival, hit))
            resolve_among_shapes(walls, p, v, from, hit);
    } else if (is_on_corner_of(walls, first, hit)) {
        resolve_among_shapes(walls, p, v, from, hit);
    }
    if (!vec2_is_finite(hit->normal)) {
        hit->normal = v;
        hit->order = ORDER_STOP;
    }
    return true;
}
