/* Panels, and the means of drawing in them: coordinates, clipping, pens, symbols and label
 * placement. A panel shows a rectangle of the plot's coordinates, its view, in a rectangle of the
 * page, its frame. Lengths on the page are in points. */
#pragma once

#include "billiards/draw/results.h"

/* What a panel is drawn on and with. Each has its own. */
typedef struct {
    Scene *scene;
    Style style;
    Look text;
    Font font, title_font;
    double margin; /* of the page */
    bool is_gray;
    double zoom;          /* scales hairlines and gaps: 1 in a paper, more on a slide or a poster */
    double weight;        /* scales marks and default line widths; grows with zoom and panel size */
    double heaviest_line; /* the limit on default widths of walls, arrows and keys */
    bool has_plain_text;  /* text does not take the colour of what it names */
    bool may_shrink_text; /* neither the user nor a journal has fixed its size */
    bool has_legend;      /* some panel has one, so balls must be told apart */
    const Workers *workers;
    Messages *messages;
} Canvas;

/* Room round a box, in points. */
typedef struct {
    double left, right, top, bottom;
} Insets;

/* Marks are processed in up to four passes. PASS_MEASURE finds the room that their labels need.
 * PASS_CASING draws a casing, a wider line in the floor's colour, under each stroke that lies on a
 * dense orbit. PASS_RESERVE keeps the places of pinned labels free. PASS_DRAW draws the marks
 * themselves. */
typedef enum { PASS_DRAW, PASS_MEASURE, PASS_CASING, PASS_RESERVE } Pass;

/* How the path of one ball came out on the page. */
typedef struct {
    bool undashed;       /* it is dots, an image or too dense for dashes to show */
    double width, tone;  /* its line width, and the opacity of a typical inked pixel */
    Vec2 end;            /* where it ends */
    Vec2 exit_direction; /* its direction there if it escapes; else 0 */
} DrawnPath;

/* What is drawn in a frame so far. Its layers share this, so that labels keep clear of them all. */
typedef struct {
    struct Occupancy *occupancy; /* only while the frame is being drawn */
    bool is_busy;                /* the orbits are so dense that a line on them needs a casing */
    ARRAY(Segment) chords;       /* on the page, unless it is busy */
    ARRAY(struct AngleArc) arcs; /* of the angles */
    Points named_points;         /* on the page: those that have a text */
} FrameState;

/* What a layer keeps the same in all figures of a `repeat`. The fullest figure sets it. */
typedef struct {
    Exposure exposures[2]; /* of lines, and of dots; the width is 0 if it is not set */
    int64_t chords;        /* the length of the colour scale of time */
    Box inset;             /* where it is, if it is an inset */
    bool is_being_set;
} Steady;

/* One view of some results: a frame, or one layer of it. */
struct Panel {
    Canvas *canvas;
    const Results *results;
    const Plot *plot; /* these three are those of the results */
    const Table *table;
    const Ensemble *ensemble;

    Box content;     /* what must be seen; panels of one table share it */
    Insets overhang; /* how far texts reach beyond that */
    Box frame;       /* on the page */
    Box view;        /* what the frame shows */
    ColorBar bar;    /* its range may be set only once the orbits are drawn */

    bool is_cropped;                 /* by a `view` of its own or of its frame */
    bool is_part;                    /* it is an inset or a layer of another plot */
    bool shares_floor, shares_walls; /* another layer draws them */
    size_t first_color,
        color_count; /* its place among the balls of all layers with its list of colours */
    size_t first_dash, dash_count; /* the same among all balls, which differ by dashes in grey */
    Steady *steady;                /* or NULL */

    Pass pass;
    FrameState *state;
    DrawnPath *paths;          /* one for each ball */
    bool has_data;             /* some chord or dot of a ball lies in the frame */
    ARRAY(Placement) copies;   /* of the table, in an unfolded picture */
    ARRAY(const Mark *) shown; /* the marks that have a place in the frame */
    size_t labels_left_out;
};

/* panel.c */
Panel panel_new(Canvas *canvas, const Results *results, Steady *steady);
void panel_free(Panel *panel);
void panel_report_empty(const Panel *panel); /* once it is drawn: if it has no data, says why */
/* With its quoted values filled in. NULL if the text is empty. */
const Text *quotes_typeset(const Panel *panel, Constants constants, Span text, Font font,
                           double most_width);

static inline bool panel_shows_table(const Panel *panel)
{
    return panel->plot->kind->space->is_table;
}

static inline Vec2 panel_point(const Panel *panel, Vec2 p)
{
    Vec2 page = box_extent(panel->frame);
    Vec2 view = box_extent(panel->view);
    return vec2(panel->frame.min.x + (p.x - panel->view.min.x) * (page.x / view.x),
                panel->frame.max.y - (p.y - panel->view.min.y) * (page.y / view.y));
}

typedef struct {
    Vec2 center;
    double radius;
} Disc;

/* The length on the page, in points, of one unit of the table. */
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

/* Whether a point of the page is in the frame, allowing for rounding at its edge. */
static inline bool frame_holds(const Panel *panel, Vec2 at)
{
    return box_contains(box_pad(panel->frame, EDGE_SLACK), at);
}

static inline double dot_radius(const Panel *panel)
{
    return 1.9 * panel->canvas->weight;
}

/* frame.c */
int panel_clip(const Panel *panel); /* to the frame; returns what scene_clip does */
/* Adds a curve in the view's coordinates, going on from the path's last point if `joined`. */
void panel_add_curve(const Panel *panel, Path *path, const Cubic *curve, bool joined);
void panel_add_line(const Panel *panel, Path *path, Vec2 from, Vec2 to, bool joined);
void page_add_curve(const Panel *panel, Path *path, const Cubic *on_page, bool joined);
typedef ARRAY(Segment) Segments;
/* These flatten a path into segments. path_pieces keeps all of it, and closes each subpath if
 * `closed`. path_in_frame clips it to the frame. */
Segments path_pieces(const Path *path, bool closed);
Segments path_in_frame(const Panel *panel, const Path *path);
/* One step of greedy polyline simplification. Returns the index of the point that a segment from
 * points[0] can be extended to, while it stays within `tolerance` of the points that it skips. It
 * stops before a point that is not finite. There must be at least two points. */
size_t polyline_skip(const Vec2 *points, size_t count, double tolerance);
Color paper_color(const Canvas *canvas); /* both are opaque */
Color floor_color(const Canvas *canvas);

/* occupancy.c: a coarse grid that records what is drawn where. Each cell has a set of these
 * flags. */
enum {
    HAS_ORBIT = 1,
    HAS_WALL = 2, /* or a caustic */
    HAS_STROKE = 4,
    HAS_SYMBOL = 8, /* a dot or an arrowhead */
    HAS_TEXT = 16,
    HAS_FLOOR = 32,
    HAS_CHOSEN = 64 /* the area that is being labelled */
};

/* What lies in a box. */
typedef struct {
    unsigned some, all; /* in some of its cells, and in all of them */
    double orbit_share;
} OccupancySurvey;

void panel_begin(Panel *panel); /* drawing begins with this, which makes the grid */
void occupancy_free(Panel *panel);
void occupancy_add_line(Panel *panel, Segment line, double width, unsigned what);
void occupancy_add_path(Panel *panel, const Path *path, Pen pen, unsigned what);
void occupancy_add_box(Panel *panel, Box box, unsigned what);
void occupancy_add_image(Panel *panel, const Image *image);

/* The effect of a fill on the occupancy grid. Each cell inside it that has all the flags `only_on`
 * is painted with `color`, gains the flags `adds` and loses the flags `removes`. */
typedef struct {
    Color color;
    unsigned adds, removes, only_on;
} AreaFill;

void occupancy_fill(Panel *panel, const Path *path, AreaFill area_fill);
unsigned occupancy_at(const Panel *panel, Vec2 at); /* 0 outside the frame */
OccupancySurvey occupancy_survey(const Panel *panel, Box box);
Color occupancy_backdrop(const Panel *panel, Vec2 at); /* the paper with its fills; opaque */

/* symbols.c: these draw in the scene, and record what they draw in the occupancy grid. All are in
 * page coordinates. */
void draw_ring(Panel *panel, Vec2 at, double radius, Color fill, Color rim);
void draw_dot(Panel *panel, Vec2 at, double radius, Color color); /* with a halo, where one helps */
void draw_styled_dot(Panel *panel, Disc disc, const Look *look, Color usual);
void draw_arrowhead(Panel *panel, Vec2 tip, Vec2 direction, double length, Color color);
void draw_arrow(Panel *panel, Vec2 from, Vec2 to, Pen pen);
void draw_bent_arrow(Panel *panel, const Arc *arc, Pen pen, double head); /* 0 for the usual head */
void draw_arc(Panel *panel, const Arc *arc, Pen pen);      /* a curved one must be in the frame */
void draw_line(Panel *panel, Vec2 from, Vec2 to, Pen pen); /* as much as is in the frame */
void draw_path(Panel *panel, Path *path, Pen pen, unsigned what); /* these two take the path */
void draw_fill(Panel *panel, Path *path, AreaFill fill);
void draw_image(Panel *panel, Image image); /* takes the pixels */
/* `at` is the middle of the baseline. The user's text colour, if any, replaces `usual`. */
void draw_centered(const Canvas *canvas, const Text *text, Vec2 at, Color usual);

/* labels.c: label placement. Candidate positions are tried, and the one of least cost is used. */
typedef enum { GROUND_ANY, GROUND_FLOOR, GROUND_OUTSIDE } Ground;

typedef struct {
    const Text *text;
    Color color;
    Vec2 side;        /* the user's, or 0 */
    Ground ground;    /* where it belongs */
    const Mark *mark; /* whose options it follows; or NULL */
    /* For a label along a curve: 1 or -1 if it belongs on the left or on the right of the curve, in
     * the coordinates of the page; and how far it must keep from the curve, in points. */
    double hand, clearance;
    bool stays_inside; /* its area, even if it is too large for that */
} Label;

typedef struct {
    Panel *panel;
    Label label;
    double cost; /* of the best place so far, which the rest describe; at first infinite */
    Box box;
    Segment leader;    /* of no length if it needs none */
    const Vec2 *point; /* on the page, if the label names one; else NULL */
    Box fallback;      /* on the user's side, in case no place there is free; else of no size */
} LabelSearch;

void label_search_try(LabelSearch *search, Box box, double cost);
/* Tries positions next to a disc, in the given direction. */
void label_search_beside(LabelSearch *search, Disc disc, Vec2 direction, double cost);
/* Tries positions all round a disc, near and far. Those in the direction `preferred` cost least. */
void label_search_around(LabelSearch *search, Disc disc, Vec2 preferred, double cost);
void label_search_finish(const LabelSearch *search); /* draws the text */
/* Labels the centre of a disc. A pinned label is put at its shift from there. */
void label_place(Panel *panel, Label label, Disc around, Vec2 preferred);

static inline bool label_is_pinned(Label label)
{
    return label.mark && label.mark->is_pinned;
}

/* Grows Panel.overhang, so that the next round of layout leaves room for this box. */
void panel_claim_room(Panel *panel, Box box);
double label_most_width(const Panel *panel);
Color label_color(const Panel *panel, const Mark *mark, Color usual);
Label label_of_mark(Panel *panel, const Mark *mark); /* .text is NULL if it has none */

/* label_shapes.c: label_along places a label beside a curve. label_within places it inside an area,
 * on cells that have all the flags `only_on`, and returns false if it does not fit. */
typedef struct {
    Vec2 at, across; /* `across` is the unit normal to the left, in the coordinates of the page */
} CurveSite;

CurveSite curve_middle(const Segments *curve);
Vec2 curve_anchor(const Segments *curve); /* its middle, or its centroid if it is closed */
void label_along(Panel *panel, Label label, const Segments *curve);
bool label_within(Panel *panel, Label label, const Path *area, unsigned only_on);

/* pens.c */
Pen ball_pen(const Panel *panel, size_t ball);
bool pens_can_be_told_apart(const Panel *panel);
Color time_color(const Panel *panel, double share);
bool pens_are_alike(Pen a, Pen b);                               /* ignoring their widths */
Color chord_color(const Panel *panel, size_t ball, int64_t hit); /* of the chord that ends there */
/* What the line of an obstacle, a mirror or a lens asks for; nothing for the table's own loops. */
Look shape_look(const Panel *panel, const Loop *loop);
Color obstacle_color(const Panel *panel, const Loop *loop);
Pen wall_pen(const Panel *panel, const Loop *loop);
double wall_width(const Panel *panel);
double rail_width(const Panel *panel); /* 0 if it has none */
