/* The curves of a family of balls: `locus` and `envelope`. */
#include "shared.h"

#include <stdlib.h>

static void note_if_coarse(const Panel *panel, const Mark *mark, const Points *points)
{
    const double visible = 0.4; /* in points */
    SCOPED(array_free) Path path = {0};
    if (spline_add(panel, &path, points->items, points->count) > visible)
        report(panel->canvas->messages, SEVERITY_NOTE, mark->place,
               "the balls are too far apart for this curve to be sure between them; use more");
}

/* A curve that has shrunk to a point, as at a focus, is a dot. */
static void stroke_family(Panel *panel, const Mark *mark, Points points)
{
    const double smallest = 0.5; /* in points */
    Box box = box_of_points(&points);
    Vec2 middle = panel_point(panel, box_center(box));
    if (vec2_distance(middle, panel_point(panel, box.max)) < smallest)
        draw_dot(panel, middle, dot_radius(panel), primitive_pen(panel, mark).color);
    else
        primitive_stroke(panel, mark);
    note_if_coarse(panel, mark, &points);
    free(points.items);
}

static Points locus_points(const Mark *mark)
{
    Points points = {0};
    for (size_t i = 0; i < mark->operand_count; i++)
        PUSH(points, mark->operands[i].point);
    return points;
}

static void trace_locus(const Panel *panel, const Mark *mark, Path *path)
{
    SCOPED(array_free) Points points = locus_points(mark);
    spline_add(panel, path, points.items, points.count);
}

static void stroke_locus(Panel *panel, const Mark *mark)
{
    stroke_family(panel, mark, locus_points(mark));
}

/* A curve that goes very far from the table is taken to be on its way to infinity. */
static Box bounded_extent(const Results *results, Points points)
{
    enum { FARTHEST = 3 }; /* in sizes of the table */
    Box table = results->whole;
    Box limit = box_pad(table, FARTHEST * box_size(table));
    Box box = box_of_points(&points);
    free(points.items);
    return box_contains(limit, box.min) && box_contains(limit, box.max) ? box : BOX_EMPTY;
}

static Box locus_extent(const Results *results, const Mark *mark)
{
    return bounded_extent(results, locus_points(mark));
}

const MarkKind LOCUS_PRIMITIVE = {.name = "locus",
                                  .help = "locus((hit 1 + hit 2 + hit 3)/3)",
                                  .arguments = ARGUMENTS_POINT_OF_EACH_BALL,
                                  .least_arguments = 1,
                                  .most_arguments = 1,
                                  .extent = locus_extent,
                                  .trace = trace_locus,
                                  .fill = primitive_fill,
                                  .tone = TONE_CAUSTIC,
                                  .line_width = 1,
                                  .stroke = stroke_locus,
                                  .label = primitive_label};

/* In radians: what rounding leaves between parallel chords. */
static const double PARALLEL = 1e-11;

/* How far line i is from the next, in radians and in `size`; 0 if either is missing. */
static double step_between(const Mark *mark, size_t i, double size)
{
    if (i >= mark->operand_count - 1)
        return 0;
    const Operand *a = &mark->operands[i];
    double step =
        fabs(vec2_angle(a->along, a[1].along)) + vec2_distance(a->point, a[1].point) / size;
    return isfinite(step) ? step : 0;
}

/* Which way line i turns to the next: 1 or -1; 0 if it does not, or if the family jumps there, as
 * from one wall to another. */
static int turn_after(const Mark *mark, size_t i, double size)
{
    enum { JUMP = 4 }; /* times the steps on both sides */
    if (i + 1 >= mark->operand_count)
        return 0;
    double turn = sin(vec2_angle(mark->operands[i].along, mark->operands[i + 1].along));
    double beside = greater(step_between(mark, i - 1, size), step_between(mark, i + 1, size));
    bool jumps = beside > 0 && step_between(mark, i, size) > JUMP * beside;
    return jumps || !(fabs(turn) > PARALLEL) ? 0 : turn > 0 ? 1 : -1;
}

/* In units of `along`. */
static double crossing_on(const Operand *line, const Operand *other)
{
    return vec2_cross(vec2_sub(other->point, line->point), other->along) /
           vec2_cross(line->along, other->along);
}

/* A line touches the envelope where a neighbouring line crosses it, in the limit as the angle
 * between them goes to 0. The limit is estimated linearly from two neighbours. */
static Vec2 touching_point(const Operand *line, const Operand *a, const Operand *b)
{
    double angle_a = vec2_angle(line->along, a->along);
    double angle_b = vec2_angle(line->along, b->along);
    double at = crossing_on(line, a);
    if (a != b)
        at += (crossing_on(line, b) - at) * angle_a / (angle_a - angle_b);
    return vec2_along(line->point, line->along, at);
}

static void add_branch(const Operand *first, const Operand *last, double size, Points *points)
{
    size_t start = points->count;
    bool only_two = last == first + 1;
    PUSH(*points, touching_point(first, first + 1, only_two ? last : first + 2));
    for (const Operand *line = first + 1; line < last; line++)
        PUSH(*points, touching_point(line, line - 1, line + 1));
    PUSH(*points, touching_point(last, last - 1, only_two ? first : last - 2));
    /* A family that comes round to its first line has a closed envelope. */
    if (vec2_distance(first->point, last->point) < TRUE_TOLERANCE * size &&
        fabs(vec2_angle(first->along, last->along)) < TRUE_TOLERANCE)
        points->items[start] = LAST(*points) = touching_point(first, last - 1, first + 1);
}

/* The envelope passes through infinity where the lines begin to turn the other way. */
static Points envelope_points(const Results *results, const Mark *mark, bool *unbounded)
{
    double size = box_size(results->whole);
    Points points = {0};
    for (size_t first = 0, last = 1; last < mark->operand_count; first = last++) {
        int turn = turn_after(mark, first, size);
        if (!turn)
            continue;
        while (turn_after(mark, last, size) == turn)
            last++;
        *unbounded |= turn_after(mark, last, size) == -turn;
        if (points.count)
            PUSH(points, vec2(NAN, NAN));
        add_branch(&mark->operands[first], &mark->operands[last], size, &points);
    }
    return points;
}

static void trace_envelope(const Panel *panel, const Mark *mark, Path *path)
{
    SCOPED(array_free) Points points = envelope_points(panel->results, mark, &(bool){false});
    spline_add(panel, path, points.items, points.count);
}

static void stroke_envelope(Panel *panel, const Mark *mark)
{
    stroke_family(panel, mark, envelope_points(panel->results, mark, &(bool){false}));
}

static Box envelope_extent(const Results *results, const Mark *mark)
{
    bool unbounded = false;
    Box box = bounded_extent(results, envelope_points(results, mark, &unbounded));
    return unbounded ? BOX_EMPTY : box;
}

static bool check_envelope(const Plot *plot, Mark *mark, Messages *messages)
{
    (void)plot;
    for (size_t i = 1; i < mark->operand_count; i++)
        if (fabs(sin(vec2_angle(mark->operands[i - 1].along, mark->operands[i].along))) > PARALLEL)
            return true;
    return report_error(
        messages, mark->place,
        "these lines are all parallel, so they touch no curve; choose a later chord");
}

const MarkKind ENVELOPE_PRIMITIVE = {.name = "envelope",
                                     .help = "envelope(chord 2)",
                                     .arguments = ARGUMENTS_LINE_OF_EACH_BALL,
                                     .least_arguments = 1,
                                     .most_arguments = 1,
                                     .check = check_envelope,
                                     .extent = envelope_extent,
                                     .trace = trace_envelope,
                                     .fill = primitive_fill,
                                     .tone = TONE_CAUSTIC,
                                     .line_width = 1,
                                     .stroke = stroke_envelope,
                                     .label = primitive_label};
