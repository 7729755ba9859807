/* A root of one function in MPFR, near which it may behave as any power. */
#pragma once

#include "billiards/formula.h"

typedef struct {
    bool (*evaluate)(void *context, mpfr_ptr out); /* at x; false if it cannot */
    void *context;
    mpfr_ptr x;
    double first_step_log2, longest_step;
    double value_log2, width_log2; /* it is found when the value, or the bracket, is this small */
    int most_evaluations;
} RootSearch;

/* Goes downhill from x to a change of sign. Leaves x at the point that was evaluated last. */
bool root_find(const RootSearch *search);
