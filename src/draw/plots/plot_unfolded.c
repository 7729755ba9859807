/* `plot = unfolded`: the path as one line across copies of the table. */
#include "billiards/draw/plots.h"

static const char *refusal(const Table *table)
{
    if (table->flight->stays_outside)
        return "outer billiards hits no wall, so there is nothing to unfold; use `plot = orbit`";
    return table_can_unfold(table)
               ? NULL
               : "a path is unfolded in straight walls that reflect as mirrors do, or across the "
                 "sides that `wrap` glues, and this table has neither; use a polygon, or "
                 "`plot = orbit`";
}

static void draw_floor(Panel *panel)
{
    if (panel->table->is_plane)
        walls_draw_floor(panel);
    copies_draw_floors(panel);
    if (!panel->table->is_plane)
        walls_draw_floor(panel);
}

static void draw_orbits(Panel *panel)
{
    copies_draw_walls(panel);
    walls_fill_obstacles(panel);
    balls_draw(panel, false);
    marks_draw_casings(panel);
    walls_stroke(panel);
    ends_draw(panel);
}

const PlotKind UNFOLDED_PLOT = {.name = "unfolded",
                                .description = "Unfolded billiard orbit",
                                .space = &UNFOLDED_SPACE,
                                .usual_bounces = 12,
                                .chooses_view = true,
                                .draws_each_bounce = true,
                                .legend_sample = SAMPLE_LINE,
                                .refusal = refusal,
                                .draw_floor = draw_floor,
                                .draw_orbits = draw_orbits,
                                .draw_marks = landmarks_draw};
