/* Drawing within a frame: coordinates, curves, symbols and labels. */
#ifndef PLOT_FRAME_H
#define PLOT_FRAME_H

#include "billiards/plot.h"

typedef struct {
    Vec2 center;
    double radius;
} Disc;

/* Points on the page to one unit of the table. */
static inline double panel_scale(const Panel *panel)
{
    return box_extent(panel->frame).x / box_extent(panel->view).x;
}

/* The inverse of panel_point, for a frame that shows the table. */
static inline Vec2 panel_unproject(const Panel *panel, Vec2 p)
{
    Vec2 offset = vec2(p.x - panel->frame.min.x, panel->frame.max.y - p.y);
    return vec2_along(panel->view.min, offset, 1 / panel_scale(panel));
}

/* A direction on the table as one on the page, where y grows downwards. */
static inline Vec2 page_direction(Vec2 v)
{
    return vec2(v.x, -v.y);
}

/* In points: far above rounding, and too little to see. */
#define EDGE_SLACK 0.01

/* Whether a point of the page is in the frame, or on its edge but for rounding. */
static inline bool frame_holds(const Panel *panel, Vec2 at)
{
    return box_contains(box_pad(panel->frame, EDGE_SLACK), at);
}

static inline Vec2 hit_on_page(const Panel *panel, const Bounce *bounce)
{
    return panel_point(panel, panel->plot->kind->space->place(panel->table, bounce));
}

static inline double dot_radius(const Panel *panel)
{
    return 1.9 * panel->canvas->weight;
}

/* frame.c */
void panel_clip(const Panel *panel);
/* Adds a curve in the view's coordinates, going on from the path's last point if `joined`. */
void panel_add_curve(const Panel *panel, Path *path, const Cubic *curve, bool joined);
Color floor_color(const Canvas *canvas); /* opaque */

/* symbols.c: all in page coordinates. */
void draw_dot(Panel *panel, Vec2 at, double radius, Color fill, Color rim);
void draw_arrowhead(const Panel *panel, Vec2 tip, Vec2 direction, double length, Color color);
void draw_arrow(Panel *panel, Vec2 from, Vec2 to, Pen pen);
void draw_line(Panel *panel, Vec2 from, Vec2 to, Pen pen); /* as much as is in the frame */
/* labels.c: puts a text near a point, as nearly in the direction `wish` as there is room. */
void label_place(Panel *panel, const Text *text, Disc around, Vec2 wish, Color color);
const Text *label_typeset(const Panel *panel, const char *text);

double label_most_width(const Panel *panel);

#endif
