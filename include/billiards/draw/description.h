/* The description of one plot, as read from a config: its kind, its marks and its style. Also the
 * interfaces that each kind of plot and each kind of mark implements. Lengths on the page are in
 * points (1/72 inch). */
#pragma once

#include "billiards/draw/render.h"
#include "billiards/engine/facts.h"

enum {
    MAX_MARKS = 100000,
    MAX_TEXT_MARKS = 1000,
    MAX_MARKED_HITS = 250,
    MAX_STROKED = 1000000,
    MAX_LEGEND_ENTRIES = 50,
    MAX_BINS = 1000
};

/* ---- Styles ---- */

enum { PALETTE_SIZE = 7 };

typedef struct Style {
    const char *name;
    Color background, floor, obstacle, grid;
    Color glass, silver; /* the tint of a lens, and the inside of a mirror's double line */
    Color ink, muted, accent, caustic, angle;
    Color wall, mark; /* of the walls, and of marks and symbols on the floor */
    Color rail;
    Color palette[PALETTE_SIZE];
    bool is_pool;    /* it has a wooden rail, pockets with rims, and a ball at the start */
    bool plain;      /* no grid and no axes */
    bool monochrome; /* balls differ by their dashes */
    const struct Style *dark_mode; /* what an SVG turns to on a dark web page; or NULL */
} Style;

extern const Style STYLES[]; /* ends at a NULL name */

bool style_is_dark(const Style *style);

/* ---- Descriptions. Zero always means "choose for me". ---- */

typedef struct PlotKind PlotKind;
typedef struct MarkKind MarkKind;

typedef enum { TOGGLE_AUTO, TOGGLE_YES, TOGGLE_NO } Toggle;

static inline bool toggle_is_on(Toggle toggle, bool by_default)
{
    return toggle == TOGGLE_AUTO ? by_default : toggle == TOGGLE_YES;
}

typedef struct {
    bool is_set;
    Color color; /* transparent for `none` */
} Paint;

/* The appearance that the user asked for. Whatever is zero or not set keeps its default. */
typedef struct {
    Paint color, fill;
    double opacity, line_width;
    bool has_dash;
    int dash;
} Look;

/* These apply the look's settings to a default pen, fill or colour. */
Pen look_pen(const Look *look, Pen usual);
Color look_fill(const Look *look, Color usual);
Color look_color(const Look *look, Color usual);
Look look_over(Look look, const Look *under); /* `under` supplies what `look` does not set */
bool look_has_stroke(const Look *look);       /* it gives a colour, a width or a dash */

/* A band outside the wall. */
typedef struct {
    double width;
    Paint fill;
    bool is_hatched;
} Rail;

/* The user's looks for the parts that the program draws by itself. Of `orbit`, only the dash is
 * used; its colours, width and opacity are fields of Plot. */
typedef struct {
    Look wall, floor, obstacle, orbit, caustic, foci, marks, grid, text;
    Vec2 grid_step;
    Rail rail;
    /* One for each of the obstacles, mirrors and lenses of the TableSpec, and for each opening. */
    const Look *of_shapes, *of_openings;
} Parts;

/* A point, or the line from there in the direction `along`. The point is NaN if there is none. */
typedef struct {
    Vec2 point, along;
    bool is_line, is_piece; /* as in Value */
} Operand;

typedef ARRAY(Fact) Constants;

/* Whether a mark is drawn under or over the orbit. By default its fill is under and the rest over.
 */
typedef enum { LAYER_AUTO, LAYER_UNDER, LAYER_OVER } MarkLayer;

/* An annotation that the user adds to a plot. Its points and formulas are in the coordinates of the
 * view. */
typedef struct {
    const MarkKind *kind;
    int64_t hit;
    size_t ball;         /* from 0 */
    Vec2 point;          /* unless at a hit; or where the origin of `shape` is */
    Span text;           /* may be empty; .start is NULL if none is given */
    Constants constants; /* those that its text and its legend quote */
    Vec2 side;           /* on the page: the unit vector towards its text, if the user gave one */
    Span place;

    bool at_hit;
    bool is_looped;    /* it is one of the marks of a line with `for` */
    bool is_text_only; /* it is a `label` on a primitive, which is not drawn itself */
    /* Its options. */
    Look look;
    double size, font_size; /* in points */
    Vec2 shift;             /* on the page, from its anchor to the centre of a pinned text */
    int64_t ticks;
    Span legend;
    MarkLayer layer;
    bool is_pinned, is_reflex, is_from_wall;
    /* The arguments of a primitive. The kind's `arguments` says which of these are set. */
    const Operand *operands;
    const Expr *const *formulas;
    size_t operand_count, formula_count;
    Interval range;
    const Table *shape;
    int side_number; /* from 1 */
    Placement copy;  /* of the table, to which a side belongs or which is meant as a whole */
} Mark;

typedef enum { UNIT_PLAIN, UNIT_WHOLE, UNIT_PI, UNIT_DEGREES } TickUnit;

/* What an axis or a colour bar shows. Angles are in radians, whichever unit their ticks have. */
typedef struct {
    const char *name; /* in TeX notation, unless it `is_words` */
    bool is_words, is_sum;
    TickUnit unit;
    bool is_log;    /* the view then has the logarithm, to base 10 */
    Interval range; /* empty if the points decide it */
    bool is_arc_length;
} Scale;

typedef struct Plot Plot;

/* A small frame inside another. */
typedef struct {
    const Plot *plot;
    enum { INSET_ANYWHERE, INSET_AT_EDGE, INSET_AT_POINT } placing;
    Vec2 at;     /* its centre in the view; or, for an edge, -1, 0 or 1 for each axis of the page */
    double size; /* a share of the outer frame's width */
    Span place;
} Inset;

/* What one frame shows. Texts may quote values, as @{bounces} does. */
struct Plot {
    const PlotKind *kind;
    Experiment experiment;
    /* Estimates for computing and drawing it, in the units of Workers. */
    double work, work_per_bounce;
    const Fact *varied; /* for each of the user's balls, the values of all `varied_count` names */
    size_t varied_count;

    /* The axes. */
    Span axis_titles[2]; /* .start is NULL unless one is given */
    Scale scales[2];
    BallFormulas coordinates; /* X and Y in the view; a portrait without them has Birkhoff's */
    InputSet axis_inputs[2];
    BallFormulas cut;
    Span coordinates_place, cut_place;
    Box view; /* in table coordinates, or those of phase space */
    bool has_view;
    bool has_one_scale; /* its coordinates are the parts of one vector */

    /* Graphs, histograms and maps. */
    bool has_means;   /* a graph of `mean(Y)`, whose `coordinates` are not yet on log scales */
    bool hides_line;  /* between the points of a graph */
    bool counts_hits; /* a histogram of a formula in the state, and not in the facts */
    bool counts_whole_numbers;
    int64_t bins;             /* of a histogram, whose formula is the first of `coordinates` */
    size_t series;            /* 1, or one for each of the user's balls */
    const Span *series_names; /* or NULL */
    struct {
        MapKind kind;
        BallFormulas quantity;
        Scale scale;
        size_t cells;
        Span place; /* of its quantity */
    } map;

    /* The look. */
    const Style *style; /* its own, as a panel; or NULL */
    Parts parts;
    const Color *colors;
    size_t color_count;
    double opacity, line_width, arrow_size;
    int64_t numbers, arrows; /* on so many of the first hits */
    Toggle grid, axes, frame, gray, foci, caustic, start, dense, manifolds;
    bool by_time, has_all_copies;
    bool hides_arrows;    /* `arrows = no` */
    bool has_own_bounces; /* the user gave `bounces` */

    /* Texts and marks. */
    Span title, subtitle, alt;
    const Mark *marks;
    size_t mark_count;
    const Span *legend;  /* one for each ball, or NULL */
    Constants constants; /* those that its texts quote */
    Constants points;    /* those of its `let` lines */
    bool hides_keys;     /* `legend = no` */
    bool quotes_facts;   /* a text has a field of `info`, so the first ball is measured */
    bool quotes_truth;   /* a text has @{true_bounces}, so even a run in doubles must be checked */

    /* Composition. A plot may be a copy with another look, and copies share their results. */
    bool is_frame_only; /* it has the experiment of its first layer, and draws only its marks */
    bool names_layers;  /* `legend = yes`, beside `layers` */
    const Plot *original;
    const Plot *const *layers; /* drawn under it, in order; their own `layers` do not count */
    size_t layer_count;
    const Inset *insets;
    size_t inset_count;
    Span name;                /* as a layer, in a legend */
    const Span *layer_legend; /* a text for each layer that has an orbit, or else for each ball */
    size_t layer_legend_count;
};

/* Layer `layer_count` is the plot itself. */
static inline const Plot *plot_layer(const Plot *plot, size_t index)
{
    return index < plot->layer_count ? plot->layers[index] : plot;
}

/* The number of its balls, or of its series in a graph, that a legend can name. */
static inline size_t plot_entry_count(const Plot *plot)
{
    return plot->is_frame_only ? 0 : plot->series ? plot->series : plot->experiment.shot_count;
}

static inline bool plot_has_orbits(const Plot *plot)
{
    return !plot->is_frame_only &&
           (plot->experiment.shot_count || plot->experiment.portrait.shot.bounces);
}

/* Whether it shows how a long orbit is distributed, and not where each hit is. */
bool plot_shows_statistics(const Plot *plot);
/* Whether an axis shows the same quantity in both plots. */
bool plots_share_axis(const Plot *a, const Plot *b, int axis);

/* In the formulas of a graph, the index of `survival`, which comes after those of the
 * quantities. */
enum { INPUT_SURVIVAL = MOST_QUANTITIES };

/* These are declared in results.h and canvas.h. */
typedef struct Results Results;
typedef struct Panel Panel;

typedef struct {
    Color (*color)(const Panel *panel, double share); /* NULL if there is no bar */
    Scale scale;
    const char *short_name; /* in words, for a narrow panel; or NULL */
    bool is_open[2];        /* there are values beyond its low end, and its high one */
} ColorBar;

/* ---- Kinds of plot ---- */

/* The coordinate system of a plot. */
typedef struct {
    const char *name; /* in a message, as in "a phase portrait" */
    Scale scales[2];  /* unless the plot has `coordinates` */
    /* The coordinates are the table's, with one scale for both axes. Any other space is stretched
     * to fill a frame that has a box round it. */
    bool is_table;
    bool unfolds;  /* the path runs on through copies of the table */
    double aspect; /* the height of such a frame over its width */
} Space;

/* What stands beside a ball's name in the legend. */
typedef enum { SAMPLE_NONE, SAMPLE_LINE, SAMPLE_DOT, SAMPLE_RING, SAMPLE_PATCH } LegendSample;

/* An entry of the legend that names no single ball. */
typedef struct {
    Buffer text;
    LegendSample sample;
    Pen pen;
} LegendKey;

typedef ARRAY(LegendKey) LegendKeys;

/* What each point, line or cell of a plot stands for. The plot's `coordinates` are formulas in the
 * variables of that source. */
typedef enum {
    SOURCE_PATHS, /* the flights on the table */
    SOURCE_HITS,  /* the state at each hit, or at each crossing of a cut */
    SOURCE_CELLS, /* the state at each start of a grid */
    SOURCE_BALLS, /* the facts of each ball, in the order of QUANTITIES */
    SOURCE_VALUES /* the distribution of one formula, over the hits or over the balls */
} DataSource;

struct PlotKind {
    const char *name;
    const char *description; /* for a screen reader */
    const Space *space;
    int64_t usual_bounces, least_bounces;
    bool chooses_starts;    /* given no start, it chooses starts all over its view */
    bool draws_each_bounce; /* as a chord or a dot, which can be coloured by time */
    bool weighs_by_time;    /* so several balls must run every lap of a closed orbit */
    bool hides_floor;       /* so its draw_orbits calls panel_fill_marks */
    LegendSample legend_sample;
    const ColorBar *bar; /* or NULL */
    DataSource source;
    bool chooses_view; /* so it does not share one with other panels of its table */
    /* May be NULL. Returns NULL if the plot can show this table, or else a message that says why
     * not and what to do. */
    const char *(*refusal)(const Table *table);
    /* Each of the remaining functions may be NULL. `compute` makes Results.data once the orbits are
     * planned, and returns false after an error. `release` frees that data. */
    bool (*compute)(Results *results);
    void (*release)(void *data);
    /* Once the frame and the view are set, a panel is drawn in three steps, with the grid after the
     * first and the axes after the second. */
    void (*draw_floor)(Panel *panel);
    void (*draw_orbits)(Panel *panel);
    void (*draw_marks)(Panel *panel);
    LegendKey (*key_of_series)(const Panel *panel, size_t index); /* in place of `legend_sample` */
    void (*list_keys)(Panel *panel, LegendKeys *keys); /* once it is prepared and has its style */
};

static inline bool plot_shows_hits(const Plot *plot)
{
    DataSource source = plot->kind->source;
    return (source == SOURCE_PATHS || source == SOURCE_HITS) && !plot->cut.tape_count;
}

/* Whether it is a graph or a histogram. */
static inline bool plot_is_statistical(const Plot *plot)
{
    return plot->kind->source >= SOURCE_BALLS;
}

static inline bool plot_has_cells(const Plot *plot)
{
    return plot->kind->source == SOURCE_CELLS;
}

/* ---- Kinds of mark ---- */

/* The form of the arguments of a mark or a primitive, and the fields of Mark that they fill. */
typedef enum {
    ARGUMENTS_POINTS, /* these give operands */
    ARGUMENTS_POINTS_OR_LINES,
    ARGUMENTS_POINT_OF_EACH_BALL,
    ARGUMENTS_LINE_OF_EACH_BALL,
    ARGUMENTS_LINE,       /* the primitive is that line */
    ARGUMENTS_CONDITIONS, /* formulas in x and y, negative where they hold */
    ARGUMENTS_CURVE,      /* two formulas in x, and its range */
    ARGUMENTS_LEVEL,      /* of `implicit`: one formula in x and y */
    ARGUMENTS_SHAPE,      /* of any other shape: the shape, or the operands of a plain polygon */
    ARGUMENTS_SIDE,       /* `side N`, perhaps of a copy */
    ARGUMENTS_COPY,
    ARGUMENTS_STRIP,     /* `strip`, perhaps of a ball: four operands for each chord */
    ARGUMENTS_PRIMITIVE, /* of `draw`: the name of a primitive, with its own arguments */
    ARGUMENTS_ANCHOR,    /* a point, or `hit N [of ball B]` */
    ARGUMENTS_HIT        /* only a hit, with or without that word */
} Arguments;

/* The options that only some kinds of mark take. */
enum { TAKES_SIZE = 1, TAKES_TICKS = 2, TAKES_REFLEX = 4, TAKES_FROM = 8 };

struct MarkKind {
    const char *name, *help;      /* of its key; a primitive has an example as its help */
    const char *examples, *words; /* as in Key */
    const char *needs_table;      /* NULL, or why it is refused in other spaces */
    bool yields_to_constant;      /* as in Key */
    bool needs_text;
    bool is_closed; /* so `marks.fill` fills it */
    enum {
        TONE_INK,
        TONE_MUTED,
        TONE_CAUSTIC,
        TONE_ANGLE
    } tone;            /* the colour of the style that it has by default */
    double line_width; /* its default in points, if that is not the usual one */
    unsigned options;
    Arguments arguments;
    size_t least_arguments, most_arguments;

    /* Each function may be NULL. */

    /* Checks a mark that has been read, and reports what is wrong with it. */
    bool (*check)(const Plot *plot, Mark *mark, Messages *messages);
    /* The box that the view should include for this mark, or an empty one if the mark is unbounded.
     * It is called before the page is laid out. */
    Box (*extent)(const Results *results, const Mark *mark);
    /* Adds its outline on the page, for primitive_fill, primitive_stroke and primitive_label. */
    void (*trace)(const Panel *panel, const Mark *mark, Path *path);
    /* Returns false, after a warning, if the mark is left out. */
    bool (*is_shown)(const Panel *panel, const Mark *mark);
    /* These are called in order: `fill` under the orbit, `stroke` over it, `draw` over the plot's
     * own dots, and `label` last, so that labels can avoid all marks. */
    void (*fill)(Panel *panel, const Mark *mark);
    void (*stroke)(Panel *panel, const Mark *mark);
    void (*draw)(Panel *panel, const Mark *mark);
    void (*label)(Panel *panel, const Mark *mark);
    /* The colour of its area, if it has one without being given a `fill`. */
    Color (*tint)(const Panel *panel, const Mark *mark);
};
