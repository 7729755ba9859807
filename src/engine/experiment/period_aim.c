/* Aims a shot along the requested periodic orbit or itinerary, or reports why none was found. */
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

/* On most tables `p` only picks one of the orbits that are found. */
static void note_if_far(const Request *request, const Shot *shot, ExprVec hint, Messages *messages)
{
    enum { SAMPLES = 64 };
    const double far = 0.05; /* in table sizes */
    const Table *table = request->table;
    if (!hint.x)
        return;
    double least = INFINITY;
    Shot lap = {shot->p,
                shot->v,
                shot->speed,
                .contact = shot->contact,
                .bounces = shot->period,
                .period = shot->period};
    Orbit *orbit = orbit_plan(table, &lap, 1, false, &(Workers){.threads = 1});
    OrbitReader reader = orbit_reader(orbit);
    for (Bounce to; orbit_read(&reader, &to, 1);)
        for (int i = 0; i <= SAMPLES; i++)
            least = lesser(least,
                           vec2_distance(exprvec_value(hint),
                                         bounce_folded(table, flight_after(table, &reader.before,
                                                                           to.time * i / SAMPLES))
                                             .point));
    orbit_reader_close(&reader);
    orbit_free(orbit);
    if (least > far * table->size && isfinite(least))
        report(messages, SEVERITY_NOTE, request->start_place,
               "no such closed orbit was found through `p`, and the one that is shown passes %.2g "
               "from it; move `p`, or leave it out",
               least);
}

static void report_no_itinerary(const Request *request, ItineraryOutcome outcome, bool is_shot,
                                Messages *messages)
{
    Itinerary itinerary = request->itinerary;
    SCOPED(buffer_free) Buffer cause = {0};
    bool is_target = outcome.hit > itinerary.count;
    int side = itinerary.sides[is_target ? 0 : outcome.hit - 1];
    buffer_printf(&cause, is_target ? "after hit %d, the chord to the target " : "at hit %d, ",
                  is_target ? itinerary.count : outcome.hit);
    if (outcome.result == ITINERARY_BLOCKED && !is_target)
        buffer_printf(&cause, "the chord to side %d ", side);
    if (outcome.result == ITINERARY_BLOCKED && outcome.opening)
        buffer_printf(&cause, "is blocked by a %s", outcome.opening);
    else if (outcome.result == ITINERARY_BLOCKED)
        buffer_printf(&cause, "is blocked by side %d", outcome.blocking_side);
    else if (is_target)
        buffer_add(&cause, "misses it, since the target lies behind that side");
    else if (outcome.result == ITINERARY_MISSES)
        buffer_printf(&cause, "the path misses side %d", side);
    else if (outcome.result == ITINERARY_REPEATS)
        buffer_printf(&cause, "the path misses side %d, which it has just left%s", side,
                      outcome.hit == 1 ? " at the end of the list" : "");
    else
        buffer_add(
            &cause,
            "these sides have turned the ball from its first direction, so it misses its start");
    report_error(messages, request->period_place,
                 "there is no %s with this itinerary: %s; change the order of the sides, which "
                 "`label = side k for k in sides: @{k}` shows%s",
                 is_shot ? "shot" : "closed orbit", cause.data,
                 is_shot ? ", or move `p` or `target`" : "");
}

bool itinerary_aim(ExprPool *pool, const Request *request, Shot *shot, Messages *messages)
{
    ExprVec hint = shot->target.x ? (ExprVec){0} : shot->p;
    ItineraryOutcome outcome = itinerary_find(pool, request->table, request->itinerary, shot);
    if (outcome.result == ITINERARY_FOUND)
        note_if_far(request, shot, hint, messages);
    else if (outcome.result == ITINERARY_NOT_FOUND)
        report_error(
            messages, request->period_place,
            "no orbit with this itinerary was found; where a side is curved towards the ball the "
            "search is finite, so there may still be one; try fewer hits, or other sides");
    else if (outcome.result == ITINERARY_TOO_FINE)
        report_error(messages, request->period_place,
                     "an orbit with this itinerary seems to exist, but cannot be confirmed, since "
                     "it is too unstable or too near a corner or a graze; try fewer hits, or "
                     "change the table a little");
    else
        report_no_itinerary(request, outcome, shot->target.x != NULL, messages);
    return outcome.result == ITINERARY_FOUND;
}

bool period_aim(PeriodFinder *finder, const Request *request, Shot *shot, Messages *messages)
{
    Period period = request->period;
    finder->energy = request->energy;
    ExprVec hint = shot->p;
    PeriodResult result = period_find(finder, period, shot);
    if (result == PERIOD_FOUND && !table_is_conic(finder->table))
        note_if_far(request, shot, hint, messages);
    else if (result == PERIOD_INSIDE_CAUSTIC)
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
                     "the orbits of period %d/%d pass too near the points of this wall where its "
                     "curvature is infinite to be followed; try another period, or a rounder wall, "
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
            : finder->table->is_plain && finder->table->side_count > 1
                ? ", or list its sides with `itinerary`"
                : "");
    return result == PERIOD_FOUND;
}
