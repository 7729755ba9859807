/* Assembles a table from its shape, its obstacles and its openings. */
#include "builder.h"

static void index_walls(Table *table)
{
    SCOPED(array_free) ARRAY(const Loop *) loops = {0};
    for (size_t i = 0; i < table->loops.count + table->faces.count; i++)
        PUSH(loops, table_loop(table, i));
    EACH (const Opening, opening, table->openings)
        if (opening->kind == OPENING_DISC)
            PUSH(loops, &opening->rim);
    walls_index(&table->walls, table->box, loops.items, loops.count);
    if (table->flight->is_curved || table->has_doors)
        walls_index_edges(&table->walls, loops.items, loops.count);
}

static void warn_of_unseen_obstacles(const Table *table, Messages *messages, int first_shape)
{
    static const char *const names[] = {
        [ROLE_SOLID] = "obstacle", [ROLE_MIRROR] = "mirror", [ROLE_LENS] = "lens"};
    SCOPED(pointer_free)
    bool *seen = allocate((size_t)first_shape + table->spec.obstacle_count, sizeof *seen);
    for (size_t i = 0; i < table->loops.count + table->faces.count; i++) {
        const Loop *loop = table_loop(table, i);
        EACH (const Piece, piece, loop->pieces)
            seen[loop->shape] |= !piece->hidden;
    }
    for (size_t i = 0; i < table->spec.obstacle_count; i++) {
        const ShapeSpec *spec = &table->spec.obstacles[i];
        if (!seen[(size_t)first_shape + i])
            report(messages, SEVERITY_WARNING, spec->place,
                   "no ball can reach %sthis %s; move it onto the table%s",
                   spec->role == ROLE_LENS ? "the rim of " : "", names[spec->role],
                   spec->is_chain ? "" : " with `center=`");
    }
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

static bool add_obstacle(Builder *builder, const ShapeSpec *spec, int shape)
{
    Table *table = builder->table;
    int first_wall = (int)table->walls.all.count;
    size_t first_face = table->faces.count;
    builder->spec = spec;
    builder->shape = shape;
    builder->obstacle = true;
    builder_choose_material(builder, spec->material.rule ? &spec->material : &table->spec.material);
    if (!spec->shape->build(builder))
        return false;
    if (spec->role != ROLE_SOLID)
        chain_add_backs(builder, first_wall, first_face);
    return true;
}

static bool add_obstacles(Builder *builder, int first_shape)
{
    const TableSpec *spec = &builder->table->spec;
    SCOPED(array_free) ShapeSpecs all = {0};
    bool built = true;
    for (size_t i = 0; i < spec->obstacle_count; i++) {
        ShapeSpec shape = spec->obstacles[i];
        shape.original = first_shape + (int)i;
        if (spec->wraps)
            built &= lattice_add_copies(builder, &shape, &all);
        else
            PUSH(all, shape);
    }
    for (size_t i = 0; i < all.count; i++)
        built &= add_obstacle(builder, &all.items[i], first_shape + (int)i);
    builder->spec =
        spec->obstacle_count ? &spec->obstacles[spec->obstacle_count - 1] : &spec->shape;
    return built;
}

/* A lens is random if it reflects some of the balls. A law is if it depends on y, the random
 * number. */
static bool is_random(ExprPool *pool, const Material *material)
{
    if (material->index)
        return material->formula || material->is_fresnel;
    const Expr *slope = material->formula ? expr_derivative(pool, material->formula, OP_Y) : NULL;
    return slope && (!expr_is_constant(slope) || expr_sign(slope));
}

static void describe_motion(Table *table, ExprPool *pool)
{
    const TableSpec *spec = &table->spec;
    table->field = spec->flight->is_curved ? exprvec_value(spec->field) : vec2(0, 0);
    table->acceleration = spec->flight->changes_speed ? table->field : vec2(0, 0);
    table->is_plain = !spec->flight->is_curved && !spec->flight->stays_outside && !spec->wraps;
    for (size_t i = 0; i < table->materials.count; i++) {
        const Material *material = table->materials.items[i];
        table->is_plain &= !material->formula && !material->index;
        table->is_random |= is_random(pool, material);
    }
    table->is_polygon = true;
    EACH (const Wall, wall, table->walls.all)
        table->is_polygon &= wall->kind->straight;
    table->lenses_meet = lenses_meet(table);
    /* Where a mirror ends on a wall, there is a corner that neither knows of. */
    table->walls.overlapping |= table->faces.count > 0;
}

static double cost_of_bounce(const Table *table, bool has_fast_paths)
{
    enum { GRID_COST = 6, EDGES_COST = 60, STRIPS_COST = 14, LATTICE_COST = 3, CURVED_COST = 2 };
    bool has_curve_index = has_fast_paths && table->walls.curves;
    double cost = table->walls.grid.cells && !has_curve_index ? GRID_COST : 1;
    double costliest = 0; /* of the closed-form walls, only those near the ray are tried */
    EACH (const Wall, wall, table->walls.all) {
        if (wall->kind->cost && wall->kind->search)
            cost += wall->kind->cost(wall, has_fast_paths);
        else if (wall->kind->cost)
            costliest = greater(costliest, wall->kind->cost(wall, has_curve_index));
    }
    cost += costliest;
    if (table->flight->is_curved)
        cost += !table->walls.needs_edges              ? CURVED_COST
                : has_fast_paths && table->walls.paths ? STRIPS_COST
                                                       : EDGES_COST;
    /* A flight through a lattice is searched once in each cell. The mean free path is pi area /
     * length. */
    if (table->lattice.pairs && table->length > 0)
        cost = (cost + (has_fast_paths ? LATTICE_COST : 0)) *
               (1 + PI * table->area / (table->length * table->size));
    return cost;
}

static bool assemble(Builder *builder)
{
    Table *table = builder->table;
    builder_choose_material(builder, &table->spec.material);
    if (!builder->spec->shape->build(builder) || !is_usable(builder) ||
        (table->spec.wraps && !lattice_glue(builder)))
        return false;
    int first_obstacle = table->first_obstacle = builder->shape + 1;
    if (!add_obstacles(builder, first_obstacle))
        return false;
    outline_hide_overlaps(table);
    outline_measure(table);
    if (!(table->area > 0) || (!table->pieces.count && !table_wall(table, 0)->is_open))
        return REFUSE(builder, builder->spec->place,
                      "the obstacles cover the whole table; make them smaller");
    if (!openings_add(builder))
        return false;
    if (!table->spec.wraps)
        warn_of_unseen_obstacles(table, builder->messages, first_obstacle);
    describe_motion(table, builder->pool);
    index_walls(table);
    table->cost = cost_of_bounce(table, !table->flight->is_curved || !table->walls.needs_edges ||
                                            table->walls.paths);
    table->full_cost = cost_of_bounce(table, false);
    return true;
}

Table *table_build(ExprPool *pool, const TableSpec *spec, Messages *messages)
{
    Table *table = allocate(1, sizeof *table);
    table->spec = *spec;
    table->flight = spec->flight;
    table->exact_origin = exprvec_number(pool, vec2(0, 0));
    bool built = assemble(
        &(Builder){.pool = pool, .messages = messages, .table = table, .spec = &table->spec.shape});
    table->origin = exprvec_value(table->exact_origin);
    if (built)
        return table;
    table_free(table);
    return NULL;
}

bool table_is_conic(const Table *table)
{
    ExprVec axes;
    return shape_semi_axes(&table->spec.shape, &axes) && !table->spec.obstacle_count &&
           table->is_plain;
}

const Conic *table_sole_conic(const Table *table)
{
    const Wall *wall = table->walls.all.items;
    return table->walls.all.count == 1 && wall->conic.side > 0 && !table->has_doors ? &wall->conic
                                                                                    : NULL;
}

bool table_is_convex(const Table *table)
{
    /* In radians: a smaller turn counts as straight. It is well above the error of a tangent of the
     * outline, except on edges shorter than this many table sizes, which are skipped. */
    const double straight = 1e-6;
    enum { RIPPLE_TOLERANCES = 20 }; /* the largest error of a control point */
    if (table->loops.count > 1 || table->faces.count || table_wall(table, 0)->is_open)
        return false;
    const Loop *loop = table->loops.items;
    Vec2 before = cubic_velocity(&LAST(loop->pieces).curve, 1);
    EACH (const Piece, piece, loop->pieces) {
        for (int i = 0; i < 3; i++) {
            Vec2 edge = vec2_sub(piece->curve.p[i + 1], piece->curve.p[i]);
            double turn = vec2_angle(before, edge);
            if (vec2_length(edge) < straight * table->size)
                continue;
            /* Where the wall is flat, the outline may ripple within its tolerance. */
            double ripple = RIPPLE_TOLERANCES * OUTLINE_TOLERANCE * table->size / vec2_length(edge);
            if (turn < -greater(straight, piece->corner && i == 0 ? 0 : ripple) ||
                turn > PI - straight)
                return false;
            before = edge;
        }
    }
    return true;
}

double table_cost(const Table *table)
{
    return table->cost;
}
