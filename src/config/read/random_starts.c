/* Reads and validates `balls`, which requests random starts. */
#include "shots.h"

#include <string.h>

static bool fits_limit(const Reading *reading, Span text, int64_t count)
{
    size_t values = reading->varied->ball_count;
    if ((size_t)count * values > MAX_RANDOM_STARTS)
        return report_error(
            reading->messages, text,
            "with the %zu values of `vary`, these are %zu starts, and the limit is %d; "
            "use fewer",
            values, (size_t)count * values, MAX_RANDOM_STARTS);
    return true;
}

/* Why the ball's keys conflict with random starts, or NULL. */
static const char *find_conflict(const Reading *reading, const Entry *start, const Entry *direction)
{
    if (reading->table->spec.flight->stays_outside)
        return "outer billiards has no bounded phase space to spread them over; use `vary p`";
    if (direction && (entry_is(direction, "period") || entry_is(direction, "itinerary")))
        return "`period` or `itinerary` finds its own; remove one of the two";
    if (find_given(reading, "target") && !direction)
        return "`target` finds its own; remove one of the two";
    if (direction && !start)
        return "a direction is given with no `p`; remove the direction, or use `vary p`";
    return NULL;
}

/* The number of random starts if neither `balls` nor a start is given. A graph gets one for each
 * varied value, or an ensemble if nothing is varied or it shows `survival`. */
static size_t default_random_starts(const Reading *reading)
{
    enum { ENSEMBLE_SIZE = 1000 };
    const Entry *coordinates = find_given(reading, "coordinates");
    if (reading->plot->kind->source != SOURCE_BALLS || reading->table->spec.flight->stays_outside ||
        find_given(reading, "target"))
        return 0;
    SCOPED(dict_free) Dict names = {0};
    if (coordinates)
        names_gather(&reading->entries, coordinates->value, &names);
    bool needs_many =
        !reading->varied->bindings.count || dict_get(&names, "survival", strlen("survival"));
    size_t most = MAX_RANDOM_STARTS / reading->varied->ball_count;
    if (!needs_many)
        return 1;
    return most < ENSEMBLE_SIZE ? most : ENSEMBLE_SIZE;
}

bool random_starts_read(const Reading *reading, const Entry *start, const Entry *direction)
{
    Experiment *experiment = &reading->plot->experiment;
    const Entry *entry = find_given(reading, "balls");
    int64_t count = 0;
    Span text;
    if (plot_has_cells(reading->plot))
        return true;
    if (!entry) {
        experiment->random_starts = start || direction ? 0 : default_random_starts(reading);
        experiment->random_starts_place = reading->section->place;
        return true;
    }
    /* Set this before any error, so that a missing start is not reported as well. */
    experiment->random_starts = 1;
    experiment->random_starts_place = entry->name;
    if (!entry_value(reading, entry, &text) ||
        !read_whole(reading, text, 1, MAX_RANDOM_STARTS, &count) ||
        !fits_limit(reading, text, count))
        return false;
    experiment->random_starts = (size_t)count;
    const char *conflict = find_conflict(reading, start, direction);
    if (conflict)
        report_error(reading->messages, entry->name, "`balls` chooses starts by chance, but %s",
                     conflict);
    return !conflict;
}

bool random_starts_check(const Reading *reading, const Table *table, const WrittenBall *first)
{
    const Experiment *experiment = &reading->plot->experiment;
    const char *trouble = NULL;
    if (experiment->random_starts > 1 && first->v.x && first->p.x && !table->is_random)
        trouble = "with a start and a direction, all these balls would be the same; remove the "
                  "direction to shoot every way from `p`, or both to fill phase space (`p = none` "
                  "takes back an inherited key)";
    else if (experiment->random_starts && !first->p.x && !table->pieces.count)
        trouble = "these balls start on the wall, and this table has none; add an `obstacle`, or "
                  "give `p`";
    if (trouble)
        report_error(reading->messages, experiment->random_starts_place, "%s", trouble);
    return !trouble;
}
