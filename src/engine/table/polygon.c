/* Builds polygons whose sides are segments or circular arcs. */
#include "builder.h"

#include <stdlib.h>

typedef ARRAY(Side) Sides;

/* Of an arc, in lengths of its chord: with a centre any farther away, doubles cannot resolve the
 * arc. */
static const double LARGEST_RADIUS = 1e9;

/* The circular arc through three points that are not collinear. With u = via - a and w = b - a, its
 * centre is a + left(|u|^2 w - |w|^2 u) / (2 cross(w, u)). */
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
    bool is_chain = builder->spec->is_chain;
    for (size_t i = 0; i < count; i++) {
        const Vertex *next = &vertices[(i + 1) % count];
        if (vertices[i].via && is_chain && i + 1 == count)
            return REFUSE(
                builder, vertices[i].place,
                "a mirror cannot end at a `via` point; write `(0, 0), via (1, 1), (2, 0)`");
        if (vertices[i].via && (i == 0 || next->via))
            return REFUSE(builder, (i == 0 ? vertices : next)->place,
                          "a `via` point must follow a vertex; write `(0, 0), via (1, 1), (2, 0)`");
    }
    for (size_t i = 0; is_chain ? i + 1 < count : i < count; i++) {
        const Vertex *next = &vertices[(i + 1) % count];
        const Vertex *to = next->via ? &vertices[(i + 2) % count] : next;
        if (!vertices[i].via &&
            !add_side(builder, sides, &vertices[i], next->via ? next : NULL, to))
            return false;
    }
    if (is_chain)
        return sides->count > 0 ||
               REFUSE(builder, builder->spec->places[0],
                      "a mirror needs two different points, as in `(0, 0), (1, 1)`");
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
    EACH (Side, side, *sides)
        side->wall = wall_reversed(pool, &side->wall);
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
    Walls *walls = &builder->table->walls;
    int first_id = (int)walls->all.count;
    int count = (int)sides->count;
    bool is_open =
        builder->spec->is_chain && count &&
        !exprvec_is_zero(exprvec_sub(builder->pool, sides->items[0].wall.formulas.ends[0],
                                     LAST(*sides).wall.formulas.ends[1]));
    Loop loop = outline_of(sides, first_id);
    if (!is_open && (loop_signed_area(&loop) < 0) != builder->obstacle)
        reverse_sides(builder->pool, sides);
    free(loop.pieces.items);
    for (int i = 0; i < count; i++) {
        Wall *wall = &sides->items[i].wall;
        wall->ends[0].neighbour = is_open && i == 0 ? NO_WALL : first_id + (i + count - 1) % count;
        wall->ends[1].neighbour = is_open && i == count - 1 ? NO_WALL : first_id + (i + 1) % count;
        builder_add_wall(builder, *wall);
    }
    chain_join(builder, first_id);
    for (int i = 0; i < count; i++)
        sides->items[i].wall = walls->all.items[first_id + i];
    loop = outline_of(sides, first_id);
    loop.is_open = is_open;
    loop.hole = builder->obstacle && !is_open;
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
    SCOPED(array_free) Sides sides = {0};
    bool may_cross_itself = builder->spec->vertex_count > 0 && !builder->spec->is_chain;
    if (!read_sides(builder, vertices, count, &sides) ||
        (may_cross_itself && !is_simple(builder, &sides)))
        return false;
    add_walls(builder, &sides);
    return true;
}
