/* The primitives that draw the shape of a table, and the parametric `curve(x=..., y=...)`. */
#include "shared.h"

static Box shape_extent(const Results *results, const Mark *mark)
{
    if (!mark->shape)
        return primitive_extent(results, mark);
    Box box = mark->shape->box;
    return (Box){vec2_add(box.min, mark->point), vec2_add(box.max, mark->point)};
}

static void trace_shape(const Panel *panel, const Mark *mark, Path *path)
{
    size_t count = mark->operand_count;
    for (size_t i = 0; i < count; i++)
        panel_add_line(panel, path, mark->operands[i].point, mark->operands[(i + 1) % count].point,
                       i > 0);
    if (!mark->shape) {
        path_close(path);
        return;
    }
    /* The same frame, in the shape's own table coordinates. */
    Panel moved = *panel;
    moved.view =
        (Box){vec2_sub(panel->view.min, mark->point), vec2_sub(panel->view.max, mark->point)};
    EACH (const Loop, loop, mark->shape->loops)
        outline_add(&moved, path, loop, PIECES_SHOWN, &IN_PLACE);
}

const MarkKind SHAPE_PRIMITIVE = {.is_closed = true,
                                  .arguments = ARGUMENTS_SHAPE,
                                  .extent = shape_extent,
                                  .trace = trace_shape,
                                  .fill = primitive_fill,
                                  .stroke = primitive_stroke,
                                  .label = primitive_label};

enum { FIRST_SAMPLES = 1000, DEEPEST_SAMPLING = 24, MOST_SAMPLES = 200000 };

static Vec2 curve_at(const Tape *tape, double t)
{
    double parts[2];
    tape_doubles(tape, vec2(t, 0), parts, 2);
    return vec2(parts[0], parts[1]);
}

static double sample_time(const Mark *mark, int i)
{
    return mark->range.low + (mark->range.high - mark->range.low) * i / FIRST_SAMPLES;
}

/* Near a pole one step takes in most of the curve's size, and such a curve is unbounded. */
static Box curve_extent(const Results *results, const Mark *mark)
{
    (void)results;
    const double longest_share = 0.25;
    Tape *tape = tape_new(mark->formulas, 2);
    Box box = BOX_EMPTY;
    double longest = 0;
    for (int i = 0; i <= FIRST_SAMPLES; i++) {
        Vec2 point = curve_at(tape, sample_time(mark, i));
        if (!vec2_is_finite(point))
            continue;
        box = box_include(box, point);
        if (i > 0)
            longest =
                greater(vec2_distance(point, curve_at(tape, sample_time(mark, i - 1))), longest);
    }
    tape_free(tape);
    return longest > longest_share * box_size(box) ? BOX_EMPTY : box;
}

/* Samples the curve adaptively, and adds the points after times.low up to times.high. A step that
 * halving never shortens is a discontinuity, and becomes a gap. */
static void sample(const Panel *panel, const Tape *tape, Interval times, int depth, Points *points)
{
    const double longest_step = 1; /* in points */
    Vec2 end = curve_at(tape, times.high);
    Vec2 a = panel_point(panel, curve_at(tape, times.low));
    Vec2 b = panel_point(panel, end);
    bool unseen = !vec2_is_finite(a) ? !vec2_is_finite(b)
                                     : vec2_is_finite(b) && !boxes_meet(box_of(a, b), panel->frame);
    bool is_resolved = unseen || vec2_distance(a, b) < longest_step || points->count > MOST_SAMPLES;
    if (!is_resolved && depth < DEEPEST_SAMPLING) {
        double middle = (times.low + times.high) / 2;
        sample(panel, tape, (Interval){times.low, middle}, depth + 1, points);
        sample(panel, tape, (Interval){middle, times.high}, depth + 1, points);
        return;
    }
    if (!is_resolved)
        PUSH(*points, vec2(NAN, NAN));
    PUSH(*points, end);
}

static void trace_curve_primitive(const Panel *panel, const Mark *mark, Path *path)
{
    Tape *tape = tape_new(mark->formulas, 2);
    SCOPED(array_free) Points points = {0};
    PUSH(points, curve_at(tape, mark->range.low));
    for (int i = 0; i < FIRST_SAMPLES; i++)
        sample(panel, tape, (Interval){sample_time(mark, i), sample_time(mark, i + 1)}, 0, &points);
    polyline_add(panel, path, points.items, points.count);
    tape_free(tape);
}

const MarkKind CURVE_PRIMITIVE = {.name = "curve",
                                  .help = "curve(x=t, y=t^2, from=-1, to=1)",
                                  .arguments = ARGUMENTS_CURVE,
                                  .least_arguments = 1,
                                  .most_arguments = MAX_VERTICES,
                                  .extent = curve_extent,
                                  .trace = trace_curve_primitive,
                                  .fill = primitive_fill,
                                  .stroke = primitive_stroke,
                                  .label = primitive_label};
