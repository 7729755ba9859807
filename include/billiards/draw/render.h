/* Scenes, and the formats that write them to files.
 *
 * A scene is built once, in points from the top left of the page, and then handed to each format,
 * so the formats cannot disagree. */
#pragma once

#include "billiards/draw/ink.h"
#include "billiards/draw/text.h"

#define POINTS_PER_MM (POINTS_PER_INCH / 25.4)

/* #rgb, #rrggbb, #rrggbbaa or a CSS name. */
bool color_parse(Span text, Color *out);

/* ---- Arcs ---- */

/* The path of a ball on the page: a straight line, a circular arc or a parabolic arc. Its parameter
 * `share` is the fraction of the flight time, from 0 to 1. */
typedef struct {
    Vec2 from, to;
    bool is_curved; /* if not, `way` and `turn` are 0 */
    Vec2 way;       /* the velocity at `from`, times the flight time */
    double turn;    /* of a circle, in radians; 0 for a parabola */
} Arc;

typedef ARRAY(Arc) Arcs;

Vec2 arc_point(const Arc *arc, double share);
Vec2 arc_velocity(const Arc *arc, double share);      /* d point / d share */
Arc arc_part(const Arc *arc, double from, double to); /* runs backwards if from > to */
/* The number of equal pieces whose chords stay within `tolerance` of the arc. */
int arc_piece_count(const Arc *arc, double tolerance);
Segment arc_piece(const Arc *arc, int index, int count);
double arc_length(const Arc *arc); /* approximate for a parabola */
Box arc_box(const Arc *arc);       /* a bounding box, not always the tightest */

/* ---- Scenes ---- */

typedef enum { PATH_MOVE, PATH_LINE, PATH_CURVE, PATH_CLOSE } PathVerb;

typedef struct {
    PathVerb verb;
    Vec2 points[3];
} PathStep;

typedef ARRAY(PathStep) Path;

void path_move(Path *path, Vec2 to);
void path_line(Path *path, Vec2 to);
void path_curve(Path *path, const Cubic *curve); /* from the current point */
void path_close(Path *path);
void path_segment(Path *path, Vec2 from, Vec2 to);
void path_circle(Path *path, Vec2 center, double radius);
void path_circular_arc(Path *path, Vec2 center, Vec2 from, double angle); /* `from` is a point */
void path_box(Path *path, Box box);
void path_arc(Path *path, const Arc *arc);

enum { DASH_SOLID, DASH_DASHED, DASH_DOTTED, DASH_DASH_DOT, DASH_LONG, DASH_DOT_DOT, DASH_COUNT };
/* Dashes are in proportion to the width of their line, but no shorter than for this width. */
#define LEAST_DASH_UNIT 0.6

/* Default lengths are chosen for the font size of a paper. For a larger font they are multiplied by
 * this factor. */
static inline double type_zoom(double size)
{
    const double largest_in_a_paper = 10;
    return greater(size / largest_in_a_paper, 1);
}

typedef struct {
    Color color;
    double width;
    int dash;
} Pen;

typedef struct {
    Buffer name;
    Vec2 at;
} NamedPoint;

/* A panel's coordinates, for formats that keep them. The view and the points are the user's. */
typedef struct {
    Box frame, view;
    ARRAY(NamedPoint) points;
} SceneFrame;

typedef struct Scene {
    double width, height; /* in points */
    double dpi;
    bool sized_in_pixels; /* an SVG then has the size of the PNG */
    Color background;
    double least_line_width;
    bool paints_gray;               /* what is added now is turned to grey */
    Buffer title, description, alt; /* plain text; `alt` stands for the picture on a web page */
    Typesetter *typesetter;
    ARRAY(struct Item) items;
    int clip_depth; /* how many clips are in force */
    ARRAY(Text *) texts;
    ARRAY(SceneFrame) frames; /* one for each panel */
    struct Scene *dark_mode;  /* the dark-mode version, owned by this scene; or NULL */
} Scene;

Scene *scene_new(Typesetter *typesetter);
void scene_free(Scene *scene);
int scene_pixels(const Scene *scene, double points);
/* Lays text out, wrapped or else shrunk to fit `most_width`. The scene owns it. */
const Text *scene_typeset(Scene *scene, const char *text, Font font, double most_width);

double scene_smallest_type(const Scene *scene); /* of the texts drawn, without their scripts */

/* These take the path, and leave it empty. Fills and clips use the even-odd rule, by which an inner
 * loop is a hole. A union uses the non-zero rule, by which parts that overlap are filled too. */
void scene_stroke(Scene *scene, Path *path, Pen pen);
void scene_fill(Scene *scene, Path *path, Color color);
void scene_fill_union(Scene *scene, Path *path, Color color);
/* Returns the previous clip depth. Pass that to scene_unclip_to to end the clip. */
int scene_clip(Scene *scene, Path *path);
void scene_unclip_to(Scene *scene, int clip_depth);
/* Each is stroked by itself, so that translucent ones build up where they cross. No clip may be in
 * force. */
void scene_arcs(Scene *scene, const Arc *arcs, size_t count, Pen pen);
/* Unless `halo` is fully transparent, the letters are first outlined in that colour. */
void scene_text(Scene *scene, const Text *text, Vec2 origin, Color color, Color halo);
/* For a legend entry: if LaTeX sets it wider, its left end stays in place, not its middle. */
void scene_text_from_left(Scene *scene, const Text *text, Vec2 origin, Color color);
void scene_text_upward(Scene *scene, const Text *text, Vec2 origin, Color color);
void scene_image(Scene *scene, Image image); /* takes the pixels */

/* ---- Formats ---- */

typedef struct {
    Buffer path, bytes;
} RenderedFile;

typedef struct {
    ARRAY(RenderedFile) files; /* the first is the one that a document embeds */
    const char *trouble;       /* what went wrong, or NULL */
    double image_dpi;          /* of the coarsest image in the files; infinite if they have none */
    const char *why_coarser;   /* if the format made an image coarser than the scene's; else NULL */
    Buffer warning;            /* what the user should know of the files; may be empty */
} Rendering;

typedef enum {
    FORMAT_DEFAULT = 1,
    FORMAT_RASTER = 2,   /* the whole page is an image, so the limits on pixels hold for it */
    FORMAT_LATEX = 4,    /* LaTeX typesets its text, which may therefore use the paper's macros */
    FORMAT_DARK_MODE = 8 /* it holds a scene's `dark_mode` too */
} FormatTrait;

typedef struct {
    const char *name;  /* as typed in a config; also the extension of its first file */
    const char *title; /* in a message */
    unsigned traits;   /* a set of FormatTrait */
    /* A LaTeX paper or a web page embeds the format of highest rank. 0 if it cannot be embedded. */
    int latex_rank, web_rank;
    /* Adds the files, whose paths begin with `base`. */
    void (*write)(const Scene *scene, const char *base, Rendering *rendering);
    /* For a format that writes images to separate files: appends the path of one, without `.png`.
     * NULL for other formats. */
    void (*image_base)(const char *base, size_t number, Buffer *out);
} Format;

extern const Format *const FORMATS[]; /* ends at NULL */
extern const Format PNG_FORMAT;

typedef unsigned FormatSet; /* bit i stands for FORMATS[i] */
#define EVERY_FORMAT (~0U)

static inline bool formats_have(FormatSet formats, size_t index)
{
    return formats >> index & 1;
}

FormatSet formats_with(FormatTrait trait);
bool formats_all_have(FormatSet formats, FormatTrait trait); /* false for the empty set */
bool pixels_are_too_many(double wide, double high);          /* for a raster format */

/* The same scene always gives the same bytes. `base` is a path without its extension. */
Rendering scene_render(const Scene *scene, const Format *format, const char *base);
void rendering_free(Rendering *rendering);
