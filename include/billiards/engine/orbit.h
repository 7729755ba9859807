/* The bounce loop: a flight takes the ball to the first wall, and that wall's rule sends it on.
 * Also the choice of precision that keeps an orbit true.
 *
 * orbit_plan finds how many bits a shot needs and checks the result against a run with more. An
 * OrbitReader then streams the bounces, any number of times, in constant memory. */
#pragma once

#include "billiards/engine/table.h"

enum { DOUBLE_BITS = 53, MAX_PRECISION_BITS = 1000000 };
#define MAX_BOUNCES 10000000000
/* In table sizes: how near the exact orbit a true point is. */
#define TRUE_TOLERANCE 1e-9

typedef enum { PRECISION_AUTO, PRECISION_EXACT, PRECISION_DOUBLE, PRECISION_FIXED } PrecisionMode;

typedef struct {
    PrecisionMode mode;
    long bits; /* for PRECISION_FIXED */
} Precision;

typedef struct {
    ExprVec p, v;      /* in table coordinates; v has length 1 */
    const Expr *speed; /* NULL for 1 */
    Vec2 cell;         /* as in Bounce */
    uint64_t seed;
    Contact contact;
    int64_t bounces;
    Precision precision;
    int period; /* if the shot was made to close after so many bounces; else 0 */
    /* Either may be empty. The path ends at this time, or where it passes through this point. */
    const Expr *time;
    ExprVec target;
    int64_t target_chord; /* if the shot was made to get there on this chord; else 0 */
    double target_length; /* and then the length of its path */
    size_t written;       /* which of the user's balls it comes from; one may become several */
} Shot;

static inline bool shot_may_end_in_flight(const Shot *shot)
{
    return shot->time || shot->target.x;
}

/* Each ball has its own chance, so that no number of threads can change it. */
static inline uint64_t seed_of_ball(uint64_t seed, size_t ball)
{
    uint64_t state = (uint64_t)(random_next(&seed) * 0x1p64) + ball;
    return (uint64_t)(random_next(&state) * 0x1p64);
}

/* Why a ball goes no further. */
typedef struct {
    const char *word; /* for `info` */
    bool is_bounce;   /* it happens at a wall, and counts as a hit */
    bool is_endless;  /* the ball flies on for good, and its last step stays at the hit before */
    bool has_no_row;  /* that step is no point of the orbit */
    bool leaves;      /* the ball goes out of the picture */
    /* For a note, or NULL: "stops PLACE (x, y), where CAUSE; FIX". With no place, "CAUSE; FIX". */
    const char *place, *cause, *fix;
} Stop;

extern const Stop STOP_CORNER, STOP_LOST, STOP_TIME, STOP_TARGET;

/* The tangent map. It takes a neighbouring ball that is x table sizes to the left, and heads y
 * radians to the left, to x columns[0] + y columns[1]. */
typedef struct {
    Vec2 columns[2];
} Jacobian;

static inline Vec2 jacobian_apply(const Jacobian *map, Vec2 a)
{
    return vec2_along(vec2_scale(map->columns[0], a.x), map->columns[1], a.y);
}

static inline Jacobian jacobian_then(Jacobian first, Jacobian second)
{
    return (Jacobian){
        {jacobian_apply(&second, first.columns[0]), jacobian_apply(&second, first.columns[1])}};
}

/* A hit, or the start. It holds all that the ball needs to go on. */
typedef struct {
    Vec2 point, velocity; /* on leaving, of length 1; a ball that stops has velocity 0 */
    Vec2 normal;          /* into the wall, as the ball came to it */
    double length, time;  /* of the flight that ends here */
    Jacobian jacobian;    /* of that flight and this hit */
    Contact contact;
    const Stop *stop; /* or NULL */
    double speed;     /* 1, but under gravity */
    uint64_t rng;     /* the state of its random numbers */
    Vec2 cell;        /* of a lattice; the point is that in the table's own cell */
} Bounce;

/* Where it is in the plane, which a lattice covers. */
static inline Vec2 bounce_position(const Table *table, const Bounce *bounce)
{
    return vec2_add(bounce->point, lattice_shift(&table->lattice, bounce->cell));
}

static inline bool bounce_has_row(const Bounce *bounce)
{
    return !bounce->stop || !bounce->stop->has_no_row;
}

/* Whether it is on the table's outline, and so has an arc length. */
static inline bool bounce_is_at_wall(const Table *table, const Bounce *bounce)
{
    int wall = bounce->contact.walls[0];
    return wall != NO_WALL && table_wall(table, wall)->rank != RANK_OPENING;
}

/* ---- Flights: how a ball moves between walls ---- */

typedef struct FlightMethods {
    /* From p with the velocity v, in the table's field. */
    Trajectory (*path)(Vec2 field, Vec2 p, Vec2 v);
    void (*bend_exact)(const MpVec *field,
                       ExactTrajectory *path); /* sets a and c; NULL if both 0 */
    /* These are given the velocities at the two ends. Only a flight that changes the speed has a
     * length. The neighbours of the tangent map have the same energy. */
    Jacobian (*jacobian)(const Table *table, Vec2 from, Vec2 to, double time);
    double (*length)(Vec2 field, Vec2 from, Vec2 to, double time);
    /* The field in which a ball that is turned round retraces its path. NULL if it is the same. */
    Vec2 (*reverse_field)(Vec2 field);
    /* A flight that hits no wall has these in place of the last three, and makes the whole step. */
    Bounce (*step)(const Table *table, const Bounce *from);
    Bounce (*step_exact)(const Table *table, ExactWalls *walls, MpVec *p, double good_bits,
                         bool *tie);
} FlightMethods;

extern const Flight FLIGHT_STRAIGHT, FLIGHT_MAGNETIC, FLIGHT_GRAVITY, FLIGHT_OUTER;

static inline Trajectory flight_path(const Table *table, const Bounce *from)
{
    return table->flight->methods->path(table->field, from->point,
                                        vec2_scale(from->velocity, from->speed));
}

/* The ball after so long, had it met no wall. It stays in the cell that it left. */
Bounce flight_after(const Table *table, const Bounce *from, double time);
Bounce bounce_folded(const Table *table,
                     Bounce bounce); /* with its point in the table's own cell */

/* A part of a flight that turns less than half way round: its path, for u from 0 to `to`. */
typedef struct {
    Trajectory path;
    double to;
    double begin, end; /* in time, from the beginning of the flight */
    Vec2 cell;
} Leg;

/* Goes through a flight of finite `duration`. Set the first four fields. If it `folds`, a leg also
 * ends at a glued side, and the next begins at the opposite one. */
typedef struct {
    const Table *table;
    Bounce at;
    double duration;
    bool folds;
    double time;
    bool done;
} Legs;

bool legs_next(Legs *legs, Leg *leg);
/* After this time a ball that meets no wall has left the box for good, or has gone once round. */
double flight_time_in(const Table *table, const Bounce *from, Box box);
/* How a ball on a wall moves across it, as a velocity and as an acceleration. */
typedef struct {
    double outwards, pressed;
} Departure;

Departure flight_departure(const Table *table, const Bounce *from, int wall);
/* Whether a ball from off the table comes first to a gap in the wall. */
bool flight_enters(const Table *table, const Bounce *from);

/* ---- Rules: what a wall does to a ball ---- */

/* A ball in MPFR as it meets a wall. The scratch registers have the precision of v. */
typedef struct {
    const ExactHit *hit;
    MpVec *v;
    mpfr_ptr scratch[2];
    double good_bits;
} ExactArrival;

/* Each turns the velocity and the tangent map from those on arriving into those on leaving, or sets
 * the stop. In MPFR the velocity is *v, and the bounce has it only as it was on arriving. The
 * choice of precision rests on the map: a flat mirror's is diag(-1, -1), and `focus` in steps.h has
 * a curved one's. */
typedef struct Rule {
    void (*apply)(const Table *table, const Hit *hit, Bounce *bounce);
    void (*apply_exact)(const Table *table, const ExactArrival *arrival, Bounce *bounce);
    /* The inverse: turns a leaving velocity into the reverse of the arriving one, or sets the stop.
     * NULL if the rule is its own inverse, as a mirror's and a lens's are. */
    void (*undo)(const Table *table, const Hit *hit, Bounce *bounce);
} Rule;

extern const Rule RULE_MIRROR, RULE_LAW, RULE_LENS, RULE_POCKET, RULE_DOOR;

/* Keeps the part of v along the wall and reverses the part across it: v - 2 v_N. */
static inline Vec2 reflect(Vec2 v, Vec2 unit_normal)
{
    Vec2 v_normal = vec2_scale(unit_normal, vec2_dot(v, unit_normal));
    return vec2_sub(v, vec2_scale(v_normal, 2));
}

/* ---- One bounce after another ---- */

Bounce shot_start(const Shot *shot);
/* Whether its path ends with a flight back to the start: whole periods from off the wall. */
bool shot_closes_in_flight(const Shot *shot);
Vec2 shot_end(const Shot *shot, const Bounce *last); /* where its path ends */
/* Follows a ball in doubles from `last`. Returns fewer than `count` only if it stops. */
size_t ball_run(const Table *table, Bounce last, Bounce *out, size_t count);
/* The same by the loop itself, where ball_run may take a fast path. */
size_t ball_run_plainly(const Table *table, Bounce last, Bounce *out, size_t count);

/* Balls side by side in the lanes of a vector. Each stands on one wall, and carries a neighbour
 * through the tangent map, and two sums of the lengths of its flights. */
enum { LANE_COUNT = 8 };
/* A neighbour is scaled back once it is this far off, long before it could overflow. */
#define LONGEST_TANGENT_VECTOR 1e30

typedef struct {
    double x[LANE_COUNT], y[LANE_COUNT], vx[LANE_COUNT], vy[LANE_COUNT], wall[LANE_COUNT];
    double aside[LANE_COUNT], turned[LANE_COUNT];                     /* the neighbour */
    double length[LANE_COUNT], rounded[LANE_COUNT], lost[LANE_COUNT]; /* a plain sum, and a Sum */
} Lanes;

/* Makes up to `most` bounces, bit for bit those of ball_run, and returns how many. It stops when a
 * neighbour is too far off; or before a bounce that is out of the ordinary, and then sets a bit of
 * *unusual for each ball that has one coming. */
typedef int64_t LaneKernel(const Table *table, Lanes *lanes, int64_t most, unsigned *unusual);
LaneKernel *lanes_choose(const Table *table); /* NULL if none suits the table and the processor */

/* Follows a shot's bounces, to end them at its time or its target. Set the first two fields. */
typedef struct {
    const Table *table;
    const Shot *shot;
    Sum time;
    int64_t chords;
} PathEnd;

/* Returns how many of the bounces after `from` are left, the last of them perhaps cut short. Those
 * that are `exact` come from a ball that has looked for the target itself. */
size_t path_end_cut(PathEnd *path_end, Bounce from, Bounce *bounces, size_t count, bool exact);

/* A ball in MPFR. */
typedef struct ExactBall ExactBall;

ExactBall *exact_ball_new(const Table *table, long bits);
void exact_ball_free(ExactBall *ball);
void exact_ball_launch(ExactBall *ball, const Shot *shot); /* once */
/* Off the walls. Under gravity the length of v is the speed, and else it must be 1. */
void exact_ball_place(ExactBall *ball, const MpVec *p, const MpVec *v);
/* A new ball, launched, that also stops at the shot's target if it has one. */
ExactBall *exact_ball_for_shot(const Table *table, const Shot *shot, long bits);
Bounce exact_ball_step(ExactBall *ball);
const MpVec *exact_ball_position(const ExactBall *ball);
const MpVec *exact_ball_velocity(const ExactBall *ball); /* of length 1 */
mpfr_srcptr exact_ball_speed(const ExactBall *ball);
/* What a ball in MPFR knows of its own accuracy. */
double exact_ball_good_bits(const ExactBall *ball);
double exact_ball_weakest_tie(const ExactBall *ball); /* its good bits then; else infinity */

/* The bits that `count` bounces of a shot would need, judged by a run in doubles. The run ends
 * early once that is more than `enough`. */
double shot_bits_needed(const Table *table, const Shot *shot, int64_t count, double enough);

/* ---- Whole orbits ---- */

/* Where a ball stops, and at which bounce; that is 0 until the plan or a reader has got there. */
typedef struct {
    Bounce at, before;
    int64_t bounce;
} Ending;

typedef struct {
    const Table *table;
    const Shot *shot;
    long bits;
    int64_t true_bounces; /* the points up to this one are within TRUE_TOLERANCE */
    bool wholly_true;
    Bounce end;            /* the last two of those points */
    Ending *ending;        /* readers fill it in, so only one thread at a time may read an orbit */
    bool too_far_to_print; /* the user's coordinates, as doubles, are coarser than that */
    int64_t exact_bounces; /* these come from MPFR, and the rest from doubles */
    ARRAY(Bounce) kept;    /* the first of those, to spare computing them again */
} Orbit;

/* `balls` is how many share the budget of PRECISION_AUTO. With PRECISION_DOUBLE, true_bounces is
 * worked out only if `check_doubles`, and is otherwise 0. */
Orbit *orbit_plan(const Table *table, const Shot *shot, size_t balls, bool check_doubles,
                  const Workers *workers);
void orbit_free(Orbit *orbit);
/* Whether the part after true_bounces may stray from the exact orbit by enough to be seen. */
bool orbit_strays_visibly(const Orbit *orbit);

typedef struct {
    const Orbit *orbit;
    Bounce last, before; /* at first, the start */
    int64_t done;
    ExactBall *ball;
    PathEnd path_end;
} OrbitReader;

OrbitReader orbit_reader(const Orbit *orbit);
size_t orbit_read(OrbitReader *reader, Bounce *out, size_t most); /* 0 at the end */
void orbit_reader_close(OrbitReader *reader);
/* Reads up to bounce `count`, or to the end. Returns the last one, and sets *done to its number. */
Bounce orbit_follow(const Orbit *orbit, int64_t count, int64_t *done);
