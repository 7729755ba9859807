/* Finds the curvature singularities of the outer wall. Each local maximum of the curvature is
 * located by ternary search, and tested for power-law growth at two small distances. */
#include "singularities.h"

#include "inscribed.h"

BoundaryPoint point_near_singularity(const Table *table, double s)
{
    double circuit = inscribed_circuit(table);
    BoundaryPoint vertex = table_point_at(table, s - circuit * floor(s / circuit));
    const Wall *wall = table_wall(table, vertex.wall);
    Vec2 normal = wall->kind->depth(wall, vertex.point).normal;
    if (vec2_dot(normal, vertex.normal) > 0) {
        vertex.curvature = wall->kind->normal(wall, vertex.point, &normal);
        vertex.normal = normal;
    }
    vertex.tangent = vec2_left(vertex.normal);
    return vertex;
}

static double curvature_at(const Table *table, double s)
{
    return point_near_singularity(table, s).curvature;
}

static double sharpest_between(const Table *table, Interval range)
{
    enum { ROUNDS = 80 };
    for (int round = 0; round < ROUNDS; round++) {
        double third = (range.high - range.low) / 3;
        if (curvature_at(table, range.low + third) < curvature_at(table, range.high - third))
            range.low += third;
        else
            range.high -= third;
    }
    return (range.low + range.high) / 2;
}

/* At a singularity the curvature still grows between two distances so small that a bounded
 * curvature would be constant there. The rate of that growth gives the power. */
static bool is_singularity(const Table *table, double s, Singularity *singularity)
{
    /* In table sizes. */
    const Interval distances = {1e-11, 1e-7};
    const double least_growth = 1.02;
    Vec2 normals[2];
    double growth = INFINITY;
    for (int side = 0; side < 2; side++) {
        double side_length = side ? table->size : -table->size;
        BoundaryPoint far = point_near_singularity(table, s + side_length * distances.high);
        if (!(far.curvature * table->size > distances.high))
            return false;
        growth =
            lesser(growth, curvature_at(table, s + side_length * distances.low) / far.curvature);
        normals[side] = far.normal;
    }
    *singularity = (Singularity){point_near_singularity(table, s),
                                 1 - log(growth) / log(distances.high / distances.low)};
    singularity->vertex.normal = vec2_unit(vec2_add(normals[0], normals[1]));
    /* At a cusp the two sides face each other. */
    return growth > least_growth && singularity->power > 0 && vec2_dot(normals[0], normals[1]) > 0;
}

Singularities singularities_find(const Table *table)
{
    /* A local maximum is examined only if its curvature exceeds that of an adjacent piece by this
     * factor. */
    const double least_contrast = 1.001;
    Singularities singularities = {0};
    if (!table->walls.searched.count || table->is_plane)
        return singularities;
    const Loop *outer = table->loops.items;
    size_t count = outer->pieces.count;
    double circuit = inscribed_circuit(table);
    double s[3] = {0};
    double curvatures[3] = {0};
    for (size_t i = 0; i < count + 2; i++) {
        const Piece *piece = &outer->pieces.items[i % count];
        for (int k = 0; k < 2; k++) {
            s[k] = s[k + 1];
            curvatures[k] = curvatures[k + 1];
        }
        s[2] = piece->s + piece->length / 2 + (i < count ? 0 : circuit);
        curvatures[2] = curvature_at(table, s[2]);
        if (i < 2 || curvatures[1] <= curvatures[0] || curvatures[1] < curvatures[2] ||
            curvatures[1] < least_contrast * lesser(curvatures[0], curvatures[2]))
            continue;
        Singularity singularity;
        if (is_singularity(table, sharpest_between(table, (Interval){s[0], s[2]}), &singularity))
            PUSH(singularities, singularity);
    }
    return singularities;
}

const Singularity *singularity_near(const Table *table, const Singularities *singularities,
                                    Vec2 point, double distance)
{
    EACH (const Singularity, singularity, *singularities)
        if (vec2_distance(singularity->vertex.point, point) < distance * table->size)
            return singularity;
    return NULL;
}

/* In table sizes. */
static const double NEAR_SINGULARITY = 1e-7;

bool is_beside_singularity(const Table *table, const Singularities *singularities, Vec2 point)
{
    return singularity_near(table, singularities, point, NEAR_SINGULARITY) != NULL;
}

bool is_on_singularity(const Table *table, const Singularities *singularities, Vec2 point,
                       Vec2 normal, double tolerance)
{
    const Singularity *singularity =
        singularity_near(table, singularities, point, NEAR_SINGULARITY);
    return singularity && vec2_distance(singularity->vertex.normal, normal) < tolerance;
}
