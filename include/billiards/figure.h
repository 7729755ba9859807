/* Turns orbits into a scene: layout, axes, marks and styles. Lengths on the page are in points. */
#ifndef BILLIARDS_FIGURE_H
#define BILLIARDS_FIGURE_H

#include "billiards/facts.h"
#include "billiards/render.h"

enum {
    MAX_PANELS = 100,
    MAX_MARKS = 1000,
    MAX_MARKED_HITS = 250,
    MAX_STROKED = 1000000,
    MAX_LEGEND_ENTRIES = 50
};
#define MAX_PAGE_SIDE (5000 * POINTS_PER_MM)
#define DEFAULT_WIDTH (89 * POINTS_PER_MM)

/* ---- Styles and journals ---- */

enum { PALETTE_SIZE = 7 };

typedef struct {
    const char *name;
    Color background, floor, obstacle, grid;
    Color ink, muted, accent;
    Color palette[PALETTE_SIZE];
    bool plain;      /* no grid and no axes */
    bool monochrome; /* balls differ by their dashes */
} Style;

extern const Style STYLES[]; /* ends at a NULL name */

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

typedef enum { TOGGLE_AUTO, TOGGLE_YES, TOGGLE_NO } Toggle;

static inline bool toggle_is_on(Toggle toggle, bool by_default)
{
    return toggle == TOGGLE_AUTO ? by_default : toggle == TOGGLE_YES;
}

typedef enum { PLOT_ORBIT, PLOT_REFLECTION, PLOT_PHASE, PLOT_DENSITY } PlotKind;

typedef enum { MARK_LABEL, MARK_POINT, MARK_ANGLES } MarkKind;

typedef struct {
    MarkKind kind;
    bool at_hit;
    int64_t hit;
    size_t ball; /* from 0 */
    Vec2 point;  /* unless at a hit; in table coordinates */
    Span text;   /* may be empty */
    Span place;
} Mark;

enum { EVERY_HIT = -1 };

/* What one frame shows. Texts may quote values, as @{bounces} does. */
typedef struct {
    PlotKind kind;
    Experiment experiment;
    Span title, subtitle;
    Toggle grid, axes, foci, caustic, start, dense;
    int64_t numbers, arrows; /* on so many of the first hits, or EVERY_HIT */
    const Mark *marks;
    size_t mark_count;
    const Span *legend; /* one for each ball, or NULL */
    const Color *colors;
    size_t color_count;
    bool by_time;
    double opacity, line_width;
    bool has_view;
    Box view;               /* in table coordinates, or those of phase space */
    const Field *constants; /* those that its texts quote */
    size_t constant_count;
    bool quotes_truth; /* a text has @{true_bounces}, so even a run in doubles must be checked */
} Plot;

typedef struct {
    double width, height;
    int pixels_wide, pixels_high; /* a size in px, which then sets the dpi */
    double dpi;
    const Style *style;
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
    Span title, subtitle;   /* above the panels */
    const Field *constants; /* those that these two quote */
    size_t constant_count;
    const Plot **plots;
    size_t plot_count;
    int columns;
} Figure;

/* NULL after an error. Messages may also be warnings and notes. */
Scene *figure_draw(const Figure *figure, Typesetter *typesetter, const Workers *workers,
                   Messages *messages);

/* ---- Quoted values ---- */

typedef struct {
    Span whole, name, format; /* @{name:format}; .whole is empty if there is none */
} Quote;

Quote quote_next(Span *rest);
bool quote_format_is_valid(Span format);
/* Whether it names a fact, which is known only once the ball has run. Else it offers those names.
 */
bool quote_names_fact(Span name, Suggestion *suggestion);

#endif
