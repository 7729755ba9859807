/* Draws dots, arrows, lines, fills and images, and records them in the occupancy grid so that
 * labels avoid them. */
#include "billiards/draw/canvas.h"

/* In points, at weight 1: the width of the rim round a dot, and of the casing on each side of a
 * line that lies on a dense orbit. */
static const double RIM = 0.6;
static const double CASING = 0.7;

void draw_ring(Panel *panel, Vec2 at, double radius, Color fill, Color rim)
{
    Scene *scene = panel->canvas->scene;
    if (!frame_holds(panel, at) || panel->pass != PASS_DRAW)
        return;
    Path path = {0};
    path_circle(&path, at, radius + RIM * panel->canvas->weight);
    scene_fill(scene, &path, rim);
    path_circle(&path, at, radius);
    scene_fill(scene, &path, fill);
    occupancy_add_box(panel, box_pad((Box){at, at}, M_SQRT1_2 * radius), HAS_SYMBOL);
}

/* A halo sets a dot off from the orbit or from a dark fill, but must not cut a wall. */
void draw_dot(Panel *panel, Vec2 at, double radius, Color color)
{
    const double least_contrast = 0.3; /* in lightness */
    if (color.alpha == 0)
        return;
    unsigned near =
        occupancy_survey(panel, box_pad((Box){at, at}, radius + RIM * panel->canvas->weight)).some;
    Color backdrop = occupancy_backdrop(panel, at);
    bool is_faint = fabs(color_lightness(backdrop) - color_lightness(color)) < least_contrast;
    bool cuts = near & (HAS_WALL | HAS_SYMBOL) ||
                (near & HAS_STROKE && !panel->state->is_busy && !is_faint);
    bool has_halo = !cuts && color.alpha >= 1 && (is_faint || near & HAS_ORBIT);
    Color halo = is_faint ? paper_color(panel->canvas) : backdrop;
    draw_ring(panel, at, radius, color, has_halo ? halo : (Color){0});
}

/* With a fill of its own, its colour is that of its outline. */
void draw_styled_dot(Panel *panel, Disc disc, const Look *look, Color usual)
{
    Pen pen = look_pen(look, (Pen){usual, RIM * panel->canvas->weight, DASH_SOLID});
    draw_dot(panel, disc.center, disc.radius, look_fill(look, pen.color));
    if (!frame_holds(panel, disc.center) || !(look->fill.is_set || look->line_width > 0))
        return;
    Path path = {0};
    path_circle(&path, disc.center, disc.radius);
    pen.dash = DASH_SOLID;
    draw_path(panel, &path, pen, HAS_STROKE);
}

/* A line close to the floor's colour needs no casing to show on the orbit, and would vanish in
 * one. */
static Pen casing_of(const Panel *panel, Pen pen)
{
    const double least_contrast = 0.25; /* in lightness */
    const double opacity = 0.85;
    Color floor = floor_color(panel->canvas);
    bool helps = fabs(color_lightness(floor) - color_lightness(pen.color)) > least_contrast;
    return (Pen){color_faded(floor, helps ? opacity * pen.color.alpha : 0),
                 pen.width + 2 * CASING * panel->canvas->weight, DASH_SOLID};
}

void draw_path(Panel *panel, Path *path, Pen pen, unsigned what)
{
    if (panel->pass == PASS_DRAW)
        occupancy_add_path(panel, path, pen, what);
    scene_stroke(panel->canvas->scene, path,
                 panel->pass == PASS_DRAW ? pen : casing_of(panel, pen));
}

void draw_fill(Panel *panel, Path *path, AreaFill fill)
{
    occupancy_fill(panel, path, fill);
    scene_fill(panel->canvas->scene, path, fill.color);
}

void draw_image(Panel *panel, Image image)
{
    occupancy_add_image(panel, &image);
    scene_image(panel->canvas->scene, image);
}

void draw_arrowhead(Panel *panel, Vec2 tip, Vec2 direction, double length, Color color)
{
    const double half_width = 0.36; /* these are shares of its length */
    const double notch = 0.22;
    if (!frame_holds(panel, tip) || !vec2_is_finite(direction))
        return;
    Vec2 base = vec2_along(tip, direction, -length);
    Path path = {0};
    path_segment(&path, tip, vec2_along(base, vec2_left(direction), half_width * length));
    path_line(&path, vec2_along(base, direction, notch * length));
    path_line(&path, vec2_along(base, vec2_right(direction), half_width * length));
    path_close(&path);
    if (panel->pass == PASS_CASING) {
        draw_path(panel, &path, (Pen){.color = color}, HAS_STROKE);
        return;
    }
    occupancy_add_path(panel, &path, (Pen){.color = color}, HAS_SYMBOL);
    scene_fill(panel->canvas->scene, &path, color);
}

void draw_line(Panel *panel, Vec2 from, Vec2 to, Pen pen)
{
    if (!box_clip_segment(panel->frame, &from, &to))
        return;
    Path path = {0};
    path_segment(&path, from, to);
    draw_path(panel, &path, pen, HAS_STROKE);
}

void draw_arc(Panel *panel, const Arc *arc, Pen pen)
{
    if (!arc->is_curved) {
        draw_line(panel, arc->from, arc->to, pen);
        return;
    }
    Path path = {0};
    path_arc(&path, arc);
    draw_path(panel, &path, pen, HAS_STROKE);
}

/* The head lies along the chord of the part that it covers. */
void draw_bent_arrow(Panel *panel, const Arc *arc, Pen pen, double head)
{
    const double under_head = 0.7; /* the share of its length from its tip to the line's end */
    double length = arc_length(arc);
    head = lesser(head > 0 ? head : 3 * panel->canvas->weight + 3.2 * pen.width, length);
    if (!(length > 0))
        return;
    double share = 1 - under_head * head / vec2_length(arc_velocity(arc, 1));
    Arc line = arc_part(arc, 0, greater(share, arc->is_curved ? 0.5 : 0));
    draw_arc(panel, &line, pen);
    draw_arrowhead(panel, arc->to, vec2_unit(vec2_sub(arc->to, line.to)), head, pen.color);
}

void draw_arrow(Panel *panel, Vec2 from, Vec2 to, Pen pen)
{
    draw_bent_arrow(panel, &(Arc){.from = from, .to = to}, pen, 0);
}

void draw_centered(const Canvas *canvas, const Text *text, Vec2 at, Color usual)
{
    scene_text(canvas->scene, text, vec2(at.x - text->width / 2, at.y),
               look_color(&canvas->text, usual), (Color){0});
}
