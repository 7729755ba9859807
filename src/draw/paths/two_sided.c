/* Draws a mirror as a double line, and a lens as tinted glass with a fine rim. */
#include "billiards/draw/canvas.h"

static const Wall *wall_of(const Table *table, const Loop *sheet)
{
    return table_wall(table, sheet->pieces.items->wall);
}

bool sheet_is_drawn(const Table *table, const Loop *sheet)
{
    return !wall_of(table, sheet)->is_inner;
}

bool sheet_is_lens(const Table *table, const Loop *sheet)
{
    return wall_of(table, sheet)->rank == RANK_LENS;
}

void lenses_fill(Panel *panel)
{
    const Table *table = panel->table;
    Path path = {0};
    EACH (const Loop, sheet, table->sheets) {
        if (sheet_is_drawn(table, sheet) && sheet_is_lens(table, sheet) &&
            outline_is_in_view(panel, sheet, &IN_PLACE))
            outline_add(panel, &path, sheet, PIECES_ALL, &IN_PLACE);
        if (sheet == &LAST(table->sheets) || sheet[1].shape != sheet->shape)
            draw_tint(panel, &path, panel->canvas->style.glass);
    }
}

/* The widths are shares of a wall's. */
static void stroke_all(Panel *panel, bool lenses, Color color, double width)
{
    const Table *table = panel->table;
    Path path = {0};
    EACH (const Loop, sheet, table->sheets)
        if (sheet_is_drawn(table, sheet) && sheet_is_lens(table, sheet) == lenses &&
            outline_is_in_view(panel, sheet, &IN_PLACE))
            outline_add(panel, &path, sheet, PIECES_SHOWN, &IN_PLACE);
    Pen pen = {color, width * wall_width(panel), panel->plot->parts.wall.dash};
    clutter_add_path(panel, &path, pen, CLUTTER_WALL);
    scene_stroke(panel->canvas->scene, &path, pen);
}

void sheets_stroke(Panel *panel)
{
    const double of_rim = 0.55;
    const double of_mirror = 2;
    const double of_silver = 1;
    const Style *style = &panel->canvas->style;
    const Look *look = &panel->plot->parts.wall;
    Color ink = look_pen(look, (Pen){.color = style->ink}).color;
    stroke_all(panel, true, look_pen(look, (Pen){.color = style->muted}).color, of_rim);
    stroke_all(panel, false, ink, of_mirror);
    stroke_all(panel, false, color_faded(style->silver, ink.alpha), of_silver);
}
