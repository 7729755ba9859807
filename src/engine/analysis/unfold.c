/* Unfolding: at a straight wall the table is mirrored, and not the ball. In a lattice the copies
 * are its cells, and nothing is mirrored. */
#include "billiards/engine/analysis.h"

static bool is_flat_mirror(const Wall *wall)
{
    return wall->kind->straight && !wall->is_open && wall->material->rule == &RULE_MIRROR;
}

bool table_can_unfold(const Table *table)
{
    bool any = false;
    EACH (const Wall, wall, table->walls.all)
        any |= is_flat_mirror(wall);
    return !table->flight->stays_outside && (any || table->lattice.pairs);
}

/* The n reflections in a corner of pi / n are half a turn if n is even, and else one reflection. */
static bool turns_half_round(const Table *table, Contact contact)
{
    if (contact.walls[1] == NO_WALL)
        return false;
    int order = corner_order(vec2_right(table_wall(table, contact.walls[0])->ends[0].tangent),
                             vec2_right(table_wall(table, contact.walls[1])->ends[0].tangent));
    return order % 2 == 0;
}

bool unfold_at(const Table *table, const Bounce *bounce, Placement *copy)
{
    if (table->lattice.pairs) {
        copy->shift = lattice_shift(&table->lattice, bounce->cell);
        return false;
    }
    const int *walls = bounce->contact.walls;
    bool is_hit = vec2_dot(bounce->normal, bounce->normal) > 0;
    if (!is_hit || bounce->stop || walls[0] == NO_WALL ||
        !is_flat_mirror(table_wall(table, walls[0])) ||
        (walls[1] != NO_WALL && !is_flat_mirror(table_wall(table, walls[1]))))
        return false;
    Vec2 at = placed_point(copy, bounce->point);
    Vec2 normal = vec2_unit(placed_vector(copy, bounce->normal));
    bool turns = turns_half_round(table, bounce->contact);
    for (int i = 0; i < 2; i++)
        copy->axes[i] = turns ? vec2_scale(copy->axes[i], -1) : reflect(copy->axes[i], normal);
    copy->shift = vec2_sub(at, placed_vector(copy, bounce->point));
    return true;
}
