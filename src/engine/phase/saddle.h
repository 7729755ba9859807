/* A closed orbit as a saddle of the bounce map. */
#pragma once

#include "billiards/engine/analysis.h"

typedef enum {
    SADDLE_FOUND,
    SADDLE_STABLE,
    SADDLE_NEUTRAL,
    SADDLE_REPELS,   /* all its neighbours, as only a law can */
    SADDLE_TOO_WEAK, /* its neighbours take too many bounces to leave */
    SADDLE_BROKEN    /* it stops, or meets a corner */
} SaddleResult;

/* For a shot with a period. Free the saddle whatever the result. */
SaddleResult saddle_find(const Table *table, const Shot *shot, Saddle *saddle);
void saddle_free(Saddle *saddle);
/* The hit so many bounces after the first, or for the stable manifold before it. */
const Bounce *saddle_hit(const Saddle *saddle, ManifoldKind kind, size_t step);
/* The bounce of the same energy beside a hit, by a small vector of the tangent map. */
Bounce hit_perturbed(const Table *table, const Bounce *hit, Vec2 offset);
