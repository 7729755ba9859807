/* What the experiment of a plot computed. Results do not depend on a page or a style, so any number
 * of frames can draw them. Long orbits are not stored: each frame reads them again. */
#pragma once

#include "billiards/draw/description.h"

/* An orbit of longer period is drawn like a non-periodic one, and looks no different for that. */
enum { LONGEST_DRAWN_PERIOD = 10000 };

/* How much of a ball's orbit is drawn. */
typedef struct {
    int64_t period; /* if it runs a closed orbit all the way round; else 0 */
    int64_t chords; /* how many of its first flights are drawn */
} Track;

/* For a periodic orbit, the number of the equivalent hit in the first period. */
static inline int64_t track_first_pass(const Track *track, int64_t hit)
{
    return track->period && hit > 0 ? (hit - 1) % track->period + 1 : hit;
}

/* The hit at which a mark stands. If the ball stops before that hit, this is its last one. */
typedef struct {
    Bounce bounce;  /* in the coordinates of the view; its point is NaN if it has none */
    Vec2 arrival;   /* the direction in which the ball gets there */
    Bounce own;     /* on the table itself */
    Placement copy; /* the copy of the table in which the ball goes on */
    int64_t reached;
} MarkHit;

typedef ARRAY(MarkHit) MarkHits;

/* Remembers the hits of the orbits that are asked about often. Without it, a mark at each of n hits
 * would take n^2 / 2 bounces. Zero is the empty cache. */
typedef struct {
    Dict by_orbit; /* to an index in `lists`, from 1 */
    ARRAY(MarkHits) lists;
    size_t total;
} HitCache;

struct Results {
    const Plot *plot;
    const Table *table;    /* that of the first ball */
    Experiment experiment; /* the plot's, but with `shots`, in which closed orbits are cut short */
    Shot *shots;
    Ensemble *ensemble;
    Track *tracks;      /* one for each ball of the ensemble */
    Facts facts;        /* of the first ball if a text quotes any, or of a whole map */
    Mark *marks;        /* the plot's, with the look of `marks.*` where they have none */
    MarkHit *mark_hits; /* one for each mark */
    Box content;        /* what must be seen, in the plot's coordinates */
    Box whole;          /* plot_whole, with the ranges that were found from the data */
    ColorBar bar;
    void *data; /* what its kind of plot keeps */
    /* These two are set only while the results are being computed. */
    const Workers *workers;
    Messages *messages;
};

/* Keeps what plots have computed, so that a section that is shown twice runs once. Zero is the
 * empty cache. */
typedef struct {
    Dict by_plot;
    ARRAY(struct CachedResults *) all;
} ResultsCache;

/* results.c: NULL after an error. The results may be used until the cache is freed. */
Results *results_compute(const Plot *plot, ResultsCache *cache, const Workers *workers,
                         Messages *messages);
void results_free(Results *results);
void results_cache_free(ResultsCache *cache);
MarkHit results_find_hit(const Results *results, HitCache *cache, size_t ball, int64_t hit);

/* ---- cursor.c: follows a ball through a picture of the table ---- */

typedef struct {
    const Table *table;
    bool unfolds;
    Bounce from;    /* the most recent bounce */
    Placement copy; /* the copy of the table in which the ball leaves `from` */
    bool runs_on;   /* the unfolded path goes straight on at `from` */
    Vec2 arrival;   /* the direction in which it reached `from`; set by cursor_step only */
} PathCursor;

PathCursor cursor_begin(const Space *space, const Table *table, Bounce start);
void cursor_advance(PathCursor *cursor, const Bounce *to);
/* For a closed orbit that starts off the wall: the end of the flight from the last hit back to the
 * start. */
Bounce cursor_home(const Table *table, const Shot *shot, const Bounce *last);

/* The cache may be NULL. */
MarkHit plot_find_hit(const Plot *plot, const Orbit *orbit, HitCache *cache, int64_t hit);
void hit_cache_free(HitCache *cache);
/* The point of the picture at which such an orbit is back at its start, after its last hit. */
Vec2 space_find_home(const Space *space, const Orbit *orbit, const MarkHit *last);
typedef ARRAY(Bounce) Bounces;
/* The start, then the first `count` bounces, each where it is drawn. */
Bounces first_bounces(const Results *results, size_t ball, int64_t count);

/* For a bounce in the coordinates of the view. */
static inline bool hit_has_place(const Bounce *bounce)
{
    return vec2_is_finite(bounce->point);
}

/* ---- extent.c: how much of each flight is shown ---- */

/* The duration of the drawn part of the flight to a bounce. A flight that never ends is followed
 * until it is `reach` from its last hit. */
double flight_time_drawn(const PathCursor *cursor, const Bounce *to, double reach);
/* Whether the ball escapes on this flight, through a door or to infinity. */
bool flight_leaves(const PathCursor *cursor, const Bounce *to);
bool cursor_folds(const PathCursor *cursor); /* its flights are cut at glued sides */
Trajectory placed_path(const Placement *copy, const Trajectory *path);
Box box_of_copy(const Table *table, const Placement *copy);
/* The content, grown to hold the paths that the table's own box does not. */
Box flights_extent(const Results *results);

/* ---- dots.c: the points of a portrait ---- */

/* Where a portrait shows a ball that leaves a wall or crosses its cut; NaN if nowhere. */
Vec2 plot_place(const Plot *plot, const State *state);
/* Whether the plot depends on time, on the bounce number or on the lattice cell, so that a periodic
 * orbit does not repeat its points. */
bool plot_counts_laps(const Plot *plot);
/* The part of Birkhoff's portrait that its view shows. */
Box plot_window(const Plot *plot);
/* The full range of the plot's coordinates, as far as it is known before the balls have run. */
Box plot_whole(const Plot *plot);

typedef ARRAY(Vec2) Points;
/* A portrait shows a ball as it leaves a wall. So a start inside the table has no dot, and neither
 * has a stop. */
static inline bool bounce_has_dot(const Table *table, const Bounce *bounce)
{
    return bounce_is_at_wall(table, bounce) && !bounce->stop;
}

/* Adds the dots of the `count` bounces that follow `state`, and advances `state` past them. */
void dots_add(const Plot *plot, State *state, const Bounce *bounces, size_t count, Points *dots);

Box box_of_points(const Points *points); /* those that are finite */

/* bounds.c: axis ranges that show these points with a margin. A scale with a range of its own keeps
 * it. */
Box bounds_of_points(const Scale scales[2], Box points);
bool bounds_of_dots(Results *results); /* sets Results.whole; false after an error */

/* ---- graph.c: the points of a graph, in the coordinates of its view ---- */

/* A ball leaves the table, is still on its way when its run ends, or can never leave. */
typedef enum { FATE_LEAVES, FATE_CUT_OFF, FATE_STAYS } Fate;

typedef struct {
    Vec2 at;   /* not finite if the ball has no point */
    Box error; /* one standard error either way; its ends may be infinite */
    Fate fate;
} GraphPoint;

typedef ARRAY(GraphPoint) Series;

typedef struct {
    Series *series;
    size_t count;
    bool is_staircase; /* each series is the corners of one: a survival curve or a histogram */
} Graph;

/* Runs the balls. Sets Results.data to their Graph, and Results.whole. False after an error. */
bool graph_compute(Results *results);
void graph_free(void *data);

/* For histogram.c and means.c. */
Graph *graph_new(Results *results, bool is_staircase); /* sets Results.data */
size_t graph_series_of(const Results *results, size_t ball);
/* Runs the balls, and returns a point for each, in the arena. NULL after an error. */
const GraphPoint *graph_measure(const Results *results, Arena *arena);
/* Adds a note if the values depend on how long a ball stays, and some balls have not left. */
void graph_note_cut_off(const Results *results, const GraphPoint *points);
void graph_note_short_of_time(const Results *results); /* if `bounces` ran out before `time` */

/* means.c: adds a point for each of the user's balls, the mean over its random starts. */
void means_add(const Results *results, const GraphPoint *points, Series *series);
/* histogram.c: as graph_compute. */
bool histogram_compute(Results *results);

/* ---- map.c ---- */

MapSpec plot_map_spec(const Plot *plot);
/* Runs its cells. False after an error, when there is nothing to free. */
bool plot_run_map(const Plot *plot, const Workers *workers, Messages *messages, PhaseMap *out);

/* ---- Quoted values ---- */

typedef struct {
    Span whole, name, format; /* @{name:format}; .whole is empty if there is none */
} Quote;

Quote quote_next(Span *rest);
bool quote_format_is_valid(Span format);
/* Whether it names a fact, which is known only once the ball has run; else offers those. */
bool quote_names_fact(Span name, Suggestion *suggestion);

/* A name is one of the constants, or else a fact of the first ball. */
void quotes_expand(const Results *results, Constants constants, Span text, Buffer *out);
