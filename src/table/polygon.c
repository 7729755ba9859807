/* Builds polygons whose sides are segments or circular arcs. */
#include "builder.h"

#include <stdlib.h>

typedef ARRAY(Side) Sides;

/* Of an arc, in lengths of its chord: beyond this, doubles lose the arc beside its centre. */
static const double LARGEST_RADIUS = 1e9;

/* With u and w from a to the other two points, the centre is a + left(|u|^2 w - |w|^2 u) / 2 (w x
 * u). The three must not be in line. */
static Wall arc(ExprPool *pool, ExprVec a, ExprVec via, ExprVec b)
{
    ExprVec u = exprvec_sub(pool, via, a);
    ExprVec w = exprvec_sub(pool, b, a);
    const Expr *twice_area = exprvec_cross(pool, w, u);
    ExprVec blend = exprvec_sub(pool, exprvec_scale(pool, w, exprvec_dot(pool, u, u)),
                                exprvec_scale(pool, u, exprvec_dot(pool, w, w)));
    ExprVec to_center = exprvec_scale(pool, exprvec_left(pool, blend),
                                      expr_div(pool, expr_number(pool, 0.5), twice_area));
    ExprVec center = exprvec_add(pool, a, to_center);
    const Expr *radius = expr_unary(pool, OP_SQRT, exprvec_dot(pool, to_center, to_center));
    Wall wall = conic_wall(pool, center, (ExprVec){radius, radius},
                           exprvec_number(pool, vec2(1, 0)), -expr_sign(twice_area));
    wall.formulas.ends[0] = a;
    wall.formulas.ends[1] = b;
    const Expr *scale = expr_div(pool, expr_number(pool, wall.conic.side), radius);
    for (int i = 0; i < 2; i++) {
        ExprVec radial = exprvec_sub(pool, wall.formulas.ends[i], center);
        wall.formulas.tangents[i] = exprvec_scale(pool, exprvec_left(pool, radial), scale);
    }
    wall.conic.major = expr_sign(exprvec_dot(pool, wall.formulas.tangents[0], w)) < 0;
    wall_set_ends(&wall);
    return wall;
}

/* Adds the side from `from` to `to`, through `via` if there is one. A repeated vertex adds none. */
static bool add_side(const Builder *builder, Sides *sides, const Vertex *from, const Vertex *via,
                     const Vertex *to)
{
    ExprPool *pool = builder->pool;
    ExprVec a = builder_place(builder, from->at);
    ExprVec b = builder_place(builder, to->at);
    ExprVec chord = exprvec_sub(pool, b, a);
    if (!via) {
        if (!exprvec_is_zero(chord))
            PUSH(*sides, (Side){segment_wall(pool, a, b), from->place});
        return true;
    }
    ExprVec through = builder_place(builder, via->at);
    if (expr_sign(exprvec_cross(pool, chord, exprvec_sub(pool, through, a))) == 0)
        return REFUSE(builder, via->place,
                      "this `via` point is in line with the ends of its side, so no arc goes "
                      "through it; move it off the line, or remove it for a straight side");
    PUSH(*sides, (Side){arc(pool, a, through, b), from->place});
    if (LAST(*sides).wall.reach > LARGEST_RADIUS * vec2_length(exprvec_value(chord)))
        return REFUSE(builder, via->place,
                      "the radius of this arc is over 1e9 times the distance between its ends; "
                      "move the `via` point, or remove it for a straight side");
    return true;
}

static bool read_sides(const Builder *builder, const Vertex *vertices, size_t count, Sides *sides)
{
    for (size_t i = 0; i < count; i++) {
        const Vertex *next = &vertices[(i + 1) % count];
        if (vertices[i].via && (i == 0 || next->via))
            return REFUSE(builder, (i == 0 ? vertices : next)->place,
                          "a `via` point must follow a vertex; write `(0, 0), via (1, 1), (2, 0)`");
    }
    for (size_t i = 0; i < count; i++) {
        const Vertex *next = &vertices[(i + 1) % count];
        const Vertex *to = next->via ? &vertices[(i + 2) % count] : next;
        if (!vertices[i].via &&
            !add_side(builder, sides, &vertices[i], next->via ? next : NULL, to))
            return false;
    }
    bool straight = true;
    EACH (const Side, side, *sides)
        straight = straight && side->wall.kind->straight;
    return sides->count >= (straight ? 3 : 2) ||
           REFUSE(builder, builder->spec->places[0],
                  "these vertices enclose nothing; give three different ones, or two and a `via`");
}

static Loop outline_of(const Sides *sides, int first_id)
{
    Loop loop = {0};
    for (size_t i = 0; i < sides->count; i++) {
        const Wall *wall = &sides->items[i].wall;
        const WallEnd *ends = wall->ends;
        size_t first = loop.pieces.count;
        /* The angle between a chord and the tangent at its end is half that of its arc. */
        double sweep = 2 * vec2_angle(ends[0].tangent, vec2_sub(ends[1].point, ends[0].point));
        if (wall->kind->straight)
            PUSH(loop.pieces, piece_straight(ends[0].point, ends[1].point, first_id + (int)i));
        else
            conic_outline(&wall->conic, first_id + (int)i, ends[0].point, sweep, &loop);
        loop.pieces.items[first].joint = true;
        loop.pieces.items[first].corner = ends[0].order != ORDER_SMOOTH;
    }
    return loop;
}

static void reverse_sides(ExprPool *pool, Sides *sides)
{
    for (size_t i = 0; i < sides->count / 2; i++) {
        Side swapped = sides->items[i];
        sides->items[i] = sides->items[sides->count - 1 - i];
        sides->items[sides->count - 1 - i] = swapped;
    }
    EACH (Side, side, *sides) {
        WallFormulas old = side->wall.formulas;
        if (side->wall.kind->straight) {
            side->wall = segment_wall(pool, old.ends[1], old.ends[0]);
            continue;
        }
        for (int i = 0; i < 2; i++) {
            side->wall.formulas.ends[i] = old.ends[1 - i];
            side->wall.formulas.tangents[i] =
                exprvec_scale(pool, old.tangents[1 - i], expr_number(pool, -1));
        }
        side->wall.conic.side = -side->wall.conic.side;
        wall_set_ends(&side->wall);
    }
}

/* Classifies the vertex where one wall ends and the next begins. Doubles guess the order n, and
 * the formulas say whether the angle is exactly pi / n. */
static void join(ExprPool *pool, Wall *before, Wall *after)
{
    ExprVec in = before->formulas.tangents[1];
    ExprVec out = after->formulas.tangents[0];
    int turn = expr_sign(exprvec_cross(pool, in, out));
    int order =
        turn < 0 ? ORDER_STOP : corner_order(before->ends[1].tangent, after->ends[0].tangent);
    if (order != ORDER_STOP) {
        const Expr *angle = expr_div(pool, expr_leaf(pool, OP_PI), expr_number(pool, order));
        const Expr *sine = expr_unary(pool, OP_SIN, angle);
        if (expr_sign(expr_sub(pool, exprvec_cross(pool, in, out), sine)) != 0)
            order = ORDER_STOP;
    }
    /* In a cusp the two walls curve away from the ball. */
    double curvature =
        before->conic.side * before->conic.sharpness + after->conic.side * after->conic.sharpness;
    before->ends[1].order = after->ends[0].order = order;
    before->ends[1].convex = after->ends[0].convex = turn > 0 || (turn == 0 && curvature < 0);
}

static bool is_simple(const Builder *builder, const Sides *sides)
{
    Vec2 where;
    const Side *side = sides_find_crossing(sides->items, sides->count, &where);
    if (!side)
        return true;
    where = vec2_add(where, exprvec_value(builder->table->exact_origin));
    return REFUSE(builder, side->place,
                  "the polygon crosses itself at (%.6g, %.6g), on the side from this vertex; list "
                  "the vertices in order around the table",
                  where.x + 0.0, where.y + 0.0);
}

static void add_walls(Builder *builder, Sides *sides)
{
    int first_id = (int)builder->table->walls.all.count;
    int count = (int)sides->count;
    Loop loop = outline_of(sides, first_id);
    if ((loop_signed_area(&loop) < 0) != builder->obstacle)
        reverse_sides(builder->pool, sides);
    free(loop.pieces.items);
    for (int i = 0; i < count; i++) {
        Wall *wall = &sides->items[i].wall;
        join(builder->pool, wall, &sides->items[(i + 1) % count].wall);
        wall->ends[0].neighbour = first_id + (i + count - 1) % count;
        wall->ends[1].neighbour = first_id + (i + 1) % count;
    }
    EACH (const Side, side, *sides)
        builder_add_wall(builder, side->wall);
    loop = outline_of(sides, first_id);
    loop.hole = builder->obstacle;
    if (loop.hole)
        loop_reverse(&loop);
    builder_add_loop(builder, loop);
}

bool build_polygon(Builder *builder, const Vertex *vertices, size_t count)
{
    double size = 0;
    for (size_t i = 1; i < count; i++) {
        ExprVec offset = exprvec_sub(builder->pool, vertices[i].at, vertices[0].at);
        size = greater(size, vec2_length(exprvec_value(offset)));
    }
    builder_choose_origin(builder, vertices[0].at, size);
    Sides sides = {0};
    bool typed = builder->spec->vertex_count > 0;
    bool valid =
        read_sides(builder, vertices, count, &sides) && (!typed || is_simple(builder, &sides));
    if (valid)
        add_walls(builder, &sides);
    free(sides.items);
    return valid;
}
