/* The curves of a family of balls: `locus` and `envelope`. */
#include "thing.h"

#include <stdlib.h>

static Box box_of_points(const Points *points)
{
    Box box = BOX_EMPTY;
    EACH (const Vec2, point, *points)
        box = vec2_is_finite(*point) ? box_include(box, *point) : box;
    return box;
}

/* A curve that has shrunk to a point, as at a focus, is a dot. */
static void stroke_family(Panel *panel, const Mark *mark, Points points)
{
    const double smallest = 0.5; /* these are in points */
    const double width = 1;
    const Canvas *canvas = panel->canvas;
    Color color = canvas->style.monochrome ? canvas->style.ink : canvas->style.accent;
    Pen pen = look_pen(&mark->look, (Pen){color, width * canvas->weight, DASH_SOLID});
    Box box = box_of_points(&points);
    Vec2 middle = panel_point(panel, box_center(box));
    if (vec2_distance(middle, panel_point(panel, box.max)) < smallest)
        draw_dot(panel, middle, dot_radius(panel), pen.color);
    else
        thing_stroke_with(panel, mark, pen);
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
    Points points = locus_points(mark);
    spline_add(panel, path, points.items, points.count);
    free(points.items);
}

static void stroke_locus(Panel *panel, const Mark *mark)
{
    stroke_family(panel, mark, locus_points(mark));
}

/* A curve that goes very far from the table is taken to be on its way to infinity. */
static Box bounded_extent(const Panel *panel, Points points)
{
    enum { FARTHEST = 3 }; /* in sizes of the table */
    Box table = panel->plot->kind->space->whole(panel->table);
    Box limit = box_pad(table, FARTHEST * box_size(table));
    Box box = box_of_points(&points);
    free(points.items);
    return box_contains(limit, box.min) && box_contains(limit, box.max) ? box : BOX_EMPTY;
}

static Box locus_extent(const Panel *panel, const Mark *mark)
{
    return bounded_extent(panel, locus_points(mark));
}

const MarkKind LOCUS_THING = {.name = "locus",
                              .help = "locus((hit 1 + hit 2 + hit 3)/3)",
                              .arguments = ARGUMENTS_POINT_OF_EACH_BALL,
                              .least_arguments = 1,
                              .most_arguments = 1,
                              .extent = locus_extent,
                              .trace = trace_locus,
                              .fill = thing_fill,
                              .stroke = stroke_locus,
                              .label = thing_label};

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

/* Neighbouring lines cross near the envelope. It breaks where the family jumps, as from one wall to
 * another, and where it goes through infinity, as the lines begin to turn the other way. */
static Points envelope_points(const Panel *panel, const Mark *mark, bool *unbounded)
{
    enum { JUMP = 4 }; /* times the steps on both sides */
    double size = box_size(panel->plot->kind->space->whole(panel->table));
    Points points = {0};
    double last_turn = 0;
    for (size_t i = 0; i + 1 < mark->operand_count; i++) {
        const Operand *a = &mark->operands[i];
        const Operand *b = a + 1;
        double turn = vec2_cross(vec2_unit(a->along), vec2_unit(b->along));
        double beside = greater(step_between(mark, i - 1, size), step_between(mark, i + 1, size));
        bool jumps = beside > 0 && step_between(mark, i, size) > JUMP * beside;
        if (jumps || !(fabs(turn) > PARALLEL)) {
            PUSH(points, vec2(NAN, NAN));
            last_turn = 0;
            continue;
        }
        if (turn * last_turn < 0) {
            PUSH(points, vec2(NAN, NAN));
            *unbounded = true;
        }
        last_turn = turn;
        PUSH(points, vec2_along(a->point, a->along,
                                vec2_cross(vec2_sub(b->point, a->point), b->along) /
                                    vec2_cross(a->along, b->along)));
    }
    /* A family that comes round to its first line has a closed envelope. */
    const Operand *first = mark->operands;
    const Operand *last = first + mark->operand_count - 1;
    if (vec2_distance(first->point, last->point) < TRUE_TOLERANCE * size &&
        fabs(vec2_angle(first->along, last->along)) < TRUE_TOLERANCE &&
        last_turn * vec2_cross(first->along, first[1].along) > 0)
        PUSH(points, points.items[0]);
    return points;
}

static void trace_envelope(const Panel *panel, const Mark *mark, Path *path)
{
    Points points = envelope_points(panel, mark, &(bool){false});
    spline_add(panel, path, points.items, points.count);
    free(points.items);
}

static void stroke_envelope(Panel *panel, const Mark *mark)
{
    stroke_family(panel, mark, envelope_points(panel, mark, &(bool){false}));
}

static Box envelope_extent(const Panel *panel, const Mark *mark)
{
    bool unbounded = false;
    Box box = bounded_extent(panel, envelope_points(panel, mark, &unbounded));
    return unbounded ? BOX_EMPTY : box;
}

static bool check_envelope(const MarkReader *reader, Mark *mark)
{
    for (size_t i = 1; i < mark->operand_count; i++)
        if (fabs(sin(vec2_angle(mark->operands[i - 1].along, mark->operands[i].along))) > PARALLEL)
            return true;
    report_error(reader->messages, mark->place,
                 "these lines are all parallel, so they touch no curve; choose a later chord");
    return false;
}

const MarkKind ENVELOPE_THING = {.name = "envelope",
                                 .help = "envelope(chord 2)",
                                 .arguments = ARGUMENTS_LINE_OF_EACH_BALL,
                                 .least_arguments = 1,
                                 .most_arguments = 1,
                                 .read = check_envelope,
                                 .extent = envelope_extent,
                                 .trace = trace_envelope,
                                 .fill = thing_fill,
                                 .stroke = stroke_envelope,
                                 .label = thing_label};
