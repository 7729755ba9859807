/* The primitives that are parts of the table: `side N`, perhaps of a copy, `copy C`, and the
 * `strip` of a closed orbit. */
#include "shared.h"

#include <stdlib.h>

static void trace_side(const Panel *panel, const Mark *mark, Path *path)
{
    Loop side = table_side(panel->table, mark->side_number);
    /* In a lattice a side may be in several parts, each from another copy of its shape. */
    for (size_t first = 0, end = 1; first < side.pieces.count; end++) {
        const Piece *pieces = side.pieces.items;
        if (end < side.pieces.count && vec2_distance(pieces[end - 1].cell, pieces[end].cell) == 0)
            continue;
        Loop part = {.pieces = {.items = side.pieces.items + first, .count = end - first},
                     .is_open = true};
        outline_add(panel, path, &part, PIECES_ALL, &mark->copy);
        first = end;
    }
    free(side.pieces.items);
}

static void trace_copy(const Panel *panel, const Mark *mark, Path *path)
{
    outline_add(panel, path, panel->table->loops.items, PIECES_ALL, &mark->copy);
}

static Box copy_extent(const Results *results, const Mark *mark)
{
    return results->plot->kind->space->unfolds ? box_of_copy(results->table, &mark->copy)
                                               : BOX_EMPTY;
}

/* A side with no look of its own is shown by the wall, and gets only its ticks. */
static void stroke_side(Panel *panel, const Mark *mark)
{
    if (look_has_stroke(&mark->look) || (!mark->ticks && !mark->text.length))
        primitive_stroke(panel, mark);
    SCOPED(array_free) Path path = {0};
    if (mark->ticks)
        trace_side(panel, mark, &path);
    SCOPED(array_free) Segments pieces = path_pieces(&path, false);
    if (pieces.count)
        ticks_stroke(panel, mark, curve_middle(&pieces));
}

/* A side runs counter-clockwise, so the outside is on its right, or on its left on an obstacle. The
 * page reverses that, since its y points down, and so does a mirror image. */
static void label_side(Panel *panel, const Mark *mark)
{
    Loop side = table_side(panel->table, mark->side_number);
    const Piece *piece = side.pieces.items;
    Label label = label_of_mark(panel, mark);
    bool is_mirrored = vec2_cross(mark->copy.axes[0], mark->copy.axes[1]) < 0;
    /* Behind a thin wall is the table again, so each face is labelled on its own side. */
    bool is_thin = table_wall(panel->table, piece->wall)->is_thin;
    label.hand = (piece->of_hole != is_mirrored) != is_thin ? -1 : 1;
    label.clearance = piece->of_hole || is_thin ? 0 : rail_width(panel);
    free(side.pieces.items);
    primitive_label_with(panel, mark, label);
}

static void label_copy(Panel *panel, const Mark *mark)
{
    Label label = label_of_mark(panel, mark);
    label.stays_inside = true;
    primitive_label_with(panel, mark, label);
}

const MarkKind SIDE_PRIMITIVE = {.help = "draw = side 2",
                                 .line_width = 1.8,
                                 .options = TAKES_TICKS,
                                 .arguments = ARGUMENTS_SIDE,
                                 .extent = copy_extent,
                                 .trace = trace_side,
                                 .fill = primitive_fill,
                                 .stroke = stroke_side,
                                 .label = label_side};

const MarkKind COPY_PRIMITIVE = {.help = "draw = copy 2",
                                 .is_closed = true,
                                 .arguments = ARGUMENTS_COPY,
                                 .extent = copy_extent,
                                 .trace = trace_copy,
                                 .fill = primitive_fill,
                                 .stroke = primitive_stroke,
                                 .label = label_copy};

static void trace_strip(const Panel *panel, const Mark *mark, Path *path)
{
    for (const Operand *corners = mark->operands; corners < mark->operands + mark->operand_count;
         corners += 4) {
        for (int i = 0; i < 4; i++)
            panel_add_line(panel, path, corners[i].point, corners[(i + 1) % 4].point, i > 0);
        path_close(path);
    }
}

static Color strip_tint(const Panel *panel, const Mark *mark)
{
    const double usual_opacity = 0.2;
    return look_fill(&mark->look, color_faded(ball_pen(panel, mark->ball).color, usual_opacity));
}

/* Its parts are filled together, so that it is no darker where it crosses itself. */
static void fill_strip(Panel *panel, const Mark *mark)
{
    Path path = {0};
    trace_strip(panel, mark, &path);
    int depth = panel_clip(panel);
    scene_fill_union(panel->canvas->scene, &path, strip_tint(panel, mark));
    scene_unclip_to(panel->canvas->scene, depth);
}

static void stroke_strip(Panel *panel, const Mark *mark)
{
    if (look_has_stroke(&mark->look))
        primitive_stroke(panel, mark);
}

const MarkKind STRIP_PRIMITIVE = {.help = "draw = strip",
                                  .is_closed = true,
                                  .arguments = ARGUMENTS_STRIP,
                                  .extent = primitive_extent,
                                  .trace = trace_strip,
                                  .fill = fill_strip,
                                  .stroke = stroke_strip,
                                  .label = primitive_label,
                                  .tint = strip_tint};
