/* The first hit in doubles. Walls stop a ball only on its way out and overlap a little at their
 * ends, so rounding opens no gap for it to escape through. */
#include "kinds.h"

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

/* Where shapes overlap, the end of a wall may be covered, or be where another shape's wall goes on.
 * Only the search in MPFR looks at all the walls through a point. */
static void settle_among_shapes(const Walls *walls, Vec2 p, Vec2 v, Contact from, Hit *hit)
{
    enum { BITS = 128 };
    ExactWalls *exact = exact_walls_new(walls, BITS);
    MpVec start = mpvec_of(p, BITS);
    MpVec heading = mpvec_of(v, BITS);
    *hit = exact_walls_hit(exact, &start, &heading, from, -log2(8 * ROUNDING))->rounded;
    mpvec_clear(&start, &heading);
    exact_walls_free(exact);
}

/* Fills in a hit on a closed-form wall, of which the time and the wall are known. */
static void complete_hit(const Walls *walls, Vec2 p, Vec2 v, Contact from, Hit *hit)
{
    const Wall *wall = &walls->all.items[hit->contact.walls[0]];
    hit->point = vec2_along(p, v, hit->t);
    if (wall->kind->snap)
        hit->point = wall->kind->snap(wall, hit->point);
    hit->curvature = wall->kind->normal(wall, hit->point, &hit->normal);
    hit->order = ORDER_SMOOTH;
    if (wall->has_ends)
        settle_on_end(walls, wall, hit);
    if (walls->overlapping && hit->contact.walls[1] != NO_WALL)
        settle_among_shapes(walls, p, v, from, hit);
}

/* Most straight walls lie wholly to one side of a ray. Seeing that here spares a call. */
static bool is_beside(const Wall *wall, Vec2 p, Vec2 v)
{
    return vec2_cross(v, vec2_sub(wall->ends[0].point, p)) > ROUNDING * wall->reach ||
           vec2_cross(v, vec2_sub(wall->ends[1].point, p)) < -ROUNDING * wall->reach;
}

void walls_hit(const Walls *walls, Vec2 p, Vec2 v, Contact from, Hit *hit)
{
    double t = HORIZON * walls->size;
    int first = NO_WALL;
    WallSearch search = wall_search(walls, p, v);
    for (int id; (id = wall_search_next(&search, t)) != NO_WALL;) {
        const Wall *wall = &walls->all.items[id];
        if (wall->kind->straight && is_beside(wall, p, v))
            continue;
        double time =
            wall->kind->time(wall, p, v, contact_has(from, id), (Slack){ROUNDING, -ROUNDING});
        first = time < t ? id : first;
        t = lesser(time, t);
    }
    hit->t = t;
    hit->contact = (Contact){{first, NO_WALL}};
    EACH (const int, id, walls->searched) {
        const Wall *wall = &walls->all.items[*id];
        Hit trial;
        if (wall->kind->search(wall, p, v, contact_is_corner_of(from, *id), hit->t, &trial) &&
            trial.t < hit->t) {
            *hit = trial;
            hit->contact = (Contact){{*id, hit->order == ORDER_SMOOTH ? NO_WALL : *id}};
        }
    }
    if (hit->contact.walls[0] == NO_WALL)
        *hit = (Hit){.point = p, .normal = v, .contact = from, .order = ORDER_LOST};
    else if (hit->contact.walls[0] == first)
        complete_hit(walls, p, v, from, hit);
    if (!vec2_is_finite(hit->normal)) {
        hit->normal = v;
        hit->order = ORDER_STOP;
    }
}
