/* Finds the refractive index on each side of a lens's rim. Where lenses overlap, the smallest lens
 * gives the index. */
#include "builder.h"

static bool is_outer_face_of_lens(const Table *table, const Loop *face)
{
    const Wall *wall = table_wall(table, face->pieces.items[0].wall);
    return wall->rank == RANK_LENS && !wall->is_inner;
}

/* In table sizes: well beyond the error of the outline. No layer of glass may be thinner. */
static const double BESIDE_RIM = 2e-8;

bool lenses_meet(const Table *table)
{
    EACH (const Loop, face, table->faces) {
        Box reach = box_pad(face->box, 2 * BESIDE_RIM * table->size);
        for (const Loop *other = table->faces.items; other < face; other++)
            if (other->shape != face->shape && boxes_meet(reach, other->box) &&
                is_outer_face_of_lens(table, face) && is_outer_face_of_lens(table, other))
                return true;
    }
    return false;
}

const Expr *table_index_beside(const Table *table, Vec2 point, Vec2 normal)
{
    if (!table->faces.count)
        return NULL;
    Vec2 p = vec2_along(point, normal, -BESIDE_RIM * table->size);
    const Loop *smallest = NULL;
    const Loop *end = table->faces.items + table->faces.count;
    for (const Loop *first = table->faces.items, *next; first < end; first = next) {
        for (next = first; next < end && next->shape == first->shape;)
            next++;
        if (is_outer_face_of_lens(table, first) &&
            !loops_bound_point(first, (size_t)(next - first) / 2, p) &&
            (!smallest || loop_signed_area(first) <= loop_signed_area(smallest)))
            smallest = first;
    }
    return smallest ? table_wall(table, smallest->pieces.items[0].wall)->material->index : NULL;
}

void table_indices_at(const Table *table, const Hit *hit, const Expr *indices[2])
{
    const Wall *wall = table_wall(table, hit->contact.walls[0]);
    if (table->lenses_meet) {
        indices[0] = table_index_beside(table, hit->point, hit->normal);
        indices[1] = table_index_beside(table, hit->point, vec2_scale(hit->normal, -1));
    } else {
        indices[0] = wall->is_inner ? wall->material->index : NULL;
        indices[1] = wall->is_inner ? NULL : wall->material->index;
    }
}
