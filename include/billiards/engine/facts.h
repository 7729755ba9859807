/* The quantities that `info` prints and texts quote, measured in one pass over an orbit. */
#pragma once

#include "billiards/engine/experiment.h"

typedef enum {
    FACT_NULL,
    FACT_WHOLE,
    FACT_NUMBER,
    FACT_WORD,
    FACT_VECTOR,
    FACT_CAUSTIC,
    FACT_LIST /* whole numbers, as a word with `, ` between them */
} FactType;

/* A value, with the name that `info` and texts use for it. Points are in the user's coordinates. */
typedef struct {
    const char *name;
    FactType type;
    double number; /* NaN if it is null */
    const char *word;
    Vec2 vector;
} Fact;

typedef struct {
    const char *name;
    const struct Accumulator *accumulator; /* NULL for a list, and for a quantity of a whole map */

    const char *title;    /* for a number: its label on an axis or a colour bar */
    const char *only_for; /* for messages: which orbits have it, if not all do */
    FactType type;        /* its type when it is not null */
    bool is_angle;
    bool only_in_texts; /* texts can quote it, but `info` leaves it out */
} Quantity;

enum { MOST_QUANTITIES = 40 };

extern const Quantity QUANTITIES[]; /* ends at a NULL name */

int quantity_find(Span name);       /* the index of a per-ball quantity, or -1 */
InputSet quantities_of_chaos(void); /* the Lyapunov exponents and their errors */

typedef struct {
    Fact fields[MOST_QUANTITIES]; /* in the order of QUANTITIES */
} Facts;

Facts facts_of(const Ensemble *ensemble, size_t ball, const Workers *workers);

/* Sets `itinerary`, which facts_of leaves null. Its text goes into the buffer, which must outlive
 * the facts. */
void facts_add_itinerary(Facts *facts, const Orbit *orbit, Buffer *text);

/* A batch of balls for which only the `wanted` quantities are needed. */
typedef struct {
    const Experiment *experiment;
    Orbit *const *orbits; /* NULL entries are skipped */
    size_t first, count;  /* the zero-based index of the first ball, and the number of balls */
    InputSet wanted;
    /* Receives each ball's facts, in any order. Facts that are not wanted may be null. */
    void (*take)(void *context, size_t ball, const Facts *facts);
    void *context;
} BallBatch;

/* Measures a batch in the calling thread, in SIMD lanes if the table and the processor allow it. */
void batch_measure(const BallBatch *batch, const Workers *workers);

const Fact *facts_find(const Facts *facts, Span name); /* or NULL */
/* Reports values that could not be determined, given the facts of the first `count` balls. */
void facts_report(const Ensemble *ensemble, const Facts *facts, size_t count, Messages *messages);

/* ---- Facts as the inputs of a formula. Input i is quantity i. ---- */

/* Sets one input for each quantity, and returns the set of those that are not null. `inputs` needs
 * room for MOST_QUANTITIES. */
InputSet facts_as_inputs(const Facts *facts, Vec2 *inputs);
/* If a formula uses a quantity that was null for every ball, reports an error and returns true. */
bool facts_report_lacking(InputSet used, InputSet found, Span place, Messages *messages);

/* ---- Maps: a start in each cell of a portrait, and one value for each ---- */

enum { MAX_CELLS = 4000000, FEWEST_CELLS = 2500 }; /* the latter if the program chooses */
/* A shorter run cannot tell a chaotic orbit from a regular one. */
enum { BOUNCES_TO_TELL = 100 };

typedef enum { MAP_OF_NUMBERS, MAP_OF_EXITS, MAP_OF_ITINERARIES } MapKind;

typedef struct {
    const Experiment *experiment;               /* its `portrait` has the shot and the energy */
    const BallFormulas *coordinates, *quantity; /* `quantity` is for MAP_OF_NUMBERS */
    MapKind kind;
    Box view;
    size_t cells; /* 0 chooses a number that takes a few seconds */
} MapSpec;

/* Checks that each point in these coordinates determines a single start. Returns an error message,
 * or else NULL with the range of the coordinates in *whole. */
const char *map_check_coordinates(const MapSpec *spec, Box *whole);

/* A column or a row: its Birkhoff coordinate, and a weight proportional to its width in that
 * coordinate. */
typedef struct {
    double at, weight;
} MapLine;

/* Cells are numbered row by row, from the lower left. */
typedef struct {
    MapSpec spec;
    size_t counts[2];
    MapLine *lines[2];
    int place_axis; /* the axis that gives the position on the wall */
} MapGrid;

MapGrid map_grid(const MapSpec *spec, size_t cells);
void map_grid_free(MapGrid *grid);
/* Sets the shot of a cell. Returns the cell's weight in the invariant measure, or 0 if no ball can
 * start there. */
double map_shot(const MapGrid *grid, size_t cell, ExprPool *pool, Shot *shot);

/* The value of a cell. A code is 0 if no ball starts there; other codes are described below. */
typedef union {
    double number; /* NaN if there is none */
    uint64_t code;
} MapValue;

/* The code of an exit is its number plus CODE_OF_NO_EXIT. */
enum { CODE_OF_NO_EXIT = 1 };

typedef struct {
    MapGrid grid;
    MapValue *values;
    InputSet found;       /* the quantities that are not null for at least one ball */
    size_t too_short;     /* the number of cells whose ball stops too soon to have an exponent */
    double chaotic_share; /* among the balls that run long enough to classify; NaN if none does */
    Facts facts;          /* of the map as a whole */
} PhaseMap;

size_t map_cell_count(const MapSpec *spec); /* may run a few balls to estimate their cost */
PhaseMap map_run(const MapSpec *spec, const Workers *workers);
void map_free_cells(PhaseMap *map);

/* Encodes the sequence of sides that an orbit hits. For itineraries of equal length, codes are in
 * lexicographic order, unless they overflow or the table is a lattice, where the code is a hash
 * that includes the cells. If `spelled` is not NULL, also appends the sides to it as text. */
uint64_t itinerary_of(const Orbit *orbit, Buffer *spelled);

/* ---- The first reflection ---- */

/* In table coordinates. All fields are NaN if the ball is never reflected. */
typedef struct {
    Vec2 hit, v, normal, leaving; /* v is the incoming velocity */
    double time;
} Reflection;

Reflection first_reflection(const Orbit *orbit);
