/* Glues the opposite sides of a table, which then is one cell of a lattice. What sticks out through
 * a side comes in through the opposite one, as a copy of itself. */
#include "builder.h"

enum { MOST_CELLS_OF_A_SHAPE = 100 };

static bool has_equal_opposite_sides(ExprPool *pool, const Wall *sides, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const Wall *opposite = &sides[(i + count / 2) % count];
        if (!sides[i].kind->straight || !sides[i].ends[0].convex)
            return false;
        ExprVec there = exprvec_sub(pool, sides[i].formulas.ends[1], sides[i].formulas.ends[0]);
        if (!opposite->kind->straight ||
            !exprvec_is_zero(exprvec_add(
                pool, there,
                exprvec_sub(pool, opposite->formulas.ends[1], opposite->formulas.ends[0]))))
            return false;
    }
    return true;
}

bool lattice_glue(Builder *builder)
{
    Table *table = builder->table;
    const Wall *sides = table->walls.all.items;
    size_t count = 0;
    while (count < table->walls.all.count && sides[count].has_ends)
        count++;
    if (table->is_plane || (count != 4 && count != 6) ||
        !has_equal_opposite_sides(builder->pool, sides, count))
        return REFUSE(
            builder, table->spec.wrap_place,
            "`wrap` glues opposite sides, so the table must be a parallelogram or a "
            "convex hexagon, whose opposite sides are straight, parallel and equally long; "
            "change the table, or remove this line");
    Lattice *lattice = &table->lattice;
    int pairs = lattice->pairs = (int)count / 2;
    for (int i = 0; i < pairs; i++) {
        const Wall *opposite = &sides[i + pairs];
        Vec2 normal = lattice->normals[i] = vec2_right(sides[i].ends[0].tangent);
        lattice->bands[i] = (Interval){vec2_dot(normal, opposite->ends[0].point),
                                       vec2_dot(normal, sides[i].ends[0].point)};
        /* In a hexagon, the middle one is the sum of the other two. */
        lattice->steps[i] = vec2(i != pairs - 1, i != 0);
        int axis = i == 0 ? 0 : 1; /* the last pair of sides gives the second basis vector */
        lattice->exact_basis[axis] =
            exprvec_sub(builder->pool, sides[i].formulas.ends[0], opposite->formulas.ends[1]);
        lattice->basis[axis] = exprvec_value(lattice->exact_basis[axis]);
    }
    lattice->center = box_center(table->box);
    builder_open_outer_wall(builder);
    return true;
}

static Vec2 in_cells(const Lattice *lattice, Vec2 offset)
{
    return vec2_scale(
        vec2(vec2_cross(offset, lattice->basis[1]), vec2_cross(lattice->basis[0], offset)),
        1 / vec2_cross(lattice->basis[0], lattice->basis[1]));
}

Vec2 lattice_cell(const Lattice *lattice, Vec2 p, double slack)
{
    /* A point is at most a few steps from its cell, once it has been brought near. */
    enum { MOST_CELL_STEPS = 8 };
    Vec2 cell = {0, 0};
    if (!lattice->pairs)
        return cell;
    Vec2 rough = in_cells(lattice, vec2_sub(p, lattice->center));
    if (fabs(rough.x) + fabs(rough.y) > 2)
        cell = vec2(round(rough.x), round(rough.y));
    for (int steps = 0, i = 0; i < lattice->pairs && steps < MOST_CELL_STEPS;) {
        double height = vec2_dot(lattice->normals[i], vec2_sub(p, lattice_shift(lattice, cell)));
        bool above = height > lattice->bands[i].high + slack;
        if (above || height < lattice->bands[i].low - slack) {
            cell = vec2_along(cell, lattice->steps[i], above ? 1 : -1);
            steps++;
            i = 0; /* the step may have taken the point out of an earlier band */
        } else {
            i++;
        }
    }
    return cell;
}

ExprVec lattice_move(ExprPool *pool, const Lattice *lattice, ExprVec p, Vec2 cell)
{
    const double counts[] = {cell.x, cell.y};
    for (int i = 0; i < 2 && lattice->pairs; i++)
        if (counts[i] != 0)
            p = exprvec_add(
                pool, p,
                exprvec_scale(pool, lattice->exact_basis[i], expr_number(pool, counts[i])));
    return p;
}

/* The list is cut off once it has more than MOST_CELLS_OF_A_SHAPE cells. */
Cells lattice_cells_reaching(const Table *table, Box box)
{
    /* In table sizes: more than a ball overshoots a glued side (BEYOND_SIDE), and more than the
     * offset at which a refractive index is looked up (BESIDE_RIM). */
    const double margin = 1e-6;
    const Lattice *lattice = &table->lattice;
    Box own = box_pad(table->box, margin * table->size);
    Box shifts = {vec2_sub(own.min, box.max), vec2_sub(own.max, box.min)};
    Box range = BOX_EMPTY;
    for (int i = 0; i < 4; i++)
        range = box_include(range, in_cells(lattice, vec2(i & 1 ? shifts.max.x : shifts.min.x,
                                                          i & 2 ? shifts.max.y : shifts.min.y)));
    Cells cells = {0};
    double columns = floor(range.max.x) - ceil(range.min.x) + 1;
    double count = columns * (floor(range.max.y) - ceil(range.min.y) + 1);
    for (int64_t i = 0; (double)i < count && cells.count <= MOST_CELLS_OF_A_SHAPE; i++) {
        Vec2 cell = vec2(ceil(range.min.x) + fmod((double)i, columns),
                         ceil(range.min.y) + floor((double)i / columns));
        if (box_contains(shifts, lattice_shift(lattice, cell)) ||
            count > MOST_CELLS_OF_A_SHAPE * MOST_CELLS_OF_A_SHAPE)
            PUSH(cells, cell);
    }
    return cells;
}

static bool are_alike(ExprPool *pool, const ShapeSpec *a, const ShapeSpec *b)
{
    bool alike = a->shape == b->shape && a->role == b->role && a->vertices == b->vertices &&
                 a->turn.x == b->turn.x && a->turn.y == b->turn.y &&
                 a->material.formula == b->material.formula &&
                 a->material.index == b->material.index &&
                 vec2_distance(exprvec_value(a->center), exprvec_value(b->center)) == 0;
    for (int i = 0; i < MAX_PARAMETERS; i++)
        alike &= a->values[i] == b->values[i];
    return alike && exprvec_is_zero(exprvec_sub(pool, a->center, b->center));
}

bool lattice_add_copies(const Builder *builder, const ShapeSpec *spec, ShapeSpecs *copies)
{
    const Table *table = builder->table;
    Box box = builder_shape_box(builder, spec, table->box);
    /* The shape is invalid. Keep it, so that building it reports the error. */
    if (box.min.x > box.max.x) {
        PUSH(*copies, *spec);
        return true;
    }
    SCOPED(array_free) Cells cells = lattice_cells_reaching(table, box);
    if (cells.count > MOST_CELLS_OF_A_SHAPE)
        return REFUSE(builder, spec->place,
                      "this shape reaches over more than %d cells of the lattice; make it smaller",
                      MOST_CELLS_OF_A_SHAPE);
    EACH (const Vec2, cell, cells) {
        ShapeSpec copy = *spec;
        copy.center = lattice_move(builder->pool, &table->lattice, spec->center, *cell);
        bool known = false;
        EACH (const ShapeSpec, other, *copies)
            known = known || are_alike(builder->pool, other, &copy);
        /* A formula H is built only if some of it is on the table, and not just its box. */
        if (!known && (spec->shape->parameters[0].type != PARAMETER_OF_XY ||
                       box_size(builder_shape_box(builder, &copy, table->box)) > 0))
            PUSH(*copies, copy);
    }
    return true;
}
