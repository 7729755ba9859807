/* Settles the shots that take an orbit to settle. */
#include "period.h"

static bool find_period(PeriodFinder *finder, const Wish *wish, Shot *shot, Messages *messages)
{
    Period period = wish->period;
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
        report_error(messages, wish->period_place,
                     "no orbit of period %d/%d was found on this table, and there may be none; try "
                     "another period, or a `p` near one",
                     period.bounces, period.turns);
    return result == PERIOD_FOUND;
}

/* Judged from the first bounces, so that the refusal comes at once. */
static bool is_within_reach(const Table *table, const Wish *wish, const Shot *shot,
                            Messages *messages)
{
    enum { SAMPLE = 5000, REGULAR_BITS = 200 };
    if (shot->precision.mode != PRECISION_EXACT || shot->bounces <= SAMPLE)
        return true;
    double bits = (shot_bits_needed(table, shot, SAMPLE, INFINITY) - REGULAR_BITS) *
                  (double)shot->bounces / SAMPLE;
    if (bits > MAX_PRECISION_BITS)
        report_error(messages, wish->precision_place,
                     "the exact orbit would need about %.2g bits, and the limit is %d; ask for "
                     "fewer `bounces`",
                     bits, MAX_PRECISION_BITS);
    return !(bits > MAX_PRECISION_BITS);
}

bool experiment_aim(const Experiment *experiment, Messages *messages)
{
    PeriodFinder finder = {.pool = experiment->pool, .table = experiment->table};
    for (size_t i = 0; i < experiment->shot_count; i++) {
        Wish *wish = &experiment->wishes[i];
        Shot *shot = &experiment->shots[i];
        if (wish->outcome == WISH_OPEN) {
            bool granted = wish->period.bounces
                               ? find_period(&finder, wish, shot, messages)
                               : is_within_reach(experiment->table, wish, shot, messages);
            wish->outcome = granted ? WISH_GRANTED : WISH_REFUSED;
        }
        if (wish->outcome == WISH_REFUSED)
            return false;
    }
    return true;
}
