/* The Lyapunov exponents of an orbit that does not close. */
#include "meter.h"

static void begin(void *state, const Subject *subject)
{
    lyapunov_begin(state, subject->orbit->shot->bounces);
}

static void feed(void *state, const Subject *subject, const Bounce *bounces, size_t count)
{
    (void)subject;
    lyapunov_follow(state, bounces, count);
}

static void finish(void *state, const Subject *subject, Facts *facts)
{
    (void)subject;
    if (isnan(facts_number(facts, "period")))
        facts_set_exponent(facts, lyapunov_finish(state));
}

const Meter METER_CHAOS = {.needs = &METER_PATH,
                           .state_size = sizeof(Lyapunov),
                           .begin = begin,
                           .feed = feed,
                           .finish = finish};
