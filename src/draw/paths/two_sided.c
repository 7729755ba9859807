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

void lenses_fill(Panel *panel)
{
    const Table *table = panel->table;
    Path path = {0};
    EACH (const Loop, face, table->faces) {
        if (face_is_drawn(table, face) && face_is_of_lens(table, face) &&
            outline_is_in_view(panel, face, &IN_PLACE))
            outline_add(panel, &path, face, PIECES_ALL, &IN_PLACE);
        if (face == &LAST(table->faces) || face[1].shape != face->shape)
            draw_fill(panel, &path, (AreaFill){.color = panel->canvas->style.glass});
    }
}

/* The widths are shares of a wall's. */
static void stroke_all(Panel *panel, bool lenses, Color color, double width)
{
    const Table *table = panel->table;
    Path path = {0};
    EACH (const Loop, face, table->faces)
        if (face_is_drawn(table, face) && face_is_of_lens(table, face) == lenses &&
            outline_is_in_view(panel, face, &IN_PLACE))
            outline_add(panel, &path, face, PIECES_SHOWN, &IN_PLACE);
    Pen pen = {color, width * wall_width(panel), panel->plot->parts.wall.dash};
    draw_path(panel, &path, pen, HAS_WALL);
}

void two_sided_walls_stroke(Panel *panel)
{
    const double of_rim = 0.55;
    const double of_mirror = 2;
    const double of_silver = 1;
    const Style *style = &panel->canvas->style;
    const Look *look = &panel->plot->parts.wall;
    Color ink = look_color(look, style->ink);
    stroke_all(panel, true, look_color(look, style->muted), of_rim);
    stroke_all(panel, false, ink, of_mirror);
    stroke_all(panel, false, color_faded(style->silver, ink.alpha), of_silver);
}
