/* Evaluates orbit terms in formulas, such as `hit 3` and `chord 2`. A section is first read with no
 * orbit. Formulas with such terms then fail silently, and are read again once the shots are
 * aimed. */
#include "reading.h"

#include <inttypes.h>

/* The orbit of the current ball, or NULL if it is not available. */
static const Orbit *current_orbit(const Reading *reading, Span place)
{
    const Experiment *experiment = &reading->plot->experiment;
    OrbitValues *values = reading->orbit;
    values->uses++;
    if (reading->settings->is_panels ||
        (reading->phase == PHASE_ANNOTATE && !experiment->shot_count))
        report_error(reading->messages, place,
                     "this section has no ball of its own, so there is no `%.*s`; %s",
                     SPAN_ARGS(place),
                     reading->settings->is_panels ? "use it in a panel" : "give `p` and `v`");
    else if (reading->phase < PHASE_DRAFT)
        report_error(reading->messages, place,
                     "`%.*s` depends on the orbit, so the table and the shot cannot use it; only "
                     "marks and texts can, so write the value itself here",
                     SPAN_ARGS(place));
    if (reading->phase != PHASE_ANNOTATE || !experiment->shot_count)
        return NULL;
    if (!values->ensemble)
        values->ensemble = ensemble_plan(experiment, false, &(Workers){.threads = 1});
    return values->ensemble->orbits[reading->ball];
}

static Value point_on_table(const Reading *reading, const Table *table, Vec2 point)
{
    ExprPool *pool = reading->pool;
    return value_of_point(exprvec_add(pool, table->exact_origin, exprvec_number(pool, point)));
}

static bool point_of_hit(const Reading *reading, const Table *table, Span place,
                         const Bounce *bounce, Value *out)
{
    const Space *space = reading->plot->kind->space;
    Vec2 at = bounce->point;
    if (!plot_shows_hits(reading->plot)) {
        if (is_own(reading, reading->entry))
            report_error(reading->messages, place,
                         "the points of this plot are not the hits, so `%.*s` has no place in it; "
                         "write the coordinates of a point",
                         SPAN_ARGS(place));
        return false;
    }
    if (!vec2_is_finite(at))
        return report_error(reading->messages, place,
                            "the ball %s at `%.*s`, so that has no place in %s; choose another hit",
                            bounce_is_at_wall(table, bounce) && !bounce->stop
                                ? "has no finite coordinates"
                                : "is not leaving a wall",
                            SPAN_ARGS(place), space->name);
    const Scale *scales = reading->plot->scales;
    at = vec2(scales[0].is_log ? pow(10, at.x) : at.x, scales[1].is_log ? pow(10, at.y) : at.y);
    *out = space->is_table ? point_on_table(reading, table, at)
                           : value_of_point(exprvec_number(reading->pool, at));
    return true;
}

bool orbit_end(const Reading *reading, Span place, Value *out)
{
    const Orbit *orbit = current_orbit(reading, place);
    if (!orbit)
        return false;
    const Space *space = reading->plot->kind->space;
    MarkHit last = plot_find_hit(reading->plot, orbit, MAX_BOUNCES);
    if (space->is_table && shot_closes_in_flight(orbit->shot) && !last.bounce.stop)
        last.bounce.point = space_find_home(space, orbit, &last);
    return point_of_hit(reading, orbit->table, place, &last.bounce, out);
}

/* Finds bounce `number`. The end of a chord may be in mid-flight; other terms need a real hit. */
static bool find_bounce(const Reading *reading, const Orbit *orbit, Span place, int64_t number,
                        bool of_chord, Bounce *out)
{
    const Space *space = reading->plot->kind->space;
    MarkHit hit = plot_find_hit(reading->plot, orbit, number);
    int64_t done = hit.reached;
    *out = hit.bounce;
    bool in_flight = out->stop && !out->stop->is_bounce;
    if (of_chord && done == number - 1 && !out->stop && shot_closes_in_flight(orbit->shot)) {
        out->point = space_find_home(space, orbit, &hit);
        return true;
    }
    if (done == number && (of_chord || !in_flight))
        return true;
    if (in_flight)
        done--;
    report_error(reading->messages, place,
                 "the ball has only %" PRId64 " %s, so there is no `%.*s`", done,
                 done == 1 ? "hit" : "hits", SPAN_ARGS(place));
    if (out->stop == &STOP_TIME)
        report_fix(reading->messages, "raise `time`, or write `end` for where it stops");
    else if (out->stop)
        report_fix(reading->messages,
                   "it then stops (%s); choose an earlier one, or `end` for where it stops",
                   out->stop->word);
    report_fix(reading->messages, "choose an earlier one, or raise `bounces`");
    return false;
}

static bool touch(const Reading *reading, const Orbit *orbit, Span place, const Bounce *from,
                  Value *out)
{
    Vec2 point = caustic_touch(orbit->table, orbit->shot, from);
    if (vec2_is_finite(point)) {
        *out = point_on_table(reading, orbit->table, point);
        return true;
    }
    if (!table_is_conic(orbit->table))
        return report_error(
            reading->messages, place,
            "`touch` needs a caustic, which is known only on a `circle` or an `ellipse` "
            "with no obstacle; for a family of rays, draw their `envelope(chord N)`");
    return report_error(reading->messages, place,
                        "this chord touches no caustic, since it runs through a focus or along an "
                        "asymptote; aim a little to one side");
}

/* The normal or tangent line at a hit. The normal points into the table, and the tangent in the
 * direction of increasing arc length. */
static bool wall_line(const Reading *reading, const Table *table, OrbitPart part, Span place,
                      const Bounce *at, Value *out)
{
    if (!bounce_is_at_wall(table, at) || contact_is_corner(&table->walls, at->contact) || at->stop)
        return report_error(reading->messages, place,
                            "there is no `%.*s`, since that point is %s; choose another hit",
                            SPAN_ARGS(place),
                            bounce_is_at_wall(table, at) ? "a corner" : "off the wall");
    Vec2 normal = bounce_normal(table, at);
    *out = point_on_table(reading, table, at->point);
    out->along = exprvec_number(reading->pool,
                                part == ORBIT_NORMAL ? vec2_scale(normal, -1) : vec2_left(normal));
    return true;
}

bool orbit_value(void *context, OrbitPart part, Span place, Value number, Value *out)
{
    const Reading *reading = context;
    const Space *space = reading->plot->kind->space;
    bool of_chord = part == ORBIT_CHORD || part == ORBIT_TOUCH;
    int64_t index = 0;
    if (!expect_whole(reading, place, number, of_chord ? 1 : 0, MAX_BOUNCES, &index))
        return false;
    if (part != ORBIT_HIT && !space->is_table) {
        /* An inherited line that does not apply is ignored, and an unused constant is harmless. */
        if (is_own(reading, reading->entry))
            report_error(reading->messages, place,
                         "`%.*s` lies on the table, not in %s; use `hit N` here", SPAN_ARGS(place),
                         space->name);
        return false;
    }
    const Orbit *orbit = current_orbit(reading, place);
    Bounce at;
    if (!orbit || !find_bounce(reading, orbit, place, index, of_chord, &at))
        return false;
    if (part == ORBIT_HIT)
        return point_of_hit(reading, orbit->table, place, &at, out);
    if (!of_chord)
        return wall_line(reading, orbit->table, part, place, &at, out);
    Bounce from = plot_find_hit(reading->plot, orbit, index - 1).bounce;
    if (part == ORBIT_TOUCH)
        return touch(reading, orbit, place, &from, out);
    /* The chord of a curved flight joins its two ends. A flight across glued sides is unfolded into
     * the plane. */
    const Table *table = orbit->table;
    Vec2 along = vec2_sub(at.point, from.point);
    if (!space->unfolds)
        along = vec2_add(along, lattice_shift(&table->lattice, vec2_sub(at.cell, from.cell)));
    double length = vec2_length(along);
    if (length == 0 || (!table->flight->is_curved && !table->flight->stays_outside))
        along = vec2_scale(from.velocity, length > 0 ? length : 1);
    *out = point_on_table(reading, table, from.point);
    out->along = exprvec_number(reading->pool, along);
    out->is_piece = length > 0;
    return true;
}
