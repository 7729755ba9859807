/* Aims a shot along the closed orbit that was asked for, or says why there is none. */
#include "period.h"

bool period_aim(PeriodFinder *finder, const Wish *wish, Shot *shot, Messages *messages)
{
    Period period = wish->period;
    finder->energy = wish->energy;
    PeriodResult result = period_find(finder, period, shot);
    if (result == PERIOD_INSIDE_CAUSTIC)
        report_error(messages, wish->start_place,
                     "the start is inside the caustic of period %d/%d, the ellipse with semi-axes "
                     "%.6g and %.6g, where no "
                     "such orbit passes; move it outside, or leave `p` out",
                     period.bounces, period.turns, expr_value(finder->caustic.x),
                     expr_value(finder->caustic.y));
    else if (result == PERIOD_TOO_NEAR_FOCI)
        report_error(messages, wish->period_place,
                     "this orbit passes within 1e-140 of the foci, which is too near to find; use "
                     "a smaller K");
    else if (result == PERIOD_TOO_LONG)
        report_error(messages, wish->period_place,
                     "on this table the search goes up to period %d; ask for a shorter one",
                     MAX_SEARCHED_PERIOD);
    else if (result == PERIOD_NOT_FOUND)
        report_error(
            messages, wish->period_place,
            "no orbit of period %d/%d was found on this table, and there may be none; try "
            "another period, or a `p` near one%s",
            period.bounces, period.turns,
            finder->table->spec.flight->length
                ? ", or another `speed`: the ball has the energy of one with that speed at "
                  "`p`, or else at the origin"
                : "");
    return result == PERIOD_FOUND;
}
