/* The parts of the TikZ format. */
#pragma once

#include "scene.h"

/* One axis of a panel. The TikZ coordinate n lies at zero + n step on the page, in points from the
 * bottom left. It stands for the user's coordinate origin + n unit. The origin is 0 and the unit is
 * 1 unless the numbers would then be out of TeX's range. */
typedef struct {
    double origin, unit;
    double zero, step;
    int decimals;
} TikzAxis;

typedef struct {
    TikzAxis x, y;
} TikzAxes;

typedef struct {
    const Scene *scene;
    Rendering *rendering;
    const char *base;
    Buffer body;
    Buffer colors;      /* their definitions */
    Dict color_numbers; /* from a colour to its place among those of its hue */
    Dict hue_counts;
    TikzAxes axes; /* in force */
    int depth;     /* of scopes */
} Tikz;

/* tikz_syntax.c: these append to the body. */
void tikz_number(Tikz *tikz, const char *before, double value,
                 int decimals);                 /* with no needless zeros */
void tikz_start(Tikz *tikz, const char *words); /* an indented line */
void tikz_length(Tikz *tikz, const char *before, double points);
void tikz_color(Tikz *tikz, Color color); /* its name, defined on first use */
void tikz_paint(Tikz *tikz, Color color); /* as options, with its opacity */
void tikz_pen(Tikz *tikz, Pen pen);
void tikz_point(Tikz *tikz, Vec2 on_page);
void tikz_path(Tikz *tikz, const Path *path);

/* tikz_panels.c */
TikzAxes tikz_axes(const Scene *scene, size_t panel);
size_t tikz_panel_at(const Scene *scene, Vec2 on_page); /* the nearest */
void tikz_define_panels(Tikz *tikz);                    /* their styles and their named points */

/* tikz_text.c */
void tikz_define_text(Tikz *tikz);
void tikz_text(Tikz *tikz, const Item *item);

/* tikz_images.c: each image is a PNG beside the picture. */
void tikz_define_images(Buffer *out);
void tikz_image_base(const char *base, size_t number, Buffer *out);
void tikz_image(Tikz *tikz, const Image *image);
void tikz_arcs_as_image(Tikz *tikz, const Item *items, size_t count);

/* Nothing is written further from the page than this, in points. */
#define TIKZ_MARGIN 1000.0
