/* Reads and validates `period = N/K` (N bounces, K turns), the `kind` of periodic orbit, and
 * `itinerary`. */
#include "shots.h"

static bool read_kind(const Reading *reading, Period *period)
{
    static const char *const kinds[] = {"annular", "hyperbolic", NULL};
    const Entry *entry = find_given(reading, "kind");
    Span text;
    if (!entry)
        return true;
    if (!entry_value(reading, entry, &text))
        return false;
    const char *const *kind = read_choice(reading->messages, text, "kind", kinds, sizeof *kinds);
    period->is_hyperbolic = kind == &kinds[1];
    return kind != NULL;
}

/* A hyperbolic orbit crosses between the foci at each bounce, so its period N is even. It repeats a
 * shorter orbit only if N/2 and K have a common factor; so 6/2 is a primitive orbit. */
static bool check_hyperbolic(const Reading *reading, Span text, Period period)
{
    int factor = common_factor(period.bounces / 2, period.turns);
    if (period.bounces % 2)
        return report_error(
            reading->messages, text,
            "an orbit with `kind = hyperbolic` crosses between the foci at each bounce, "
            "so it closes only after an even number; write an even N, such as `%d/%d`",
            2 * period.bounces, 2 * period.turns);
    if (factor > 1)
        return report_error(
            reading->messages, text,
            "with `kind = hyperbolic` this is a shorter orbit run %d times; write `%d/%d`", factor,
            period.bounces / factor, period.turns / factor);
    return true;
}

static bool check_turns(const Reading *reading, Span text, Period period)
{
    int factor = common_factor(period.bounces, period.turns);
    if (factor > 1)
        report_error(reading->messages, text,
                     "%d and %d have the common factor %d, and N/K takes none; write `%d/%d` for "
                     "the shorter orbit, or `%d` alone for one of %d bounces%s",
                     period.bounces, period.turns, factor, period.bounces / factor,
                     period.turns / factor, period.bounces, period.bounces,
                     period.bounces % 2
                         ? ""
                         : ", with `kind = hyperbolic` if it is to pass between an ellipse's foci");
    return factor == 1;
}

bool period_read(const Reading *reading, Span text, Value value, Period *out)
{
    size_t slash = find_outside(text, '/');
    int64_t bounces = 0;
    int64_t turns = 1;
    bool valid =
        value.x && slash == text.length
            ? expect_whole(reading, text, value, 1, MAX_PERIOD, &bounces)
            : read_whole(reading, span_trim(span_slice(text, 0, slash)), 1, MAX_PERIOD, &bounces);
    if (!valid ||
        (slash < text.length &&
         !read_whole(reading, span_trim(span_from(text, slash + 1)), 1, MAX_PERIOD, &turns)))
        return false;
    *out = (Period){.bounces = (int)bounces, .turns = (int)turns};
    if (!read_kind(reading, out))
        return false;
    /* A curved flight can return to the point at which it left the wall, so period 1 exists. */
    if (bounces == 1 && turns == 1 && reading->table->spec.flight->is_curved)
        return true;
    if (bounces == 1)
        return report_error(
            reading->messages, text,
            "no orbit has period 1, since a ball cannot come back to the wall without "
            "another bounce; use 2 or more");
    if (turns >= bounces)
        return report_error(reading->messages, text,
                            "%d bounces cannot make %d turns; in N/K, keep K below N", out->bounces,
                            out->turns);
    return out->is_hyperbolic ? check_hyperbolic(reading, text, *out)
                              : check_turns(reading, text, *out);
}

bool itinerary_read(const Reading *reading, Span text, Itinerary *out)
{
    Span inside = inside_brackets(text);
    SCOPED(array_free) Spans items = split_list(inside.start ? inside : text);
    if (items.count > MAX_SEARCHED_PERIOD)
        return report_error(reading->messages, text, "an itinerary may have %d hits; use fewer",
                            MAX_SEARCHED_PERIOD);
    if (items.count > 1 && inside_brackets(items.items[0]).start &&
        find_outside(inside_brackets(items.items[0]), ',') < inside_brackets(items.items[0]).length)
        return report_error(
            reading->messages, text,
            "these are several itineraries; for a ball with each, write `vary itinerary`");
    int *sides = arena_allocate(reading->arena, items.count, sizeof *sides);
    for (size_t i = 0; i < items.count; i++) {
        int64_t side = 0;
        if (!read_whole(reading, items.items[i], 0, MAX_BOUNCES, &side))
            return false;
        sides[i] = (int)lesser((double)side, INT32_MAX);
    }
    *out = (Itinerary){sides, (int)items.count};
    return true;
}
