/* What plots and marks share: coordinates, symbols, labels, tracks, pens and the table. */
#pragma once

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
void panel_add_line(const Panel *panel, Path *path, Vec2 from, Vec2 to, bool joined);
void page_add_curve(const Panel *panel, Path *path, const Cubic *on_page, bool joined);
typedef ARRAY(Segment) Segments;
Segments path_in_frame(const Panel *panel, const Path *path); /* as short straight pieces */
Color floor_color(const Canvas *canvas);                      /* opaque */

/* symbols.c: all in page coordinates. */
void draw_dot(Panel *panel, Vec2 at, double radius, Color fill, Color rim);
void draw_arrowhead(const Panel *panel, Vec2 tip, Vec2 direction, double length, Color color);
void draw_arrow(Panel *panel, Vec2 from, Vec2 to, Pen pen);
void draw_line(Panel *panel, Vec2 from, Vec2 to, Pen pen); /* as much as is in the frame */
/* labels.c: puts a text near a point, as nearly in the direction `wish` as there is room. */
void label_place(Panel *panel, const Text *text, Disc around, Vec2 wish, Color color);
/* Beside a curve, and in the middle of an area. `side` is the user's, or 0. */
void label_along(Panel *panel, const Text *text, const Segments *curve, Vec2 side, Color color);
void label_within(Panel *panel, const Text *text, Vec2 middle, Vec2 side, Color color);
void labels_keep_off(Panel *panel, const Path *path);
const Text *label_typeset(const Panel *panel, const char *text);
double label_most_width(const Panel *panel);

/* arcs.c: on the page. The arms are as long as what is drawn along them. */
typedef struct {
    Vec2 vertex, arms[2];
} Angle;

void angle_fill(Panel *panel, const Angle *angle, Color color);
void angle_stroke(Panel *panel, const Angle *angle, Pen pen);
void angle_label(Panel *panel, const Angle *angle, const Text *text, Vec2 side, Color color);

/* marks.c */
void marks_grow_subject(Panel *panel);

/* tracks.c */
int64_t track_first_pass(const Track *track, int64_t hit); /* the same hit, on the first lap */
/* Returns `hit`, or the earlier one at which the ball stops. */
int64_t tracks_find_hit(const Panel *panel, size_t ball, int64_t hit, Bounce *bounce);

typedef ARRAY(Bounce) Bounces;
/* The start, then the first `count` bounces, which may be EVERY_HIT. */
Bounces first_bounces(const Orbit *orbit, int64_t count);

/* pens.c */
bool pens_are_alike(Pen a, Pen b);                               /* but for their widths */
Color chord_color(const Panel *panel, size_t ball, int64_t hit); /* of the chord that ends there */

/* walls.c */
extern const Space TABLE_SPACE;
void walls_add_loop(const Panel *panel, Path *path, const Loop *loop, bool skip_hidden);
void walls_draw_floor(Panel *panel);
void walls_draw(Panel *panel);
void walls_clip(const Panel *panel); /* to the table; end it with two scene_unclip */

/* caustics.c: if the plot asks for them. */
void caustics_draw(const Panel *panel);

/* landmarks.c. `by_default` holds if the plot's own key is not set. */
void foci_draw(Panel *panel, bool by_default);
/* The arrows along the path, the foci, the fittings and the starts. */
void landmarks_draw(Panel *panel, bool by_default);

/* anchors.c: marks that stand at one point or hit. */
bool anchor_read(const MarkReader *reader, Mark *mark); /* a point, or `hit N [of ball B]` */
/* Only a hit, with or without the word, from `first` on. */
bool anchor_read_hit(const MarkReader *reader, Mark *mark, int64_t first);
Box anchor_extent(const Panel *panel, const Mark *mark);
bool anchor_bounds(const Panel *panel, const Mark *mark, MarkBounds *out);
void anchor_label(Panel *panel, const Mark *mark, const MarkBounds *bounds);
bool hit_has_place(const Panel *panel, const Bounce *bounce);
Vec2 hit_outward(const Panel *panel, const Bounce *bounce); /* on the page: where its label goes */
