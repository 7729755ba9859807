/* Chooses the method that finds a periodic orbit: Poncelet's theorem on an ellipse, a variational
 * search on other plain tables (with unfolding too on polygons), and shooting on the rest. */
#include "period.h"

static bool find_on_plain_table(const PeriodFinder *finder, Period period, Shot *shot)
{
    if (!finder->table->is_polygon)
        return period_search(finder, period, shot);
    return (shot->p.x && strip_find(finder, period, true, shot)) ||
           period_search(finder, period, shot) || strip_find(finder, period, false, shot);
}

static bool is_singular_oval(const Table *table)
{
    if (!is_empty_oval(table))
        return false;
    SCOPED(array_free) Singularities singularities = singularities_find(table);
    return singularities.count > 0;
}

PeriodResult period_find(PeriodFinder *finder, Period period, Shot *shot)
{
    const Table *table = finder->table;
    shot->period = period.bounces;
    if (period.is_hyperbolic && !table_is_conic(table))
        return PERIOD_NO_FOCI;
    if (table_is_conic(table))
        return shot->p.x || !table->openings.count ? poncelet_find(finder, period, shot)
                                                   : poncelet_find_clear(finder, period, shot);
    if (period.bounces > MAX_SEARCHED_PERIOD)
        return PERIOD_TOO_LONG;
    bool found = table->is_plain && table->pieces.count ? find_on_plain_table(finder, period, shot)
                                                        : period_shoot(finder, period, shot);
    /* A plain N may make any number of turns. */
    if (!found && table->is_plain && table->pieces.count && period.turns == 1 &&
        !is_empty_oval(table))
        found = period_by_itineraries(finder, period.bounces, shot);
    if (found)
        return PERIOD_FOUND;
    return is_singular_oval(table) ? PERIOD_TOO_POINTED : PERIOD_NOT_FOUND;
}
