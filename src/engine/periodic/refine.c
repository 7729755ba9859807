/* Refines an inscribed polygon that is nearly an orbit into a shot that closes. Estimates the
 * precision needed from the tangent maps, then tries Newton's method (polish.c) and, on a smooth
 * oval, a root search in the launch angle (winding.c). */
#include "inscribed.h"
#include "period.h"

/* log2 of the largest norm that the product of the tangent maps reaches during one period. */
static double growth_bits(const Table *table, const BoundaryPoint *vertices, int count)
{
    Monodromy product = MONODROMY_IDENTITY;
    double most = 0;
    for (int i = 0; i < count; i++) {
        const BoundaryPoint *to = &vertices[(i + 1) % count];
        if (is_path_end(to))
            continue;
        Vec2 chord = vec2_scale(vec2_sub(to->point, vertices[i].point), 1 / table->size);
        double focusing = 2 * to->curvature * table->size / vec2_dot(vec2_unit(chord), to->normal);
        focusing = fabs(focusing) < LARGEST_CURVATURE ? focusing : LARGEST_CURVATURE;
        double length = vec2_length(chord);
        monodromy_extend(&product, (Jacobian){{{1, -focusing}, {length, 1 - focusing * length}}});
        most = greater(most, product.log_scale / M_LN2);
    }
    return most;
}

/* The precision needed for the curvature singularities on the orbit. A ball that misses one by a
 * distance d is deflected by about d^power, so each such hit multiplies its correct bits by
 * `power`. */
static double bits_for_singularities(const Table *table, const Singularities *singularities,
                                     const BoundaryPoint *vertices, int count)
{
    enum { SPARE_BITS = 16, NOISE_BITS = 48 };
    double bits = CLOSURE_BITS + SPARE_BITS;
    /* Closure is measured from the second vertex to its return, so that vertex counts twice. */
    for (int i = 0; i <= count; i++) {
        const BoundaryPoint *vertex = &vertices[i < count ? i : 1];
        if (is_on_singularity(table, singularities, vertex->point, vertex->normal, SAME_NORMAL))
            bits /= singularity_near(table, singularities, vertex->point, ON_ORBIT)->power;
    }
    return bits + NOISE_BITS;
}

bool period_refine(ExprPool *pool, const Table *table, const BoundaryPoint *vertices, Period period,
                   Shot *shot)
{
    int count = period.bounces;
    /* Enough to distinguish the monodromy matrix's trace from 2, after the bits lost in closing. */
    enum { CLOSING_BITS = 224 };
    SCOPED(array_free) Singularities singularities = singularities_find(table);
    double bits = greater(CLOSING_BITS + growth_bits(table, vertices, count),
                          bits_for_singularities(table, &singularities, vertices, count));
    if (!(bits < MOST_GROWTH_BITS))
        return false;
    Shot polished = *shot;
    if (period_polish(pool, table, &singularities, vertices, period, (long)bits, &polished) &&
        (is_path_end(vertices) || period_confirm(table, &polished, count, NULL))) {
        *shot = polished;
        return true;
    }
    return !is_path_end(vertices) && !singularities.count && is_empty_oval(table) &&
           inscribed_turns(table, vertices, count) == period.turns &&
           period_wind(pool, table, vertices, period, (long)bits, shot);
}
