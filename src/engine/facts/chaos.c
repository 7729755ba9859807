/* Estimates the Lyapunov exponents of an orbit that is not known to be periodic, from the growth of
 * a tangent vector. */
#include "accumulator.h"

static void begin(void *state, const MeasuredBall *measured)
{
    lyapunov_begin(state, measured->orbit->shot->bounces);
}

static void feed(void *state, const MeasuredBall *measured, const Bounce *bounces, size_t count)
{
    (void)measured;
    lyapunov_follow(state, bounces, count);
}

static int64_t enter_lane(const void *state, Lanes *lanes, int lane)
{
    const Lyapunov *lyapunov = state;
    lanes->aside[lane] = lyapunov->offset.x;
    lanes->turned[lane] = lyapunov->offset.y;
    lanes->length[lane] = lyapunov->now.length;
    return lyapunov->until_milestone;
}

static void leave_lane(void *state, const Lanes *lanes, int lane, int64_t bounces)
{
    lyapunov_leap(state, bounces, vec2(lanes->aside[lane], lanes->turned[lane]),
                  lanes->length[lane]);
}

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    (void)measured;
    if (isnan(facts_number(facts, "period")))
        facts_set_exponent(facts, lyapunov_finish(state));
}

const Accumulator ACCUMULATOR_CHAOS = {.needs = &ACCUMULATOR_PATH,
                                       .state_size = sizeof(Lyapunov),
                                       .begin = begin,
                                       .feed = feed,
                                       .enter_lane = enter_lane,
                                       .leave_lane = leave_lane,
                                       .finish = finish};
