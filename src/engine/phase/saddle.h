/* The hits of a saddle orbit and their perturbations, shared by saddle.c and manifolds.c. */
#pragma once

#include "billiards/engine/phase.h"

/* The hit `step` bounces after the first one, or before it for the stable manifold. */
const Bounce *saddle_hit(const Saddle *saddle, ManifoldKind kind, size_t step);
/* The bounce obtained by displacing a hit by a small tangent vector, at the same energy. */
Bounce hit_perturbed(const Table *table, const Bounce *hit, Vec2 offset);
