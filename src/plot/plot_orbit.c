/* `plot = orbit`: the path of each ball on the table. */
#include "trail.h"

static void draw_orbits(Panel *panel)
{
    layers_draw(panel, false);
    marks_draw_casings(panel);
    caustics_draw(panel);
    walls_draw(panel);
    ends_draw(panel);
}

static void draw_marks(Panel *panel)
{
    landmarks_draw(panel, true);
}

const PlotKind ORBIT_PLOT = {.name = "orbit",
                             .description = "Billiard orbit",
                             .space = &TABLE_SPACE,
                             .usual_bounces = 50,
                             .draws_each_bounce = true,
                             .legend_sample = SAMPLE_LINE,
                             .draw_floor = walls_draw_floor,
                             .draw_orbits = draw_orbits,
                             .draw_marks = draw_marks};
