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

int walls_add(Walls *walls, Wall wall)
{
    int id = (int)walls->all.count;
    PUSH(walls->all, wall);
    if (wall.kind->time)
        PUSH(walls->closed_form, id);
    else
        PUSH(walls->searched, id);
    return id;
}

void walls_index(Walls *walls, Box box, const Loop *const *loops, size_t count)
{
    /* With more closed-form walls than FEW, a grid finds the first one sooner than trying each. */
    enum { FEW = 12, FEWEST_CELLS = 4 };
    /* In table sizes: well beyond the slack of either search. */
    const double pad = 1e-6;
    walls->size = box_size(box);
    EACH (Wall, wall, walls->all)
        wall->reach = greater(wall->reach, walls->size);
    if (walls->closed_form.count <= FEW)
        return;
    grid_begin(&walls->grid, box, greater(2 * sqrt((double)walls->closed_form.count), FEWEST_CELLS),
               pad * walls->size);
    for (size_t i = 0; i < count; i++)
        EACH (const Piece, piece, loops[i]->pieces)
            if (walls->all.items[piece->wall].kind->time)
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
}
