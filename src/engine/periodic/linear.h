/* Symmetric linear systems that are zero but for a band and a border, as those of a cycle are. */
#pragma once

#include "billiards/base.h"

typedef struct {
    int size;
    int *first;     /* each row's first column in use */
    double *matrix; /* the lower triangle */
    double *right;
} Linear;

typedef struct {
    int index;
    double factor;
} Term;

Linear linear_new(int size);
void linear_free(Linear *system);
void linear_reset(Linear *system, double diagonal);
void linear_add(Linear *system, int row, int column, double value); /* and at its mirror image */
/* Adds the equation sum(terms) = right, to be met in the sense of least squares. */
void linear_fit(Linear *system, const Term *terms, size_t count, double right);
/* By Cholesky's method, into system->right. False if the matrix is not positive definite. */
bool linear_solve(Linear *system);
