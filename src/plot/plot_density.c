/* `plot = density`: how much time the balls spend in each part of the table. */
#include "trail.h"

#include <stdlib.h>

static Ramp heat_ramp(const Panel *panel)
{
    return panel->canvas->style.monochrome ? RAMP_GREY : RAMP_INFERNO;
}

/* In black and white, more is darker. */
static Color heat_color(const Panel *panel, double share)
{
    return ramp_color(heat_ramp(panel), panel->canvas->style.monochrome ? 1 - share : share);
}

typedef struct {
    Ink *ink;
    int threads;
} Heating;

static bool add_chords(void *context, const Stretch *stretch)
{
    const Heating *heating = context;
    ink_add_lines(heating->ink, stretch->segments, stretch->count, heating->threads);
    return true;
}

static void draw_orbits(Panel *panel)
{
    const double nothing_in_view = 1e-6; /* of the mean density */
    const Canvas *canvas = panel->canvas;
    Layer all = layer_of_all(panel, false);
    Heating heating = {ink_new(panel->frame, canvas->scene->dpi), canvas->workers->threads};
    double length = trail_stream(&all, (TrailSink){.take = add_chords, .context = &heating});
    double top = 0;
    walls_clip(panel);
    Image image = ink_develop_heat(heating.ink, heat_ramp(panel), canvas->style.monochrome, &top);
    clutter_add_image(panel, &image);
    scene_image(canvas->scene, image);
    scene_unclip(canvas->scene);
    scene_unclip(canvas->scene);
    ink_free(heating.ink);
    free(all.balls.items);
    double mean = length / (panel->table->area * panel_scale(panel));
    panel->scale_top = mean > 0 && top > nothing_in_view * mean ? top / mean : 1;
    panel_fill_marks(panel);
    marks_draw_casings(panel);
    caustics_draw(panel);
    walls_draw(panel);
}

static void draw_marks(Panel *panel)
{
    landmarks_draw(panel, false);
}

static const ColorScale HEAT = {
    .name = "time per area, relative to the mean", .short_name = "density", .color = heat_color};

const PlotKind DENSITY_PLOT = {.name = "density",
                               .description = "Density of an orbit",
                               .space = &TABLE_SPACE,
                               .usual_bounces = 200000,
                               .weighs_by_time = true,
                               .hides_floor = true,
                               .scale = &HEAT,
                               .draw_floor = walls_draw_floor,
                               .draw_orbits = draw_orbits,
                               .draw_marks = draw_marks};
