/* The Hessian of an inscribed polygon's length, which is cyclic tridiagonal, and the linear solves
 * that Newton's method needs. */
#include "inscribed.h"

void inscribed_hessian_row(const Table *table, const BoundaryPoint *vertices, int count, int i,
                           Term row[3])
{
    double curvature = vertices[i].curvature * table->size;
    curvature = fabs(curvature) < LARGEST_CURVATURE ? curvature : LARGEST_CURVATURE;
    row[1] = (Term){i, 0};
    for (int side = -1; side <= 1; side += 2) {
        int j = (i + side + count) % count;
        if (is_path_end(&vertices[i])) {
            row[1].factor = 1;
            row[1 + side] = (Term){j, 0};
            continue;
        }
        Vec2 chord = vec2_sub(vertices[j].point, vertices[i].point);
        double length = vec2_length(chord) / table->size;
        Vec2 u = vec2_unit(chord);
        double across = vec2_cross(u, vertices[i].tangent);
        row[1].factor += across * across / length + curvature * vec2_dot(u, vertices[i].normal);
        row[1 + side] = (Term){j, -across * vec2_cross(u, vertices[j].tangent) / length};
    }
}

/* With one vertex held fixed the matrix is tridiagonal, so this is the Thomas algorithm. */
void inscribed_solve_held(const Table *table, const BoundaryPoint *vertices, int count, int held,
                          double *x)
{
    /* A pivot is kept at least this fraction of the off-diagonal entry in its row. The next Newton
     * iteration corrects the error that this makes. */
    const double least_pivot = 1e-9;
    double ratios[MOST_POLYGON_VERTICES];
    ratios[held] = 0;
    x[held] = 0;
    for (int k = 1; k < count; k++) {
        int i = (held + k) % count;
        Term row[3];
        inscribed_hessian_row(table, vertices, count, i, row);
        double pivot = row[1].factor - row[0].factor * ratios[row[0].index];
        pivot = copysign(greater(fabs(pivot), least_pivot * fabs(row[2].factor)), pivot);
        ratios[i] = row[2].factor / pivot;
        x[i] = (x[i] - row[0].factor * x[row[0].index]) / pivot;
    }
    for (int k = count - 2; k > 0; k--) {
        int i = (held + k) % count;
        x[i] -= ratios[i] * x[(i + 1) % count];
    }
}

double inscribed_slide(const Table *table, const BoundaryPoint *vertices, int count, int held,
                       double *moves)
{
    Term row[3];
    inscribed_hessian_row(table, vertices, count, held, row);
    for (int i = 0; i < count; i++)
        moves[i] = 0;
    moves[row[0].index] -= row[0].factor;
    moves[row[2].index] -= row[2].factor;
    inscribed_solve_held(table, vertices, count, held, moves);
    moves[held] = 1;
    return row[0].factor * moves[row[0].index] + row[1].factor +
           row[2].factor * moves[row[2].index];
}

/* The largest displacement of any vertex under a random load. Sets *farthest to that vertex. */
static double compliance(const Table *table, const BoundaryPoint *vertices, int count, int held,
                         int *farthest)
{
    double moves[MOST_POLYGON_VERTICES];
    uint64_t seed = 1;
    for (int i = 0; i < count; i++)
        moves[i] = 1 + random_next(&seed);
    inscribed_solve_held(table, vertices, count, held, moves);
    *farthest = held;
    for (int i = 0; i < count; i++)
        *farthest = fabs(moves[i]) > fabs(moves[*farthest]) ? i : *farthest;
    return fabs(moves[*farthest]);
}

int inscribed_loosest(const Table *table, const BoundaryPoint *vertices, int count)
{
    int loosest = 0;
    int unused = 0;
    double with_first_held = compliance(table, vertices, count, 0, &loosest);
    return compliance(table, vertices, count, loosest, &unused) < with_first_held ? loosest : 0;
}
