/* The page: lays plots out in panels, with headings, axes and legends. Lengths are in points. */
#pragma once

#include "billiards/plot.h"

enum { MAX_PANELS = 100 };
#define MAX_PAGE_SIDE (5000 * POINTS_PER_MM)
#define DEFAULT_WIDTH (89 * POINTS_PER_MM)

/* ---- Journals ---- */

typedef struct {
    const char *name, *title;
    double width, double_width, other_width, most_height; /* in mm; 0 where it has no rule */
    const char *font;
    bool font_is_rule;
    double font_size, least_font_size, most_font_size;
    double least_line_width, most_line_width;
    double dpi, least_dpi;
} Journal;

extern const Journal JOURNALS[]; /* ends at a NULL name */

/* ---- Descriptions. Zero always means "choose for me". ---- */

typedef struct {
    double width, height;
    int pixels_wide, pixels_high; /* a size in px, which then sets the dpi */
    double dpi;
    const Style *style;
    bool is_in_the_dark;    /* each style gives way to its `in_the_dark` */
    const Journal *journal; /* may be NULL */
    const char *font;
    double font_size;
    bool has_background;
    Color background;
    Span font_place, size_place;
} Page;

typedef struct {
    const char *name;
    const char *file_name; /* without its ending */
    Span place;
    FormatSet formats;
    Page page;
    bool has_panels;
    Span title, subtitle; /* above the panels */
    Constants constants;  /* those that these two quote */
    const Plot **plots;
    size_t plot_count;
    int columns;
} Figure;

/* NULL after an error. Messages may also be warnings and notes. */
Scene *figure_draw(const Figure *figure, Typesetter *typesetter, const Workers *workers,
                   Messages *messages);
