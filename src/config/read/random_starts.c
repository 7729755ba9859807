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

/* The number of random starts if `balls` and a direction are not given. A graph gets one for each
 * varied value, or an ensemble if nothing is varied or it shows `survival` or a mean. A mean and a
 * histogram also get theirs from a given `p`. */
static size_t default_random_starts(const Reading *reading, bool has_start)
{
    enum { ENSEMBLE_SIZE = 1000, BALLS_IN_A_MEAN = 20 };
    const Entry *coordinates = find_given(reading, "coordinates");
    bool is_histogram = reading->plot->kind->source == SOURCE_VALUES;
    if (!plot_is_statistical(reading->plot) || reading->table->spec.flight->stays_outside ||
        find_given(reading, "target"))
        return 0;
    SCOPED(dict_free) Dict names = {0};
    if (coordinates && !is_histogram)
        names_gather(&reading->entries, coordinates->value, &names);
    bool has_means =
        dict_get(&names, "mean", strlen("mean")) && !names_find(reading, span_of("mean"));
    bool needs_many = is_histogram || !reading->varied->bindings.count ||
                      dict_get(&names, "survival", strlen("survival"));
    size_t wanted = has_means ? BALLS_IN_A_MEAN : needs_many ? ENSEMBLE_SIZE : 1;
    size_t most = MAX_RANDOM_STARTS / reading->varied->ball_count;
    if (has_start && !has_means && !is_histogram)
        return 0;
    return most < wanted ? most : wanted;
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
        experiment->random_starts = direction ? 0 : default_random_starts(reading, start != NULL);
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
        report_error(reading->messages, entry->name,
                     "`balls` launches balls from random starts, but %s", conflict);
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
