/* Moves and turns what a shape builds, and adds it to the table. */
#include "builder.h"

void builder_choose_origin(Builder *builder, ExprVec own_point, double size)
{
    /* A table nearer than this many sizes to the user's origin keeps the user's coordinates. */
    const double far = 8;
    if (builder->shape != 0)
        return;
    ExprPool *pool = builder->pool;
    builder->table->exact_origin = exprvec_number(pool, vec2(0, 0));
    ExprVec point = builder_place(builder, own_point);
    if (vec2_length(exprvec_value(point)) > far * size)
        builder->table->exact_origin = point;
}

ExprVec table_coordinates(ExprPool *pool, const Table *table, ExprVec point)
{
    return exprvec_sub(pool, point, table->exact_origin);
}

ExprVec builder_place(const Builder *builder, ExprVec own_point)
{
    ExprPool *pool = builder->pool;
    return exprvec_add(pool, table_coordinates(pool, builder->table, builder->spec->center),
                       exprvec_rotate(pool, own_point, builder->spec->turn));
}

int builder_add_wall(Builder *builder, Wall wall)
{
    wall.rule = builder->table->spec.rule;
    return walls_add(&builder->table->walls, wall);
}

void builder_add_loop(Builder *builder, Loop loop)
{
    /* In sizes of the loop: a centre this far outside its box is still on it. */
    const double rounding = 1e-6;
    Table *table = builder->table;
    loop.shape = builder->shape;
    EACH (Piece, piece, loop.pieces)
        piece->of_hole = loop.hole;
    loop_measure(&loop);
    if (!builder->spec->vertex_count) {
        Vec2 center = exprvec_value(table_coordinates(builder->pool, table, builder->spec->center));
        if (!box_contains(box_pad(loop.box, rounding * box_size(loop.box)), center))
            center = box_center(loop.box);
        loop_begin_on_ray(&loop, center, exprvec_value(builder->spec->turn));
    }
    if (!table->loops.count) {
        table->box = loop.box;
        table->size = box_size(loop.box);
    }
    PUSH(table->loops, loop);
}
