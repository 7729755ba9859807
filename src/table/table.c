/* Puts a table together from its shape, its obstacles and its fittings. */
#include "builder.h"

#include <stdlib.h>

static bool add_fitting(Builder *builder, const FittingSpec *spec)
{
    enum { RADII_IN_A_TABLE = 50 };
    ExprPool *pool = builder->pool;
    Table *table = builder->table;
    const Expr *radius = spec->radius;
    if (!radius)
        radius =
            expr_div(pool, expr_number(pool, table->size), expr_number(pool, RADII_IN_A_TABLE));
    Wall wall = conic_wall(pool, table_coordinates(pool, table, spec->center),
                           (ExprVec){radius, radius}, exprvec_number(pool, vec2(1, 0)), -1);
    wall.rule = spec->rule;
    wall.is_fitting = true;
    Fitting fitting = {
        .rule = spec->rule, .center = wall.conic.center, .radius = expr_value(radius)};
    conic_outline(&wall.conic, walls_add(&table->walls, wall),
                  vec2_add(fitting.center, vec2(fitting.radius, 0)), 2 * PI, &fitting.rim);
    PUSH(table->fittings, fitting);
    double distance = fitting.radius;
    return table_contains(table, fitting.center) ||
           loops_nearest(table->loops.items, table->loops.count, fitting.center, &distance) ||
           REFUSE(builder, spec->place, "the %s is outside the table; put it inside or on the wall",
                  spec->name);
}

static void index_walls(Table *table)
{
    ARRAY(const Loop *) loops = {0};
    EACH (const Loop, loop, table->loops)
        PUSH(loops, loop);
    EACH (const Fitting, fitting, table->fittings)
        PUSH(loops, &fitting->rim);
    walls_index(&table->walls, table->box, loops.items, loops.count);
    free(loops.items);
}

static void warn_of_unseen_obstacles(const Table *table, Messages *messages, int first_shape)
{
    bool *seen = allocate((size_t)first_shape + table->spec.obstacle_count, sizeof *seen);
    EACH (const Loop, loop, table->loops)
        EACH (const Piece, piece, loop->pieces)
            seen[loop->shape] |= !piece->hidden;
    for (size_t i = 0; i < table->spec.obstacle_count; i++)
        if (!seen[(size_t)first_shape + i])
            report(messages, SEVERITY_WARNING, table->spec.obstacles[i].place,
                   "no ball can reach this obstacle; move it onto the table with `center=`");
    free(seen);
}

static bool is_usable(const Builder *builder)
{
    const Table *table = builder->table;
    Span place = table->spec.shape.place;
    if (!(table->size >= SMALLEST_LENGTH && table->size <= 10 * LARGEST_LENGTH))
        return REFUSE(builder, place, "the table is %g across; keep its size from %g to %g",
                      table->size, SMALLEST_LENGTH, LARGEST_LENGTH);
    /* In table sizes: doubles must at least be able to tell the two sides apart. */
    const double least_breadth = 1e-13;
    if (loop_signed_area(table->loops.items) > least_breadth * table->size * table->size)
        return true;
    return REFUSE(builder, place,
                  "the table is too thin; keep its breadth above 1e-12 of its length");
}

static bool assemble(Builder *builder)
{
    Table *table = builder->table;
    if (!builder->spec->shape->build(builder) || !is_usable(builder))
        return false;
    int first_obstacle = builder->shape + 1;
    bool built = true;
    for (size_t i = 0; i < table->spec.obstacle_count; i++) {
        builder->spec = &table->spec.obstacles[i];
        builder->shape = first_obstacle + (int)i;
        builder->obstacle = true;
        built &= builder->spec->shape->build(builder);
    }
    for (size_t i = 0; i < table->spec.fitting_count && built; i++)
        built = add_fitting(builder, &table->spec.fittings[i]);
    if (!built)
        return false;
    outline_hide_overlaps(table);
    outline_measure(table);
    if (!table->pieces.count)
        return REFUSE(builder, builder->spec->place,
                      "the obstacles cover the whole table; make them smaller");
    warn_of_unseen_obstacles(table, builder->messages, first_obstacle);
    index_walls(table);
    return true;
}

Table *table_build(ExprPool *pool, const TableSpec *spec, Messages *messages)
{
    Table *table = allocate(1, sizeof *table);
    table->spec = *spec;
    table->exact_origin = exprvec_number(pool, vec2(0, 0));
    bool built = assemble(
        &(Builder){.pool = pool, .messages = messages, .table = table, .spec = &table->spec.shape});
    table->origin = exprvec_value(table->exact_origin);
    if (built)
        return table;
    table_free(table);
    return NULL;
}

void table_free(Table *table)
{
    if (!table)
        return;
    walls_free(&table->walls);
    EACH (Loop, loop, table->loops)
        free(loop->pieces.items);
    EACH (Fitting, fitting, table->fittings)
        free(fitting->rim.pieces.items);
    grid_free(&table->piece_grid);
    free(table->pieces.items);
    free(table->loops.items);
    free(table->fittings.items);
    free(table);
}

Vec2 table_point_for_printing(const Table *table, Vec2 point)
{
    /* In table sizes. */
    const double rounding = 1e-12;
    double zero = rounding * table->size;
    Vec2 at = vec2_add(table->origin, point);
    return vec2(fabs(at.x) < zero ? 0 : at.x, fabs(at.y) < zero ? 0 : at.y);
}

bool table_is_conic(const Table *table)
{
    ExprVec axes;
    return shape_semi_axes(&table->spec.shape, &axes) && !table->spec.obstacle_count;
}

const Conic *table_sole_conic(const Table *table)
{
    const Wall *wall = table->walls.all.items;
    return table->walls.all.count == 1 && wall->conic.side > 0 ? &wall->conic : NULL;
}

double table_cost(const Table *table)
{
    enum { GRID_COST = 6 };
    double cost = table->walls.grid.cells ? GRID_COST : 1;
    EACH (const int, id, table->walls.searched) {
        const Wall *wall = &table->walls.all.items[*id];
        cost += wall->kind->cost(wall);
    }
    return cost;
}
