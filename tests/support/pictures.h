/* For tests that draw f.ini in all four formats and look at the result. */
#pragma once

#include "support.h"

/* A small white page with nothing on it but the wall and the orbit. */
#define PLAIN "style = minimal\nstart = no\nfoci = no\nwidth = 50mm\n"

static const char *const ALL_FILES[] = {"f.png", "f.pdf", "f.svg", "f.eps"};

/* Returns the messages. */
static inline const char *draw_as(const char *formats, const char *config)
{
    write_file("f.ini", config);
    Result result = shell("billiards f.ini -q -o . -f %s", formats);
    if (result.status != 0)
        fail_msg("%s\n%s", config, result.err);
    return result.err;
}

static inline const char *draw_all(const char *config)
{
    return draw_as("png,pdf,svg,eps", config);
}

/* As picture_of, and an EPS through Ghostscript. */
static inline Picture read_back(const char *name)
{
    if (!strstr(name, ".eps"))
        return picture_of(name);
    shell_output("gs -q -dSAFER -dEPSCrop -r300 -dGraphicsAlphaBits=4 -dTextAlphaBits=4 "
                 "-sDEVICE=png16m -o seen.png '%s'",
                 name);
    return picture_of("seen.png");
}

static inline double color_distance(Color a, Color b)
{
    return greater(fabs(a.red - b.red), greater(fabs(a.green - b.green), fabs(a.blue - b.blue)));
}

/* The colour as seen along the grey axis. Its angle is the hue, which no mixing with grey changes.
 */
static inline Vec2 chroma(Color color)
{
    return vec2(color.red - (color.green + color.blue) / 2,
                sqrt(0.75) * (color.green - color.blue));
}

static inline double degrees_of_hue_between(Color a, Color b)
{
    return fabs(vec2_angle(chroma(a), chroma(b))) * 180 / PI;
}

/* The middle of the wall's line, in pixels, on a PLAIN page. */
static inline Box wall_in(const Picture *picture)
{
    const double half_width = 1.5;
    return box_pad(picture_find(picture, STYLES[0].ink), -half_width);
}

static inline Vec2 pixel_of(Box wall, Box table, Vec2 p)
{
    return vec2(wall.min.x + (p.x - table.min.x) / box_extent(table).x * box_extent(wall).x,
                wall.max.y - (p.y - table.min.y) / box_extent(table).y * box_extent(wall).y);
}

/* Of a pixel and its neighbours, the one that differs most from white. */
static inline Color strongest_near(const Picture *picture, Vec2 at)
{
    const Color white = RGB(0xffffff);
    Color strongest = white;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            Color seen = picture_color(picture, vec2_add(at, vec2(x, y)));
            if (color_distance(seen, white) > color_distance(strongest, white))
                strongest = seen;
        }
    }
    return strongest;
}
