/* Colours, images, and Ink: an accumulation buffer that sums any number of lines or dots into
 * pixels and is then tone-mapped to an image. Lengths are in points. */
#pragma once

#include "billiards/base.h"

#define POINTS_PER_INCH 72.0
/* Enough for a whole page of a journal at 1000 dpi. */
enum { MAX_MEGAPIXELS = 80, MAX_PIXELS = MAX_MEGAPIXELS * 1000000, MAX_PIXELS_ON_A_SIDE = 32000 };

/* ---- Colour ---- */

typedef struct {
    double red, green, blue, alpha;
} Color;

#define RGB(hex)                                                                                   \
    {                                                                                              \
        ((hex) >> 16) / 255.0, ((hex) >> 8 & 255) / 255.0, ((hex)&255) / 255.0, 1                  \
    }

Color color_mix(Color a, Color b, double share);
Color color_faded(Color color, double opacity);
static inline bool colors_equal(Color a, Color b)
{
    return a.red == b.red && a.green == b.green && a.blue == b.blue && a.alpha == b.alpha;
}

double color_lightness(Color color); /* from 0 to 1 */
Color color_gray(Color color);       /* the grey of the same luminance */
uint32_t color_hex(Color color);     /* 0xRRGGBB, the inverse of RGB */

/* Colour maps. Each runs evenly from dark to light as its argument goes from 0 to 1. */
typedef enum { RAMP_VIRIDIS, RAMP_INFERNO, RAMP_GREY } Ramp;

Color ramp_color(Ramp ramp, double share);

/* ---- Lines and images on the page ---- */

/* RGBA bytes, not premultiplied, and where they go on the page. */
typedef struct {
    int width, height;
    uint8_t *pixels;
    Box box;
} Image;

/* A transparent image that covers `area`, on the same pixel grid as ink_new. */
Image image_new(Box area, double dpi);
double image_dpi(const Image *image);
/* Pixels per point for an image of this area: `dpi`, or less if the image would be too large. */
double image_scale(Box area, double dpi, double most_pixels);

/* ---- Ink: any number of lines or dots, added up in pixels ---- */

typedef struct Ink Ink;

/* Covers `area` with pixels that line up with the page's, or with MAX_PIXELS coarser ones. */
Ink *ink_new(Box area, double dpi);
void ink_free(Ink *ink);
void ink_set_color(Ink *ink, Color color);
/* All must lie within the area. The sums are integers, so the threads do not affect them. */
void ink_add_lines(Ink *ink, const Segment *lines, size_t count, int threads);
void ink_add_repeated(Ink *ink, Segment line, double times);
void ink_add_dot(Ink *ink, Vec2 dot, double times);

/* Quantiles of the depth over the inked area. The depth at a point is the number of lines or dots
 * of the given width that cover it, also called its layers of ink. */
typedef struct {
    double lower_quartile, median, upper_quartile, nearly_all; /* the last is at 98.5% */
    double inked_share;                                        /* of the area */
} Depths;

Depths ink_depths(Ink *ink, double width);
/* The lower quartile of the depth along a line. */
double ink_depth_along(Ink *ink, Segment line, double width);

/* The parameters of the tone mapping from depth to opacity. */
typedef struct {
    double width, opacity;  /* of one line or dot */
    double lone_opacity;    /* the least opacity of a line that overlaps no other */
    double contrast, pivot; /* a depth d counts as pivot (d / pivot)^contrast */
    int threads;            /* their number does not affect the image */
} Exposure;

/* These two turn the sums into an image. Call only one, once; the ink can then only be freed. */
Image ink_develop(Ink *ink, Exposure exposure);
/* A heat map of the length of line per area. Sets *top to the density at the top of the colour
 * scale, in 1 / point. */
Image ink_develop_heat(Ink *ink, Ramp ramp, bool reversed, double *top);
