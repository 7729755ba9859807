/* Estimates the growth of rounding errors by propagating their covariance with the tangent map. */
#include "error_growth.h"

void growth_coarsen(Growth *growth, double coarseness)
{
    /* Smaller noise would be a subnormal double, which is slow and adds nothing. */
    enum { LEAST_LOG2 = -900 };
    growth->coarseness = coarseness;
    growth->noise = exp2(greater(2 * (coarseness - growth->shift), LEAST_LOG2));
}

/* The covariance C becomes J C J', plus this bounce's own errors. */
void growth_step(Growth *growth, const Bounce *bounce)
{
    /* Beyond this factor from 1, the scale goes into `shift`. */
    const double range = 0x1p32;
    const Jacobian *map = &bounce->jacobian;
    Vec2 first = jacobian_apply(map, vec2(growth->xx, growth->xy));
    Vec2 second = jacobian_apply(map, vec2(growth->xy, growth->yy));
    Vec2 top = jacobian_apply(map, vec2(first.x, second.x));
    Vec2 bottom = jacobian_apply(map, vec2(first.y, second.y));
    growth->xx = fabs(top.x) + growth->noise;
    growth->xy = top.y;
    growth->yy = fabs(bottom.y) + growth->noise;
    growth->steps++;
    double trace = growth->xx + growth->yy;
    if (trace > range || trace < 1 / range) {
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

bool pilot_advance(PilotRun *pilot, int64_t count)
{
    enum { BATCH = 32 };
    int64_t left = count - pilot->done;
    if (left <= 0 || pilot->last.stop)
        return false;
    Bounce batch[BATCH];
    size_t got = ball_run(pilot->table, pilot->last, batch, left < BATCH ? (size_t)left : BATCH);
    for (size_t i = 0; i < got; i++)
        growth_step(&pilot->growth, &batch[i]);
    pilot->last = batch[got - 1];
    pilot->done += (int64_t)got;
    return true;
}

double shot_bits_needed(const Table *table, const Shot *shot, int64_t count, double enough)
{
    PilotRun pilot = {table, shot_start(shot), GROWTH_START, 0};
    while (growth_worst_bits(&pilot.growth) <= enough && pilot_advance(&pilot, count))
        continue;
    return growth_worst_bits(&pilot.growth) + GUARD_BITS + LEAST_GOOD_BITS;
}
