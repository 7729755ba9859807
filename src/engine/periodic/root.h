/* Finds a root of a function of one variable in MPFR. Near the root the function may behave like
 * any positive power of the distance. */
#pragma once

#include "billiards/formula.h"

typedef struct {
    bool (*evaluate)(void *context, mpfr_ptr out); /* evaluates at x; false on failure */
    void *context;
    mpfr_ptr x;
    double first_step_log2, longest_step;
    double value_log2, width_log2; /* converged when the value or the bracket is this small */
    int most_evaluations;
} RootSearch;

/* Moves from x in the direction of decreasing absolute value until the sign changes, and then
 * narrows the bracket. Returns whether it converged. Leaves x at the root if it did. */
bool root_find(const RootSearch *search);
