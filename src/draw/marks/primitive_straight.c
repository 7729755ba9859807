/* The straight primitives: `segment`, `arrow`, `measure`, and a line across the frame. */
#include "shared.h"

static void trace_segments(const Panel *panel, const Mark *mark, Path *path)
{
    for (size_t i = 1; i < mark->operand_count; i++)
        panel_add_line(panel, path, mark->operands[i - 1].point, mark->operands[i].point, i > 1);
}

static void stroke_ticks(Panel *panel, const Mark *mark)
{
    for (size_t i = 1; i < mark->operand_count && mark->ticks; i++) {
        Segment piece = {panel_point(panel, mark->operands[i - 1].point),
                         panel_point(panel, mark->operands[i].point)};
        ticks_stroke(panel, mark, curve_middle(&(Segments){.items = &piece, .count = 1}));
    }
}

static void stroke_segments(Panel *panel, const Mark *mark)
{
    primitive_stroke(panel, mark);
    stroke_ticks(panel, mark);
}

const MarkKind SEGMENT_PRIMITIVE = {.name = "segment",
                                    .help = "segment(focus1, hit 1, (0, 0))",
                                    .least_arguments = 2,
                                    .options = TAKES_TICKS,
                                    .most_arguments = MAX_VERTICES,
                                    .extent = primitive_extent,
                                    .trace = trace_segments,
                                    .fill = primitive_fill,
                                    .stroke = stroke_segments,
                                    .label = primitive_label};

static Segment ends_on_page(const Panel *panel, const Mark *mark)
{
    return (Segment){panel_point(panel, mark->operands[0].point),
                     panel_point(panel, mark->operands[1].point)};
}

static bool is_seen(const Panel *panel, const Mark *mark)
{
    Segment ends = ends_on_page(panel, mark);
    if (vec2_distance(ends.from, ends.to) < EDGE_SLACK) {
        report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
               "its two ends are the same point, so this is left out; move one");
        return false;
    }
    bool seen = box_clip_segment(panel->frame, &ends.from, &ends.to);
    if (!seen)
        primitive_report_unseen(panel, mark);
    return seen;
}

static void stroke_arrow(Panel *panel, const Mark *mark)
{
    Segment ends = ends_on_page(panel, mark);
    if (is_seen(panel, mark))
        draw_bent_arrow(panel, &(Arc){.from = ends.from, .to = ends.to}, primitive_pen(panel, mark),
                        mark->size);
    stroke_ticks(panel, mark);
}

/* The text stands at the tip, as the name of an axis or a vector does. */
static void label_arrow(Panel *panel, const Mark *mark)
{
    Segment ends = ends_on_page(panel, mark);
    Label label = label_of_mark(panel, mark);
    if (!frame_holds(panel, ends.to) || vec2_distance(ends.from, ends.to) < EDGE_SLACK)
        primitive_label_with(panel, mark, label);
    else if (label.text)
        label_place(panel, label, (Disc){ends.to, 1}, vec2_unit(vec2_sub(ends.to, ends.from)));
}

const MarkKind ARROW_PRIMITIVE = {.name = "arrow",
                                  .help = "arrow((0, 0), hit 1)",
                                  .least_arguments = 2,
                                  .most_arguments = 2,
                                  .extent = primitive_extent,
                                  .trace = trace_segments,
                                  .options = TAKES_SIZE | TAKES_TICKS,
                                  .stroke = stroke_arrow,
                                  .label = label_arrow};

/* A thin line with a head and a short bar at each end. */
static void stroke_measure(Panel *panel, const Mark *mark)
{
    const double half_bar = 2.5; /* in points */
    const Canvas *canvas = panel->canvas;
    if (!is_seen(panel, mark))
        return;
    Pen pen = primitive_pen(panel, mark);
    Segment ends = ends_on_page(panel, mark);
    Vec2 middle = vec2_mix(ends.from, ends.to, 0.5);
    Vec2 bar =
        vec2_scale(vec2_left(vec2_unit(vec2_sub(ends.to, middle))), half_bar * canvas->weight);
    for (int i = 0; i < 2; i++) {
        Vec2 tip = i ? ends.to : ends.from;
        draw_bent_arrow(panel, &(Arc){.from = middle, .to = tip}, pen, mark->size);
        draw_line(panel, vec2_sub(tip, bar), vec2_add(tip, bar),
                  (Pen){pen.color, pen.width, DASH_SOLID});
    }
}

const MarkKind MEASURE_PRIMITIVE = {.name = "measure",
                                    .help = "measure((0, -1.2), (1, -1.2)): $r$",
                                    .least_arguments = 2,
                                    .most_arguments = 2,
                                    .extent = primitive_extent,
                                    .trace = trace_segments,
                                    .options = TAKES_SIZE,
                                    .line_width = 0.4,
                                    .stroke = stroke_measure,
                                    .label = primitive_label};

static void trace_line(const Panel *panel, const Mark *mark, Path *path)
{
    const Operand *line = mark->operands;
    double from = -INFINITY;
    double to = INFINITY;
    if (box_clip_ray(panel->view, line->point, line->along, &from, &to))
        panel_add_line(panel, path, vec2_along(line->point, line->along, from),
                       vec2_along(line->point, line->along, to), false);
}

const MarkKind LINE_PRIMITIVE = {.help = "draw = tangent 1",
                                 .arguments = ARGUMENTS_LINE,
                                 .trace = trace_line,
                                 .line_width = 0.5,
                                 .tone = TONE_MUTED,
                                 .stroke = primitive_stroke,
                                 .label = primitive_label};
