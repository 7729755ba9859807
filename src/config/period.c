/* Reads `period`, and the `kind` of orbit that it asks for. */
#include "shots.h"

static int common_factor(int a, int b)
{
    return b ? common_factor(b, a % b) : a;
}

bool period_read(Reading *reading, Span text, Value value, Period *out)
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
    *out = (Period){(int)bounces, (int)turns};
    int factor = common_factor(out->bounces, out->turns);
    /* In a field, a ball can come back to where it left the wall. */
    if (bounces == 1 && turns == 1 && reading->table.spec.field.x)
        return true;
    if (bounces == 1)
        report_error(reading->messages, text,
                     "no orbit has period 1, since a ball cannot come back to the wall without "
                     "another bounce; use 2 or more");
    else if (turns >= bounces)
        report_error(reading->messages, text,
                     "%d bounces cannot make %d turns; in N/K, keep K below N", out->bounces,
                     out->turns);
    else if (factor > 1)
        report_error(reading->messages, text,
                     "%d and %d have the common factor %d, so this is a shorter orbit run %d "
                     "times; write `%d/%d`",
                     out->bounces, out->turns, factor, factor, out->bounces / factor,
                     out->turns / factor);
    return bounces > 1 && turns < bounces && factor == 1;
}

void period_check_kind(const Reading *reading, bool has_period)
{
    const Entry *kind = find_given(reading, "kind");
    if (kind && !has_period && kind->section == reading->section)
        report_error(reading->messages, kind->name,
                     "`kind` chooses among the closed orbits of an ellipse; add a `period`, or "
                     "remove this line");
}
