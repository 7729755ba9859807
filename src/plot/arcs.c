/* The arc, or the square, and the letter that mark an angle. */
#include "frame.h"

static double opening_of(const Angle *angle)
{
    return vec2_angle(angle->arms[0], angle->arms[1]);
}

static bool is_right(const Angle *angle)
{
    const double rounding = 1e-7; /* in radians */
    return fabs(fabs(opening_of(angle)) - PI / 2) < rounding;
}

/* A narrow angle needs a wider arc, but none takes more than part of its shorter arm. */
static double radius_of(const Panel *panel, const Angle *angle)
{
    const double usual = 15; /* these are in points */
    const double square = 5;
    const double share_of_arm = 0.45;
    double radius =
        is_right(angle) ? square : usual * clamp(pow(fabs(opening_of(angle)), -0.5), 0.7, 2);
    return lesser(radius * panel->canvas->weight,
                  share_of_arm * lesser(vec2_length(angle->arms[0]), vec2_length(angle->arms[1])));
}

static void add_arc(const Panel *panel, const Angle *angle, Path *path)
{
    double radius = radius_of(panel, angle);
    Vec2 from = vec2_along(angle->vertex, vec2_unit(angle->arms[0]), radius);
    Vec2 side = vec2_scale(vec2_unit(angle->arms[1]), radius);
    if (is_right(angle)) {
        path_segment(path, from, vec2_add(from, side));
        path_line(path, vec2_add(angle->vertex, side));
    } else {
        path_arc(path, angle->vertex, from, opening_of(angle));
    }
}

void angle_fill(Panel *panel, const Angle *angle, Color color)
{
    Path path = {0};
    if (!frame_holds(panel, angle->vertex))
        return;
    add_arc(panel, angle, &path);
    path_line(&path, angle->vertex);
    path_close(&path);
    scene_fill(panel->canvas->scene, &path, color);
}

void angle_stroke(Panel *panel, const Angle *angle, Pen pen)
{
    Path path = {0};
    add_arc(panel, angle, &path);
    labels_keep_off(panel, &path);
    scene_stroke(panel->canvas->scene, &path, pen);
}

void angle_label(Panel *panel, const Angle *angle, const Text *text, Vec2 side, Color color)
{
    Vec2 middle = vec2_rotate(vec2_unit(angle->arms[0]), vec2_polar(opening_of(angle) / 2));
    Vec2 at = vec2_along(angle->vertex, middle, radius_of(panel, angle));
    label_place(panel, text, (Disc){at, 0}, vec2_length(side) > 0 ? side : middle, color);
}
