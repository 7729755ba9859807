/* `angles = hit N`: the tangent, the normal, and the equal angles between normal and path. */
#include "frame.h"

/* The start is no reflection. */
static bool read_angles(const MarkReader *reader, Mark *mark)
{
    if (!mark->text.length)
        mark->text = span_of("$\\theta$");
    return anchor_read_hit(reader, mark, 1);
}

static void draw_angles(Panel *panel, const Mark *mark, const MarkBounds *bounds)
{
    const double least_angle = 0.01; /* in radians; the arc of a smaller one would not show */
    const Canvas *canvas = panel->canvas;
    const Bounce *bounce = &bounds->bounce;
    const Text *name = quotes_typeset(panel, panel->plot->constants, mark->text, canvas->font,
                                      label_most_width(panel));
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
    for (int side = -1; side <= 1 && fabs(angle) > least_angle; side += 2) {
        Path path = {0};
        /* The two arcs differ a little, so that they read as two angles. */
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

const MarkKind ANGLES_MARK = {.name = "angles",
                              .help =
                                  "The tangent, the normal and the equal angles at a hit: `hit 2`.",
                              .needs_table = "angles are drawn on the table",
                              .read = read_angles,
                              .bounds = anchor_bounds,
                              .draw = draw_angles};
