/* Places the walls and loops of a shape in table coordinates and adds them to the table. */
#include "builder.h"

#include <stdlib.h>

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

Vec2 table_point_for_printing(const Table *table, Vec2 point)
{
    /* In table sizes. */
    const double rounding = 1e-12;
    double zero = rounding * table->size;
    Vec2 at = vec2_add(table->origin, point);
    return vec2(fabs(at.x) < zero ? 0 : at.x, fabs(at.y) < zero ? 0 : at.y);
}

ExprVec builder_place(const Builder *builder, ExprVec own_point)
{
    ExprPool *pool = builder->pool;
    return exprvec_add(pool, table_coordinates(pool, builder->table, builder->spec->center),
                       exprvec_rotate(pool, own_point, builder->spec->turn));
}

int builder_add_wall(Builder *builder, Wall wall)
{
    wall.material = builder->material;
    wall.rank = builder->spec->role == ROLE_LENS ? RANK_LENS : RANK_SOLID;
    return walls_add(&builder->table->walls, wall);
}

void builder_choose_material(Builder *builder, const Material *material)
{
    const Material *last = builder->material;
    if (last && last->rule == material->rule && last->formula == material->formula &&
        last->index == material->index && last->is_fresnel == material->is_fresnel)
        return;
    Material *kept = allocate(1, sizeof *kept);
    *kept = *material;
    if (kept->formula) {
        const Expr *outputs[] = {kept->formula,
                                 expr_derivative(builder->pool, kept->formula, OP_X)};
        kept->tape = tape_new(outputs, COUNT_OF(outputs));
    }
    PUSH(builder->table->materials, kept);
    builder->material = kept;
}

void builder_open_outer_wall(Builder *builder)
{
    EACH (const Piece, piece, builder->table->loops.items[0].pieces)
        builder->table->walls.all.items[piece->wall].is_open = true;
}

void builder_add_loop(Builder *builder, Loop loop)
{
    /* In sizes of the loop: a centre this far outside its box is still on it. */
    const double rounding = 1e-6;
    Table *table = builder->table;
    loop.shape = builder->shape;
    loop.original = builder->spec->original;
    EACH (Piece, piece, loop.pieces)
        piece->of_hole = loop.hole;
    loop_measure(&loop);
    if (!builder->spec->vertex_count && !loop.is_open &&
        builder->spec->shape->parameters[0].type != PARAMETER_ANGLE) {
        Vec2 center = exprvec_value(table_coordinates(builder->pool, table, builder->spec->center));
        if (!box_contains(box_pad(loop.box, rounding * box_size(loop.box)), center))
            center = box_center(loop.box);
        loop_begin_on_ray(&loop, center, exprvec_value(builder->spec->turn));
    }
    if (!table->loops.count && builder->shape == 0) {
        table->box = loop.box;
        table->size = box_size(loop.box);
    }
    if (builder->spec->role == ROLE_SOLID)
        PUSH(table->loops, loop);
    else
        PUSH(table->faces, loop);
}

Box builder_shape_box(const Builder *builder, const ShapeSpec *spec, Box region)
{
    Table *scratch = allocate(1, sizeof *scratch);
    *scratch = (Table){
        .exact_origin = builder->table->exact_origin, .box = region, .size = box_size(region)};
    bool built = spec->shape->build(&(Builder){
        .pool = builder->pool, .table = scratch, .spec = spec, .shape = 1, .obstacle = true});
    Box box = BOX_EMPTY;
    for (size_t i = 0; built && i < scratch->loops.count + scratch->faces.count; i++)
        box = box_union(box, table_loop(scratch, i)->box);
    table_free(scratch);
    return box;
}

void table_free(Table *table)
{
    if (!table)
        return;
    walls_free(&table->walls);
    for (size_t i = 0; i < table->loops.count + table->faces.count; i++)
        free(table_loop(table, i)->pieces.items);
    EACH (Opening, opening, table->openings)
        free(opening->rim.pieces.items);
    for (size_t i = 0; i < table->materials.count; i++) {
        tape_free(table->materials.items[i]->tape);
        free(table->materials.items[i]);
    }
    grid_free(&table->piece_grid);
    free(table->pieces.items);
    free(table->loops.items);
    free(table->faces.items);
    free(table->materials.items);
    free(table->openings.items);
    free(table);
}
