/* Draws the symbols that explain an orbit on the table: foci, pockets, targets, starts and ends. */
#include "lines.h"

/* More arrows would clutter the picture, and many from one point would merge. */
enum { MOST_START_ARROWS = 12, MOST_ARROWS_FROM_A_POINT = 4 };
/* In points, at the usual weight. */
static const double SHORT_CHORD = 40;

/* In a thin ellipse a focus is almost on the wall. Its dot is then smaller, and the wall is drawn
 * over it. */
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
    int depth = scene_clip(canvas->scene, &path);
    walls_stroke(panel);
    scene_unclip_to(canvas->scene, depth);
}

void foci_draw(Panel *panel, bool by_default)
{
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    ExprVec foci[2];
    if (toggle_is_on(panel->plot->foci, by_default && panel->table->is_plain) &&
        shape_foci(pool, &panel->table->spec.shape, foci)) {
        Vec2 first = exprvec_value(table_coordinates(pool, panel->table, foci[0]));
        Vec2 second = exprvec_value(table_coordinates(pool, panel->table, foci[1]));
        draw_focus(panel, first);
        if (vec2_distance(first, second) > 0)
            draw_focus(panel, second);
    }
}

static void draw_plain_pocket(Panel *panel, Disc hole, const Look *look)
{
    const Canvas *canvas = panel->canvas;
    Pen rim = look_pen(look, (Pen){canvas->style.ink, wall_width(panel) / 2, DASH_SOLID});
    Path path = {0};
    path_circle(&path, hole.center, hole.radius);
    scene_fill(canvas->scene, &path, look_fill(look, rim.color));
    if (look->fill.is_set || look->line_width > 0 || look->has_dash)
        path_circle(&path, hole.center, hole.radius);
    scene_stroke(canvas->scene, &path, rim);
}

static void draw_opening(Panel *panel, const Opening *opening)
{
    const Canvas *canvas = panel->canvas;
    Vec2 center = panel_point(panel, opening->center);
    double radius =
        opening->kind == OPENING_CORNER
            ? (canvas->style.is_pool ? pool_pocket_radius(panel) : 1.5 * dot_radius(panel))
            : greater(opening->radius * panel_scale(panel), 1);
    Box box = box_pad((Box){center, center}, radius);
    if (!boxes_meet(box, panel->frame))
        return;
    /* In a lattice, the rest of it is at the opposite side. */
    int depth = panel->table->lattice.pairs ? walls_clip(panel) : panel_clip(panel);
    const Look *look = opening_look(panel, opening);
    if (canvas->style.is_pool)
        pool_draw_pocket(panel, (Disc){center, radius}, look);
    else
        draw_plain_pocket(panel, (Disc){center, radius}, look);
    scene_unclip_to(canvas->scene, depth);
    occupancy_add_box(panel, box, HAS_SYMBOL);
}

static Vec2 start_on_page(const Panel *panel, size_t ball)
{
    PathCursor cursor = cursor_begin(panel->plot->kind->space, panel->table,
                                     shot_start(panel->ensemble->orbits[ball]->shot));
    return panel_point(panel, placed_point(&cursor.copy, cursor.from.point));
}

/* The first piece of the first flight. On a short chord it gives way to the marks of an angle. */
static void draw_start_arrow(Panel *panel, size_t ball)
{
    /* In points at the usual weight, and as a share of the flight. */
    const Interval lengths = {9, 22};
    const double usual_share = 0.45;
    const Canvas *canvas = panel->canvas;
    Arc first;
    if (!flight_first_piece(panel, ball, &first) ||
        vec2_distance(first.from, start_on_page(panel, ball)) > EDGE_SLACK)
        return;
    double whole = arc_length(&first);
    if (panel->state->arcs.count && whole < SHORT_CHORD * canvas->weight)
        return;
    double length =
        clamp(usual_share * whole, lengths.low * canvas->weight, lengths.high * canvas->weight);
    /* An arc goes no more than a quarter turn, and a falling ball is slow at first. */
    double share = first.is_curved ? lesser(length / whole, 1) : length / whole;
    share = lesser(share, PI / 2 / fabs(first.turn));
    Arc arrow = arc_part(&first, 0, share);
    while (first.is_curved && first.turn == 0 &&
           arc_length(&arrow) < lengths.low * canvas->weight && share < 1) {
        share = lesser(1.2 * share, 1);
        arrow = arc_part(&first, 0, share);
    }
    if (whole > EDGE_SLACK)
        draw_bent_arrow(panel, &arrow, (Pen){canvas->style.mark, 0.85 * canvas->weight, DASH_SOLID},
                        0);
}

static void draw_starts(Panel *panel, bool by_default)
{
    const Canvas *canvas = panel->canvas;
    const Ensemble *ensemble = panel->ensemble;
    bool few = ensemble->count <= MOST_START_ARROWS;
    bool one_point = true;
    for (size_t i = 1; i < ensemble->count; i++)
        one_point &= vec2_distance(start_on_page(panel, 0), start_on_page(panel, i)) == 0;
    bool usual = panel->plot->experiment.shot_count && by_default && (few || one_point) &&
                 ensemble->orbits[0]->shot->bounces > 0;
    if (!toggle_is_on(panel->plot->start, usual))
        return;
    if (canvas->style.is_pool && (few || one_point)) {
        for (size_t i = 0; i < (one_point && ensemble->count ? 1 : ensemble->count); i++)
            pool_draw_ball(panel, start_on_page(panel, i),
                           one_point && ensemble->count > 1 ? canvas->style.palette[0]
                                                            : ball_pen(panel, i).color);
        return;
    }
    bool has_arrows = few && (!one_point || ensemble->count <= MOST_ARROWS_FROM_A_POINT);
    for (size_t i = 0; i < ensemble->count && has_arrows; i++)
        draw_start_arrow(panel, i);
    for (size_t i = 0; i < (one_point && ensemble->count ? 1 : ensemble->count); i++)
        draw_ring(panel, start_on_page(panel, i), (few ? 0.9 : 0.6) * dot_radius(panel),
                  floor_color(canvas), canvas->style.ink);
}

static bool escapes(const Panel *panel, size_t ball)
{
    return vec2_length(panel->paths[ball].exit_direction) > 0;
}

/* Whether the arrowheads of some escaping rays would overlap. */
static bool heads_are_crowded(const Panel *panel, double head)
{
    for (size_t a = 0; a < panel->ensemble->count; a++)
        for (size_t b = 0; b < a && escapes(panel, a); b++)
            if (escapes(panel, b) && vec2_distance(panel->paths[a].end, panel->paths[b].end) < head)
                return true;
    return false;
}

void ends_draw(Panel *panel)
{
    enum { FEW_BALLS = 12, MOST_HEADS = 200 };
    const Plot *plot = panel->plot;
    size_t count = panel->ensemble->count;
    double radius = (count > FEW_BALLS ? 0.25 : 0.9) * dot_radius(panel);
    double scale = count > FEW_BALLS && plot->arrow_size == 0 ? 0.65 : 1;
    bool has_heads =
        !plot->hides_arrows && count <= MOST_HEADS &&
        (count <= FEW_BALLS || !heads_are_crowded(panel, scale * arrowhead_length(panel, 0)));
    for (size_t ball = 0; ball < count; ball++) {
        const Ending *ending = panel->ensemble->orbits[ball]->ending;
        const DrawnPath *path = &panel->paths[ball];
        /* `arrows` puts a head on the last flight too. */
        if (escapes(panel, ball) && has_heads && plot->arrows < ending->bounce)
            draw_arrowhead(panel, path->end, path->exit_direction,
                           scale * arrowhead_length(panel, ball),
                           arrowhead_color(panel, ball, ending->bounce));
        else if (ending->at.stop == &STOP_TIME)
            draw_ring(panel, path->end, radius, chord_color(panel, ball, ending->bounce),
                      (Color){0});
    }
}

static void draw_targets(Panel *panel)
{
    Vec2 before = {NAN, NAN};
    for (size_t ball = 0; ball < panel->ensemble->count; ball++) {
        ExprVec target = panel->ensemble->orbits[ball]->shot->target;
        /* In an unfolded picture, each shot reaches a different image of the target. */
        if (panel->plot->kind->space->unfolds &&
            panel->ensemble->orbits[ball]->ending->at.stop == &STOP_TARGET)
            draw_dot(panel, panel->paths[ball].end, 0.9 * dot_radius(panel),
                     panel->canvas->style.mark);
        if (!target.x || vec2_distance(exprvec_value(target), before) == 0)
            continue;
        before = exprvec_value(target);
        Vec2 at = panel->plot->kind->space->unfolds
                      ? before
                      : bounce_folded(panel->table, (Bounce){.point = before}).point;
        draw_dot(panel, panel_point(panel, at), 0.9 * dot_radius(panel), panel->canvas->style.mark);
    }
}

void landmarks_draw(Panel *panel)
{
    bool by_default = !panel->plot->kind->hides_floor;
    draw_targets(panel);
    foci_draw(panel, by_default);
    EACH (const Opening, opening, panel->table->openings)
        if (opening->kind != OPENING_DOOR)
            draw_opening(panel, opening);
    draw_starts(panel, by_default);
    arrows_draw(panel);
}
