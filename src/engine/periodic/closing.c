/* Finds the period of a shot without computing its whole orbit: a run in doubles looks for the
 * first recurrence, and period_confirm verifies it in MPFR. */
#include "period.h"

/* The number of bounces after which the first hit recurs in doubles, or 0 if it does not. */
static int64_t first_return(const Table *table, const Shot *shot, int64_t most)
{
    enum { BATCH = 64 };
    Bounce first;
    Bounce batch[BATCH];
    ball_run(table, shot_start(shot), &first, 1);
    Bounce last = first;
    for (int64_t done = 0; done < most && !last.stop;) {
        size_t count = ball_run(table, last, batch, (size_t)lesser((double)(most - done), BATCH));
        for (size_t i = 0; i < count; i++)
            if (bounces_coincide(table, &first, &batch[i]))
                return done + (int64_t)i + 1;
        done += (int64_t)count;
        last = batch[count - 1];
    }
    return 0;
}

int64_t shot_period(const Table *table, const Shot *shot, int64_t most)
{
    PrecisionMode mode = shot->precision.mode;
    bool follows_exact_orbit = mode == PRECISION_AUTO || mode == PRECISION_EXACT;
    int64_t period = shot->period ? shot->period : first_return(table, shot, most);
    if (!period || period > most)
        return 0;
    if (shot->period && follows_exact_orbit)
        return period;
    ClosedOrbit closed = {0};
    bool closes = period_confirm(table, shot, period, follows_exact_orbit ? NULL : &closed);
    bool survives_rounding =
        closed.stability == STABILITY_STABLE || closed.stability == STABILITY_NEUTRAL;
    return closes && (follows_exact_orbit || survives_rounding) ? period : 0;
}
