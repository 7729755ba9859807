/* What plots and marks share: coordinates, symbols, labels, tracks, pens and the table. */
#pragma once

#include "billiards/draw/description.h"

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

/* Of a bounce as the picture has it. */
static inline bool hit_has_place(const Bounce *bounce)
{
    return vec2_is_finite(bounce->point);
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
/* As short straight pieces: all of it, with each part closed if it is to be filled; or what is
 * seen. */
Segments path_pieces(const Path *path, bool closed);
Segments path_in_frame(const Panel *panel, const Path *path);
Color paper_color(const Canvas *canvas); /* both are opaque */
Color floor_color(const Canvas *canvas);

/* clutter.c: a coarse map of what is drawn where on the page, as a set of these. */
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
} Survey;

void occupancy_free(Panel *panel);
void occupancy_add_line(Panel *panel, Segment line, double width, unsigned what);
void occupancy_add_path(Panel *panel, const Path *path, Pen pen, unsigned what);
void occupancy_add_box(Panel *panel, Box box, unsigned what);
void occupancy_remove_box(Panel *panel, Box box, unsigned what);
void occupancy_add_image(Panel *panel, const Image *image);

/* What a fill does to the cells inside it that have all of `only_on`. */
typedef struct {
    Color color;
    unsigned adds, removes, only_on;
} AreaFill;

void occupancy_fill(Panel *panel, const Path *path, AreaFill area_fill);
unsigned occupancy_at(const Panel *panel, Vec2 at); /* 0 outside the frame */
Survey occupancy_survey(const Panel *panel, Box box);
Color occupancy_backdrop(const Panel *panel, Vec2 at); /* the paper with its fills; opaque */

/* symbols.c: all in page coordinates. */
void draw_ring(Panel *panel, Vec2 at, double radius, Color fill, Color rim);
void draw_dot(Panel *panel, Vec2 at, double radius, Color color); /* with a halo, where one helps */
void draw_styled_dot(Panel *panel, Disc disc, const Look *look, Color usual);
void draw_arrowhead(Panel *panel, Vec2 tip, Vec2 direction, double length, Color color);
void draw_arrow(Panel *panel, Vec2 from, Vec2 to, Pen pen);
void draw_bent_arrow(Panel *panel, const Arc *arc, Pen pen);
void draw_arc(Panel *panel, const Arc *arc, Pen pen);      /* a curved one must be in the frame */
void draw_line(Panel *panel, Vec2 from, Vec2 to, Pen pen); /* as much as is in the frame */
void draw_path(Panel *panel, Path *path, Pen pen);         /* these two take the path */
void draw_tint(Panel *panel, Path *path, Color color);

/* labels.c: the search for the best of the places that are tried for a text. */
typedef enum { GROUND_ANY, GROUND_FLOOR, GROUND_OUTSIDE } Ground;

typedef struct {
    const Text *text;
    Color color;
    Vec2 side;     /* the user's, or 0 */
    Ground ground; /* where it belongs */
} Label;

typedef struct {
    Panel *panel;
    Label label;
    double cost; /* of the best place so far, which the rest describe */
    Box box;
    Segment leader; /* of no length if it needs none */
} LabelSearch;

LabelSearch label_search_begin(Panel *panel, Label label);
void label_search_try(LabelSearch *search, Box box, double cost);
/* Tries places next to a disc in the direction `way`. */
void label_search_beside(LabelSearch *search, Disc disc, Vec2 way, double cost);
/* Tries places all round a disc, near and far, and best in the direction `wish`. */
void label_search_around(LabelSearch *search, Disc disc, Vec2 preferred, double cost);
void label_search_finish(const LabelSearch *search); /* draws the text */
void label_place(Panel *panel, Label label, Disc around, Vec2 preferred);
const Text *label_typeset(const Panel *panel, const char *text);
double label_most_width(const Panel *panel);
Color label_color(const Panel *panel, const Mark *mark, Color usual);
Label label_of_mark(Panel *panel, const Mark *mark); /* .text is NULL if it has none */

/* label_shapes.c: beside a curve; and in an area, as far as that has all the clutter `only_on`.
 * The second is false if the text does not fit. */
void label_along(Panel *panel, Label label, const Segments *curve);
bool label_within(Panel *panel, Label label, const Path *area, unsigned only_on);

/* arcs.c: on the page. The arms are as long as what is drawn along them. */
typedef struct {
    Vec2 vertex, arms[2];
    bool is_round; /* even a right angle gets an arc */
} Angle;

typedef struct AngleArc {
    Angle angle;
    double radius;
} AngleArc;

double angle_radius(Panel *panel, const Angle *angle);
void angle_fill(Panel *panel, const Angle *angle, Color color);
void angle_stroke(Panel *panel, const Angle *angle, Pen pen);
/* With the look and the side of the mark. */
void angle_label(Panel *panel, const Angle *angle, const Mark *mark, Span text, Color usual);

/* marks.c */
void marks_draw_casings(Panel *panel); /* over the orbit, and under walls and caustics */

static inline const MarkHit *mark_hit(const Panel *panel, const Mark *mark)
{
    return &panel->mark_hits[mark - panel->marks];
}

/* numbers.c: if the plot asks for them. */
void numbers_draw_dots(Panel *panel);
void numbers_label(Panel *panel);

/* arrows.c: the heads on the chords, if the plot asks for them. */
void arrows_draw(Panel *panel);

/* The same hit, on the first lap. */
static inline int64_t track_first_pass(const Track *track, int64_t hit)
{
    return track->period && hit > 0 ? (hit - 1) % track->period + 1 : hit;
}

/* tracks.c */
MarkHit tracks_find_hit(const Panel *panel, size_t ball, int64_t hit);

/* dots.c */
#define BIRKHOFF_SCALES                                                                            \
    {                                                                                              \
        {.name = "s/L", .range = {0, 1}, .is_arc_length = true},                                   \
        {                                                                                          \
            .name = "\\sin\\theta", .range = { -1, 1 }                                             \
        }                                                                                          \
    }

typedef ARRAY(Vec2) Points;
/* A portrait shows a ball as it leaves a wall, so not a start inside the table, nor a stop. */
static inline bool bounce_has_dot(const Table *table, const Bounce *bounce)
{
    return bounce_is_at_wall(table, bounce) && !bounce->stop;
}

/* Adds the dots that a portrait has for so many bounces after a state, and moves that on. */
void dots_add(const Plot *plot, State *state, const Bounce *bounces, size_t count, Points *dots);

/* section.c: for the row of a portrait or a map. */
const char *section_refusal(const Table *table);
void section_draw_floor(Panel *panel);
void section_draw_joints(Panel *panel);

/* bounds.c: the range that shows some points well, unless a scale has its own. */
Box bounds_of_points(const Scale scales[2], Box points);
bool bounds_of_dots(Panel *panel); /* sets Panel.whole; false after an error */

/* course.c */
typedef ARRAY(Bounce) Bounces;
/* The start, then the first `count` bounces, which may be EVERY_HIT; each where it is drawn. */
Bounces first_bounces(const Panel *panel, size_t ball, int64_t count);

/* pens.c */
bool pens_are_alike(Pen a, Pen b);                               /* but for their widths */
Color chord_color(const Panel *panel, size_t ball, int64_t hit); /* of the chord that ends there */
Pen wall_pen(const Panel *panel, const Loop *loop);
double wall_width(const Panel *panel);

/* outlines.c: which pieces of a loop go into a path. */
typedef enum { PIECES_ALL, PIECES_SHOWN, PIECES_GLUED } PieceChoice;

void outline_add(const Panel *panel, Path *path, const Loop *loop, PieceChoice choice,
                 const Placement *copy);
bool outline_is_in_view(const Panel *panel, const Loop *loop, const Placement *copy);

/* doors.c */
/* A copy of one of the table's loops, with the wall hidden at each gap. Free its pieces. */
Loop doors_cut(const Panel *panel, const Loop *loop);
void doors_draw_posts(Panel *panel);

/* sheets.c: mirrors and lenses. A sheet is drawn by its outer face. */
bool face_is_drawn(const Table *table, const Loop *face);
bool face_is_of_lens(const Table *table, const Loop *face);
void lenses_fill(Panel *panel);
void two_sided_walls_stroke(Panel *panel);

/* copies.c: the other copies of the table in an unfolded picture. */
typedef struct Copies Copies;
Copies *copies_find(Panel *panel);
void copies_draw_floors(const Copies *copies);
void copies_draw_walls(Copies *copies); /* with their obstacles and lenses */
void copies_free(Copies *copies);

/* walls.c */
extern const Space TABLE_SPACE, UNFOLDED_SPACE;
/* Whether the balls of the picture stay within the table's first loop. */
bool walls_are_round_floor(const Panel *panel);
void walls_draw_floor(Panel *panel);
void walls_fill_obstacles(Panel *panel);
void walls_stroke(Panel *panel);
/* Out of the table and on the page, if a wall is within `reach` points of a point of it; else 0. */
Vec2 wall_normal_near(const Panel *panel, Vec2 point, double reach);
void walls_clip(const Panel *panel); /* to the floor; end it with two scene_unclip */

/* caustics.c: if the plot asks for them. */
void caustics_fill(Panel *panel);
void caustics_draw(Panel *panel);

/* landmarks.c. `by_default` holds if the plot's own key is not set. */
void foci_draw(Panel *panel, bool by_default);
void ends_draw(Panel *panel); /* a dot where each ball is at its `time`, or an arrow as it leaves */
/* The arrows along the path, the foci, the fittings and the starts. */
void landmarks_draw(Panel *panel, bool by_default);

/* anchors.c: marks that stand at one point or hit. */
bool anchor_read(const MarkReader *reader, Mark *mark); /* a point, or `hit N [of ball B]` */
/* Only a hit, with or without the word, from `first` on. */
bool anchor_read_hit(const MarkReader *reader, Mark *mark, int64_t first);
Box anchor_extent(const Panel *panel, const Mark *mark);
bool anchor_bounds(const Panel *panel, const Mark *mark, MarkBounds *out);
void anchor_label(Panel *panel, const Mark *mark, const MarkBounds *bounds);
/* Labels a hit or a bare point: outside the table if it is on the wall. */
void hit_label(Panel *panel, Label label, const Bounce *bounce, Vec2 at);
