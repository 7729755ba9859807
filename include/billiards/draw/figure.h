/* The page: lays plots out in panels, with headings, axes and legends. Lengths are in points. */
#pragma once

#include "billiards/draw/plots.h"

/* The last counts the panels, layers and insets of a figure together. */
enum { MAX_PANELS = 100, MAX_INSETS = 20, MAX_PLOTS = 1000 };
#define MAX_PAGE_SIDE (5000 * POINTS_PER_MM)
#define DEFAULT_WIDTH (89 * POINTS_PER_MM)
#define SLIDE_WIDTH (160 * POINTS_PER_MM) /* as Beamer has it */

/* ---- Journals ---- */

/* A limit is 0 where it has no rule. */
typedef struct {
    const char *name, *title;
    double width, double_width; /* in mm, as are the next four */
    Interval other_widths;
    double class_width; /* of a column in its LaTeX class, where that differs from `width` */
    double most_height, other_most_height; /* the latter at `other_widths`, if it differs */
    const char *font;
    double font_size, least_font_size, most_font_size;
    double least_script_size;
    double letter_size; /* of panel letters that stand alone, without brackets */
    double least_line_width, most_line_width;
    double dpi, least_dpi;
    bool width_is_rule, font_is_rule, bans_grid, bans_colored_text;
} Journal;

extern const Journal JOURNALS[]; /* ends at a NULL name */

/* In mm: a tolerance, so that 3.5in and 89mm count as the same column width. */
#define WIDTH_SLACK 0.55
bool journal_has_other_width(const Journal *journal, double width); /* these two in mm */
double journal_most_height(const Journal *journal, double width);

/* ---- Descriptions. Zero always means "choose for me". ---- */

typedef struct {
    double width, height;
    int pixels_wide, pixels_high; /* a size in px, which then sets the dpi */
    double dpi;
    const Style *style;
    const Journal *journal; /* may be NULL */
    const char *font;
    double font_size;
    Color background;
    double margin;
    const double *widths; /* of the columns of panels, relative to each other; or NULL */
    size_t width_count;
    Span font_place, size_place, dpi_place;
    Toggle letters;
    bool dpi_is_given; /* by the user, as `dpi` or by a size in px */
    bool is_dark_mode; /* each style gives way to its `dark_mode` */
    bool has_background, has_margin, is_gray;
    bool fits_widths; /* `widths = fit` */
} Page;

typedef struct Figure {
    const char *name;
    const char *file_name; /* without its ending */
    Span section_name;     /* `name` is this, with a number if the section is repeated */
    Span place;
    FormatSet formats;
    Page page;
    bool has_panels;
    Span title, subtitle, alt; /* of all panels together */
    Constants constants;       /* those that these three quote */
    const Plot **plots;
    size_t plot_count;
    int columns;
    const struct Figure *series; /* the figures of its `repeat`, or NULL */
    size_t series_count;
    size_t group; /* figures of one config with the same group may share results */
} Figure;

/* What the figures of a group share. They must be drawn one after another. Zero is the empty cache.
 */
typedef struct {
    ResultsCache results;
    struct SeriesLayout *series; /* that of the last figure drawn */
} FigureCache;

void figure_cache_free(FigureCache *cache);

/* False, after an error, if the format is a raster and the page has too many pixels for it. */
bool figure_fits_format(const Figure *figure, const Scene *scene, const Format *format,
                        Messages *messages);

/* NULL after an error. Messages may also be warnings and notes. The cache may be NULL. */
Scene *figure_draw(const Figure *figure, FigureCache *cache, Typesetter *typesetter,
                   const Workers *workers, Messages *messages);
