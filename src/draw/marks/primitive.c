/* Fills, strokes and labels a primitive, given the outline that its kind traces. */
#include "shared.h"

Pen primitive_pen(const Panel *panel, const Mark *mark)
{
    const double usual = 0.6; /* in points: lighter than a wall, and about as an orbit */
    const Canvas *canvas = panel->canvas;
    double width = mark->kind->line_width > 0 ? mark->kind->line_width : usual;
    const Color tones[] = {canvas->style.mark,
                           canvas->style.is_pool ? canvas->style.mark : canvas->style.muted,
                           canvas->style.caustic, canvas->style.angle};
    return look_pen(&mark->look,
                    (Pen){tones[mark->kind->tone], width * canvas->weight, DASH_SOLID});
}

Box primitive_extent(const Results *results, const Mark *mark)
{
    (void)results;
    Box box = BOX_EMPTY;
    for (size_t i = 0; i < mark->operand_count; i++)
        if (!mark->operands[i].is_line && vec2_is_finite(mark->operands[i].point))
            box = box_include(box, mark->operands[i].point);
    return box;
}

void primitive_report_unseen(const Panel *panel, const Mark *mark)
{
    if (!is_cropped_on_purpose(panel, mark))
        report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
               "nothing of this is seen in the frame; check its numbers, or widen `view`");
}

void primitive_fill(Panel *panel, const Mark *mark)
{
    if (!mark->look.fill.is_set)
        return;
    Path path = {0};
    mark->kind->trace(panel, mark, &path);
    int depth = panel_clip(panel);
    Color color = look_fill(&mark->look, (Color){0});
    occupancy_fill(panel, &path, (AreaFill){.color = color});
    /* A polygon or a curve may cross itself. Only the shape of a table can have holes. */
    if (mark->shape)
        scene_fill(panel->canvas->scene, &path, color);
    else
        scene_fill_union(panel->canvas->scene, &path, color);
    scene_unclip_to(panel->canvas->scene, depth);
}

void primitive_stroke(Panel *panel, const Mark *mark)
{
    Path path = {0};
    mark->kind->trace(panel, mark, &path);
    SCOPED(array_free) Segments seen = path_in_frame(panel, &path);
    if (!seen.count && !mark->look.fill.is_set)
        primitive_report_unseen(panel, mark);
    int depth = panel_clip(panel);
    draw_path(panel, &path, primitive_pen(panel, mark), HAS_STROKE);
    scene_unclip_to(panel->canvas->scene, depth);
}

void primitive_label_with(Panel *panel, const Mark *mark, Label label)
{
    if (!label.text)
        return;
    SCOPED(array_free) Path path = {0};
    mark->kind->trace(panel, mark, &path);
    SCOPED(array_free) Segments seen = path_in_frame(panel, &path);
    SCOPED(array_free) Segments whole = path_pieces(&path, false);
    bool goes_inside =
        label.stays_inside || (mark->kind->fill && !mark->is_text_only &&
                               mark->look.fill.color.alpha > 0 && vec2_length(mark->side) == 0);
    label.clearance += greater(tick_reach(panel, mark), primitive_pen(panel, mark).width / 2);
    if (mark->is_pinned && seen.count) {
        Vec2 anchor = curve_anchor(&whole);
        label_place(panel, label,
                    (Disc){frame_holds(panel, anchor) ? anchor : curve_anchor(&seen), 0},
                    vec2(0, 0));
    } else if (panel->pass != PASS_RESERVE &&
               (!goes_inside || !label_within(panel, label, &path, 0))) {
        label_along(panel, label, &seen);
    }
    if (!seen.count && mark->is_text_only && !label.stays_inside)
        primitive_report_unseen(panel, mark);
}

void primitive_label(Panel *panel, const Mark *mark)
{
    primitive_label_with(panel, mark, label_of_mark(panel, mark));
}

double tick_reach(const Panel *panel, const Mark *mark)
{
    const double half_length = 2.6; /* in points, at the usual weight */
    return mark->ticks ? half_length * panel->canvas->weight : 0;
}

void ticks_stroke(Panel *panel, const Mark *mark, CurveSite middle)
{
    const double spacing = 1.9; /* these are in points, at the usual weight */
    const double width = 0.6;
    double weight = panel->canvas->weight;
    Pen pen = {primitive_pen(panel, mark).color, width * weight, DASH_SOLID};
    Vec2 across = vec2_scale(middle.across, tick_reach(panel, mark));
    for (int64_t i = 0; i < mark->ticks; i++) {
        Vec2 at = vec2_along(middle.at, vec2_right(middle.across),
                             (double)(2 * i + 1 - mark->ticks) / 2 * spacing * weight);
        draw_line(panel, vec2_sub(at, across), vec2_add(at, across), pen);
    }
}
