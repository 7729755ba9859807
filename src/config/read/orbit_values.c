/* Evaluates orbit terms in formulas, such as `hit 3` and `chord 2`. A section is first read with no
 * orbit. Formulas with such terms then fail silently, and are read again once the shots are
 * aimed. */
#include "reading.h"

#include <inttypes.h>

const Orbit *current_orbit(const Reading *reading, Span place)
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
    MarkHit last = plot_find_hit(reading->plot, orbit, &reading->orbit->hits, MAX_BOUNCES);
    if (space->is_table && shot_closes_in_flight(orbit->shot) && !last.bounce.stop)
        last.bounce.point = space_find_home(space, orbit, &last);
    return point_of_hit(reading, orbit->table, place, &last.bounce, out);
}

/* Finds bounce `number`. The end of a chord may be in mid-flight; other terms need a real hit. */
static bool find_bounce(const Reading *reading, const Orbit *orbit, Span place, int64_t number,
                        bool of_chord, Bounce *out)
{
    const Space *space = reading->plot->kind->space;
    MarkHit hit = plot_find_hit(reading->plot, orbit, &reading->orbit->hits, number);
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

static bool incidence(const Reading *reading, const Orbit *orbit, Span place, int64_t index,
                      Value *out)
{
    MarkHit hit = plot_find_hit(reading->plot, orbit, &reading->orbit->hits, index);
    if (orbit->table->flight->stays_outside || vec2_length(hit.bounce.normal) == 0)
        return report_error(
            reading->messages, place,
            "there is no `%.*s`, since the ball arrives at no wall there; choose another hit",
            SPAN_ARGS(place));
    Vec2 normal = reading->plot->kind->space->unfolds ? hit.bounce.normal
                                                      : bounce_normal(orbit->table, &hit.own);
    *out = (Value){.x = expr_number(reading->pool, atan2(fabs(vec2_cross(hit.arrival, normal)),
                                                         fabs(vec2_dot(hit.arrival, normal)))),
                   .shows_unit = true};
    return true;
}

/* `copy C`, or the image in it of the point or the line in *value. */
static bool image_in_copy(const Reading *reading, const Orbit *orbit, OrbitPart part, Span place,
                          int64_t index, Value *value)
{
    const Table *table = orbit->table;
    Placement copy = plot_find_hit(reading->plot, orbit, &reading->orbit->hits, index).copy;
    Mark *subject = reading->subject;
    if (part == ORBIT_COPY ? !subject : !value->y || (subject && !subject->side_number))
        return report_error(reading->messages, place,
                            "a copy can only be drawn or labelled; for a point or a side of it, "
                            "write as in `vertex 1 of copy 2`");
    if (subject)
        subject->copy = copy;
    Value own = part == ORBIT_COPY ? point_on_table(reading, table, vec2(0, 0)) : *value;
    Vec2 point = exprvec_value(table_coordinates(reading->pool, table, (ExprVec){own.x, own.y}));
    *value = point_on_table(reading, table, placed_point(&copy, point));
    value->is_piece = own.is_piece;
    /* A copy passes for a line, so that no arithmetic accepts it. */
    own.along = part == ORBIT_COPY ? exprvec_number(reading->pool, vec2(1, 0)) : own.along;
    if (own.along.x)
        value->along =
            exprvec_number(reading->pool, placed_vector(&copy, exprvec_value(own.along)));
    return expect_constant(reading, place, own);
}

/* For a label: a short piece of a flight that is curved or that crosses glued sides, at its middle.
 */
static Value middle_of_flight(const Reading *reading, const Table *table, const MarkHit *from,
                              double time)
{
    const double length = 1e-3; /* in table sizes */
    Bounce middle = flight_after(table, &from->own, time / 2);
    if (!reading->plot->kind->space->unfolds)
        middle = bounce_folded(table, middle);
    Value value = point_on_table(reading, table, placed_point(&from->copy, middle.point));
    value.along =
        exprvec_number(reading->pool, vec2_scale(placed_vector(&from->copy, middle.velocity),
                                                 length * table->size));
    value.is_piece = true;
    return value;
}

/* A curved flight has its chord from end to end. Across glued sides, it runs on in the plane. */
static Value chord(const Reading *reading, const Table *table, const MarkHit *from,
                   const Bounce *to)
{
    bool unfolds = reading->plot->kind->space->unfolds;
    if (reading->subject && (table->flight->is_curved || (table->lattice.pairs && !unfolds)))
        return middle_of_flight(reading, table, from, to->time);
    Vec2 along = vec2_sub(to->point, from->bounce.point);
    if (!unfolds)
        along =
            vec2_add(along, lattice_shift(&table->lattice, vec2_sub(to->cell, from->bounce.cell)));
    double length = vec2_length(along);
    if (length == 0 || (!table->flight->is_curved && !table->flight->stays_outside))
        along = vec2_scale(from->bounce.velocity, length > 0 ? length : 1);
    Value value = point_on_table(reading, table, from->bounce.point);
    value.along = exprvec_number(reading->pool, along);
    value.is_piece = length > 0;
    return value;
}

/* Whether the plot has a place for this part. An inherited line that does not apply is dropped, and
 * an unused constant is harmless, so only a line of the section itself gets an error. */
static bool plot_has_part(const Reading *reading, OrbitPart part, Span place)
{
    const Space *space = reading->plot->kind->space;
    bool of_copy = part == ORBIT_COPY || part == ORBIT_IMAGE;
    bool is_of_shot = (part == ORBIT_SIDE || part == ORBIT_VERTEX) && reading->phase < PHASE_DRAFT;
    if (of_copy ? space->unfolds
                : space->is_table || part == ORBIT_HIT || part == ORBIT_INCIDENCE || is_of_shot)
        return true;
    if (is_own(reading, reading->entry))
        report_error(reading->messages, place, "`%.*s` lies %s, not in %s; %s", SPAN_ARGS(place),
                     of_copy ? "in an unfolded picture" : "on the table", space->name,
                     of_copy ? "add `plot = unfolded`" : "use `hit N` here");
    return false;
}

bool orbit_value(void *context, OrbitPart part, Span place, Value number, Value *out)
{
    const Reading *reading = context;
    if (part == ORBIT_SIDE || part == ORBIT_VERTEX)
        return plot_has_part(reading, part, place) && side_value(reading, part, place, number, out);
    bool of_chord = part == ORBIT_CHORD || part == ORBIT_TOUCH;
    int64_t index = 0;
    if (!expect_whole(reading, place, number, of_chord || part == ORBIT_INCIDENCE ? 1 : 0,
                      MAX_BOUNCES, &index) ||
        !plot_has_part(reading, part, place))
        return false;
    const Orbit *orbit = current_orbit(reading, place);
    Bounce at;
    if (!orbit || !find_bounce(reading, orbit, place, index, of_chord, &at))
        return false;
    if (part == ORBIT_HIT)
        return point_of_hit(reading, orbit->table, place, &at, out);
    if (part == ORBIT_INCIDENCE)
        return incidence(reading, orbit, place, index, out);
    if (part == ORBIT_COPY || part == ORBIT_IMAGE)
        return image_in_copy(reading, orbit, part, place, index, out);
    if (!of_chord)
        return wall_line(reading, orbit->table, part, place, &at, out);
    MarkHit from = plot_find_hit(reading->plot, orbit, &reading->orbit->hits, index - 1);
    if (part == ORBIT_TOUCH)
        return touch(reading, orbit, place, &from.bounce, out);
    *out = chord(reading, orbit->table, &from, &at);
    return true;
}

static bool is_same_copy(const Placement *a, const Placement *b)
{
    return vec2_distance(a->shift, b->shift) == 0 && vec2_distance(a->axes[0], b->axes[0]) == 0 &&
           vec2_distance(a->axes[1], b->axes[1]) == 0;
}

/* A hit on a curved wall leads to no new copy. Neither does the last hit, at which the path ends.
 */
bool orbit_list_numbers(const Reading *reading, Span place, bool of_copies, Values *out)
{
    const Orbit *orbit = !of_copies || plot_has_part(reading, ORBIT_COPY, place)
                             ? current_orbit(reading, place)
                             : NULL;
    if (!orbit)
        return false;
    MarkHit last = plot_find_hit(reading->plot, orbit, NULL, MAX_MARKS + 1);
    bool in_flight = last.own.stop && !last.own.stop->is_bounce;
    bool ends_in_wall =
        of_copies && !shot_closes_in_flight(orbit->shot) && !orbit->table->lattice.pairs;
    int64_t count = last.reached - ((in_flight || ends_in_wall) && last.reached ? 1 : 0);
    if (count > MAX_MARKS)
        return report_error(reading->messages, place,
                            "a figure may have %d marks, and the ball has more hits; write a range "
                            "such as `1..1000`",
                            MAX_MARKS);
    Placement before = {0};
    for (int64_t i = of_copies ? 0 : 1; i <= count; i++) {
        Placement copy = of_copies
                             ? plot_find_hit(reading->plot, orbit, &reading->orbit->hits, i).copy
                             : IN_PLACE;
        if (!of_copies || !is_same_copy(&copy, &before))
            PUSH(*out, (Value){.x = expr_number(reading->pool, (double)i)});
        before = copy;
    }
    return true;
}
