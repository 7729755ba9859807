/* A tile is a frame, with its layers and insets, and its heading, axes, colour bar and legend.
 * These are the steps of laying tiles out and drawing them. */
#pragma once

#include "billiards/draw/figure.h"

/* In ems, on an axis or a colour bar. */
#define DIGIT_WIDTH 0.55
#define TICK_LENGTH 0.22
#define EXPONENT_RISE 0.2
/* A background with more alpha hides what is behind the page. */
#define MOST_CLEAR_ALPHA 0.5
/* As a share of a tick. */
#define SMALL_TICK 0.55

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

/* An entry of the legend: a ball or a series of a layer, or else a key. */
typedef struct {
    const Text *text;
    const Panel *panel;
    size_t index;
    LegendKey key; /* its sample is SAMPLE_NONE for a ball */
} LegendEntry;

typedef struct Tile {
    Panel *layers; /* from the lowest up */
    size_t layer_count;
    Panel *panel; /* the last of them, which has the axes and the heading */
    ARRAY(struct Tile) insets;
    const Inset *as_inset;   /* or NULL */
    bool hides_heading;      /* an inset has only inherited that of its frame */
    int letter;              /* 1 for (a); 0 for none */
    double share;            /* of the width of all frames in its row */
    double margin;           /* the least room round its content */
    Box box;                 /* on the page */
    const Journal *journal;  /* may be NULL */
    const Text *lone_letter; /* where the journal sets it apart from the title; or NULL */
    const Text *title, *subtitle;
    Axis axes[2];
    ARRAY(LegendEntry) legend;
} Tile;

/* The room that a tile needs in all figures of a `repeat`, and where it then stands. */
typedef struct {
    Vec2 origin; /* of the table to which `content` is relative */
    Box content;
    Insets overhang, axes;
    double margin, heading, below;
    Box frame, box;
} TileRoom;

/* The layout that the figures of a `repeat` share. Each figure raises it to its own needs, and then
 * it is fixed. */
typedef struct SeriesLayout {
    const Figure *figures;
    bool has_rooms, is_fixed;
    int shrink_steps; /* of the font */
    double top, height;
    TileRoom tiles[MAX_PANELS];
    Steady layers[MAX_PLOTS];
} SeriesLayout;

/* What the tiles of a figure are made with. */
typedef struct {
    const Page *page;
    ResultsCache *results;
    const Workers *workers;
    Messages *messages;
    Steady *next_steady; /* for the next layer; or NULL */
} TileMaker;

/* tile.c. tile_init returns false after an error, and the tile must be freed either way. */
bool tile_init(Tile *tile, const Plot *plot, TileMaker *maker);
void tile_free(Tile *tile);
Style page_style(const Page *page, const Style *chosen);
void tile_set_canvas(Tile *tile, const Page *page, const Canvas *canvas);
bool tile_draw(Tile *tile);        /* these two return false after an error */
bool tile_draw_insets(Tile *tile); /* after all tiles, so that panels keep their numbers in TikZ */

/* layers.c */
void layers_compare(Tile *tile); /* finds what they share, and numbers their balls */
/* What must be added to a point of one panel to have it in the coordinates of another. */
Vec2 layers_offset(const Panel *from, const Panel *to);
void layers_follow_frame(Tile *tile); /* gives each the frame and the view of Tile.panel */
void layers_run(Tile *tile, void (*step)(Panel *layer));

/* insets.c */
bool insets_claim_room(Tile *tile); /* true if the frame was too small for one at a point */
bool insets_place(Tile *tile);      /* once the orbits are drawn; false after an error */

/* sizes.c: of the type, and of all that grows with it. */
double sizes_default_font(const Figure *figure);
void sizes_set(Canvas *canvas, const Figure *figure, double type, bool in_panels);

/* faults.c: warns of characters that no font has, and of type too small for the journal. */
void faults_report_glyphs(const Figure *figure, const Canvas *canvas);
void faults_report_small_type(const Figure *figure, const Canvas *canvas);

/* layout.c: sets each tile's box, frame, view, headings and axes, and the height of the page. The
 * series may be NULL. */
bool layout_panels(const Figure *figure, Canvas *canvas, Tile *tiles, double top,
                   SeriesLayout *series);

/* headings.c */
/* The height of a title and a subtitle, either of which may be NULL, and the gap below them. */
double heading_height(const Canvas *canvas, const Text *title, const Text *subtitle);
void heading_draw(const Canvas *canvas, const Text *title, const Text *subtitle, Vec2 top_middle);
void heading_typeset(Tile *tile, double most_width);
double heading_height_of_tile(const Tile *tile);
void heading_draw_of_tile(const Tile *tile);

/* fit.c: how the content of a panel lies in its frame. */
/* Gives panels that show the same table the same content box and the same margins. */
void fit_share_room(Tile *tiles, size_t count);
bool fit_make_room(Tile *tiles, size_t count); /* for their texts; true if any needed more */
double fit_natural_height(const Tile *tile, double width);
void fit_views(Tile *tiles, size_t count); /* from the frames */

/* axes.c */
bool axes_mark_frame(const Tile *tile); /* whether the edges of its frame can be seen */
void axes_choose(Tile *tile);
Insets axes_insets(const Tile *tile);
void axes_draw_grid(const Tile *tile);
void axes_draw(const Tile *tile);
void axis_free(Axis *axis);

/* bar.c: the colour bar, below the axes. */
double bar_height(const Panel *panel);
void bar_draw(const Panel *panel, double top);

/* legend.c: the colour bar, and the legend below that. */
void legend_typeset(Tile *tile, double most_width);
double legend_height(const Tile *tile, double width);
void legend_draw(const Tile *tile, double top);
