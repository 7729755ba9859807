/* What is drawn over an orbit to explain it: foci, the pocket, starts, numbers and the user's
 * marks. */
#include "panel.h"

#include <inttypes.h>
#include <stdlib.h>

/* More would only be clutter. */
enum { MOST_START_ARROWS = 12, MOST_NUMBERED_BALLS = 20 };

static const Vec2 UP_RIGHT = {0.7071067811865476, -0.7071067811865476};

static double dot_radius(const Panel *panel)
{
    return 1.9 * panel->canvas->weight;
}

static void draw_foci(Panel *panel)
{
    const Canvas *canvas = panel->canvas;
    ExprPool *pool = expr_pool_new();
    ExprVec foci[2];
    if (toggle_is_on(panel->plot->foci, true) &&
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

static void draw_starts(Panel *panel)
{
    const Canvas *canvas = panel->canvas;
    const Ensemble *ensemble = panel->ensemble;
    bool few = ensemble->count <= MOST_START_ARROWS;
    Vec2 first = ensemble->count ? shot_start(ensemble->balls[0].orbit->shot).point : vec2(0, 0);
    bool one_point = true;
    for (size_t i = 0; i < ensemble->count; i++)
        one_point &= vec2_distance(first, shot_start(ensemble->balls[i].orbit->shot).point) == 0;
    bool usual = panel->plot->experiment.shot_count && panel->plot->kind == PLOT_ORBIT &&
                 (few || one_point) && ensemble->balls[0].orbit->shot->bounces > 0;
    if (!toggle_is_on(panel->plot->start, usual))
        return;
    /* Many arrows from one point would be a blot. */
    for (size_t i = 0; i < ensemble->count && few && (!one_point || ensemble->count <= 4); i++) {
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

/* The start, then the first `count` bounces. */
typedef ARRAY(Bounce) Bounces;

static Bounces first_bounces(const Orbit *orbit, int64_t count)
{
    OrbitReader reader = orbit_reader(orbit);
    Bounces bounces = {0};
    count = count == EVERY_HIT ? MAX_MARKED_HITS : count;
    Bounce bounce = reader.last;
    do
        PUSH(bounces, bounce);
    while (reader.done < count && orbit_read(&reader, &bounce, 1));
    orbit_reader_close(&reader);
    return bounces;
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

static Vec2 hit_on_page(const Panel *panel, const Bounce *bounce)
{
    return panel_point(panel, panel->plot->kind == PLOT_PHASE ? birkhoff(panel->table, bounce)
                                                              : bounce->point);
}

/* A portrait shows a ball as it leaves a wall, so not a start inside the table, nor a stop. */
static bool has_place(const Panel *panel, const Bounce *bounce)
{
    return panel->plot->kind != PLOT_PHASE ||
           (bounce->contact.walls[0] != NO_WALL && !bounce->stop);
}

static Vec2 outward(const Panel *panel, const Bounce *bounce)
{
    bool has_normal = vec2_length(bounce->normal) > 0.5 && panel->plot->kind != PLOT_PHASE;
    return has_normal ? page_direction(bounce->normal) : UP_RIGHT;
}

/* Hits on the same spot share a label, as "1, 5". */
static void draw_numbers(Panel *panel, size_t ball)
{
    enum { MOST_IN_A_LABEL = 3 };
    Bounces bounces = first_bounces(panel->ensemble->balls[ball].orbit, panel->plot->numbers);
    bounces.count -=
        (LAST(bounces).stop && !LAST(bounces).stop->is_bounce) || !has_place(panel, &LAST(bounces));
    Color color = ball_pen(panel, ball).color;
    bool shown[MAX_MARKED_HITS + 1] = {false};
    for (size_t i = 1; i < bounces.count; i++)
        draw_dot(panel, hit_on_page(panel, &bounces.items[i]), 0.8 * dot_radius(panel), color,
                 (Color){0});
    for (size_t i = 1; i < bounces.count; i++) {
        Vec2 at = hit_on_page(panel, &bounces.items[i]);
        Buffer text = {0};
        int listed = 0;
        for (size_t j = i; j < bounces.count; j++) {
            if (shown[j] || vec2_distance(at, hit_on_page(panel, &bounces.items[j])) > 0.5)
                continue;
            shown[j] = true;
            if (++listed <= MOST_IN_A_LABEL)
                buffer_printf(&text, "%s%zu", listed > 1 ? ", " : "", j);
        }
        buffer_add(&text, listed > MOST_IN_A_LABEL ? ", …" : "");
        if (listed)
            label_place(panel, label_typeset(panel, text.data), (Disc){at, dot_radius(panel)},
                        outward(panel, &bounces.items[i]),
                        panel->ensemble->count > 1 ? color : panel->canvas->style.ink);
        buffer_free(&text);
    }
    free(bounces.items);
}

/* The tangent, the normal, and the equal angles between the normal and the path. */
static void draw_angles(Panel *panel, const Bounce *bounce, const Text *name)
{
    const Canvas *canvas = panel->canvas;
    Vec2 at = panel_point(panel, bounce->point);
    Vec2 inward = page_direction(vec2_scale(bounce->normal, -1));
    double radius = 17 * canvas->weight;
    if (!box_contains(panel->frame, at) || bounce->stop)
        return;
    draw_line(panel, vec2_along(at, vec2_left(inward), 2 * radius),
              vec2_along(at, vec2_right(inward), 2 * radius),
              (Pen){canvas->style.ink, 0.5, DASH_SOLID});
    draw_line(panel, at, vec2_along(at, inward, 2.6 * radius),
              (Pen){canvas->style.ink, 0.5, DASH_DASHED});
    double angle = vec2_angle(inward, page_direction(bounce->velocity));
    for (int side = -1; side <= 1 && fabs(angle) > 0.01; side += 2) {
        Path path = {0};
        double reach = radius * (1 + 0.08 * side);
        path_arc(&path, at, vec2_along(at, inward, reach), side * angle);
        scene_stroke(canvas->scene, &path,
                     (Pen){canvas->style.accent, 0.8 * canvas->weight, DASH_SOLID});
        /* In a narrow angle the letter moves out to where it fits. */
        Vec2 middle = vec2_rotate(inward, vec2_polar(side * angle / 2));
        double distance = clamp(1.2 * canvas->font.size / fabs(angle) - 4, reach, 2.2 * radius);
        label_place(panel, name, (Disc){vec2_along(at, middle, distance), 0}, middle,
                    canvas->style.accent);
    }
}

static bool find_hit(const Panel *panel, const Mark *mark, Bounce *bounce)
{
    int64_t reached = tracks_find_hit(panel, mark->ball, mark->hit, bounce);
    if (reached < mark->hit)
        report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
               "the ball stops at bounce %" PRId64
               ", so this mark is left out; choose an earlier hit",
               reached);
    return reached == mark->hit;
}

/* All dots are drawn before any label, so that labels can keep clear of them. */
static void draw_mark(Panel *panel, const Mark *mark, bool labels)
{
    const Canvas *canvas = panel->canvas;
    Bounce bounce = {.point = mark->point};
    if (mark->at_hit && !find_hit(panel, mark, &bounce))
        return;
    if (mark->at_hit && !has_place(panel, &bounce)) {
        report(canvas->messages, SEVERITY_WARNING, mark->place,
               "the ball %s, which has no place in a phase portrait, so this mark is left out; "
               "choose %s hit",
               bounce.stop ? "stops here" : "starts off the wall",
               bounce.stop ? "an earlier" : "a later");
        return;
    }
    Vec2 at = mark->at_hit ? hit_on_page(panel, &bounce) : panel_point(panel, mark->point);
    if (!box_contains(box_pad(panel->frame, 0.01), at))
        report(canvas->messages, SEVERITY_WARNING, mark->place,
               "this mark is outside the frame, and is left out; move it, or widen `view`");
    if (mark->kind == MARK_POINT && !labels)
        draw_dot(panel, at, 0.9 * dot_radius(panel), canvas->style.ink, floor_color(canvas));
    if (labels == (mark->kind == MARK_ANGLES))
        return;
    Span words =
        mark->kind == MARK_ANGLES && !mark->text.length ? span_of("$\\theta$") : mark->text;
    const Text *text = panel_typeset(panel, words, canvas->font, 0.6 * box_extent(panel->frame).x);
    if (mark->kind == MARK_ANGLES)
        draw_angles(panel, &bounce, text);
    else if (text)
        label_place(panel, text, (Disc){at, dot_radius(panel)}, outward(panel, &bounce),
                    canvas->style.ink);
}

void marks_draw(Panel *panel)
{
    const Plot *plot = panel->plot;
    bool on_table = plot->kind == PLOT_ORBIT || plot->kind == PLOT_DENSITY;
    for (size_t ball = 0; on_table && plot->arrows && ball < panel->ensemble->count; ball++)
        draw_arrows(panel, ball);
    if (plot->kind != PLOT_PHASE && (plot->kind == PLOT_ORBIT || plot->foci == TOGGLE_YES))
        draw_foci(panel);
    if (on_table) {
        EACH (const Fitting, fitting, panel->table->fittings)
            draw_fitting(panel, fitting);
        draw_starts(panel);
    }
    for (int labels = 0; labels < 2; labels++)
        for (size_t i = 0; i < plot->mark_count; i++)
            draw_mark(panel, &plot->marks[i], labels);
    for (size_t ball = 0;
         plot->numbers && ball < panel->ensemble->count && ball < MOST_NUMBERED_BALLS; ball++)
        draw_numbers(panel, ball);
    if (panel->labels_left_out)
        report(panel->canvas->messages, SEVERITY_WARNING, plot->experiment.place,
               "there is no room for %zu of the labels; use fewer, or a larger `width`",
               panel->labels_left_out);
}
