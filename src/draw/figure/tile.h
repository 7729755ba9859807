/* A tile is a panel together with its heading, axes, colour bar and legend. These are the steps of
 * laying tiles out and drawing them. */
#pragma once

#include "billiards/draw/figure.h"

/* In ems, on an axis or a colour bar. */
#define DIGIT_WIDTH 0.55
#define TICK_LENGTH 0.22
#define EXPONENT_RISE 0.2
/* As a share of a tick. */
#define SMALL_TICK 0.55

/* Round the page. */
static inline double page_margin(const Canvas *canvas)
{
    const double usual = 4; /* in points */
    return usual * canvas->zoom;
}

static inline Insets insets_max(Insets a, Insets b)
{
    return (Insets){.left = greater(a.left, b.left),
                    .right = greater(a.right, b.right),
                    .top = greater(a.top, b.top),
                    .bottom = greater(a.bottom, b.bottom)};
}

typedef struct {
    double at;         /* in the coordinates of the view */
    const Text *label; /* or NULL */
} Tick;

typedef struct {
    ARRAY(Tick) ticks, small_ticks;
    const Text *title; /* or NULL */
} Axis;

typedef struct {
    Panel panel;
    Canvas canvas;           /* the panel's */
    int letter;              /* 1 for (a); 0 for none */
    double margin;           /* the least room round its content */
    Box box;                 /* on the page */
    const Journal *journal;  /* may be NULL */
    const Text *lone_letter; /* where the journal sets it apart from the title; or NULL */
    const Text *title, *subtitle;
    Axis axes[2];
    ARRAY(const Text *) legend; /* of the balls, and then of the keys */
    LegendKeys keys;
} Tile;

/* sizes.c: of the type, and of all that grows with it. */
double sizes_default_font(const Figure *figure);
void sizes_set(Canvas *canvas, const Figure *figure, double type, bool in_panels);

/* faults.c: warns of characters that no font has, and of type too small for the journal. */
void faults_report_glyphs(const Figure *figure, const Canvas *canvas);
void faults_report_small_type(const Figure *figure, const Canvas *canvas);

/* layout.c: sets each tile's box, frame, view, headings and axes, and the height of the page. */
bool layout_panels(const Figure *figure, Canvas *canvas, Tile *tiles, double top);
/* The height of a title and a subtitle, either of which may be NULL, and the gap below them. */
double heading_height(const Canvas *canvas, const Text *title, const Text *subtitle);
void heading_draw_of_tile(const Tile *tile);
void heading_draw(const Canvas *canvas, const Text *title, const Text *subtitle, Vec2 top_middle);

/* fit.c: how the content of a panel lies in its frame. */
/* Gives panels that show the same table the same content box and the same margins. */
void fit_share_room(Tile *tiles, size_t count);
bool fit_make_room(Tile *tiles, size_t count); /* for their texts; true if any needed more */
double fit_natural_height(const Tile *tile, double width);
void fit_views(Tile *tiles, size_t count); /* from the frames */

/* axes.c */
void axes_choose(Tile *tile);
Insets axes_insets(const Tile *tile);
void axes_draw_grid(const Tile *tile);
void axes_draw(const Tile *tile);
void axis_free(Axis *axis);

/* bar.c: the colour bar, below the axes. */
double bar_height(const Panel *panel); /* 0 if it has none */
void bar_draw(const Panel *panel, double top);

/* legend.c: the colour bar, and the legend below that. */
void legend_typeset(Tile *tile, double most_width);
double legend_height(const Tile *tile, double width);
void legend_draw(const Tile *tile, double top);
void legend_free(Tile *tile);
