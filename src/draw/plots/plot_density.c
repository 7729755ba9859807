/* `plot = density`: how much time the balls spend in each part of the table. */
#include "billiards/draw/plots.h"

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
    const Panel *panel;
    Ink *ink;
    double page_speed; /* a typical speed on the page; under gravity, ink is time times this */
} DensitySink;

/* Under gravity the ball lingers where it is slow, so ink is laid by time and not by length. The
 * time t of the flight follows from its fall, g t^2 / 2. */
static void add_by_time(const DensitySink *density, const Arc *arc)
{
    const double longest_piece = 2; /* in points; the speed changes little along it */
    const double rounding = 1e-9;
    Vec2 fall = vec2_sub(vec2_sub(arc->to, arc->from), arc->way);
    double gravity = vec2_length(density->panel->table->field) * panel_scale(density->panel);
    double time = vec2_length(fall) > rounding ? sqrt(2 * vec2_length(fall) / gravity)
                                               : arc_length(arc) / density->page_speed;
    int count = (int)ceil(arc_length(arc) / longest_piece);
    for (int i = 0; i < count; i++) {
        Segment piece = arc_piece_in_frame(density->panel, arc, i, count);
        double length = vec2_distance(piece.from, piece.to);
        if (length > 0)
            ink_add_repeated(density->ink, piece, density->page_speed * time / count / length);
    }
}

static bool add_chords(void *context, const SegmentBatch *batch)
{
    const DensitySink *density = context;
    const Panel *panel = density->panel;
    ink_add_lines(density->ink, batch->segments.items, batch->segments.count,
                  panel->canvas->workers->threads);
    if (!panel->table->flight->changes_speed)
        ink_add_arcs(panel, density->ink, batch->curves.items, batch->curves.count);
    else
        EACH (const Arc, arc, batch->curves)
            add_by_time(density, arc);
    return true;
}

/* The mean speed over the first ball's first flights under gravity, and otherwise 1. */
static double usual_speed(const Panel *panel)
{
    enum { FLIGHTS = 20 };
    if (!panel->table->flight->changes_speed || !panel->ensemble->count)
        return 1;
    SCOPED(array_free) Bounces bounces = first_bounces(panel->results, 0, FLIGHTS);
    double length = 0;
    double time = 0;
    EACH (const Bounce, bounce, bounces) {
        length += bounce->length;
        time += bounce->time;
    }
    return length > 0 ? length / time : 1;
}

static void draw_orbits(Panel *panel)
{
    const double nothing_in_view = 1e-6; /* of the mean density */
    const Canvas *canvas = panel->canvas;
    BallGroup all = group_of_all(panel, false);
    double speed = usual_speed(panel);
    DensitySink density = {panel, ink_new(panel->frame, canvas->scene->dpi),
                           speed * panel_scale(panel)};
    double length =
        speed * stream_segments(&all, (SegmentSink){.take = add_chords, .context = &density});
    double top = 0;
    int depth = walls_clip(panel);
    draw_image(panel,
               ink_develop_heat(density.ink, heat_ramp(panel), canvas->style.monochrome, &top));
    scene_unclip_to(canvas->scene, depth);
    ink_free(density.ink);
    free(all.balls.items);
    Vec2 view = box_extent(panel->view);
    double area = walls_enclose_floor(panel) ? panel->table->area : view.x * view.y;
    double mean = length / (area * panel_scale(panel));
    panel->bar.scale.range.high = mean > 0 && top > nothing_in_view * mean ? top / mean : 1;
    panel->has_data = top > nothing_in_view * mean;
    panel_fill_marks(panel);
    marks_draw_casings(panel);
    caustics_draw(panel);
    walls_fill_obstacles(panel);
    walls_stroke(panel);
}

static const ColorBar HEAT = {
    .color = heat_color,
    .scale = {.name = "time per area, relative to the mean", .is_words = true},
    .short_name = "density"};

const PlotKind DENSITY_PLOT = {.name = "density",
                               .description = "Density of an orbit",
                               .space = &TABLE_SPACE,
                               .usual_bounces = 200000,
                               .weighs_by_time = true,
                               .hides_floor = true,
                               .bar = &HEAT,
                               .draw_floor = walls_draw_floor,
                               .draw_orbits = draw_orbits,
                               .draw_marks = landmarks_draw};
