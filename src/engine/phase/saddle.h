/* A closed orbit as a saddle of the bounce map. */
#pragma once

#include "billiards/engine/phase.h"

/* The hit so many bounces after the first, or for the stable manifold before it. */
const Bounce *saddle_hit(const Saddle *saddle, ManifoldKind kind, size_t step);
/* The bounce of the same energy beside a hit, by a small vector of the tangent map. */
Bounce hit_perturbed(const Table *table, const Bounce *hit, Vec2 offset);
