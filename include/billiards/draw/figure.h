/* The page: lays plots out in panels, with headings, axes and legends. Lengths are in points. */
#pragma once

#include "billiards/draw/plots.h"

enum { MAX_PANELS = 100 };
#define MAX_PAGE_SIDE (5000 * POINTS_PER_MM)
#define DEFAULT_WIDTH (89 * POINTS_PER_MM)
#define SLIDE_WIDTH (160 * POINTS_PER_MM) /* as Beamer has it */

/* ---- Journals ---- */

/* A limit is 0 where it has no rule. */
typedef struct {
    const char *name, *title;
    double width, double_width; /* in mm, as are the next two */
    Interval other_widths;
    double most_height;
    const char *font;
    double font_size, least_font_size, most_font_size;
    double least_script_size;
    double letter_size; /* of panel letters that stand alone, without brackets */
    double least_line_width, most_line_width;
    double dpi, least_dpi;
    bool width_is_rule, font_is_rule, bans_grid, bans_colored_text;
} Journal;

extern const Journal JOURNALS[]; /* ends at a NULL name */

/* ---- Descriptions. Zero always means "choose for me". ---- */

typedef struct {
    double width, height;
    int pixels_wide, pixels_high; /* a size in px, which then sets the dpi */
    double dpi;
    bool dpi_is_given; /* by the user, as `dpi` or by a size in px */
    const Style *style;
    bool is_dark_mode;      /* each style gives way to its `dark_mode` */
    const Journal *journal; /* may be NULL */
    const char *font;
    double font_size;
    bool has_background;
    Color background;
    Span font_place, size_place, dpi_place;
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

/* False, after an error, if the format is a raster and the page has too many pixels for it. */
bool figure_fits_format(const Figure *figure, const Scene *scene, const Format *format,
                        Messages *messages);

/* NULL after an error. Messages may also be warnings and notes. */
Scene *figure_draw(const Figure *figure, Typesetter *typesetter, const Workers *workers,
                   Messages *messages);
