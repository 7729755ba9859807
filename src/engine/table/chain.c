/* Classifies the corners between consecutive walls, and makes walls two-sided. */
#include "builder.h"

/* Doubles guess the order n of a corner, and the formulas say whether its angle is exactly pi / n.
 * The corners of a parametric curve are not known that well. */
static int order_of(ExprPool *pool, const Wall *before, const Wall *after, const Expr *sine,
                    int turn)
{
    int order = corner_order(before->ends[1].tangent, after->ends[0].tangent);
    if (before->curve.whole || after->curve.whole)
        return turn < 0 && order != ORDER_SMOOTH ? ORDER_STOP : order;
    if (turn < 0 || order == ORDER_STOP)
        return ORDER_STOP;
    const Expr *angle = expr_div(pool, expr_leaf(pool, OP_PI), expr_number(pool, order));
    return expr_sign(expr_sub(pool, sine, expr_unary(pool, OP_SIN, angle))) ? ORDER_STOP : order;
}

/* Whether the ball is inside a cusp (an angle of 0) and not outside it (an angle of 2 pi). Inside,
 * the two walls curve away from the ball. */
static bool cusp_is_convex(const Wall *before, const Wall *after)
{
    if (!before->curve.whole && !after->curve.whole)
        return before->conic.side * before->conic.sharpness +
                   after->conic.side * after->conic.sharpness <
               0;
    return vec2_cross(vec2_sub(before->ends[1].point, before->ends[0].point),
                      vec2_sub(after->ends[1].point, after->ends[0].point)) > 0;
}

static void join(ExprPool *pool, Wall *before, Wall *after)
{
    /* In radians: the tangents at a cusp of a curve are no better than this. */
    const double rounding = 1e-15;
    const Expr *sine =
        exprvec_cross(pool, before->formulas.tangents[1], after->formulas.tangents[0]);
    bool on_curve = before->curve.whole || after->curve.whole;
    int turn = on_curve && fabs(expr_value(sine)) < rounding ? 0 : expr_sign(sine);
    before->ends[1].order = after->ends[0].order = order_of(pool, before, after, sine, turn);
    before->ends[1].convex = after->ends[0].convex =
        turn > 0 || (turn == 0 && cusp_is_convex(before, after));
}

void chain_join(Builder *builder, int first)
{
    Walls *walls = &builder->table->walls;
    for (Wall *wall = walls->all.items + first; wall <= &LAST(walls->all); wall++)
        if (wall->has_ends && wall->ends[1].neighbour != NO_WALL)
            join(builder->pool, wall, &walls->all.items[wall->ends[1].neighbour]);
}

static void add_back_wall(Builder *builder, int id, int count)
{
    Walls *walls = &builder->table->walls;
    Wall *front = &walls->all.items[id];
    front->is_thin = true;
    front->back = id + count;
    Wall back = wall_reversed(builder->pool, front);
    back.back = id;
    back.is_inner = true;
    for (int i = 0; i < 2 && back.has_ends; i++) {
        int neighbour = front->ends[1 - i].neighbour;
        back.ends[i].neighbour = neighbour == NO_WALL ? NO_WALL : neighbour + count;
        back.ends[i].order = ORDER_STOP;
        back.ends[i].convex = false;
    }
    walls_add(walls, back);
}

void chain_add_backs(Builder *builder, int first_wall, size_t first_face)
{
    Table *table = builder->table;
    int count = (int)table->walls.all.count - first_wall;
    for (int id = first_wall; id < first_wall + count; id++)
        add_back_wall(builder, id, count);
    chain_join(builder, first_wall + count);
    /* At a free end of a mirror, the next wall is its own back. */
    for (Wall *wall = table->walls.all.items + first_wall; wall <= &LAST(table->walls.all); wall++)
        for (int i = 0; i < 2 && wall->has_ends; i++)
            if (wall->ends[i].neighbour == NO_WALL)
                wall->ends[i].neighbour = wall->back;
    for (size_t i = first_face, end = table->faces.count; i < end; i++) {
        const Loop *front = &table->faces.items[i];
        Loop back = {.box = front->box,
                     .shape = front->shape,
                     .original = front->original,
                     .hole = !front->hole,
                     .is_open = front->is_open};
        EACH (const Piece, piece, front->pieces) {
            PUSH(back.pieces, *piece);
            LAST(back.pieces).wall += count;
            LAST(back.pieces).of_hole = back.hole;
        }
        PUSH(table->faces, back);
    }
}
