/* What is drawn over an orbit on the table to explain it: arrows, foci, fittings and starts. */
#include "frame.h"

/* More would only be clutter, and many from one point a blot. */
enum { MOST_START_ARROWS = 12, MOST_ARROWS_FROM_A_POINT = 4 };
/* In points, at the usual weight. */
static const double SHORT_CHORD = 40;

/* In a thin ellipse a focus is all but on the wall. Its dot is then small, and under the wall. */
static void draw_focus(Panel *panel, Vec2 focus)
{
    const Canvas *canvas = panel->canvas;
    Disc dot = {panel_point(panel, focus), 1.1 * dot_radius(panel)};
    bool at_wall = vec2_length(wall_normal_near(panel, focus, dot.radius)) > 0;
    dot.radius *= at_wall ? 0.75 : 1;
    draw_styled_dot(panel, dot, &panel->plot->parts.foci, canvas->style.accent);
    if (!at_wall || !frame_holds(panel, dot.center))
        return;
    Path path = {0};
    path_circle(&path, dot.center, dot.radius);
    scene_clip(canvas->scene, &path);
    walls_stroke(panel);
    scene_unclip(canvas->scene);
}

void foci_draw(Panel *panel, bool by_default)
{
    ExprPool *pool = expr_pool_new();
    ExprVec foci[2];
    if (toggle_is_on(panel->plot->foci, by_default) &&
        shape_foci(pool, &panel->table->spec.shape, foci)) {
        Vec2 first = exprvec_value(table_coordinates(pool, panel->table, foci[0]));
        Vec2 second = exprvec_value(table_coordinates(pool, panel->table, foci[1]));
        draw_focus(panel, first);
        if (vec2_distance(first, second) > 0)
            draw_focus(panel, second);
    }
    expr_pool_free(pool);
}

static void draw_fitting(Panel *panel, const Fitting *fitting)
{
    const Canvas *canvas = panel->canvas;
    Vec2 center = panel_point(panel, fitting->center);
    double radius = greater(fitting->radius * panel_scale(panel), 1);
    Box box = box_pad((Box){center, center}, radius);
    if (!boxes_meet(box, panel->frame))
        return;
    Path path = {0};
    path_circle(&path, center, radius);
    panel_clip(panel);
    scene_fill(canvas->scene, &path, canvas->style.ink);
    scene_unclip(canvas->scene);
    clutter_add_box(panel, box, CLUTTER_SYMBOL);
}

static void draw_starts(Panel *panel, bool by_default)
{
    const Canvas *canvas = panel->canvas;
    const Ensemble *ensemble = panel->ensemble;
    bool few = ensemble->count <= MOST_START_ARROWS;
    Vec2 first = ensemble->count ? shot_start(ensemble->balls[0].orbit->shot).point : vec2(0, 0);
    bool one_point = true;
    for (size_t i = 0; i < ensemble->count; i++)
        one_point &= vec2_distance(first, shot_start(ensemble->balls[i].orbit->shot).point) == 0;
    bool usual = panel->plot->experiment.shot_count && by_default && (few || one_point) &&
                 ensemble->balls[0].orbit->shot->bounces > 0;
    if (!toggle_is_on(panel->plot->start, usual))
        return;
    for (size_t i = 0;
         i < ensemble->count && few && (!one_point || ensemble->count <= MOST_ARROWS_FROM_A_POINT);
         i++) {
        Bounce start = shot_start(ensemble->balls[i].orbit->shot);
        Hit hit;
        walls_hit(&panel->table->walls, start.point, start.velocity, start.contact, INFINITY, &hit);
        Vec2 from = panel_point(panel, start.point);
        double length =
            clamp(0.45 * hit.t * panel_scale(panel), 9 * canvas->weight, 22 * canvas->weight);
        /* On a short chord the arrow gives way to the marks of an angle. */
        Vec2 tip = vec2_along(from, page_direction(start.velocity), length);
        bool crowded =
            panel->arcs.count && hit.t * panel_scale(panel) < SHORT_CHORD * canvas->weight;
        if (box_contains(panel->frame, from) && !crowded)
            draw_arrow(panel, from, tip,
                       (Pen){canvas->style.ink, 0.85 * canvas->weight, DASH_SOLID});
    }
    for (size_t i = 0; i < (one_point && ensemble->count ? 1 : ensemble->count); i++)
        draw_ring(panel, panel_point(panel, shot_start(ensemble->balls[i].orbit->shot).point),
                  (few ? 0.9 : 0.6) * dot_radius(panel), floor_color(canvas), canvas->style.ink);
}

void ends_draw(Panel *panel)
{
    enum { FEW_BALLS = 12 };
    double radius = (panel->ensemble->count > FEW_BALLS ? 0.25 : 0.9) * dot_radius(panel);
    for (size_t ball = 0; ball < panel->ensemble->count; ball++) {
        const Ending *ending = panel->ensemble->balls[ball].orbit->ending;
        if (ending->at.stop == &STOP_TIME)
            draw_ring(panel, panel_point(panel, ending->at.point), radius,
                      chord_color(panel, ball, ending->bounce), (Color){0});
    }
}

static void draw_targets(Panel *panel)
{
    Vec2 before = {NAN, NAN};
    for (size_t ball = 0; ball < panel->ensemble->count; ball++) {
        ExprVec target = panel->ensemble->balls[ball].orbit->shot->target;
        if (!target.x || vec2_distance(exprvec_value(target), before) == 0)
            continue;
        before = exprvec_value(target);
        draw_dot(panel, panel_point(panel, before), 0.9 * dot_radius(panel),
                 panel->canvas->style.ink);
    }
}

void landmarks_draw(Panel *panel, bool by_default)
{
    draw_targets(panel);
    foci_draw(panel, by_default);
    EACH (const Fitting, fitting, panel->table->fittings)
        if (fitting->kind == FITTING_DISC)
            draw_fitting(panel, fitting);
    draw_starts(panel, by_default);
    arrows_draw(panel);
}
