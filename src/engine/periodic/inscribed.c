/* Geometry of polygons inscribed in the wall: their vertices, their winding number (counted from
 * the wraps of arc length), and their distance to a point. */
#include "inscribed.h"

BoundaryPoint inscribed_vertex(const Table *table, const Bounce *hit)
{
    BoundaryPoint vertex = {
        .point = hit->point, .normal = hit->normal, .wall = hit->contact.walls[0]};
    vertex.s = table_arc_length(table, vertex.wall, vertex.point, &vertex.tangent);
    const Wall *wall = table_wall(table, vertex.wall);
    vertex.curvature = wall->kind->normal(wall, vertex.point, &vertex.normal);
    return vertex;
}

double inscribed_circuit(const Table *table)
{
    const Piece *last = &LAST(table->loops.items[0].pieces);
    return last->s + last->length > 0 ? last->s + last->length : table->perimeter;
}

int inscribed_turns(const Table *table, const BoundaryPoint *vertices, int count)
{
    double circuit = inscribed_circuit(table);
    int turns = 0;
    for (int i = 0; i < count; i++) {
        if (vertices[i].s > circuit)
            return 0;
        turns += vertices[(i + 1) % count].s < vertices[i].s;
    }
    return turns;
}

bool inscribed_repeats(const Table *table, const BoundaryPoint *vertices, int count)
{
    double near = ON_ORBIT * table->size;
    for (int shift = 2; shift < count; shift++) {
        int same = 0;
        while (count % shift == 0 && same < count &&
               vec2_distance(vertices[same].point, vertices[(same + shift) % count].point) < near)
            same++;
        if (same == count)
            return true;
    }
    return false;
}

double inscribed_length(const BoundaryPoint *vertices, int count)
{
    double length = 0;
    for (int i = 0; i < count; i++)
        length += vec2_distance(vertices[i].point, vertices[(i + 1) % count].point);
    return length;
}

double inscribed_distance(const BoundaryPoint *vertices, int count, Vec2 point)
{
    double least = INFINITY;
    for (int i = 0; i < count; i++)
        least = lesser(
            least,
            segment_distance((Segment){vertices[i].point, vertices[(i + 1) % count].point}, point));
    return least;
}

double inscribed_closeness(const Table *table, const BoundaryPoint *vertices, int count, Vec2 point,
                           int *first)
{
    /* In table sizes: breaks ties in favour of the chord on which the nearest point comes
     * earliest. */
    const double early_bonus = 1e-4;
    double best = -INFINITY;
    *first = 0;
    for (int i = 0; i < count; i++) {
        Vec2 end = vertices[(i + 1) % count].point;
        Vec2 along = vec2_unit(vec2_sub(end, vertices[i].point));
        Cubic chord = cubic_between(vertices[i].point, along, end, along);
        double u = cubic_nearest(&chord, point);
        double closeness =
            -vec2_distance(cubic_point(&chord, u), point) - early_bonus * u * table->size;
        *first = closeness > best ? i : *first;
        best = greater(best, closeness);
    }
    return best;
}

void inscribed_copy(BoundaryPoint *out, const BoundaryPoint *vertices, int count, int first)
{
    for (int i = 0; i < count; i++)
        out[i] = vertices[(first + i) % count];
}
