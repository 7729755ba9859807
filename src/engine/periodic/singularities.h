/* Tips: points of the outer wall that have a tangent, but infinite curvature. */
#pragma once

#include "billiards/engine/periodic.h"

/* In radians: a vertex that a search in doubles has left with the tip's normal is on the tip. */
#define SAME_NORMAL 1e-6
/* In table sizes: to that search, a vertex this near is as good as on it. */
#define SINGULARITY_WIDTH 1e-10

typedef struct {
    BoundaryPoint vertex;
    double power; /* the normal turns as this power of the distance, which is below 1 */
} Singularity;

typedef ARRAY(Singularity) Singularities;

Singularities singularities_find(const Table *table); /* its items are to be freed */
/* The one within so many table sizes of a point, or NULL. */
const Singularity *singularity_near(const Table *table, const Singularities *singularities,
                                    Vec2 point, double distance);
/* Whether a point is so near a tip that doubles cannot follow the wall's normal. */
bool is_beside_singularity(const Table *table, const Singularities *singularities, Vec2 point);
/* Whether the normal is the tip's too, which tells points apart that doubles do not. */
bool is_on_singularity(const Table *table, const Singularities *singularities, Vec2 point,
                       Vec2 normal, double tolerance);
/* As table_point_at on the outer wall, with a normal that is right where the outline's is not. */
BoundaryPoint point_near_singularity(const Table *table, double s);
