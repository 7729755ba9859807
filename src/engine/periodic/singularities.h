/* Curvature singularities: points of the outer wall that have a tangent but infinite curvature. */
#pragma once

#include "billiards/engine/periodic.h"

/* In radians: a vertex found in doubles is on a singularity if their normals agree this well. */
#define SAME_NORMAL 1e-6
/* In table sizes: the search in doubles treats a vertex this near a singularity as on it. */
#define SINGULARITY_WIDTH 1e-10

typedef struct {
    BoundaryPoint vertex;
    double power; /* the normal's angle varies as distance^power, with 0 < power < 1 */
} Singularity;

typedef ARRAY(Singularity) Singularities;

Singularities singularities_find(const Table *table); /* the caller frees the items */
/* A singularity within `distance` table sizes of a point, or NULL. */
const Singularity *singularity_near(const Table *table, const Singularities *singularities,
                                    Vec2 point, double distance);
/* Whether a point is so near a singularity that doubles cannot resolve the wall's normal. */
bool is_beside_singularity(const Table *table, const Singularities *singularities, Vec2 point);
/* Whether a point is near a singularity and also has its normal, within `tolerance`. The normal
 * distinguishes points whose coordinates are equal in doubles. */
bool is_on_singularity(const Table *table, const Singularities *singularities, Vec2 point,
                       Vec2 normal, double tolerance);
/* As table_point_at on the outer wall, but the normal and the curvature come from the wall's
 * equation, since the outline's are inaccurate near a singularity. */
BoundaryPoint point_near_singularity(const Table *table, double s);
