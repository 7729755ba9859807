/* Watches for the first hit to come round again. A closed orbit has exact Lyapunov exponents. */
#include "accumulator.h"

/* An orbit that seems to close more often than this, and does not, only nearly closes. */
enum { MOST_CONFIRMATIONS = 3 };

typedef struct {
    int tries;
    int64_t period;
    ClosedOrbit closed;
} ReturnDetector;

static void try_period(ReturnDetector *detector, const MeasuredBall *measured, int64_t period)
{
    detector->tries++;
    if (period_confirm(measured->orbit->table, measured->orbit->shot, period, &detector->closed))
        detector->period = period;
}

static bool is_watching(const ReturnDetector *detector, const MeasuredBall *measured)
{
    return !detector->period && detector->tries < MOST_CONFIRMATIONS &&
           !measured->orbit->shot->period;
}

static void feed(void *state, const MeasuredBall *measured, const Bounce *bounces, size_t count)
{
    for (size_t i = measured->count == 0 ? 1 : 0; i < count; i++)
        if (bounces_coincide(measured->orbit->table, &measured->first, &bounces[i]) &&
            is_watching(state, measured))
            try_period(state, measured, measured->count + (int64_t)i);
}

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    static const char *const words[] = {[STABILITY_STABLE] = "stable",
                                        [STABILITY_NEUTRAL] = "neutral",
                                        [STABILITY_UNSTABLE] = "unstable"};
    ReturnDetector *detector = state;
    if (measured->last.stop && measured->last.stop != &STOP_TIME)
        return;
    /* N bounces already close a period N, so the ball is followed for one more. */
    Bounce next;
    if (is_watching(detector, measured) && !measured->last.stop)
        feed(detector, measured, &next, ball_run(measured->orbit->table, measured->last, &next, 1));
    if (measured->orbit->shot->period)
        try_period(detector, measured, measured->orbit->shot->period);
    if (!detector->period)
        return;
    ClosedOrbit closed = detector->closed;
    facts_set_whole(facts, "period", detector->period);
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

const Accumulator ACCUMULATOR_PERIOD = {
    .state_size = sizeof(ReturnDetector), .feed = feed, .finish = finish, .report = note};
