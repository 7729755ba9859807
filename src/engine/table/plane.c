/* The plane: a table with no outer wall. Its first loop is a box round all that stands on it. */
#include "builder.h"

/* The size of an implicit shape is unknown, so it is searched for at several scales. */
static Box obstacle_box(const Builder *builder, const ShapeSpec *spec)
{
    static const double reaches[] = {64, 1, 4096, 1.0 / 64};
    Vec2 center = exprvec_value(spec->center);
    Box box = BOX_EMPTY;
    size_t tries = spec->shape->parameters[0].type == PARAMETER_OF_XY ? COUNT_OF(reaches) : 1;
    for (size_t i = 0; i < tries && box.min.x > box.max.x; i++)
        box = builder_shape_box(builder, spec, box_pad((Box){center, center}, reaches[i]));
    return box;
}

static Box include_discs(const TableSpec *spec, Box box)
{
    for (const OpeningSpec *opening = spec->openings;
         opening < spec->openings + spec->opening_count; opening++) {
        if (opening->kind != OPENING_DISC)
            continue;
        Vec2 center = exprvec_value(opening->points[0]);
        box = box_union(
            box, box_pad((Box){center, center}, opening->radius ? expr_value(opening->radius) : 0));
    }
    return box;
}

bool build_plane(Builder *builder)
{
    /* As a fraction of the box: more than the default radius of a pocket. */
    const double margin = 0.025;
    if (builder->obstacle)
        return REFUSE(builder, builder->spec->place,
                      "the plane has no wall, so it can only be the `table`; choose another shape");
    Table *table = builder->table;
    Box box = BOX_EMPTY;
    for (size_t i = 0; i < table->spec.obstacle_count; i++)
        box = box_union(box, obstacle_box(builder, &table->spec.obstacles[i]));
    box = include_discs(&table->spec, box);
    if (!(box_size(box) > 0)) {
        Vec2 start = table->spec.start.x ? exprvec_value(table->spec.start) : vec2(0, 0);
        box = box_include(box, start);
        box = box_pad(box, box_size(box) > 0 ? 0 : 1);
    }
    box = box_pad(box, margin * box_size(box));
    Vertex corners[4] = {0};
    for (int i = 0; i < 4; i++)
        corners[i].at = exprvec_number(builder->pool, vec2(i == 0 || i == 3 ? box.min.x : box.max.x,
                                                           i < 2 ? box.min.y : box.max.y));
    /* It is the same plane wherever its centre is. */
    Builder unmoved = *builder;
    ShapeSpec spec = *builder->spec;
    spec.center = exprvec_number(builder->pool, vec2(0, 0));
    spec.turn = exprvec_number(builder->pool, vec2(1, 0));
    unmoved.spec = &spec;
    if (!build_polygon(&unmoved, corners, COUNT_OF(corners)))
        return false;
    builder_open_outer_wall(builder);
    table->is_plane = true;
    return true;
}
