/* `plot = phase`: the Poincaré section in Birkhoff's coordinates, with a dot for each bounce. */
#include "../paths/stream.h"
#include "manifolds.h"

static bool prepare(Panel *panel)
{
    if (!bounds_of_dots(panel))
        return false;
    if (panel->plot->manifolds == TOGGLE_YES)
        panel->own = manifolds_prepare(panel);
    return true;
}

static void list_keys(Panel *panel, LegendKeys *keys)
{
    if (panel->own)
        manifolds_list_keys(panel, panel->own, keys);
}

static void release(void *own)
{
    manifolds_free(own);
}

static void draw_dots(Panel *panel)
{
    balls_draw(panel, true);
    if (panel->own)
        manifolds_draw(panel, panel->own);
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
                             .coordinates = COORDINATES_OF_HIT,
                             .refusal = section_refusal,
                             .prepare = prepare,
                             .draw_floor = section_draw_floor,
                             .draw_orbits = draw_dots,
                             .draw_marks = section_draw_joints,
                             .list_keys = list_keys,
                             .release = release};
