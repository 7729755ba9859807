/* The largest Lyapunov exponent by Benettin's method: one tangent vector is carried along the orbit
 * and renormalised, and the logarithms of its growth are summed. */
#include "billiards/engine/analysis.h"

void lyapunov_begin(Lyapunov *lyapunov, int64_t bounces)
{
    int64_t block = (bounces + LYAPUNOV_BLOCKS - 1) / LYAPUNOV_BLOCKS;
    /* Any generic direction will do. One radian is special on no table. */
    *lyapunov = (Lyapunov){.offset = vec2_polar(1), .count = 1};
    lyapunov->block = lyapunov->until_milestone = block;
}

static void rescale(Lyapunov *lyapunov)
{
    /* The plain root is much faster, and serves unless the squares leave the range of doubles. */
    double length = vec2_length(lyapunov->offset);
    if (!(length > 1 / LONGEST_TANGENT_VECTOR && length < INFINITY))
        length = hypot(lyapunov->offset.x, lyapunov->offset.y);
    lyapunov->now.log_growth += log(length);
    lyapunov->offset = vec2_scale(lyapunov->offset, 1 / length);
}

static void add_milestone(Lyapunov *lyapunov)
{
    rescale(lyapunov);
    lyapunov->milestones[lyapunov->count++] = lyapunov->now;
    lyapunov->until_milestone = lyapunov->block;
}

static inline void count_bounces(Lyapunov *lyapunov, int64_t count)
{
    lyapunov->now.bounces += (double)count;
    lyapunov->until_milestone -= count;
    if (lyapunov->until_milestone == 0)
        add_milestone(lyapunov);
    else if (fabs(lyapunov->offset.x) + fabs(lyapunov->offset.y) > LONGEST_TANGENT_VECTOR)
        rescale(lyapunov);
}

void lyapunov_follow(Lyapunov *lyapunov, const Bounce *bounces, size_t count)
{
    for (const Bounce *bounce = bounces; bounce < bounces + count && !bounce->stop; bounce++) {
        lyapunov->offset = jacobian_apply(&bounce->jacobian, lyapunov->offset);
        lyapunov->now.length += bounce->length;
        count_bounces(lyapunov, 1);
    }
}

void lyapunov_leap(Lyapunov *lyapunov, int64_t count, Vec2 offset, double length)
{
    lyapunov->offset = offset;
    lyapunov->now.length = length;
    count_bounces(lyapunov, count);
}

/* The first tenth is discarded, because the vector is still turning towards the unstable direction.
 * Each exponent is a ratio of two sums, so its standard error comes from the residuals of the
 * blocks: their log growth minus the exponent times their bounces or their length. */
Exponent lyapunov_finish(Lyapunov *lyapunov)
{
    if (lyapunov->until_milestone < lyapunov->block)
        add_milestone(lyapunov);
    const Milestone *first = &lyapunov->milestones[lyapunov->count / 10];
    const Milestone *last = &lyapunov->milestones[lyapunov->count - 1];
    double bounces = last->bounces - first->bounces;
    double length = last->length - first->length;
    double per_bounce = (last->log_growth - first->log_growth) / bounces;
    double per_length = per_bounce * bounces / length;
    double bounce_squares = 0;
    double length_squares = 0;
    for (const Milestone *end = first + 1; end <= last; end++) {
        double log_growth = end->log_growth - end[-1].log_growth;
        bounce_squares += pow(log_growth - per_bounce * (end->bounces - end[-1].bounces), 2);
        length_squares += pow(log_growth - per_length * (end->length - end[-1].length), 2);
    }
    double blocks = (double)(last - first);
    double bessel = blocks > 1 ? blocks / (blocks - 1) : NAN;
    return (Exponent){per_bounce, per_length, sqrt(bounce_squares * bessel) / bounces,
                      sqrt(length_squares * bessel) / length};
}
