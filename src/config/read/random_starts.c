/* Reads `balls`, which asks for starts that are chosen by chance. */
#include "shots.h"

#include <string.h>

static bool fits_limit(const Reading *reading, Span text, int64_t count)
{
    size_t values = reading->varied.ball_count;
    if ((size_t)count * values > MAX_SPREAD_BALLS)
        report_error(reading->messages, text,
                     "with the %zu values of `vary`, these are %zu starts, and the limit is %d; "
                     "use fewer",
                     values, (size_t)count * values, MAX_SPREAD_BALLS);
    return (size_t)count * values <= MAX_SPREAD_BALLS;
}

/* Why the ball's keys leave nothing to spread, or NULL. */
static const char *find_conflict(const Reading *reading, const Entry *start, const Entry *direction)
{
    if (reading->table.spec.is_outer)
        return "outer billiards has no bounded phase space to spread them over; use `vary p`";
    if (direction && entry_is(direction, "period"))
        return "`period` finds its own; remove one of the two";
    if (find_given(reading, "target") && !direction)
        return "`target` finds its own; remove one of the two";
    if (direction && !start)
        return "a direction is given with no `p`; remove the direction, or use `vary p`";
    return NULL;
}

/* A graph that is given no start has a ball for each varied value, or a crowd if it needs one. */
static size_t usual_spread(const Reading *reading)
{
    enum { CROWD = 1000 };
    const Entry *coordinates = find_given(reading, "coordinates");
    if (reading->settings->plot.kind->coordinates != COORDINATES_OF_BALL ||
        reading->table.spec.is_outer || find_given(reading, "target"))
        return 0;
    Map names = {0};
    if (coordinates)
        names_gather(&reading->entries, coordinates->value, &names);
    bool needs_crowd =
        !reading->varied.bindings.count || map_get(&names, "survival", strlen("survival"));
    map_free(&names);
    size_t most = MAX_SPREAD_BALLS / reading->varied.ball_count;
    return !needs_crowd ? 1 : most < CROWD ? most : CROWD;
}

bool spread_read(Reading *reading, const Entry *start, const Entry *direction)
{
    Experiment *experiment = &reading->settings->plot.experiment;
    const Entry *entry = reading->entry = find_given(reading, "balls");
    int64_t count = 0;
    Span text;
    if (plot_has_cells(&reading->settings->plot))
        return true;
    if (!entry) {
        experiment->spread = start || direction ? 0 : usual_spread(reading);
        experiment->spread_place = reading->section->place;
        return true;
    }
    /* Even after a mistake, no start is missing. */
    experiment->spread = 1;
    experiment->spread_place = entry->name;
    if (!entry_value(reading, entry, &text) ||
        !read_whole(reading, text, 1, MAX_SPREAD_BALLS, &count) ||
        !fits_limit(reading, text, count))
        return false;
    experiment->spread = (size_t)count;
    const char *conflict = find_conflict(reading, start, direction);
    if (conflict)
        report_error(reading->messages, entry->name, "`balls` chooses starts by chance, but %s",
                     conflict);
    return !conflict;
}

bool spread_check(const Reading *reading, const Table *table, const Written *first)
{
    const Experiment *experiment = &reading->settings->plot.experiment;
    const char *trouble = NULL;
    if (experiment->spread > 1 && first->v.x && first->p.x && !table->has_chance)
        trouble = "with a start and a direction, all these balls would be the same; remove the "
                  "direction to shoot every way from `p`, or both to fill phase space (`p = none` "
                  "takes back an inherited key)";
    else if (experiment->spread && !first->p.x && !table->pieces.count)
        trouble = "these balls start on the wall, and this table has none; add an `obstacle`, or "
                  "give `p`";
    if (trouble)
        report_error(reading->messages, experiment->spread_place, "%s", trouble);
    return !trouble;
}
