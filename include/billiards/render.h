/* Scenes, text and file formats. This is the only module that sees Cairo or Pango.
 *
 * A scene is built once, in points from the top left of the page, and then painted on each
 * surface, so the formats cannot disagree. */
#ifndef BILLIARDS_RENDER_H
#define BILLIARDS_RENDER_H

#include "billiards/base.h"

#define POINTS_PER_MM (72 / 25.4)
enum {
    MAX_PIXELS = 40000000,
    MAX_PIXELS_ON_A_SIDE = 32000,
    MAX_TEXT_BYTES = 2000,
    MAX_MATH_NESTING = 20
};

/* ---- Colour ---- */

typedef struct {
    double red, green, blue, alpha;
} Color;

#define RGB(hex)                                                                                   \
    {                                                                                              \
        ((hex) >> 16) / 255.0, ((hex) >> 8 & 255) / 255.0, ((hex)&255) / 255.0, 1                  \
    }

/* #rgb, #rrggbb, #rrggbbaa or a CSS name. */
bool color_parse(Span text, Color *out);
Color color_mix(Color a, Color b, double share);
Color color_faded(Color color, double opacity);
double color_lightness(Color color); /* from 0 to 1 */

/* Each runs evenly from dark to light as its argument goes from 0 to 1. */
typedef enum { RAMP_VIRIDIS, RAMP_INFERNO, RAMP_GREY } Ramp;

Color ramp_color(Ramp ramp, double share);

/* ---- Text. In it, $...$ is mathematics in TeX notation and all else is literal. ---- */

typedef struct {
    const char *family; /* serif, sans, latex, or a family's name */
    double size;
    bool bold;
} Font;

/* One thread's fonts. */
typedef struct Typesetter Typesetter;

Typesetter *typesetter_new(void);
void typesetter_free(Typesetter *typesetter);

typedef enum { FAMILY_FOUND, FAMILY_REPLACED, FAMILY_NO_FONTS } FamilyCheck;

/* On FAMILY_REPLACED, names the family that is missing and the one that will be used. */
FamilyCheck family_check(Typesetter *typesetter, const char *family, Buffer *wanted, Buffer *used);

bool text_check(Span text, Messages *messages);
void text_plain(const char *text, Buffer *out); /* with the mathematics in plain Unicode */
/* Whether the byte at this offset is inside $...$. */
bool text_is_math_at(Span text, size_t offset);

/* Lines of text, centred on each other. Its origin is the left end of the first baseline. */
typedef struct {
    Box ink;
    double width, last_baseline;
    bool lacks_glyphs;
    ARRAY(struct TextRun) runs;
    ARRAY(struct TextRule) rules;
} Text;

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
void path_arc(Path *path, Vec2 center, Vec2 from, double angle); /* `from` is a point */
void path_box(Path *path, Box box);

enum { DASH_SOLID, DASH_DASHED, DASH_DOTTED, DASH_DASH_DOT, DASH_LONG, DASH_DOT_DOT, DASH_COUNT };

typedef struct {
    Color color;
    double width;
    int dash;
} Pen;

typedef struct {
    Vec2 from, to;
} Segment;

/* RGBA bytes, not premultiplied, and where they go on the page. */
typedef struct {
    int width, height;
    uint8_t *pixels;
    Box box;
} Image;

double image_dpi(const Image *image);

typedef struct {
    double width, height; /* in points */
    double dpi;
    bool sized_in_pixels; /* an SVG then has the size of the PNG */
    Color background;
    double least_line_width;
    Buffer title, description; /* plain text */
    Typesetter *typesetter;
    ARRAY(struct Item) items;
    ARRAY(Text *) texts;
} Scene;

Scene *scene_new(Typesetter *typesetter);
void scene_free(Scene *scene);
int scene_pixels(const Scene *scene, double points);
/* Lays text out, wrapped or else shrunk to fit `most_width`. The scene owns it. */
const Text *scene_typeset(Scene *scene, const char *text, Font font, double most_width);

/* These take the path, and leave it empty. Fills and clips use the even-odd rule. */
void scene_stroke(Scene *scene, Path *path, Pen pen);
void scene_fill(Scene *scene, Path *path, Color color);
void scene_clip(Scene *scene, Path *path);
void scene_unclip(Scene *scene);
/* Each is stroked by itself, so that translucent ones build up where they cross. No clip may be in
 * force. */
void scene_segments(Scene *scene, const Segment *segments, size_t count, Pen pen);
/* A `halo` with any alpha is painted round the letters first. */
void scene_text(Scene *scene, const Text *text, Vec2 origin, Color color, Color halo);
void scene_text_upward(Scene *scene, const Text *text, Vec2 origin, Color color);
void scene_image(Scene *scene, Image image); /* takes the pixels */

typedef enum { FORMAT_SVG, FORMAT_PDF, FORMAT_PNG, FORMAT_EPS, FORMAT_COUNT } Format;

extern const char *const FORMAT_NAMES[FORMAT_COUNT + 1];

typedef struct {
    const char *trouble; /* what went wrong, or NULL */
    double image_dpi;    /* of the coarsest image in the file; infinite if it has none */
    bool shrunk;         /* an image was made coarser than the scene's, for an SVG to hold it */
} Rendering;

/* The same scene always gives the same bytes. */
Rendering scene_render(const Scene *scene, Format format, Buffer *out);

/* ---- Ink: any number of lines or dots, added up in pixels ---- */

typedef struct Ink Ink;

/* Covers `area` with pixels that line up with those of the page, or with MAX_PIXELS coarser ones.
 */
Ink *ink_new(Box area, double dpi);
void ink_free(Ink *ink);
void ink_set_color(Ink *ink, Color color);
/* All must lie within the area. The sums are integers, so the threads do not affect them. */
void ink_add_lines(Ink *ink, const Segment *lines, size_t count, int threads);
void ink_add_repeated(Ink *ink, Segment line, double times);
void ink_add_dot(Ink *ink, Vec2 dot, double times);
/* How many layers of ink lie on the inked spots, with lines or dots of a given width. */
typedef struct {
    double lower_quartile, median, upper_quartile, nearly_all;
    double inked_share; /* of the area */
} Depths;

Depths ink_depths(Ink *ink, double width);
/* The layers where a line or a dot lies shallow: their lower quartile along it. */
double ink_depth_along(Ink *ink, Segment line, double width);

typedef struct {
    double width, opacity;  /* of one line or dot */
    double lone_opacity;    /* no inked spot is fainter than this */
    double contrast, pivot; /* a depth d counts as pivot (d / pivot)^contrast */
    Color deepest; /* where ink piles up it turns towards this colour, as its alpha allows */
} Exposure;

/* One of these may be called, once; the ink can then only be freed. */
Image ink_develop(Ink *ink, Exposure exposure);
/* Colours each pixel by its length of line per area, up to *top, which it sets, in 1 / point. */
Image ink_develop_heat(Ink *ink, Ramp ramp, bool reversed, double *top);

#endif
