/* What goes in one frame: the kinds of plot and of mark, and the styles that they are drawn in.
 * Lengths on the page are in points. */
#pragma once

#include "billiards/draw/render.h"
#include "billiards/engine/facts.h"

enum { MAX_MARKS = 1000, MAX_MARKED_HITS = 250, MAX_STROKED = 1000000, MAX_LEGEND_ENTRIES = 50 };

/* ---- Styles ---- */

enum { PALETTE_SIZE = 7 };

typedef struct Style {
    const char *name;
    Color background, floor, obstacle, grid;
    Color glass, silver; /* the tint of a lens, and the inside of a mirror's double line */
    Color ink, muted, accent;
    Color palette[PALETTE_SIZE];
    bool plain;                      /* no grid and no axes */
    bool monochrome;                 /* balls differ by their dashes */
    const struct Style *in_the_dark; /* what an SVG turns to on a dark web page; or NULL */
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

/* What the user said of how something looks. */
typedef struct {
    Paint color, fill;
    double opacity, line_width;
    bool has_dash;
    int dash;
} Look;

/* The usual pen or fill, as the look changes it. */
Pen look_pen(const Look *look, Pen usual);
Color look_fill(const Look *look, Color usual);
Color look_color(const Look *look, Color usual);
Look look_over(Look look, const Look *under); /* with what it leaves open taken from another */
bool look_has_stroke(const Look *look);       /* it gives a colour, a width or a dash */

/* How the user wants what the program draws by itself. The orbit has only its dash here. */
typedef struct {
    Look wall, floor, obstacle, orbit, caustic, foci, marks, grid, text;
    Vec2 grid_step;
} Parts;

/* A point, or the line from there in the direction `along`. The point is NaN if there is none. */
typedef struct {
    Vec2 point, along;
    bool is_line, is_piece; /* as in Value */
} Operand;

/* Points and formulas are in the coordinates of the view. */
typedef struct {
    const MarkKind *kind;
    bool at_hit;
    int64_t hit;
    size_t ball; /* from 0 */
    Vec2 point;  /* unless at a hit; or where the origin of `shape` is */
    Span text;   /* may be empty */
    Vec2 side;   /* on the page: the unit vector towards its text, if the user gave one */
    Span place;

    /* Of a thing, as its kind's `arguments` say. */
    Look look;
    const Operand *operands;
    const Expr *const *formulas;
    size_t operand_count, formula_count;
    Interval range;
    const Table *shape;
} Mark;

enum { EVERY_HIT = -1 };

typedef ARRAY(Fact) Constants;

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

/* What one frame shows. Texts may quote values, as @{bounces} does. */
typedef struct {
    const PlotKind *kind;
    Experiment experiment;
    Span title, subtitle;
    Span axis_titles[2]; /* .start is NULL unless one is given */
    Scale scales[2];
    BallFormulas coordinates; /* X and Y in the view; a portrait without them has Birkhoff's */
    InputSet axis_inputs[2];
    BallFormulas cut;
    Span coordinates_place, cut_place;
    struct {
        MapKind kind;
        BallFormulas quantity;
        Scale scale;
        size_t cells;
        Span place; /* of its quantity */
    } map;
    size_t series;            /* in a graph: 1, or one for each of the user's balls */
    const Span *series_names; /* or NULL */
    const Style *style;       /* its own, as a panel; or NULL */
    Parts parts;
    Toggle grid, axes, foci, caustic, start, dense, manifolds;
    int64_t numbers, arrows; /* on so many of the first hits, or EVERY_HIT */
    const Mark *marks;
    size_t mark_count;
    const Span *legend; /* one for each ball, or NULL */
    const Color *colors;
    size_t color_count;
    bool by_time;
    bool has_one_scale;   /* its coordinates are the parts of one vector */
    bool has_own_bounces; /* the user gave `bounces` */
    bool hides_keys;      /* `legend = no` */
    double opacity, line_width;
    bool has_view;
    Box view;            /* in table coordinates, or those of phase space */
    Constants constants; /* those that its texts quote */
    Constants points;    /* those of its `let` lines */
    bool quotes_truth;   /* a text has @{true_bounces}, so even a run in doubles must be checked */
} Plot;

/* In a graph, the input that follows those of the quantities. */
enum { INPUT_SURVIVAL = MOST_QUANTITIES };

/* dots.c: where a portrait shows a ball that leaves a wall or crosses its cut; NaN if nowhere. */
Vec2 plot_place(const Plot *plot, const State *state);
/* Whether the same hit has another place on each lap. */
bool plot_counts_laps(const Plot *plot);
/* The part of Birkhoff's portrait that its view shows. */
Box plot_window(const Plot *plot);
/* All that it could show, as far as that is known before the balls have run. */
Box plot_whole(const Plot *plot);

/* ---- A plot while it is being drawn ---- */

/* What a panel is drawn on and with. Panels differ only in `style` and `text`. */
typedef struct {
    Scene *scene;
    Style style;
    Look text;
    Font font, title_font;
    double zoom;   /* scales hairlines and gaps: 1, but for the type of a slide or a poster */
    double weight; /* scales marks and automatic line widths: by that, and with the panel */
    double heaviest_line; /* of walls, arrows and keys whose width the user leaves open */
    bool has_plain_text;  /* text does not take the colour of what it names */
    bool may_shrink_text; /* neither the user nor a journal has fixed its size */
    bool has_legend;      /* some panel has one, so balls must be told apart */
    const Workers *workers;
    Messages *messages;
} Canvas;

/* How one ball is drawn. */
typedef struct {
    int64_t period;     /* if it runs a closed orbit all the way round; else 0 */
    int64_t chords;     /* how many of its first are drawn */
    bool undashed;      /* it is dots, an image or a tangle, in which dashes would not show */
    double width, tone; /* once drawn: of its lines, and the opacity of a typical inked spot */
    Vec2 end;           /* once drawn: where its path ends, on the page */
    Vec2 way_out;       /* and its direction there if it flies on; else 0 */
} Track;

/* Room round a box, in points. */
typedef struct {
    double left, right, top, bottom;
} Insets;

/* The hit that a mark stands at, or the earlier one at which the ball stops. */
typedef struct {
    Bounce bounce;  /* as the picture has it: its point is in the view, or NaN if it has none */
    Vec2 arrival;   /* the direction in which the ball gets there */
    Bounce own;     /* on the table itself */
    Placement copy; /* in which the ball goes on */
    int64_t reached;
} MarkHit;

/* Marks are gone through up to three times: to learn what room their texts need, to clear the way
 * for their strokes on a busy picture, and to draw them. */
typedef enum { PASS_DRAW, PASS_MEASURE, PASS_CASING } Pass;

struct Panel;

typedef struct {
    Color (*color)(const struct Panel *panel, double share); /* NULL if there is no bar */
    Scale scale;
    const char *short_name; /* in words, for a narrow panel; or NULL */
    bool is_open[2];        /* there are values beyond its low end, and its high one */
} ColorBar;

typedef struct Panel {
    Canvas *canvas;
    const Plot *plot;
    const Table *table;
    Experiment experiment; /* the plot's, but with `shots`, in which closed orbits are cut short */
    Shot *shots;
    Ensemble *ensemble, *whole_ensemble;
    Track *tracks; /* one for each ball of the ensemble */
    Facts facts;   /* of the first ball, once has_facts */
    bool has_facts;

    Box content;  /* what must be seen, in table or phase coordinates */
    Box frame;    /* on the page */
    Box view;     /* what the frame shows */
    Box whole;    /* as plot_whole, but with what the balls have shown */
    ColorBar bar; /* its range is set once the orbits are drawn */

    Insets overhang; /* how far texts reach beyond the subject */

    Mark *marks;        /* the plot's, with the look of `marks.*` where they have none */
    MarkHit *mark_hits; /* one for each mark */
    Pass pass;
    struct Occupancy *occupancy; /* what is drawn where; only while the panel is being drawn */
    bool has_data;               /* some chord or dot of a ball lies in the frame */
    bool is_busy;          /* the orbit is an image or a tangle, on which a bare line is lost */
    ARRAY(Segment) chords; /* on the page, unless it is busy */
    ARRAY(struct AngleArc) arcs; /* of the angles so far */
    size_t labels_left_out;
    void *own; /* what its kind of plot keeps */
} Panel;

static inline Vec2 panel_point(const Panel *panel, Vec2 p)
{
    Vec2 page = box_extent(panel->frame);
    Vec2 view = box_extent(panel->view);
    return vec2(panel->frame.min.x + (p.x - panel->view.min.x) * (page.x / view.x),
                panel->frame.max.y - (p.y - panel->view.min.y) * (page.y / view.y));
}

/* Set the canvas and the plot first. Runs the balls and sets the subject; false after an error. */
bool panel_prepare(Panel *panel);
/* Once it has a frame: raises Panel.overhang to what its texts need there. */
void panel_measure_marks(Panel *panel);
/* Drawing begins with the first, and ends with the last. */
void panel_begin(Panel *panel);
void panel_fill_marks(Panel *panel); /* what goes under the orbits */
void panel_draw_marks(Panel *panel); /* its kind's, the user's, and the numbers of the hits */
void panel_name_points(const Panel *panel);  /* adds its frame to the scene */
void panel_report_empty(const Panel *panel); /* if it has no data, says why */
void panel_free(Panel *panel);

Pen ball_pen(const Panel *panel, size_t ball);
bool pens_can_be_told_apart(const Panel *panel);
Color time_color(const Panel *panel, double share);

/* ---- Kinds of plot ---- */

/* The coordinates of a frame. */
typedef struct {
    const char *name; /* in a message, as in "a phase portrait" */
    Scale scales[2];  /* unless the plot has `coordinates` */
    /* They are the table's, with one scale for both axes. Other spaces fill a boxed frame. */
    bool is_table;
    bool unfolds;                     /* the path runs on through copies of the table */
    double aspect;                    /* the height of such a frame over its width */
    Box (*whole)(const Table *table); /* NULL if its scales say */
} Space;

MarkHit plot_find_hit(const Plot *plot, const Orbit *orbit, int64_t hit);
/* Where a path that closes in flight is back at its start, after its last hit. */
Vec2 space_find_home(const Space *space, const Orbit *orbit, const MarkHit *last);

/* What stands beside a ball's name in the legend. */
typedef enum { SAMPLE_NONE, SAMPLE_LINE, SAMPLE_DOT, SAMPLE_PATCH } LegendSample;

/* An entry of the legend that names no single ball. */
typedef struct {
    Buffer text;
    LegendSample sample;
    Pen pen;
} LegendKey;

typedef ARRAY(LegendKey) LegendKeys;

/* What the formulas of `coordinates` are in. */
typedef enum {
    COORDINATES_NONE,
    COORDINATES_OF_HIT,   /* the state at each hit, or at each crossing of a cut */
    COORDINATES_OF_START, /* the state at each start */
    COORDINATES_OF_BALL   /* the facts of each ball, in the order of QUANTITIES */
} Coordinates;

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
    Coordinates coordinates;
    /* May be NULL. Why it cannot show this table, and what to do; or NULL if it can. */
    const char *(*refusal)(const Table *table);
    /* Each may be NULL. Once the frame and the view are set, a panel is drawn in three steps, with
     * the grid after the first and the axes after the second. */
    bool (*prepare)(Panel *panel); /* within panel_prepare, once the balls have run */
    void (*draw_floor)(Panel *panel);
    void (*draw_orbits)(Panel *panel);
    void (*draw_marks)(Panel *panel);
    void (*list_keys)(Panel *panel, LegendKeys *keys); /* once it is prepared and has its style */
    void (*release)(void *own);
};

static inline bool plot_shows_hits(const Plot *plot)
{
    return plot->kind->coordinates <= COORDINATES_OF_HIT && !plot->cut.tape_count;
}

static inline bool plot_has_cells(const Plot *plot)
{
    return plot->kind->coordinates == COORDINATES_OF_START;
}

MapSpec plot_map_spec(const Plot *plot);
/* Runs its cells. False after an error, when there is nothing to free. */
bool plot_run_map(const Plot *plot, const Workers *workers, Messages *messages, PhaseMap *out);

extern const PlotKind *const PLOT_KINDS[]; /* ends at NULL; the first is the default */

/* ---- Kinds of mark ---- */

/* What the reader of a config lends to a mark. Its functions report their own errors. */
typedef struct {
    const Plot *plot; /* with its experiment */
    size_t ball_count;
    Span key;
    Messages *messages;
    struct Reading *context;                        /* opaque */
    bool (*is_number)(struct Reading *, Span text); /* this one reports none */
    bool (*whole)(struct Reading *, Span text, int64_t least, int64_t most, int64_t *out);
    bool (*point)(struct Reading *, Span text, Vec2 *out); /* in the coordinates of the view */
} MarkReader;

/* Where a mark lies, once the balls have run. */
typedef struct {
    Box box;       /* on the page, without its text */
    Bounce bounce; /* if it is at a hit */
} MarkBounds;

/* What stands in the brackets of a thing, and what the mark gets from it. */
typedef enum {
    ARGUMENTS_POINTS, /* these give operands */
    ARGUMENTS_POINTS_OR_LINES,
    ARGUMENTS_POINT_OF_EACH_BALL,
    ARGUMENTS_LINE_OF_EACH_BALL,
    ARGUMENTS_LINE,       /* the thing is that line */
    ARGUMENTS_CONDITIONS, /* formulas in x and y, negative where they hold */
    ARGUMENTS_CURVE,      /* two formulas in x, and its range */
    ARGUMENTS_LEVEL,      /* of `implicit`: one formula in x and y */
    ARGUMENTS_SHAPE       /* of any other shape: the shape, or the operands of a plain polygon */
} Arguments;

struct MarkKind {
    const char *name, *help; /* of its key; or of a thing, with an example as its help */
    const char *needs_table; /* NULL, or why it is refused in other spaces */
    bool yields_to_constant; /* as in Key */
    bool is_closed;          /* so `marks.fill` fills it */
    Arguments arguments;
    size_t least_arguments, most_arguments;

    /* Each function may be NULL. */

    /* Reads Mark.place, which is what stands before the colon; Mark.text is set already. A key
     * without it names a thing. A thing has its arguments, and only checks them. */
    bool (*read)(const MarkReader *reader, Mark *mark);
    /* What the frame should hold of it, before there is a frame; empty if it is unbounded. */
    Box (*extent)(const Panel *panel, const Mark *mark);
    /* Adds its outline on the page, for primitive_fill, primitive_stroke and primitive_label. */
    void (*trace)(const Panel *panel, const Mark *mark, Path *path);
    /* False, after a warning, if the mark is left out. */
    bool (*bounds)(const Panel *panel, const Mark *mark, MarkBounds *out);
    /* In this order: under the orbit; over it; over the plot's own dots; and last, so that labels
     * keep clear of all marks. */
    void (*fill)(Panel *panel, const Mark *mark);
    void (*stroke)(Panel *panel, const Mark *mark);
    void (*draw)(Panel *panel, const Mark *mark, const MarkBounds *bounds);
    void (*label)(Panel *panel, const Mark *mark, const MarkBounds *bounds);
};

/* Both end at NULL: the keys that make marks, and the things that `draw` can name. */
extern const MarkKind *const MARK_KINDS[], *const PRIMITIVE_KINDS[];

/* ---- Quoted values ---- */

typedef struct {
    Span whole, name, format; /* @{name:format}; .whole is empty if there is none */
} Quote;

Quote quote_next(Span *rest);
bool quote_format_is_valid(Span format);
/* Whether it names a fact, which is known only once the ball has run; else offers those. */
bool quote_names_fact(Span name, Suggestion *suggestion);

/* A name is one of the constants, or else a fact of the first ball. */
void quotes_expand(Panel *panel, Constants constants, Span text, Buffer *out);
const Text *quotes_typeset(Panel *panel, Constants constants, Span text, Font font,
                           double most_width); /* NULL if empty */
