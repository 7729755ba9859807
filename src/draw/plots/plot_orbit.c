/* `plot = orbit`: the path of each ball on the table. */
#include "billiards/draw/plots.h"

/* Outer billiards is a picture of points. The steps between them show how it goes, while they are
 * few enough to follow. */
static void draw_outer(Panel *panel)
{
    enum { MOST_STEPS = 300 };
    double steps = 0;
    for (size_t ball = 0; ball < panel->ensemble->count; ball++)
        steps += (double)panel->results->tracks[ball].chords;
    if (steps <= MOST_STEPS && panel->plot->dense != TOGGLE_YES)
        balls_draw(panel, false);
    balls_draw(panel, true);
}

static void draw_orbits(Panel *panel)
{
    walls_fill_obstacles(panel);
    if (panel->table->flight->stays_outside)
        draw_outer(panel);
    else
        balls_draw(panel, false);
    marks_draw_casings(panel);
    caustics_draw(panel);
    walls_stroke(panel);
    ends_draw(panel);
}

const PlotKind ORBIT_PLOT = {.name = "orbit",
                             .description = "Billiard orbit",
                             .space = &TABLE_SPACE,
                             .usual_bounces = 50,
                             .draws_each_bounce = true,
                             .legend_sample = SAMPLE_LINE,
                             .draw_floor = walls_draw_floor,
                             .draw_orbits = draw_orbits,
                             .draw_marks = landmarks_draw};
