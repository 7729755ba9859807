/* The Lyapunov exponent, from the growth of one vector under the tangent map. */
#ifndef ANALYSIS_LYAPUNOV_H
#define ANALYSIS_LYAPUNOV_H

#include "billiards/analysis.h"

enum { LYAPUNOV_BLOCKS = 40 };

typedef struct {
    double bounces, length, stretch; /* the stretch is a natural logarithm */
} Milestone;

typedef struct {
    double size;
    Vec2 offset;
    Milestone now;
    int64_t block, until_milestone;
    Milestone milestones[LYAPUNOV_BLOCKS + 2];
    int count;
} Lyapunov;

void lyapunov_begin(Lyapunov *lyapunov, const Table *table, int64_t bounces);
void lyapunov_follow(Lyapunov *lyapunov, const Bounce *bounces, size_t count);
void lyapunov_finish(Lyapunov *lyapunov, Facts *facts);

#endif
