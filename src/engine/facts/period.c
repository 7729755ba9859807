/* Watches for the first hit to come round again. A closed orbit has exact Lyapunov exponents. */
#include "accumulator.h"

/* An orbit that seems to close more often than this, and does not, only nearly closes. */
enum { MOST_TRIES = 3 };

typedef struct {
    int tries;
    int64_t period;
    ClosedOrbit closed;
} Watch;

static void try_period(Watch *watch, const Subject *subject, int64_t period)
{
    watch->tries++;
    if (period_confirm(subject->orbit->table, subject->orbit->shot, period, &watch->closed))
        watch->period = period;
}

static bool is_watching(const Watch *watch, const Subject *subject)
{
    return !watch->period && watch->tries < MOST_TRIES && !subject->orbit->shot->period;
}

static void feed(void *state, const Subject *subject, const Bounce *bounces, size_t count)
{
    for (size_t i = subject->count == 0; i < count; i++)
        if (bounces_coincide(subject->orbit->table, &subject->first, &bounces[i]) &&
            is_watching(state, subject))
            try_period(state, subject, subject->count + (int64_t)i);
}

static void finish(void *state, const Subject *subject, Facts *facts)
{
    static const char *const words[] = {[STABILITY_STABLE] = "stable",
                                        [STABILITY_NEUTRAL] = "neutral",
                                        [STABILITY_UNSTABLE] = "unstable"};
    Watch *watch = state;
    if (subject->last.stop && subject->last.stop != &STOP_TIME)
        return;
    /* N bounces already close a period N, so the ball is followed for one more. */
    Bounce next;
    if (is_watching(watch, subject) && !subject->last.stop)
        feed(watch, subject, &next, ball_run(subject->orbit->table, subject->last, &next, 1));
    if (subject->orbit->shot->period)
        try_period(watch, subject, subject->orbit->shot->period);
    if (!watch->period)
        return;
    ClosedOrbit closed = watch->closed;
    facts_set_whole(facts, "period", watch->period);
    facts_set_word(facts, "stability", words[closed.stability]);
    double error = isnan(closed.lyapunov_per_bounce) ? NAN : 0;
    facts_set_exponent(
        facts, (Exponent){closed.lyapunov_per_bounce, closed.lyapunov_per_length, error, error});
}

static void note(const Experiment *experiment, const Facts *facts, size_t count, Messages *messages)
{
    for (size_t i = 0; i < count; i++) {
        if (isnan(facts_number(&facts[i], "period")) ||
            !isnan(facts_number(&facts[i], "lyapunov_per_bounce")))
            continue;
        if (facts_find(&facts[i], span_of("stability"))->word)
            report(
                messages, SEVERITY_NOTE, experiment->place,
                "ball %zu has no finite Lyapunov exponent: it hits a point of infinite curvature",
                i + 1);
        else
            report(messages, SEVERITY_NOTE, experiment->place,
                   "the stability of ball %zu is not known: its neighbours follow no one linear "
                   "map, as at a graze or where the curvature jumps",
                   i + 1);
        return;
    }
}

const Meter METER_PERIOD = {
    .state_size = sizeof(Watch), .feed = feed, .finish = finish, .report = note};
