/* Labels the first hits of each ball with their numbers. */
#include "shared.h"

/* More would clutter the picture. */
enum { MOST_NUMBERED_BALLS = 20 };

static size_t numbered_balls(const Panel *panel)
{
    return panel->plot->numbers && plot_shows_hits(panel->plot)
               ? (size_t)lesser((double)panel->ensemble->count, MOST_NUMBERED_BALLS)
               : 0;
}

/* The start, then the hits that get numbers. */
static Bounces numbered_hits(const Panel *panel, size_t ball)
{
    Bounces bounces = first_bounces(panel->results, ball, panel->plot->numbers);
    const Bounce *last = &LAST(bounces);
    if ((last->stop && !last->stop->is_bounce) || !hit_has_place(last))
        bounces.count--;
    return bounces;
}

void numbers_draw_dots(Panel *panel)
{
    for (size_t ball = 0; ball < numbered_balls(panel); ball++) {
        SCOPED(array_free) Bounces bounces = numbered_hits(panel, ball);
        for (size_t i = 1; i < bounces.count; i++)
            draw_ring(panel, panel_point(panel, bounces.items[i].point), 0.8 * dot_radius(panel),
                      ball_pen(panel, ball).color, (Color){0});
    }
}

/* Hits at the same point share a label, as "1, 5". */
static void label_hits(Panel *panel, size_t ball)
{
    enum { MOST_IN_A_LABEL = 3 };
    const double same_point = 0.5; /* in points */
    const Canvas *canvas = panel->canvas;
    SCOPED(array_free) Bounces bounces = numbered_hits(panel, ball);
    Color color = panel->color_count > 1 && !canvas->has_plain_text
                      ? ball_pen(panel, ball).color
                      : look_color(&canvas->text, canvas->style.ink);
    bool shown[MAX_MARKED_HITS + 1] = {false};
    for (size_t i = 1; i < bounces.count; i++) {
        Vec2 at = panel_point(panel, bounces.items[i].point);
        if (!vec2_is_finite(at))
            continue;
        SCOPED(buffer_free) Buffer text = {0};
        int listed = 0;
        for (size_t j = i; j < bounces.count; j++) {
            if (shown[j] ||
                !(vec2_distance(at, panel_point(panel, bounces.items[j].point)) <= same_point))
                continue;
            shown[j] = true;
            if (++listed <= MOST_IN_A_LABEL)
                buffer_printf(&text, "%s%zu", listed > 1 ? ", " : "", j);
        }
        buffer_add(&text, listed > MOST_IN_A_LABEL ? ", …" : "");
        if (!listed)
            continue;
        const Text *numbers =
            scene_typeset(canvas->scene, text.data, canvas->font, label_most_width(panel));
        hit_label(panel, (Label){.text = numbers, .color = color},
                  (Disc){bounces.items[i].point, dot_radius(panel)});
    }
}

void numbers_label(Panel *panel)
{
    for (size_t ball = 0; ball < numbered_balls(panel); ball++)
        label_hits(panel, ball);
}
