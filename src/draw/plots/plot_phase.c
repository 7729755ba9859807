/* `plot = phase`: the Poincaré section in Birkhoff's coordinates, with a dot for each bounce. */
#include "manifolds.h"
#include "portrait_frame.h"

static bool compute(Results *results)
{
    if (!bounds_of_dots(results))
        return false;
    if (results->plot->manifolds == TOGGLE_YES)
        results->data = manifolds_compute(results);
    return true;
}

static void draw_dots(Panel *panel)
{
    balls_draw(panel, true);
    manifolds_draw(panel);
    marks_draw_casings(panel);
}

static const Space PHASE_SPACE = {
    .name = "a phase portrait", .scales = BIRKHOFF_SCALES, .aspect = 0.7};

const PlotKind PHASE_PLOT = {.name = "phase",
                             .description = "Phase portrait",
                             .space = &PHASE_SPACE,
                             .usual_bounces = 2000,
                             .chooses_starts = true,
                             .draws_each_bounce = true,
                             .legend_sample = SAMPLE_DOT,
                             .source = SOURCE_HITS,
                             .refusal = portrait_refusal,
                             .compute = compute,
                             .draw_floor = boxed_draw_floor,
                             .draw_orbits = draw_dots,
                             .draw_marks = portrait_draw_joints,
                             .list_keys = manifolds_list_keys,
                             .release = manifolds_free};
