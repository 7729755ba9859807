/* Symmetric linear systems, stored by the envelope of their lower triangle. */
#include "billiards/base.h"

#include <stdlib.h>

Linear linear_new(int size)
{
    size_t count = (size_t)size;
    return (Linear){size, allocate(count, sizeof(int)), allocate(count * count, sizeof(double)),
                    allocate(count, sizeof(double))};
}

void linear_free(Linear *system)
{
    free(system->first);
    free(system->matrix);
    free(system->right);
}

static double *row_of(const Linear *system, int row)
{
    return system->matrix + (size_t)row * (size_t)system->size;
}

void linear_reset(Linear *system, double diagonal)
{
    for (int row = 0; row < system->size; row++) {
        for (int column = system->first[row]; column < row; column++)
            row_of(system, row)[column] = 0;
        row_of(system, row)[row] = diagonal;
        system->first[row] = row;
        system->right[row] = 0;
    }
}

void linear_add(Linear *system, int row, int column, double value)
{
    int low = row < column ? row : column;
    int high = row < column ? column : row;
    row_of(system, high)[low] += value;
    if (low < system->first[high])
        system->first[high] = low;
}

void linear_fit(Linear *system, const Term *terms, size_t count, double right)
{
    for (size_t i = 0; i < count; i++) {
        system->right[terms[i].index] += terms[i].factor * right;
        for (size_t j = 0; j < count; j++)
            if (terms[j].index <= terms[i].index)
                linear_add(system, terms[i].index, terms[j].index,
                           terms[i].factor * terms[j].factor);
    }
}

bool linear_solve(Linear *system)
{
    const int *first = system->first;
    double *x = system->right;
    for (int i = 0; i < system->size; i++) {
        double *row = row_of(system, i);
        for (int j = first[i]; j <= i; j++) {
            const double *other = row_of(system, j);
            for (int k = first[i] > first[j] ? first[i] : first[j]; k < j; k++)
                row[j] -= row[k] * other[k];
            if (j < i) {
                row[j] /= other[j];
                x[i] -= row[j] * x[j];
            }
        }
        if (!(row[i] > 0))
            return false;
        row[i] = sqrt(row[i]);
        x[i] /= row[i];
    }
    for (int i = system->size - 1; i >= 0; i--) {
        x[i] /= row_of(system, i)[i];
        for (int j = first[i]; j < i; j++)
            x[j] -= row_of(system, i)[j] * x[i];
    }
    return true;
}
