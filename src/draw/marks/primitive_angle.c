/* `angle(A, B, C)`: the arc at B, between the directions to two points or along two lines. */
#include "shared.h"

/* Whether the vertex is at this place, to within rounding. */
static bool is_at(Vec2 vertex, Vec2 place, double size)
{
    return vec2_distance(vertex, place) <= TRUE_TOLERANCE * size;
}

/* The vector from the vertex to a point, or along a line. A segment that ends at the vertex has one
 * direction from there. Any other line is reversible: it may be taken either way. */
static Vec2 arm_of(const Operand *operand, Vec2 vertex, bool *is_reversible)
{
    double size = vec2_length(operand->along) + vec2_length(vertex);
    *is_reversible = false;
    if (!operand->is_line)
        return vec2_sub(operand->point, vertex);
    if (operand->is_piece && is_at(vertex, vec2_add(operand->point, operand->along), size))
        return vec2_scale(operand->along, -1);
    *is_reversible = !operand->is_piece || !is_at(vertex, operand->point, size);
    return operand->along;
}

static bool check_angle(const Plot *plot, Mark *mark, Messages *messages)
{
    const Operand *vertex = &mark->operands[1];
    const Table *table = plot->experiment.table;
    double size = table ? box_size(plot_whole(plot)) : 1;
    const char *trouble = vertex->is_line ? "the middle one must be a point, the vertex" : NULL;
    for (const Operand *arm = mark->operands; arm <= vertex + 1 && !trouble; arm += 2) {
        Vec2 offset = vec2_sub(vertex->point, arm->point);
        if (!arm->is_line && is_at(vertex->point, arm->point, size))
            trouble = "an end of this angle is its vertex";
        else if (arm->is_line &&
                 fabs(vec2_cross(vec2_unit(arm->along), offset)) > TRUE_TOLERANCE * size)
            trouble = "a line of this angle does not go through its vertex";
    }
    if (trouble)
        report_error(messages, mark->place, "%s; write it as in `%s`", trouble, mark->kind->help);
    return !trouble;
}

/* A line that may be taken either way makes the acute angle. */
static Angle angle_of(const Panel *panel, const Mark *mark)
{
    Vec2 vertex = mark->operands[1].point;
    Angle angle = {.vertex = panel_point(panel, vertex),
                   .is_reflex = mark->is_reflex,
                   .size = mark->size,
                   .arcs = mark->ticks};
    bool is_reversible[2];
    for (size_t i = 0; i < 2; i++) {
        Vec2 arm = arm_of(&mark->operands[2 * i], vertex, &is_reversible[i]);
        angle.arms[i] = vec2_sub(panel_point(panel, vec2_add(vertex, arm)), angle.vertex);
        if (is_reversible[i])
            angle.arms[i] = vec2_scale(vec2_unit(angle.arms[i]), box_size(panel->frame));
    }
    bool obtuse = vec2_dot(vec2_unit(angle.arms[0]), vec2_unit(angle.arms[1])) < -TRUE_TOLERANCE;
    size_t reversed = is_reversible[1] ? 1 : 0;
    if (obtuse && is_reversible[reversed])
        angle.arms[reversed] = vec2_scale(angle.arms[reversed], -1);
    return angle;
}

static Box angle_extent(const Results *results, const Mark *mark)
{
    (void)results;
    return (Box){mark->operands[1].point, mark->operands[1].point};
}

static void fill_angle(Panel *panel, const Mark *mark)
{
    Angle angle = angle_of(panel, mark);
    angle_fill(panel, &angle, &mark->look);
}

static void stroke_angle(Panel *panel, const Mark *mark)
{
    Angle angle = angle_of(panel, mark);
    if (frame_holds(panel, angle.vertex))
        angle_stroke(panel, &angle, primitive_pen(panel, mark));
    else
        primitive_report_unseen(panel, mark);
}

static void label_angle(Panel *panel, const Mark *mark)
{
    Angle angle = angle_of(panel, mark);
    angle_label(panel, &angle, mark, mark->text, panel->canvas->style.ink);
}

const MarkKind ANGLE_PRIMITIVE = {.name = "angle",
                                  .help = "angle(focus1, hit 1, tangent 1)",
                                  .is_closed = true,
                                  .options = TAKES_SIZE | TAKES_TICKS | TAKES_REFLEX,
                                  .arguments = ARGUMENTS_POINTS_OR_LINES,
                                  .least_arguments = 3,
                                  .most_arguments = 3,
                                  .check = check_angle,
                                  .extent = angle_extent,
                                  .fill = fill_angle,
                                  .stroke = stroke_angle,
                                  .label = label_angle};
