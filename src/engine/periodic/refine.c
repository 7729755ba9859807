/* Turns an inscribed polygon that is nearly an orbit into a shot that closes. */
#include "inscribed.h"
#include "period.h"

/* The most bits by which the tangent map stretches on the way round. */
static double growth_bits(const Table *table, const BoundaryPoint *vertices, int count)
{
    Monodromy product = MONODROMY_IDENTITY;
    double most = 0;
    for (int i = 0; i < count; i++) {
        const BoundaryPoint *to = &vertices[(i + 1) % count];
        Vec2 chord = vec2_scale(vec2_sub(to->point, vertices[i].point), 1 / table->size);
        double focusing = 2 * to->curvature * table->size / vec2_dot(vec2_unit(chord), to->normal);
        focusing = fabs(focusing) < SHARPEST ? focusing : SHARPEST;
        double length = vec2_length(chord);
        monodromy_extend(&product, (Jacobian){{{1, -focusing}, {length, 1 - focusing * length}}});
        most = greater(most, product.log_scale / M_LN2);
    }
    return most;
}

/* A ball that just misses a tip is turned by a power of that distance, so each tip that it hits
 * leaves it only that share of its bits. */
static double bits_for_singularities(const Table *table, const Singularities *singularities,
                                     const BoundaryPoint *vertices, int count)
{
    enum { SPARE_BITS = 16, NOISE_BITS = 48 };
    double bits = MADE_BITS + SPARE_BITS;
    /* A lap is measured from the second vertex to its return. */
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
    /* Enough for the trace to be told from 2, after the bits that closing loses. */
    enum { CLOSING_BITS = 224 };
    SCOPED(array_free) Singularities singularities = singularities_find(table);
    double bits = greater(CLOSING_BITS + growth_bits(table, vertices, count),
                          bits_for_singularities(table, &singularities, vertices, count));
    SCOPED(pointer_free) BoundaryPoint *polished = allocate((size_t)count, sizeof(BoundaryPoint));
    inscribed_copy(polished, vertices, count, 0);
    Shot made = *shot;
    bool closed = bits < MOST_GROWTH_BITS &&
                  period_polish(pool, table, &singularities, polished, period, (long)bits, &made);
    closed = closed && period_confirm(table, &made, count, NULL);
    if (!closed && bits < MOST_GROWTH_BITS && !singularities.count && is_bare_oval(table) &&
        inscribed_turns(table, vertices, count) == period.turns)
        closed = period_wind(pool, table, vertices, period, (long)bits, &made);
    *shot = closed ? made : *shot;
    return closed;
}
