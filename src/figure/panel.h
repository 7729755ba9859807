/* One frame of a figure while it is being drawn, and the steps of drawing it. */
#ifndef FIGURE_PANEL_H
#define FIGURE_PANEL_H

#include "billiards/figure.h"

/* Round the page, in points. */
#define MARGIN 4.0

/* What all panels of a figure share. */
typedef struct {
    Scene *scene;
    Style style;
    Font font, title_font;
    double weight;   /* scales marks and automatic line widths with the size of a panel */
    bool has_legend; /* some panel has one, so balls must be told apart */
    const Workers *workers;
    Messages *messages;
} Canvas;

typedef struct {
    double at; /* in the coordinates of the view */
    const Text *label;
} Tick;

typedef struct {
    ARRAY(Tick) ticks;
    const Text *title; /* or NULL */
} Axis;

/* The room that a panel needs round its frame. */
typedef struct {
    double left, right, top, bottom;
} Insets;

typedef struct {
    Vec2 center;
    double radius;
} Disc;

/* How one ball is drawn. */
typedef struct {
    int64_t period;     /* if it runs a closed orbit all the way round; else 0 */
    int64_t chords;     /* how many of its first are drawn */
    bool undashed;      /* it is dots, an image or a tangle, in which dashes would not show */
    double width, tone; /* once drawn: of its lines, and the opacity of a typical inked spot */
} Track;

typedef struct {
    Canvas *canvas;
    const Plot *plot;
    const Table *table;
    Experiment experiment; /* the plot's, but with `shots`, in which closed orbits are cut short */
    Shot *shots;
    Ensemble *ensemble, *whole_ensemble;
    Track *tracks; /* one for each ball of the ensemble */
    Facts facts;   /* of the first ball, once has_facts */
    bool has_facts;
    int letter; /* 1 for (a); 0 for none */

    Box subject;     /* what must be seen, in table or phase coordinates */
    Box cell, frame; /* on the page */
    Box view;        /* what the frame shows */
    const Text *title, *subtitle;
    Axis axes[2];
    ARRAY(const Text *) legend;

    /* What labels keep clear of, on the page. */
    ARRAY(Box) taken;
    ARRAY(Segment) lines;
    size_t labels_left_out;
} Panel;

static inline Vec2 panel_point(const Panel *panel, Vec2 p)
{
    Vec2 page = box_extent(panel->frame);
    Vec2 view = box_extent(panel->view);
    return vec2(panel->frame.min.x + (p.x - panel->view.min.x) * (page.x / view.x),
                panel->frame.max.y - (p.y - panel->view.min.y) * (page.y / view.y));
}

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

/* tracks.c */
void tracks_play(Panel *panel); /* sets the ensemble and the tracks */
void tracks_free(Panel *panel);
/* An ensemble whose first ball has all its bounces, for quoting its facts. */
const Ensemble *tracks_whole_ensemble(Panel *panel);
int64_t track_first_pass(const Track *track, int64_t hit); /* the same hit, on the first lap */
/* Returns `hit`, or the earlier one at which the ball stops. */
int64_t tracks_find_hit(const Panel *panel, size_t ball, int64_t hit, Bounce *bounce);

/* quote.c */
void quotes_expand(Panel *panel, Span text, Buffer *out);
/* For a text above the panels, which has the figure's constants and the first panel's facts. */
void quotes_expand_heading(const Figure *figure, Panel *first, Span text, Buffer *out);
const Text *panel_typeset(Panel *panel, Span text, Font font, double most_width);

/* layout.c: sets each panel's cell, frame, view, headings and axes, and the height of the page. */
bool layout_panels(const Figure *figure, Canvas *canvas, Panel *panels, double top);
/* The height of a title and a subtitle, either of which may be NULL, and the gap below them. */
double heading_height(const Canvas *canvas, const Text *title, const Text *subtitle);
void heading_draw(const Canvas *canvas, const Text *title, const Text *subtitle, Vec2 top_middle);

/* axes.c */
void axes_choose(Panel *panel);
Insets axes_insets(const Panel *panel);
void axes_draw_grid(const Panel *panel);
void axes_draw(const Panel *panel);
double round_step(double least); /* 1, 2 or 5 times a power of ten */
void tick_label(Buffer *out, double value, double step);

/* legend.c: the legend and the colour bar, below the axes. */
void legend_typeset(Panel *panel, double most_width);
double legend_height(const Panel *panel, double width);
void legend_draw(const Panel *panel, double top, double density_top);

/* pens.c */
bool style_is_dark(const Style *style);
Pen ball_pen(const Panel *panel, size_t ball);
bool pens_are_alike(Pen a, Pen b); /* but for their widths */
bool pens_can_be_told_apart(const Panel *panel);
Color time_color(const Panel *panel, double share);
Color chord_color(const Panel *panel, size_t ball, int64_t hit); /* of the chord that ends there */
Color heat_color(const Canvas *canvas, double share);
Ramp heat_ramp(const Canvas *canvas, bool *reversed);
Color floor_color(const Canvas *canvas); /* opaque */

/* walls.c */
void walls_draw_floor(const Panel *panel);
void walls_draw(Panel *panel);
void walls_clip(const Panel *panel); /* to the table; end it with two scene_unclip */
void panel_clip(const Panel *panel); /* to the frame */
/* Adds a curve in table coordinates, going on from the path's last point if `joined`. */
void panel_add_curve(const Panel *panel, Path *path, const Cubic *curve, bool joined);

/* orbits.c: returns the top of the colour scale of a density plot. */
double orbits_draw(Panel *panel);
/* caustics.c */
void caustics_draw(const Panel *panel);
/* phase.c */
void phase_draw_joints(const Panel *panel);
/* reflection.c */
bool reflection_subject(Panel *panel);
void reflection_draw(Panel *panel);

/* marks.c */
void marks_draw(Panel *panel);
/* symbols.c: all in page coordinates. */
void draw_dot(Panel *panel, Vec2 at, double radius, Color fill, Color rim);
void draw_arrowhead(const Panel *panel, Vec2 tip, Vec2 direction, double length, Color color);
void draw_arrow(Panel *panel, Vec2 from, Vec2 to, Pen pen);
void draw_line(Panel *panel, Vec2 from, Vec2 to, Pen pen); /* as much as is in the frame */
/* labels.c: puts a text near a point, as nearly in the direction `wish` as there is room. */
void label_place(Panel *panel, const Text *text, Disc around, Vec2 wish, Color color);
const Text *label_typeset(const Panel *panel, const char *text);

#endif
