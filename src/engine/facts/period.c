/* Detects a periodic orbit by watching for the first hit to recur, and confirms it with
 * period_confirm. The Lyapunov exponents of such an orbit come from its monodromy matrix, so their
 * error is given as 0. */
#include "accumulator.h"

/* After this many failed confirmations, the orbit is taken to be only nearly periodic. */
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
    /* N bounces complete a period of N, but the first hit recurs only at bounce N + 1. */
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
