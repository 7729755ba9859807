/* Draws the pockets and the balls of `style = pool`. Shading is made of opaque discs, which every
 * format can show. */
#include "billiards/draw/paths.h"

static const Color WHITE = RGB(0xffffff);
static const Color BLACK = RGB(0x000000);

static void fill_disc(Panel *panel, Vec2 center, double radius, Color color)
{
    Path path = {0};
    path_circle(&path, center, radius);
    scene_fill(panel->canvas->scene, &path, color);
}

double pool_pocket_radius(const Panel *panel)
{
    const double usual = 6; /* in points, at the usual weight */
    return usual * panel->canvas->weight;
}

/* The hole has the pocket's true radius, and its rim lies round that. */
void pool_draw_pocket(Panel *panel, Disc hole, const Look *look)
{
    const Color leather = RGB(0x2e1b0e);
    const Color depth = RGB(0x070707);
    const double rim = 1.3 * panel->canvas->weight; /* in points */
    const double shine = 0.22;
    Color color = look_color(look, leather);
    fill_disc(panel, hole.center, hole.radius + rim, color);
    fill_disc(panel, hole.center, hole.radius + rim / 2, color_mix(color, WHITE, shine));
    fill_disc(panel, hole.center, hole.radius, look_fill(look, depth));
}

/* A sphere that is lit from the upper left. */
void pool_draw_ball(Panel *panel, Vec2 at, Color color)
{
    enum { SHADES = 10 };
    const double radius = 3.8 * panel->canvas->weight; /* in points */
    const double shadow = 0.4; /* how dark its far side and the cloth under it are */
    const Vec2 to_light = {-0.32 * radius, -0.36 * radius};
    if (!frame_holds(panel, at))
        return;
    fill_disc(panel, vec2_along(at, to_light, -0.6), radius,
              color_mix(floor_color(panel->canvas), BLACK, shadow));
    for (int i = 0; i < SHADES; i++) {
        double lit = (double)i / SHADES;
        Color shade = color_mix(color, BLACK, shadow * pow(1 - lit, 3));
        fill_disc(panel, vec2_along(at, to_light, lit), radius * (1 - lit),
                  color_mix(shade, WHITE, lit * lit));
    }
    occupancy_add_box(panel, box_pad((Box){at, at}, radius), HAS_SYMBOL);
}
