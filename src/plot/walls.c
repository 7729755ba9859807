/* Draws the table, as curves that are exact at the scale of the page. */
#include "frame.h"

/* In points: the resolution of Cairo's coordinates. */
static const double PAGE_TOLERANCE = 1.0 / 256;

/* One cubic for several pieces, if it stays within the tolerance of them all. */
static bool merge(const Piece *first, size_t count, double tolerance, Cubic *merged)
{
    const double least_cosine = 0.7; /* one cubic follows a turn of up to 45 degrees well */
    const Cubic *last = &first[count - 1].curve;
    Vec2 start = vec2_unit(cubic_velocity(&first->curve, 0));
    Vec2 end = vec2_unit(cubic_velocity(last, 1));
    Cubic curve = cubic_between(first->curve.p[0], start, last->p[3], end);
    if (!(vec2_dot(start, end) > least_cosine))
        return false;
    for (size_t i = 0; i < count; i++) {
        Vec2 p = cubic_point(&first[i].curve, 0.5);
        if ((i > 0 && (first[i].joint || first[i].hidden != first->hidden)) ||
            !(vec2_distance(p, cubic_point(&curve, cubic_nearest(&curve, p))) < tolerance))
            return false;
    }
    *merged = curve;
    return true;
}

void walls_add_loop(const Panel *panel, Path *path, const Loop *loop, bool skip_hidden)
{
    double tolerance = PAGE_TOLERANCE / greater(panel_scale(panel), box_extent(panel->frame).y /
                                                                        box_extent(panel->view).y);
    bool joined = false;
    bool whole = true;
    for (size_t i = 0, count = 1; i < loop->pieces.count; i += count) {
        const Piece *piece = &loop->pieces.items[i];
        Cubic curve = piece->curve;
        count = 1;
        while (i + 2 * count <= loop->pieces.count && merge(piece, 2 * count, tolerance, &curve))
            count *= 2;
        bool skipped = skip_hidden && piece->hidden;
        if (!skipped)
            panel_add_curve(panel, path, &curve, joined);
        joined = !skipped;
        whole = whole && joined;
    }
    if (whole)
        path_close(path);
}

static bool is_in_view(const Panel *panel, const Loop *loop)
{
    const double reach_of_line = 5; /* in points: more than half the width of any wall */
    return boxes_meet(loop->box, box_pad(panel->view, reach_of_line / panel_scale(panel)));
}

static bool is_cropped(const Panel *panel)
{
    return !box_contains(panel->view, panel->table->box.min) ||
           !box_contains(panel->view, panel->table->box.max);
}

void walls_clip(const Panel *panel)
{
    Path path = {0};
    panel_clip(panel);
    walls_add_loop(panel, &path, panel->table->loops.items, false);
    scene_clip(panel->canvas->scene, &path);
}

void walls_draw_floor(Panel *panel)
{
    Scene *scene = panel->canvas->scene;
    Path path = {0};
    if (is_cropped(panel))
        panel_clip(panel);
    walls_add_loop(panel, &path, panel->table->loops.items, false);
    clutter_fill(panel, &path, (Coat){.color = panel->canvas->style.floor, .adds = CLUTTER_FLOOR});
    scene_fill(scene, &path, panel->canvas->style.floor);
    if (is_cropped(panel))
        scene_unclip(scene);
}

static void fill_obstacles(Panel *panel)
{
    Scene *scene = panel->canvas->scene;
    Color color = look_fill(&panel->plot->parts.obstacle, panel->canvas->style.obstacle);
    bool clipped =
        panel->table->walls.overlapping || (is_cropped(panel) && panel->table->loops.count > 1);
    if (clipped)
        walls_clip(panel);
    /* The loops of an obstacle are filled together, so that the inside of a ring is floor. */
    const Loop *end = panel->table->loops.items + panel->table->loops.count;
    Path path = {0};
    for (const Loop *loop = panel->table->loops.items + 1; loop < end; loop++) {
        if (is_in_view(panel, loop))
            walls_add_loop(panel, &path, loop, false);
        if (loop + 1 < end && loop[1].shape == loop->shape)
            continue;
        clutter_fill(panel, &path,
                     (Coat){.color = color,
                            .removes = CLUTTER_FLOOR | CLUTTER_ORBIT,
                            .only_on = CLUTTER_FLOOR});
        scene_fill(scene, &path, color);
    }
    for (int i = 0; i < 2 && clipped; i++)
        scene_unclip(scene);
}

double wall_width(const Panel *panel)
{
    double asked = panel->plot->parts.wall.line_width;
    return asked > 0 ? asked : lesser(1.1 * panel->canvas->weight, 1.5);
}

void walls_stroke(Panel *panel)
{
    const Canvas *canvas = panel->canvas;
    const Parts *parts = &panel->plot->parts;
    Look of_obstacle = look_over(parts->obstacle, &parts->wall);
    if (is_cropped(panel))
        panel_clip(panel);
    EACH (const Loop, loop, panel->table->loops) {
        /* A small obstacle would drown in a wall of full width. */
        double across = box_size(loop->box) * panel_scale(panel);
        double width = clamp(across / 20, 0.4, wall_width(panel));
        Pen pen = look_pen(loop == panel->table->loops.items ? &parts->wall : &of_obstacle,
                           (Pen){canvas->style.ink, width, DASH_SOLID});
        Path path = {0};
        if (is_in_view(panel, loop))
            walls_add_loop(panel, &path, loop, true);
        clutter_add_path(panel, &path, pen, CLUTTER_WALL);
        scene_stroke(canvas->scene, &path, pen);
    }
    if (is_cropped(panel))
        scene_unclip(canvas->scene);
}

void walls_draw(Panel *panel)
{
    fill_obstacles(panel);
    walls_stroke(panel);
}

/* Each wall in reach counts once, so in a corner this is the bisector. */
Vec2 wall_normal_near(const Panel *panel, Vec2 point, double reach)
{
    const double least_turn = 0.9; /* as a cosine: less is the same stretch of wall */
    reach /= panel_scale(panel);
    Vec2 nearest = {0, 0};
    Vec2 other = {0, 0};
    double least = INFINITY;
    for (size_t i = 0; i < panel->table->pieces.count; i++) {
        const Piece *piece = panel->table->pieces.items[i];
        if (!box_contains(box_pad(cubic_hull(&piece->curve), reach), point))
            continue;
        double u = cubic_nearest(&piece->curve, point);
        double distance = vec2_distance(point, cubic_point(&piece->curve, u));
        Vec2 tangent = vec2_unit(cubic_velocity(&piece->curve, u));
        Vec2 normal = piece->of_hole ? vec2_left(tangent) : vec2_right(tangent);
        if (distance > reach || !vec2_is_finite(normal))
            continue;
        if (vec2_dot(normal, nearest) < least_turn)
            other = distance < least ? nearest : normal;
        nearest = distance < least ? normal : nearest;
        least = lesser(distance, least);
    }
    Vec2 both = vec2_add(nearest, other);
    return page_direction(vec2_length(both) > EDGE_SLACK ? vec2_unit(both) : nearest);
}

static Box whole_table(const Table *table)
{
    return table->box;
}

static Vec2 point_of_bounce(const Table *table, const Bounce *bounce)
{
    (void)table;
    return bounce->point;
}

const Space TABLE_SPACE = {.name = "a picture of the table",
                           .axis_names = {"x", "y"},
                           .is_table = true,
                           .whole = whole_table,
                           .place = point_of_bounce};
