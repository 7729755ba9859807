/* Traces the stable or unstable manifold of a saddle by iterating a fundamental domain: a short
 * segment of the tangent line, from one point to its image a cycle later. The images of the segment
 * lie end to end along the branches of the manifold, two at each hit. A parameter from 0 to 1,
 * `share`, identifies a point of the segment. Each image is subdivided adaptively until its parts
 * are straight, and a gap that subdivision cannot close is a discontinuity. */
#include "saddle.h"

#include <stdlib.h>

/* Lengths in phase space are in portrait widths. One unit of sin(theta) is this many widths. */
static const double HEIGHT_OF_SINE = 0.35;
/* The default limits on length: for the whole manifold, in portrait widths; and for a branch, as a
 * multiple of its length up to its first return to the orbit. */
static const double WHOLE_LENGTH = 12;
static const double MOST_PASSAGES = 3;
/* A branch that returns this close to the orbit has no visible homoclinic tangle. */
static const double INVISIBLE_SPLITTING = 0.01;

/* The distance of the fundamental domain from the orbit, at which rounding error and linearisation
 * error are about equal. Orbits leave a weak saddle so slowly that its domain starts further
 * out. */
static const double OFFSET = 3e-8;
static const double WEAK_OFFSET = 1e-5;
/* All three are logarithms of ratios of offsets. A saddle is weak if it grows less than the first
 * per cycle. The second is the smallest part of the domain that doubles resolve. Once the
 * linearised offset exceeds e to the third, the image is dominated by rounding error. */
static const double WEAK_GROWTH = 0.05;
static const double FINEST_PART = 1e-9;
static const double LAST_GROWTH = 22;
/* The limit on work, in the units of table_cost. */
static const double MANIFOLD_BUDGET = 2e8;

/* The flatness test: a segment may be at most `longest` long and `deviation` away from its curve.
 * One shorter than `shortest` always passes. */
typedef struct {
    double longest, deviation, shortest;
} Flatness;

static const Flatness IN_PHASE = {0.04, 5e-4, 5e-4};
static const Flatness ON_PAGE = {12, 0.08, 0.2};
/* In points: a smaller gap that remains after subdivision is drawn as continuous. */
static const double INVISIBLE_BREAK = 1;

/* A point of an image of the domain. Its coordinates are not finite if the ball has stopped. */
typedef struct {
    double share;
    Vec2 phase, page;
} CurveSample;

typedef struct {
    CurveSample end;
    Trace trace;
    double length, most_length;
    /* Its distance from the orbit: the greatest so far, and the least since it began to return. */
    double farthest, nearest, length_at_nearest;
    bool has_jumped, has_returned, is_done, is_drawing;
} Branch;

/* The orbit of one point of the domain, cached at the last step to which it was followed. */
typedef struct {
    Bounce ball;
    size_t step;
} Iterate;

typedef struct {
    const Saddle *saddle;
    ManifoldKind kind;
    const Chart *chart;
    Table reversed;
    const ManifoldTangent *tangents;
    size_t cycle;          /* the bounces after which an image is on the same branch again */
    double growth, offset; /* the log of the stretch per cycle; the domain's largest offset */
    double side;           /* which side of the saddle: 1 or -1 */
    Vec2 *phases;          /* the orbit's hits, in phase space */
    ARRAY(Iterate) iterates;
    Dict iterate_of_share; /* maps a share to its index in `iterates`, plus 1 */
    size_t step;
    Branch *branch;
    double work;
} ManifoldTracer;

static Vec2 phase_of(const Table *table, const Bounce *bounce)
{
    Vec2 phase = birkhoff(table, bounce);
    return vec2(phase.x, phase.y * HEIGHT_OF_SINE);
}

static CurveSample sample_of(const ManifoldTracer *tracer, double share, const Bounce *ball)
{
    const Table *table = tracer->saddle->table;
    if (ball->stop || !bounce_is_at_wall(table, ball))
        return (CurveSample){share, {NAN, NAN}, {NAN, NAN}};
    return (CurveSample){share, phase_of(table, ball),
                         tracer->chart->place(tracer->chart->context, ball)};
}

/* log(offset of a point at this step / tracer->offset), under the linearised map. */
static double growth_at(const ManifoldTracer *tracer, double share, size_t step)
{
    size_t cycles = step / tracer->cycle;
    return ((double)cycles + share - 1) * tracer->growth +
           tracer->tangents[step % tracer->cycle].growth;
}

static Bounce on_tangent(const ManifoldTracer *tracer, double share, size_t step)
{
    double offset = tracer->side * tracer->offset * exp(growth_at(tracer, share, step));
    return hit_perturbed(tracer->saddle->table, saddle_hit(tracer->saddle, tracer->kind, step),
                         vec2_scale(tracer->tangents[step % tracer->cycle].direction, offset));
}

/* Finds or creates the iterate of a point. It follows the linearised map until its offset is large
 * enough for doubles to resolve, and only then starts as a real ball. */
static Iterate *iterate_at(ManifoldTracer *tracer, double share)
{
    uintptr_t number = dict_get(&tracer->iterate_of_share, &share, sizeof share);
    if (number)
        return &tracer->iterates.items[number - 1];
    size_t step = 0;
    while (growth_at(tracer, share, step) < 0)
        step++;
    PUSH(tracer->iterates, (Iterate){on_tangent(tracer, share, step), step});
    dict_put(&tracer->iterate_of_share, &share, sizeof share, tracer->iterates.count);
    return &LAST(tracer->iterates);
}

static CurveSample sample_at(ManifoldTracer *tracer, double share)
{
    const Table *table = tracer->saddle->table;
    Iterate *iterate = iterate_at(tracer, share);
    if (iterate->step > tracer->step) {
        Bounce ball = on_tangent(tracer, share, tracer->step);
        return sample_of(tracer, share, &ball);
    }
    tracer->work += table_cost(table) * (double)(tracer->step - iterate->step + 1);
    for (; iterate->step < tracer->step && !iterate->ball.stop; iterate->step++) {
        if (tracer->kind == MANIFOLD_STABLE)
            iterate->ball = bounce_before(&tracer->reversed, &iterate->ball);
        else
            ball_run(table, iterate->ball, &iterate->ball, 1);
    }
    return sample_of(tracer, share, &iterate->ball);
}

static double distance_round_wall(Vec2 a, Vec2 b)
{
    Vec2 step = vec2_sub(a, b);
    return vec2_length(vec2(step.x - round(step.x), step.y));
}

/* Detects the first return of a branch to the orbit, and then limits its length. After a
 * discontinuity the length so far says nothing about the size of the tangle, so it sets no
 * limit. */
static void check_return(const ManifoldTracer *tracer, Branch *branch)
{
    /* Fractions of the greatest distance, below which the branch is returning, and has arrived. */
    const double back = 0.5;
    const double arrived = 1e-3;
    double distance = INFINITY;
    for (size_t i = 0; i < tracer->saddle->hits.count; i++)
        distance = lesser(distance, distance_round_wall(branch->end.phase, tracer->phases[i]));
    branch->farthest = greater(branch->farthest, distance);
    if (branch->farthest < IN_PHASE.shortest)
        return;
    if (distance < lesser(branch->nearest, back * branch->farthest)) {
        branch->nearest = distance;
        branch->length_at_nearest = branch->length;
    }
    bool is_there = branch->nearest < arrived * branch->farthest / tracer->chart->zoom;
    if (!is_there && distance <= branch->nearest / back)
        return;
    branch->has_returned = true;
    branch->is_done |= is_there;
    if (branch->has_jumped)
        return;
    branch->is_done |= branch->nearest < INVISIBLE_SPLITTING / tracer->chart->zoom;
    branch->most_length = lesser(branch->most_length, MOST_PASSAGES * branch->length_at_nearest *
                                                          greater(tracer->chart->length, 1));
}

static void draw_to(Branch *branch, Box window, Vec2 to)
{
    Vec2 from = branch->end.page;
    bool stays = box_contains(window, to);
    bool seen = vec2_is_finite(from) && vec2_is_finite(to) && box_clip_segment(window, &from, &to);
    if (seen && !branch->is_drawing) {
        PUSH(branch->trace, vec2(NAN, NAN));
        PUSH(branch->trace, from);
    } else if (seen && vec2_distance(branch->trace.items[branch->trace.count - 2],
                                     LAST(branch->trace)) < ON_PAGE.shortest) {
        branch->trace.count--;
    }
    if (seen)
        PUSH(branch->trace, to);
    branch->is_drawing = seen && stays;
}

/* Extends the branch to a new end point, and draws a segment to it if `joined`. */
static void advance(ManifoldTracer *tracer, CurveSample to, bool joined)
{
    Branch *branch = tracer->branch;
    double step = vec2_distance(branch->end.phase, to.phase);
    bool counts = step <= IN_PHASE.longest;
    if (counts && branch->length + step > branch->most_length) {
        double share = greater(branch->most_length - branch->length, 0) / step;
        to.page = vec2_mix(branch->end.page, to.page, share);
        branch->is_done = true;
    }
    branch->length += counts ? step : 0;
    branch->has_jumped |= !(distance_round_wall(branch->end.phase, to.phase) <= IN_PHASE.longest);
    branch->is_done |= tracer->work > MANIFOLD_BUDGET;
    if (joined)
        draw_to(branch, tracer->chart->window, to.page);
    else
        branch->is_drawing = false;
    branch->end = to;
    if (!branch->has_returned && vec2_is_finite(to.phase))
        check_return(tracer, branch);
}

/* The flatness test. The midpoint must also be near the centre of the chord: at a discontinuity it
 * lies next to one end, even if the three points are collinear. */
static bool is_straight(Vec2 from, Vec2 middle, Vec2 to, Flatness flatness)
{
    const double most_off_centre = 0.25;
    Vec2 chord = vec2_sub(to, from);
    Vec2 off = vec2_sub(middle, vec2_mix(from, to, 0.5));
    double length = vec2_length(chord);
    return length + vec2_length(off) < flatness.shortest ||
           (length < flatness.longest && vec2_length(off) < most_off_centre * length &&
            fabs(vec2_cross(chord, off)) < flatness.deviation * length);
}

static bool may_be_seen(const ManifoldTracer *tracer, Vec2 from, Vec2 middle, Vec2 to)
{
    if (!vec2_is_finite(from) || !vec2_is_finite(middle) || !vec2_is_finite(to))
        return vec2_is_finite(from) || vec2_is_finite(middle) || vec2_is_finite(to);
    Box box = box_include(box_of(from, to), middle);
    return boxes_meet(box_pad(box, box_size(box)), tracer->chart->window);
}

static void subdivide_to(ManifoldTracer *tracer, CurveSample to)
{
    /* If the balls at both ends of a part this small have stopped, all between them are assumed to
     * stop too. */
    const double finest_lost_part = 1e-3;
    CurveSample from = tracer->branch->end;
    double part = (to.share - from.share) * tracer->growth;
    double gap = vec2_distance(from.page, to.page);
    bool lost = !vec2_is_finite(from.phase) && !vec2_is_finite(to.phase);
    if (tracer->branch->is_done)
        return;
    if (part < (lost ? finest_lost_part : FINEST_PART) ||
        (gap < ON_PAGE.shortest && vec2_distance(from.phase, to.phase) < IN_PHASE.shortest)) {
        advance(tracer, to, gap < INVISIBLE_BREAK);
        return;
    }
    CurveSample middle = sample_at(tracer, (from.share + to.share) / 2);
    bool joined = is_straight(from.page, middle.page, to.page, ON_PAGE);
    if (is_straight(from.phase, middle.phase, to.phase, IN_PHASE) &&
        (joined || !may_be_seen(tracer, from.page, middle.page, to.page))) {
        advance(tracer, middle, joined);
        if (!tracer->branch->is_done)
            advance(tracer, to, joined);
    } else {
        subdivide_to(tracer, middle);
        subdivide_to(tracer, to);
    }
}

/* Adds this step's image to its branch. The initial parts are small enough not to skip a lobe. */
static void add_image(ManifoldTracer *tracer)
{
    enum { FEWEST_PARTS = 16, PARTS_PER_GROWTH = 4 };
    Branch *branch = tracer->branch;
    int parts = tracer->growth < WEAK_GROWTH
                    ? 1
                    : (int)greater(FEWEST_PARTS, PARTS_PER_GROWTH * tracer->growth);
    branch->end.share = 0;
    for (int i = 1; i <= parts && !branch->is_done; i++) {
        double share = (double)i / parts;
        subdivide_to(tracer, sample_at(tracer, share));
        branch->is_done |=
            growth_at(tracer, share, tracer->step) + log(tracer->offset) > LAST_GROWTH;
    }
}

static void trace_side(ManifoldTracer *tracer, Trace *trace)
{
    const Saddle *saddle = tracer->saddle;
    SCOPED(pointer_free) Branch *branches = allocate(tracer->cycle, sizeof *branches);
    for (size_t i = 0; i < tracer->cycle; i++) {
        Bounce first = on_tangent(tracer, 0, i);
        branches[i] = (Branch){.end = sample_of(tracer, 0, saddle_hit(saddle, tracer->kind, i)),
                               .most_length = WHOLE_LENGTH * tracer->chart->length /
                                              (double)(2 * saddle->hits.count),
                               .nearest = INFINITY};
        CurveSample sample = sample_of(tracer, 0, &first);
        tracer->branch = &branches[i];
        advance(tracer, sample,
                vec2_distance(branches[i].end.phase, sample.phase) < IN_PHASE.longest &&
                    vec2_distance(branches[i].end.page, sample.page) < ON_PAGE.longest);
    }
    size_t growing = tracer->cycle;
    for (tracer->step = 0; growing; tracer->step++) {
        tracer->branch = &branches[tracer->step % tracer->cycle];
        if (tracer->branch->is_done)
            continue;
        add_image(tracer);
        if (tracer->branch->is_done)
            growing--;
    }
    for (size_t i = 0; i < tracer->cycle; i++) {
        EACH (const Vec2, point, branches[i].trace)
            PUSH(*trace, *point);
        free(branches[i].trace.items);
    }
    free(tracer->iterates.items);
    dict_free(&tracer->iterate_of_share);
}

void manifold_trace(const Saddle *saddle, ManifoldKind kind, const Chart *chart, Trace *trace)
{
    if (saddle->headings[kind].count < 2)
        return;
    SCOPED(pointer_free) Vec2 *phases = allocate(saddle->hits.count, sizeof(Vec2));
    for (size_t i = 0; i < saddle->hits.count; i++)
        phases[i] = phase_of(saddle->table, &saddle->hits.items[i]);
    size_t cycle = saddle->headings[kind].count - 1;
    double growth = LAST(saddle->headings[kind]).growth;
    /* With a negative multiplier, the images of one domain cover both sides of the saddle. */
    int sides = cycle > saddle->hits.count ? 1 : 2;
    for (int side = 0; side < sides; side++) {
        ManifoldTracer tracer = {.saddle = saddle,
                                 .kind = kind,
                                 .chart = chart,
                                 .reversed = table_reversed(saddle->table),
                                 .tangents = saddle->headings[kind].items,
                                 .cycle = cycle,
                                 .growth = growth,
                                 .offset = growth < WEAK_GROWTH ? WEAK_OFFSET : OFFSET,
                                 .side = side == 0 ? 1 : -1,
                                 .phases = phases};
        trace_side(&tracer, trace);
    }
}
