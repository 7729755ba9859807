/* The first hit in doubles. Walls stop a ball only on its way out and overlap a little at their
 * ends, so rounding opens no gap for it to escape through. */
#include "wall.h"

/* In table sizes: a few dozen roundings. Nearer than this to a corner or a graze is exactly on it.
 */
static const double ROUNDING = 1e-14;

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

/* Where shapes overlap, the end of a wall may be covered, or be where another shape's wall goes on.
 * Only the search in MPFR looks at all the walls through a point. */
static void settle_among_shapes(const Table *table, Vec2 p, Vec2 v, Contact from, Hit *hit)
{
    enum { BITS = 128 };
    ExactTable *exact = exact_table_new(table, BITS);
    MpVec start;
    MpVec heading;
    mpvec_init(&start, BITS);
    mpvec_init(&heading, BITS);
    mpvec_set_doubles(&start, p);
    mpvec_set_doubles(&heading, v);
    *hit = exact_table_hit(exact, &start, &heading, from, -log2(8 * ROUNDING))->rounded;
    mpvec_clear(&start);
    mpvec_clear(&heading);
    exact_table_free(exact);
}

static void hit_closed_form(const Table *table, Vec2 p, Vec2 v, Contact from, Hit *hit)
{
    const Wall *wall = &table->walls->all.items[hit->contact.walls[0]];
    hit->point = vec2_along(p, v, hit->t);
    hit->order = ORDER_SMOOTH;
    hit->pocket = wall->pocket;
    if (wall->kind == WALL_CONIC)
        hit->point = onto_conic(wall, hit->point);
    hit->curvature = wall_normal(wall, hit->point, &hit->normal);
    if (wall->has_ends)
        settle_on_end(table->walls, wall, hit);
    if (table->overlapping && hit->contact.walls[1] != NO_WALL)
        settle_among_shapes(table, p, v, from, hit);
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
    *hit = (Hit){.t = t, .contact = {{first, NO_WALL}}};
    EACH (const int, id, walls->levels) {
        Hit trial;
        if (level_wall_hit(walls->all.items[*id].level, p, v, contact_is_corner_of(from, *id),
                           hit->t, &trial) &&
            trial.t < hit->t) {
            *hit = trial;
            hit->contact = (Contact){{*id, hit->order == ORDER_SMOOTH ? NO_WALL : *id}};
        }
    }
    if (hit->contact.walls[0] == NO_WALL)
        *hit = (Hit){.point = p, .normal = v, .contact = from, .order = ORDER_LOST};
    else if (hit->contact.walls[0] == first)
        hit_closed_form(table, p, v, from, hit);
    if (!vec2_is_finite(hit->normal)) {
        hit->normal = v;
        hit->order = ORDER_STOP;
    }
}
