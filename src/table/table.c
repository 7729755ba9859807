/* Puts a table together from its shape, its obstacles and its pocket. */
#include "builder.h"
#include "outline.h"

#include <stdlib.h>

/* With more closed-form walls than this, a grid finds the first one sooner than trying each. */
enum { FEW_WALLS = 12 };

void builder_choose_origin(Builder *builder, ExprVec own_point, double size)
{
    /* A table nearer than this many sizes to the user's origin keeps the user's coordinates. */
    const double far = 8;
    if (builder->shape != 0)
        return;
    ExprPool *pool = builder->pool;
    Walls *walls = builder->table->walls;
    walls->origin = exprvec_number(pool, vec2(0, 0));
    ExprVec point = builder_place(builder, own_point);
    if (vec2_length(exprvec_value(point)) > far * size)
        walls->origin = point;
}

ExprVec table_coordinates(ExprPool *pool, const Table *table, ExprVec point)
{
    return exprvec_sub(pool, point, table->walls->origin);
}

ExprVec builder_place(const Builder *builder, ExprVec own_point)
{
    ExprPool *pool = builder->pool;
    return exprvec_add(pool, table_coordinates(pool, builder->table, builder->spec->center),
                       exprvec_rotate(pool, own_point, builder->spec->turn));
}

int builder_add_wall(Builder *builder, Wall wall)
{
    Walls *walls = builder->table->walls;
    int id = (int)walls->all.count;
    PUSH(walls->all, wall);
    if (wall.kind == WALL_LEVEL)
        PUSH(walls->levels, id);
    else
        PUSH(walls->closed_form, id);
    return id;
}

void builder_add_loop(Builder *builder, Loop loop)
{
    Table *table = builder->table;
    loop.shape = builder->shape;
    loop_measure(&loop);
    if (!builder->spec->vertex_count) {
        Vec2 center = exprvec_value(table_coordinates(builder->pool, table, builder->spec->center));
        if (!box_contains(box_pad(loop.box, 1e-6 * box_size(loop.box)), center))
            center = box_center(loop.box);
        loop_begin_on_ray(&loop, center, exprvec_value(builder->spec->turn));
    }
    if (!table->loops.count) {
        table->box = loop.box;
        table->size = box_size(loop.box);
    }
    PUSH(table->loops, loop);
}

/* The pocket is a disc that stops the ball. It has an outline only for the grid's sake. */
static bool add_pocket(Builder *builder, Loop *rim)
{
    ExprPool *pool = builder->pool;
    Table *table = builder->table;
    const Expr *radius = table->spec.pocket_radius;
    if (!radius)
        radius = expr_div(pool, expr_number(pool, table->size), expr_number(pool, 50));
    Wall wall = {.side = -1, .pocket = true};
    conic_set(pool, &wall, table_coordinates(pool, table, table->spec.pocket),
              (ExprVec){radius, radius}, exprvec_number(pool, vec2(1, 0)));
    table->pocket = wall.center;
    table->pocket_radius = expr_value(radius);
    conic_outline(&wall, builder_add_wall(builder, wall),
                  vec2_add(wall.center, vec2(table->pocket_radius, 0)), 2 * PI, rim);
    bool reachable = table_contains(table, wall.center);
    EACH (const Loop, loop, table->loops) {
        double distance = table->pocket_radius;
        reachable = reachable || loop_nearest(loop, wall.center, &distance);
    }
    if (!reachable)
        report_error(builder->messages, table->spec.pocket_place,
                     "the pocket is outside the table; put it inside or on the wall");
    return reachable;
}

static void index_loop(Walls *walls, const Loop *loop)
{
    EACH (const Piece, piece, loop->pieces)
        if (walls->all.items[piece->wall].kind != WALL_LEVEL)
            grid_add(&walls->grid, &piece->curve, piece->wall);
}

static void index_walls(Table *table, const Loop *rim)
{
    Walls *walls = table->walls;
    EACH (Wall, wall, walls->all)
        wall->reach = greater(wall->reach, table->size);
    if (walls->closed_form.count <= FEW_WALLS)
        return;
    grid_begin(&walls->grid, table->box,
               (int)clamp(2 * sqrt((double)walls->closed_form.count), 4, 512), 1e-6 * table->size);
    EACH (const Loop, loop, table->loops)
        index_loop(walls, loop);
    index_loop(walls, rim);
    grid_finish(&walls->grid);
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

static bool is_usable(const Table *table, Messages *messages)
{
    Span place = table->spec.shape.place;
    if (!(table->size >= SMALLEST_LENGTH && table->size <= 10 * LARGEST_LENGTH)) {
        report_error(messages, place, "the table is %g across; keep its size from %g to %g",
                     table->size, SMALLEST_LENGTH, LARGEST_LENGTH);
        return false;
    }
    /* Doubles must at least be able to tell the two sides apart. */
    if (loop_signed_area(table->loops.items) > 1e-13 * table->size * table->size)
        return true;
    report_error(messages, place,
                 "the table is too thin; keep its breadth above 1e-12 of its length");
    return false;
}

static bool assemble(Builder *builder, Loop *rim)
{
    Table *table = builder->table;
    if (!builder->spec->shape->build(builder) || !is_usable(table, builder->messages))
        return false;
    int first_obstacle = builder->shape + 1;
    bool built = true;
    for (size_t i = 0; i < table->spec.obstacle_count; i++) {
        builder->spec = &table->spec.obstacles[i];
        builder->shape = first_obstacle + (int)i;
        builder->obstacle = true;
        built &= builder->spec->shape->build(builder);
    }
    if (!built || (table->spec.pocket.x && !add_pocket(builder, rim)))
        return false;
    outline_finish(table);
    if (!table->walls->pieces.count) {
        report_error(builder->messages, builder->spec->place,
                     "the obstacles cover the whole table; make them smaller");
        return false;
    }
    warn_of_unseen_obstacles(table, builder->messages, first_obstacle);
    index_walls(table, rim);
    return true;
}

Table *table_build(ExprPool *pool, const TableSpec *spec, Messages *messages)
{
    Table *table = allocate(1, sizeof *table);
    table->spec = *spec;
    table->walls = allocate(1, sizeof *table->walls);
    table->walls->origin = exprvec_number(pool, vec2(0, 0));
    Builder builder = {pool, messages, table, &table->spec.shape, 0, false};
    Loop rim = {0};
    bool built = assemble(&builder, &rim);
    free(rim.pieces.items);
    table->origin = exprvec_value(table->walls->origin);
    if (built)
        return table;
    table_free(table);
    return NULL;
}

void table_free(Table *table)
{
    if (!table)
        return;
    Walls *walls = table->walls;
    EACH (Wall, wall, walls->all)
        level_wall_free(wall->level);
    EACH (Loop, loop, table->loops)
        free(loop->pieces.items);
    grid_free(&walls->grid);
    grid_free(&walls->piece_grid);
    free(walls->all.items);
    free(walls->closed_form.items);
    free(walls->levels.items);
    free(walls->pieces.items);
    free(walls);
    free(table->loops.items);
    free(table);
}

bool table_is_conic(const Table *table)
{
    ExprVec axes;
    return shape_semi_axes(&table->spec.shape, &axes) && !table->spec.obstacle_count;
}

bool table_sole_conic(const Table *table, Conic *out)
{
    const Wall *wall = table->walls->all.items;
    *out = (Conic){wall->center, {wall->rows[0], wall->rows[1]}};
    return table->walls->all.count == 1 && wall->kind == WALL_CONIC;
}

bool table_has_formula_walls(const Table *table)
{
    return table->walls->levels.count > 0;
}

bool table_is_straight_at(const Table *table, Contact contact)
{
    for (int i = 0; i < 2 && contact.walls[i] != NO_WALL; i++)
        if (table->walls->all.items[contact.walls[i]].kind != WALL_SEGMENT)
            return false;
    return true;
}

double table_cost(const Table *table)
{
    double cost = table->walls->grid.cells ? 6 : 1;
    EACH (const int, id, table->walls->levels)
        cost += tape_cost(table->walls->all.items[*id].level->level.tape);
    return cost;
}
