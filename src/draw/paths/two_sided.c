/* Draws a mirror as a double line, and a lens as tinted glass with a fine rim. */
#include "billiards/draw/paths.h"

static const Wall *wall_of(const Table *table, const Loop *face)
{
    return table_wall(table, face->pieces.items->wall);
}

bool face_is_drawn(const Table *table, const Loop *face)
{
    return !wall_of(table, face)->is_inner;
}

bool face_is_of_lens(const Table *table, const Loop *face)
{
    return wall_of(table, face)->rank == RANK_LENS;
}

Color glass_color(const Panel *panel, const Loop *face)
{
    Look look = shape_look(panel, face);
    return look_fill(&look, panel->canvas->style.glass);
}

void lenses_fill(Panel *panel)
{
    const Table *table = panel->table;
    Path path = {0};
    EACH (const Loop, face, table->faces) {
        if (face_is_drawn(table, face) && face_is_of_lens(table, face) &&
            outline_is_in_view(panel, face, &IN_PLACE))
            outline_add(panel, &path, face, PIECES_ALL, &IN_PLACE);
        if (face == &LAST(table->faces) || face[1].shape != face->shape)
            draw_fill(panel, &path, (AreaFill){.color = glass_color(panel, face)});
    }
}

/* The strokes of two-sided walls, from the lowest up. A mirror is a wide line with a narrow light
 * one along its middle. */
typedef enum { STROKE_RIM, STROKE_MIRROR, STROKE_SILVER } FaceStroke;

static Pen pen_of_face(const Panel *panel, const Loop *face, FaceStroke stroke)
{
    const double of_rim = 0.55; /* these are shares of the width of a wall */
    const double of_mirror = 2;
    const Style *style = &panel->canvas->style;
    const Look *wall = &panel->plot->parts.wall;
    Look look = shape_look(panel, face);
    bool is_hatched = panel->plot->parts.rail.is_hatched;
    bool is_rim = stroke == STROKE_RIM;
    Pen pen = look_pen(&look, (Pen){look_color(wall, is_rim ? style->muted : style->wall),
                                    (is_rim       ? of_rim
                                     : is_hatched ? 1
                                                  : of_mirror) *
                                        wall_width(panel),
                                    wall->dash});
    /* Dashes grow with the width, so those of the two lines would not match. */
    double alpha = pen.dash == DASH_SOLID && !is_hatched ? pen.color.alpha : 0;
    if (stroke == STROKE_SILVER)
        pen = (Pen){look_fill(&look, color_faded(style->silver, alpha)), pen.width / of_mirror,
                    DASH_SOLID};
    return pen;
}

void two_sided_walls_stroke(Panel *panel)
{
    const Table *table = panel->table;
    for (FaceStroke stroke = STROKE_RIM; stroke <= STROKE_SILVER; stroke++) {
        EACH (const Loop, face, table->faces) {
            if (!face_is_drawn(table, face) ||
                face_is_of_lens(table, face) != (stroke == STROKE_RIM) ||
                !outline_is_in_view(panel, face, &IN_PLACE))
                continue;
            Path path = {0};
            outline_add(panel, &path, face, PIECES_SHOWN, &IN_PLACE);
            draw_path(panel, &path, pen_of_face(panel, face, stroke), HAS_WALL);
        }
    }
}
