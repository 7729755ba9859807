/* `plot = phase`: the Poincaré section in Birkhoff's coordinates, with a dot for each bounce. */
#include "trail.h"

static void draw_dots(Panel *panel)
{
    layers_draw(panel, true);
    marks_draw_casings(panel);
}

static const Space PHASE_SPACE = {
    .name = "a phase portrait", .scales = BIRKHOFF_SCALES, .aspect = 0.7};

const PlotKind PHASE_PLOT = {.name = "phase",
                             .description = "Phase portrait",
                             .space = &PHASE_SPACE,
                             .usual_bounces = 2000,
                             .spreads_balls = true,
                             .draws_each_bounce = true,
                             .legend_sample = SAMPLE_DOT,
                             .coordinates = COORDINATES_OF_HIT,
                             .refusal = section_refusal,
                             .prepare = bounds_of_dots,
                             .draw_floor = section_draw_floor,
                             .draw_orbits = draw_dots,
                             .draw_marks = section_draw_joints};
