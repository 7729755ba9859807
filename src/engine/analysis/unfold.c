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

Placement placement_mirrored(const Placement *copy, Vec2 point, Vec2 normal)
{
    Vec2 shift = vec2_scale(normal, 2 * vec2_dot(point, normal));
    return (Placement){{placed_vector(copy, reflect(vec2(1, 0), normal)),
                        placed_vector(copy, reflect(vec2(0, 1), normal))},
                       placed_point(copy, shift)};
}

/* A whole number of copies must meet at each vertex. If that number is odd, the last one meets the
 * first as its mirror image, so the polygon must be symmetric about the bisector there. */
bool table_tiles_plane(const Table *table)
{
    const double tolerance = 1e-9; /* in table sizes, and in turns */
    const Loop *outer = table->loops.items;
    const Piece *sides = outer->pieces.items;
    size_t count = outer->pieces.count;
    bool tiles = !table->is_plane;
    for (size_t i = 0; i < count && tiles; i++) {
        Vec2 vertex = sides[i].curve.p[0];
        Vec2 out = vec2_sub(sides[i].curve.p[3], vertex);
        Vec2 in = vec2_sub(vertex, sides[(i + count - 1) % count].curve.p[0]);
        double meeting = 2 * PI / (PI - vec2_angle(in, out));
        tiles = is_flat_mirror(table_wall(table, sides[i].wall)) &&
                fabs(meeting - round(meeting)) < tolerance;
        for (size_t k = 1; k < count && lround(meeting) % 2; k++)
            tiles &= fabs(vec2_distance(vertex, sides[(i + k) % count].curve.p[0]) -
                          vec2_distance(vertex, sides[(i + count - k) % count].curve.p[0])) <
                     tolerance * table->size;
    }
    return tiles;
}
