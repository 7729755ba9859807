/* The list of a table's walls, and the corners between them. */
#include "kinds.h"

#include <stdlib.h>

int corner_order(Vec2 normal_a, Vec2 normal_b)
{
    /* In radians: a sharper corner is a cusp. */
    const double sharpest = 1e-6;
    double angle = PI - fabs(vec2_angle(normal_a, normal_b));
    double order = round(PI / greater(angle, sharpest));
    return fabs(angle - PI / order) < 4 * ROUNDING ? (int)order : ORDER_STOP;
}

void wall_set_ends(Wall *wall)
{
    wall->has_ends = true;
    for (int i = 0; i < 2; i++) {
        wall->ends[i].point = exprvec_value(wall->formulas.ends[i]);
        wall->ends[i].tangent = exprvec_value(wall->formulas.tangents[i]);
    }
}

Wall wall_reversed(ExprPool *pool, const Wall *wall)
{
    Wall copy = *wall;
    for (int i = 0; i < 2 && wall->has_ends; i++) {
        copy.formulas.ends[i] = wall->formulas.ends[1 - i];
        copy.formulas.tangents[i] =
            exprvec_scale(pool, wall->formulas.tangents[1 - i], expr_number(pool, -1));
    }
    if (wall->has_ends)
        wall_set_ends(&copy);
    wall->kind->reverse(pool, &copy);
    return copy;
}

int walls_add(Walls *walls, Wall wall)
{
    PUSH(walls->all, wall);
    return (int)walls->all.count - 1;
}

bool contact_is_corner(const Walls *walls, Contact contact)
{
    if (contact.walls[1] == NO_WALL)
        return false;
    const Wall *wall = &walls->all.items[contact.walls[0]];
    for (int i = 0; i < 2 && wall->has_ends; i++)
        if (wall->ends[i].neighbour == contact.walls[1] && wall->ends[i].order == ORDER_SMOOTH)
            return false;
    return true;
}

void walls_index(Walls *walls, Box box, const Loop *const *loops, size_t count)
{
    /* With more closed-form walls than FEW, a grid finds the first one sooner than trying each. */
    enum { FEW = 12, FEWEST_CELLS = 4 };
    /* In table sizes: well beyond the slack of either search. */
    const double pad = 1e-6;
    walls->box = box;
    walls->size = box_size(box);
    for (int id = 0; id < (int)walls->all.count; id++) {
        Wall *wall = &walls->all.items[id];
        wall->reach = greater(wall->reach, walls->size);
        if (!wall->is_open && wall->kind->time)
            PUSH(walls->closed_form, id);
        else if (!wall->is_open)
            PUSH(walls->searched, id);
    }
    EACH (const int, id, walls->closed_form)
        if (!walls->all.items[*id].curve.whole)
            PUSH(walls->uncurved, *id);
    if (walls->uncurved.count <= FEW)
        walls->curves = curve_index_new(walls, loops, count);
    if (walls->closed_form.count <= FEW)
        return;
    grid_begin(&walls->grid, box, greater(2 * sqrt((double)walls->closed_form.count), FEWEST_CELLS),
               pad * walls->size);
    for (size_t i = 0; i < count; i++)
        EACH (const Piece, piece, loops[i]->pieces)
            if (walls->all.items[piece->wall].kind->time && !walls->all.items[piece->wall].is_open)
                grid_add(&walls->grid, &piece->curve, piece->wall);
    grid_finish(&walls->grid);
}

void walls_free(Walls *walls)
{
    EACH (Wall, wall, walls->all)
        if (wall->kind->release)
            wall->kind->release(wall);
    grid_free(&walls->grid);
    free(walls->all.items);
    free(walls->closed_form.items);
    free(walls->searched.items);
    free(walls->uncurved.items);
    curve_index_free(walls->curves);
    path_index_free(walls->paths);
    free(walls->edges.items);
}
