/* Dots, arrows and lines that labels then keep clear of. */
#include "frame.h"

void draw_dot(Panel *panel, Vec2 at, double radius, Color fill, Color rim)
{
    Scene *scene = panel->canvas->scene;
    if (!frame_holds(panel, at))
        return;
    Path path = {0};
    path_circle(&path, at, radius + 0.6 * panel->canvas->weight);
    scene_fill(scene, &path, rim);
    path_circle(&path, at, radius);
    scene_fill(scene, &path, fill);
    PUSH(panel->taken, box_pad((Box){at, at}, radius));
}

void draw_arrowhead(const Panel *panel, Vec2 tip, Vec2 direction, double length, Color color)
{
    if (!box_contains(panel->frame, tip) || !vec2_is_finite(direction))
        return;
    Vec2 base = vec2_along(tip, direction, -length);
    Path path = {0};
    path_segment(&path, tip, vec2_along(base, vec2_left(direction), 0.36 * length));
    path_line(&path, vec2_along(base, direction, 0.22 * length));
    path_line(&path, vec2_along(base, vec2_right(direction), 0.36 * length));
    path_close(&path);
    scene_fill(panel->canvas->scene, &path, color);
}

void draw_line(Panel *panel, Vec2 from, Vec2 to, Pen pen)
{
    if (!box_clip_segment(panel->frame, &from, &to))
        return;
    Path path = {0};
    path_segment(&path, from, to);
    scene_stroke(panel->canvas->scene, &path, pen);
    PUSH(panel->lines, (Segment){from, to});
}

void draw_arrow(Panel *panel, Vec2 from, Vec2 to, Pen pen)
{
    Vec2 direction = vec2_unit(vec2_sub(to, from));
    double head = lesser(3 * panel->canvas->weight + 3.2 * pen.width, vec2_distance(from, to));
    draw_line(panel, from, vec2_along(to, direction, -0.7 * head), pen);
    draw_arrowhead(panel, to, direction, head, pen.color);
    Vec2 middle = vec2_along(to, direction, -head / 2);
    PUSH(panel->taken, box_pad((Box){middle, middle}, 0.4 * head));
}
