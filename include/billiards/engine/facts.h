/* The quantities that `info` prints and texts quote, measured in one pass over an orbit. */
#pragma once

#include "billiards/engine/experiment.h"

typedef enum { FACT_NULL, FACT_WHOLE, FACT_NUMBER, FACT_WORD, FACT_VECTOR, FACT_CAUSTIC } FactType;

/* A value under the name that `info` and texts know it by. Points are in the user's coordinates. */
typedef struct {
    const char *name;
    FactType type;
    double number; /* NaN if it is null */
    const char *word;
    Vec2 vector;
} Fact;

typedef struct {
    const char *name;
    const struct Accumulator *accumulator; /* NULL for one of a whole map */

    const char *title;    /* of a number, in words, for an axis or a colour bar */
    const char *only_for; /* what has it, if not every orbit does */
    FactType type;        /* unless it is null */
    bool is_angle;
    bool only_quoted; /* `info` leaves it out */
} Quantity;

enum { MOST_QUANTITIES = 40 };

extern const Quantity QUANTITIES[]; /* ends at a NULL name */

int quantity_find(Span name);       /* the index of one that a ball has, or -1 */
InputSet quantities_of_chaos(void); /* the Lyapunov exponents and their errors */

typedef struct {
    Fact fields[MOST_QUANTITIES]; /* in the order of QUANTITIES */
} Facts;

Facts facts_of(const Ensemble *ensemble, size_t ball, const Workers *workers);

/* Many balls, of which only some quantities are wanted. */
typedef struct {
    const Experiment *experiment;
    Orbit *const *orbits; /* those that are NULL are passed over */
    size_t first, count;  /* the number of the first, from 0, and how many there are */
    InputSet wanted;
    /* Gets each ball's facts, in any order. Those that are not wanted may be null. */
    void (*take)(void *context, size_t ball, const Facts *facts);
    void *context;
} BallBatch;

/* In this thread; side by side, where the table and the processor allow it. */
void batch_measure(const BallBatch *batch, const Workers *workers);

const Fact *facts_find(const Facts *facts, Span name); /* or NULL */
/* Notes what could not be settled, given the facts of the first `count` balls. */
void facts_report(const Ensemble *ensemble, const Facts *facts, size_t count, Messages *messages);

/* ---- Formulas in the facts. Input i is quantity i. ---- */

/* Fills the first MOST_QUANTITIES inputs, and returns those that are not null. */
InputSet facts_as_inputs(const Facts *facts, Vec2 *inputs);
/* If some quantity that a formula uses was null for every ball, says so and returns true. */
bool facts_report_lacking(InputSet used, InputSet found, Span place, Messages *messages);

/* ---- Maps: a start in each cell of a portrait, and one value for each ---- */

enum { MAX_CELLS = 4000000 };
/* A shorter run cannot tell a chaotic orbit from a regular one. */
enum { BOUNCES_TO_TELL = 100 };

typedef enum { MAP_OF_NUMBERS, MAP_OF_EXITS, MAP_OF_ITINERARIES } MapKind;

typedef struct {
    const Experiment *experiment;               /* its `portrait` has the shot and the energy */
    const BallFormulas *coordinates, *quantity; /* the second is that of MAP_OF_NUMBERS */
    MapKind kind;
    Box view;
    size_t cells; /* 0 for as many as take a few seconds */
} MapSpec;

/* Why the cells of these coordinates are not single starts; or NULL, and all that they reach. */
const char *map_check_coordinates(const MapSpec *spec, Box *whole);

/* A column or a row: where it lies in Birkhoff's portrait, and how much of that it stands for. */
typedef struct {
    double at, weight;
} MapLine;

/* Cells are counted along the rows, from the lower left. */
typedef struct {
    MapSpec spec;
    size_t counts[2];
    MapLine *lines[2];
    int place_axis; /* the one that gives the place on the wall */
} MapGrid;

MapGrid map_grid(const MapSpec *spec, size_t cells);
void map_grid_free(MapGrid *grid);
/* Returns the cell's measure, or 0 if no ball can start there. */
double map_shot(const MapGrid *grid, size_t cell, ExprPool *pool, Shot *shot);

/* What a cell shows. A code is 0 where no ball starts, and else as below. */
typedef union {
    double number; /* NaN if there is none */
    uint64_t code;
} MapValue;

/* The code of an exit is its number plus CODE_OF_NO_EXIT. */
enum { CODE_OF_NO_EXIT = 1 };

typedef struct {
    MapGrid grid;
    MapValue *values;
    InputSet found;       /* the quantities that some ball has */
    size_t too_short;     /* cells that have no exponent, as their ball stops too soon */
    double chaotic_share; /* of the balls that run long enough to tell; NaN if none does */
    Facts facts;          /* of the whole */
} PhaseMap;

size_t map_cell_count(const MapSpec *spec); /* runs a few balls, unless the spec says */
PhaseMap map_run(const MapSpec *spec, const Workers *workers);
void map_free_cells(PhaseMap *map);

/* Itineraries of one length have codes in the order of their sides, unless they are very long or in
 * a lattice, where the copy that is hit counts too. Also appends the sides to `spelled`, if given.
 */
uint64_t itinerary_of(const Orbit *orbit, Buffer *spelled);

/* ---- The first reflection ---- */

/* In table coordinates. All is NaN if the ball stops before one. */
typedef struct {
    Vec2 hit, v, normal, leaving; /* v is the velocity on arriving */
    double time;
} Reflection;

Reflection first_reflection(const Orbit *orbit);
