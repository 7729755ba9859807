#include "growth.h"

void growth_coarsen(Growth *growth, double coarseness)
{
    growth->coarseness = coarseness;
    growth->noise = exp2(greater(2 * (coarseness - growth->shift), -900));
}

void growth_step(Growth *growth, const Bounce *bounce, double size)
{
    /* Beyond this the square of a kick would overflow. */
    const double hardest_kick = 1e140;
    double length = bounce->length / size;
    double kick = clamp(bounce->kick * size, -hardest_kick, hardest_kick);
    Vec2 first = tangent_map(vec2(growth->xx, growth->xy), length, kick);
    Vec2 second = tangent_map(vec2(growth->xy, growth->yy), length, kick);
    Vec2 top = tangent_map(vec2(first.x, second.x), length, kick);
    Vec2 bottom = tangent_map(vec2(first.y, second.y), length, kick);
    growth->xx = fabs(top.x) + growth->noise;
    growth->xy = top.y;
    growth->yy = fabs(bottom.y) + growth->noise;
    growth->steps++;
    double trace = growth->xx + growth->yy;
    if (trace > 0x1p32 || trace < 0x1p-32) {
        growth->xx /= trace;
        growth->xy /= trace;
        growth->yy /= trace;
        growth->shift += log2(trace) / 2;
        growth_coarsen(growth, growth->coarseness);
    }
}

double growth_likely_bits(const Growth *growth)
{
    return growth->shift + log2(growth->xx + growth->yy) / 2;
}

/* By Cauchy and Schwarz, a sum of n errors is at most sqrt(n) times their root sum of squares. */
double growth_worst_bits(const Growth *growth)
{
    return growth->shift + log2((growth->xx + growth->yy) * growth->steps) / 2;
}

int64_t growth_scout(const Table *table, Bounce from, int64_t count, Growth *growth,
                     bool (*go_on)(void *context, int64_t done, const Growth *), void *context)
{
    enum { BATCH = 32 };
    int64_t done = 0;
    while (done < count && from.stop == STOP_NONE && (!go_on || go_on(context, done, growth))) {
        Bounce batch[BATCH];
        size_t got =
            ball_run(table, from, batch, count - done < BATCH ? (size_t)(count - done) : BATCH);
        for (size_t i = 0; i < got; i++)
            growth_step(growth, &batch[i], table->size);
        from = batch[got - 1];
        done += (int64_t)got;
    }
    return done;
}

static bool needs_less(void *enough, int64_t done, const Growth *growth)
{
    (void)done;
    return growth_worst_bits(growth) <= *(double *)enough;
}

double shot_bits_needed(const Table *table, const Shot *shot, int64_t count, double enough)
{
    Growth growth = GROWTH_START;
    growth_scout(table, shot_start(shot), count, &growth, needs_less, &enough);
    return growth_worst_bits(&growth) + GUARD_BITS + LEAST_GOOD_BITS;
}
