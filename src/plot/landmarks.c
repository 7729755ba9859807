/* What is drawn over an orbit on the table to explain it: arrows, foci, fittings and starts. */
#include "frame.h"

#include <stdlib.h>

/* More would only be clutter, and many from one point a blot. */
enum { MOST_START_ARROWS = 12, MOST_ARROWS_FROM_A_POINT = 4 };

void foci_draw(Panel *panel, bool by_default)
{
    const Canvas *canvas = panel->canvas;
    ExprPool *pool = expr_pool_new();
    ExprVec foci[2];
    if (toggle_is_on(panel->plot->foci, by_default) &&
        shape_foci(pool, &panel->table->spec.shape, foci)) {
        for (int i = 0; i < 2; i++) {
            Vec2 focus = exprvec_value(table_coordinates(pool, panel->table, foci[i]));
            draw_dot(panel, panel_point(panel, focus), 1.1 * dot_radius(panel),
                     canvas->style.accent, floor_color(canvas));
        }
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
    PUSH(panel->taken, box);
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
        walls_hit(&panel->table->walls, start.point, start.velocity, start.contact, &hit);
        Vec2 from = panel_point(panel, start.point);
        double length =
            clamp(0.9 * hit.t * panel_scale(panel), 9 * canvas->weight, 22 * canvas->weight);
        if (box_contains(panel->frame, from))
            draw_arrow(panel, from, vec2_along(from, page_direction(start.velocity), length),
                       (Pen){canvas->style.ink, 0.85 * canvas->weight, DASH_SOLID});
    }
    for (size_t i = 0; i < (one_point && ensemble->count ? 1 : ensemble->count); i++)
        draw_dot(panel, panel_point(panel, shot_start(ensemble->balls[i].orbit->shot).point),
                 (few ? 0.9 : 0.6) * dot_radius(panel), floor_color(canvas), canvas->style.ink);
}

static void draw_arrows(Panel *panel, size_t ball)
{
    const Orbit *orbit = panel->ensemble->balls[ball].orbit;
    Bounces bounces = first_bounces(orbit, panel->plot->arrows);
    double head = 5.5 * panel->canvas->weight;
    for (size_t i = 1; i < bounces.count; i++) {
        Vec2 from = panel_point(panel, bounces.items[i - 1].point);
        Vec2 to = panel_point(panel, bounces.items[i].point);
        if (!box_clip_segment(panel->frame, &from, &to) || vec2_distance(from, to) < 2 * head)
            continue;
        Vec2 direction = vec2_unit(vec2_sub(to, from));
        Color color = chord_color(panel, ball, (int64_t)i);
        /* Past the middle, so that a chord run both ways shows both heads. */
        draw_arrowhead(panel, vec2_along(vec2_mix(from, to, 0.62), direction, head / 2), direction,
                       head, color);
    }
    free(bounces.items);
}

/* Where paths end in mid-flight: a dot for each ball at a time, and one for a target. */
static void draw_ends(Panel *panel)
{
    enum { FEW_BALLS = 12 };
    const Canvas *canvas = panel->canvas;
    double radius = (panel->ensemble->count > FEW_BALLS ? 0.5 : 0.9) * dot_radius(panel);
    Vec2 last_target = {NAN, NAN};
    for (size_t ball = 0; ball < panel->ensemble->count; ball++) {
        const Orbit *orbit = panel->ensemble->balls[ball].orbit;
        const Ending *ending = orbit->ending;
        if (ending->at.stop == &STOP_TIME)
            draw_dot(panel, panel_point(panel, ending->at.point), radius,
                     chord_color(panel, ball, ending->bounce), (Color){0});
        Vec2 target = orbit->shot->target.x ? exprvec_value(orbit->shot->target) : last_target;
        if (vec2_is_finite(target) && vec2_distance(target, last_target) != 0)
            draw_dot(panel, panel_point(panel, target), 0.9 * dot_radius(panel), canvas->style.ink,
                     floor_color(canvas));
        last_target = target;
    }
}

void landmarks_draw(Panel *panel, bool by_default)
{
    for (size_t ball = 0; panel->plot->arrows && ball < panel->ensemble->count; ball++)
        draw_arrows(panel, ball);
    draw_ends(panel);
    foci_draw(panel, by_default);
    EACH (const Fitting, fitting, panel->table->fittings)
        draw_fitting(panel, fitting);
    draw_starts(panel, by_default);
}
