/* Aims a shot along the requested periodic orbit, or reports why none was found. */
#include "aim.h"

static void report_too_round(const Table *table, const Request *request, Messages *messages)
{
    ExprVec exact_axes;
    shape_semi_axes(&table->spec.shape, &exact_axes);
    Vec2 axes = exprvec_value(exact_axes);
    report_error(messages, request->period_place,
                 "this ellipse is too round for a hyperbolic orbit of period %d/%d: its shorter "
                 "semi-axis over its longer is %.6g, and must be below sin(pi K/N) = %.6g; flatten "
                 "it, or bring K/N nearer to 1/2",
                 request->period.bounces, request->period.turns,
                 lesser(axes.x, axes.y) / greater(axes.x, axes.y),
                 sin(PI * request->period.turns / request->period.bounces));
}

static void report_inside_caustic(const PeriodFinder *finder, const Request *request,
                                  Messages *messages)
{
    Period period = request->period;
    Vec2 caustic = exprvec_value(finder->caustic);
    if (period.is_hyperbolic)
        report_error(messages, request->start_place,
                     "the start is beyond the caustic of period %d/%d, the hyperbola with its "
                     "vertices %.6g from the centre, where no such orbit passes; move it between "
                     "the two branches, or leave `p` out",
                     period.bounces, period.turns, caustic.x);
    else
        report_error(messages, request->start_place,
                     "the start is inside the caustic of period %d/%d, the ellipse with semi-axes "
                     "%.6g and %.6g, where no such orbit passes; move it outside, or leave `p` out",
                     period.bounces, period.turns, caustic.x, caustic.y);
}

bool period_aim(PeriodFinder *finder, const Request *request, Shot *shot, Messages *messages)
{
    Period period = request->period;
    finder->energy = request->energy;
    PeriodResult result = period_find(finder, period, shot);
    if (result == PERIOD_INSIDE_CAUSTIC)
        report_inside_caustic(finder, request, messages);
    else if (result == PERIOD_TOO_ROUND)
        report_too_round(finder->table, request, messages);
    else if (result == PERIOD_OFF_AXIS)
        report_error(messages, request->start_place,
                     "the hyperbolic orbit of period 2 is the minor axis, and the start is off it; "
                     "move it there, or leave `p` out");
    else if (result == PERIOD_NO_FOCI)
        report_error(messages, request->period_place,
                     "`kind = hyperbolic` asks for an orbit between the two foci of an `ellipse` "
                     "with no obstacle, field or law, and this table is none; remove `kind`, or "
                     "write `table = ellipse(a=2, b=1)`");
    else if (result == PERIOD_TOO_NEAR_FOCI)
        report_error(messages, request->period_place,
                     "this orbit passes within 1e-140 of the foci, which is too near to find; use "
                     "a smaller K");
    else if (result == PERIOD_TOO_POINTED)
        report_error(messages, request->period_place,
                     "the orbits of period %d/%d pass too near the tips of this wall, where its "
                     "curvature is infinite, to be followed; try another period, or blunter tips, "
                     "as with an `exponent` nearer to 2",
                     period.bounces, period.turns);
    else if (result == PERIOD_TOO_LONG)
        report_error(messages, request->period_place,
                     "on this table the search goes up to period %d; ask for a shorter one",
                     MAX_SEARCHED_PERIOD);
    else if (result == PERIOD_NOT_FOUND)
        report_error(
            messages, request->period_place,
            "no orbit of period %d/%d was found on this table, and there may be none; try "
            "another period, or a `p` near one%s",
            period.bounces, period.turns,
            finder->table->flight->changes_speed
                ? ", or another `speed`: the ball has the energy of one with that speed at "
                  "`p`, or else at the origin"
                : "");
    return result == PERIOD_FOUND;
}
