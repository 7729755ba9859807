/* Decides whether a start is on the table. Far from the walls the outline decides. Near a wall its
 * exact formula does, so that a point on the wall is distinguished from one 1e-100 beside it. */
#include "builder.h"

/* In table sizes. A traced outline may be cut short by this much at a cusp. */
static const double CUSP_MARGIN = 1e-4;

typedef struct {
    ExprPool *pool;
    const Table *table;
    ExprVec point; /* in table coordinates */
    ExprVec aside; /* if set, a tiny step at right angles to the velocity */
    Contact contact;
} Query;

/* H at the point. On a seam of a union, H is 0 but negative to both sides, and that is no wall. */
static const Expr *depth_at(const Query *query, const Wall *wall)
{
    ExprPool *pool = query->pool;
    const Expr *h = wall->kind->formula(pool, wall, query->point);
    if (expr_sign(h) != 0 || !query->aside.x)
        return h;
    return expr_binary(
        pool, OP_MAX,
        wall->kind->formula(pool, wall, exprvec_add(pool, query->point, query->aside)),
        wall->kind->formula(pool, wall, exprvec_sub(pool, query->point, query->aside)));
}

/* Sides are signs of H: -1 on the table, 0 on the wall, 1 beyond it. */
static int side_of_wall(Query *query, int id)
{
    const Expr *h = depth_at(query, table_wall(query->table, id));
    if (expr_sign(h) == 0 && !contact_has(query->contact, id))
        query->contact.walls[query->contact.walls[0] == NO_WALL ? 0 : 1] = id;
    return expr_sign(h);
}

/* Near the vertex where wall `before` ends and `after` begins. */
static int side_at_vertex(Query *query, int before, int after)
{
    ExprPool *pool = query->pool;
    const Wall *in = table_wall(query->table, before);
    const Wall *out = table_wall(query->table, after);
    ExprVec offset = exprvec_sub(pool, query->point, out->formulas.ends[0]);
    if (exprvec_is_zero(offset)) {
        query->contact = (Contact){{before, after}};
        return 0;
    }
    bool beside_in = expr_sign(exprvec_dot(pool, offset, in->formulas.tangents[1])) <= 0;
    bool beside_out = expr_sign(exprvec_dot(pool, offset, out->formulas.tangents[0])) >= 0;
    bool convex = out->ends[0].convex;
    if (beside_in != beside_out)
        return side_of_wall(query, beside_in ? before : after);
    if (!beside_in)
        return convex ? 1 : -1;
    int first = side_of_wall(query, before);
    int second = side_of_wall(query, after);
    return (first > second) == convex ? first : second;
}

static int side_of_shape(Query *query, const Loop *loops, size_t count)
{
    const Table *table = query->table;
    Vec2 p = exprvec_value(query->point);
    double distance = CUSP_MARGIN * table->size;
    const Piece *nearest = loops_nearest(loops, count, p, &distance);
    const Wall *wall = nearest ? table_wall(table, nearest->wall) : NULL;
    double near = OUTLINE_MARGIN * table->size;
    if (!wall || (wall->kind->time && distance > near))
        return loops_bound_point(loops, count, p) ? -1 : 1;
    int end = vec2_distance(p, wall->ends[1].point) < vec2_distance(p, wall->ends[0].point);
    if (!wall->has_ends || vec2_distance(p, wall->ends[end].point) > 2 * near)
        return side_of_wall(query, nearest->wall);
    int neighbour = wall->ends[end].neighbour;
    return side_at_vertex(query, end ? nearest->wall : neighbour, end ? neighbour : nearest->wall);
}

/* The first loop of the first shape for which the sign of H at the point exceeds `side`, or NULL.
 */
static const Loop *shape_excluding(Query *query, int side)
{
    const Table *table = query->table;
    for (const Loop *loop = &table->loops.items[table_wall(table, 0)->is_open ? 1 : 0];
         loop <= &LAST(table->loops);) {
        size_t count = shape_loop_count(table, loop);
        if (side_of_shape(query, loop, count) > side)
            return loop;
        loop += count;
    }
    return NULL;
}

/* The face of a mirror or a lens that the ball leaves, if it starts on one. */
static Contact contact_with_face(const Query *query, ExprVec v)
{
    const Table *table = query->table;
    Vec2 p = exprvec_value(query->point);
    double distance = OUTLINE_MARGIN * table->size;
    const Piece *nearest = loops_nearest(table->faces.items, table->faces.count, p, &distance);
    const Wall *wall = nearest ? table_wall(table, nearest->wall) : NULL;
    if (!wall || !v.x || expr_sign(depth_at(query, wall)) != 0)
        return NO_CONTACT;
    bool goes_out = vec2_dot(wall->kind->depth(wall, p).normal, exprvec_value(v)) > 0;
    return (Contact){{goes_out ? wall->back : nearest->wall, NO_WALL}};
}

StartCheck table_check_start(ExprPool *pool, const Table *table, ExprVec p, ExprVec v,
                             Contact *contact)
{
    Query query = {pool, table, table_coordinates(pool, table, p), {0}, NO_CONTACT};
    const Loop *excluding = shape_excluding(&query, 0);
    *contact = query.contact;
    if (excluding) {
        bool within = table_wall(table, 0)->is_open ||
                      loop_encloses(table->loops.items, exprvec_value(query.point));
        return excluding->shape > 0 && within ? START_IN_OBSTACLE : START_OUTSIDE;
    }
    if (contact->walls[0] == NO_WALL)
        *contact = contact_with_face(&query, v);
    if (!v.x || query.contact.walls[0] == NO_WALL)
        return START_FINE;
    /* In table sizes: a step so short that it crosses no other wall, yet long enough that its
     * square is resolved at EQUAL_BITS. The step aside is a fraction of that step. */
    const double ahead_share = 0x1p-300;
    const double aside_share = 0x1p-400;
    const Expr *step = expr_number(pool, ahead_share * table->size);
    ExprVec ahead = exprvec_scale(pool, exprvec_unit(pool, v), step);
    query.point = exprvec_add(pool, query.point, ahead);
    query.aside = exprvec_scale(pool, exprvec_left(pool, ahead), expr_number(pool, aside_share));
    return shape_excluding(&query, -1) ? START_POINTS_OUT : START_FINE;
}
