/* The bounce loop: a flight takes the ball to the first wall, and that wall's rule sends it on.
 * Also the choice of precision that keeps an orbit true, which means within TRUE_TOLERANCE of the
 * exact orbit.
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

/* The initial conditions of one ball, and how far to follow it. */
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

/* Each ball has its own random sequence, so results do not depend on the number of threads. */
static inline uint64_t seed_of_ball(uint64_t seed, size_t ball)
{
    uint64_t state = (uint64_t)(random_next(&seed) * 0x1p64) + ball;
    return (uint64_t)(random_next(&state) * 0x1p64);
}

/* Why a ball goes no further. */
typedef struct {
    const char *word; /* for `info` */
    bool is_bounce;   /* it happens at a wall, and counts as a hit */
    bool is_endless;  /* the ball never hits again; its last step stays at the last hit */
    bool has_no_row;  /* the last step is not a point of the orbit */
    bool leaves;      /* the ball goes out of the picture */
    /* For a note, or NULL: "stops PLACE (x, y), where CAUSE; FIX". With no place, "CAUSE; FIX". */
    const char *place, *cause, *fix;
} Stop;

extern const Stop STOP_CORNER, STOP_LOST, STOP_TIME, STOP_TARGET;

/* The tangent map. A tangent vector (x, y) perturbs the ball by x table sizes to its left, and
 * turns its direction y radians to the left. Its image is x columns[0] + y columns[1]. */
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
    Vec2 normal;          /* into the wall that was hit; zero at the start of a shot */
    double length, time;  /* of the flight that ends here */
    Jacobian jacobian;    /* of that flight and this hit */
    Contact contact;
    const Stop *stop; /* or NULL */
    double speed;     /* 1, except under gravity */
    uint64_t rng;     /* the state of its random numbers */
    Vec2 cell;        /* of a lattice; the point is that in the table's own cell */
} Bounce;

/* The position in the plane that the cells of a lattice tile. */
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
    /* These take the velocities at the two ends. `length` is needed only if the flight changes the
     * speed. The tangent map is restricted to perturbations that keep the energy. */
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

/* The ball after this time, ignoring all walls. It is not folded into another cell. */
Bounce flight_after(const Table *table, const Bounce *from, double time);
Bounce bounce_folded(const Table *table,
                     Bounce bounce); /* with its point in the table's own cell */

/* A leg is a piece of a flight that turns less than 180 degrees: `path` for 0 <= u <= `to`. */
typedef struct {
    Trajectory path;
    double to;
    double begin, end; /* in time, from the beginning of the flight */
    Vec2 cell;
} Leg;

/* An iterator over the legs of a flight of finite `duration`. Set the first four fields. With
 * `folds`, a leg also ends at a glued side, and the next begins at the opposite one. */
typedef struct {
    const Table *table;
    Bounce at;
    double duration;
    bool folds;
    double time;
    bool done;
} Legs;

bool legs_next(Legs *legs, Leg *leg);
/* After this time a ball that meets no wall has left the box for ever, or has made a full circle.
 */
double flight_time_bound(const Table *table, const Bounce *from, Box box);
/* The velocity and the acceleration of a ball on a wall, relative to that wall and along its
 * outward normal. */
typedef struct {
    double outwards, pressed;
} Departure;

Departure flight_departure(const Table *table, const Bounce *from, int wall);
/* Whether a ball that starts outside the table first meets the wall in a door. */
bool flight_enters(const Table *table, const Bounce *from);

/* ---- Rules: what a wall does to a ball ---- */

/* A ball in MPFR as it meets a wall. The scratch registers have the precision of v. */
typedef struct {
    const ExactHit *hit;
    MpVec *v;
    mpfr_ptr scratch[2];
    double good_bits;
} ExactArrival;

/* Each function updates the velocity and the tangent map from their values on arriving to those on
 * leaving, or sets the stop. In MPFR it updates *arrival->v, and bounce->velocity is only the
 * rounded arriving velocity. `apply_exact` is NULL for a rule that only stops the ball.
 *
 * The choice of precision depends on the tangent map, so it must be right: that of a flat mirror is
 * diag(-1, -1), and `focus` in steps.h gives that of a curved one. */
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
/* The same, but always by the general loop, where ball_run may take a fast path. */
size_t ball_run_plainly(const Table *table, Bounce last, Bounce *out, size_t count);

/* A batch of balls, one in each SIMD lane. Each is on exactly one wall, and carries a tangent
 * vector and two sums of the lengths of its flights. */
enum { LANE_COUNT = 8 };
/* A tangent vector is renormalised once it is this long, well before it could overflow. */
#define LONGEST_TANGENT_VECTOR 1e30

typedef struct {
    double x[LANE_COUNT], y[LANE_COUNT], vx[LANE_COUNT], vy[LANE_COUNT], wall[LANE_COUNT];
    double aside[LANE_COUNT], turned[LANE_COUNT];                     /* the tangent vector */
    double length[LANE_COUNT], rounded[LANE_COUNT], lost[LANE_COUNT]; /* a plain sum, and a Sum */
} Lanes;

/* Makes up to `most` bounces, bit for bit those of ball_run, and returns how many. It stops when a
 * tangent vector must be renormalised, or before a bounce that needs the general loop. It then sets
 * a bit of *unusual for each ball whose next bounce does. */
typedef int64_t LaneKernel(const Table *table, Lanes *lanes, int64_t most, unsigned *unusual);
LaneKernel *lanes_choose(const Table *table); /* NULL if none suits the table and the processor */

/* Follows a shot's bounces, to end them at its time or its target. Set the first two fields. */
typedef struct {
    const Table *table;
    const Shot *shot;
    Sum time;
    int64_t chords;
} PathEnd;

/* Truncates the bounces after `from` at the shot's time or target, and returns how many remain; the
 * last may now end in mid-flight. `exact` says that they come from an ExactBall, which detects a
 * target on a straight flight by itself. */
size_t path_end_cut(PathEnd *path_end, Bounce from, Bounce *bounces, size_t count, bool exact);

/* A ball in MPFR. */
typedef struct ExactBall ExactBall;

ExactBall *exact_ball_new(const Table *table, long bits);
void exact_ball_free(ExactBall *ball);
void exact_ball_launch(ExactBall *ball, const Shot *shot); /* once */
/* Puts the ball at a point that is on no wall. Under gravity |v| is the speed; otherwise it must
 * be 1. */
void exact_ball_place(ExactBall *ball, const MpVec *p, const MpVec *v);
/* A new ball, launched, that also stops at the shot's target if it has one. */
ExactBall *exact_ball_for_shot(const Table *table, const Shot *shot, long bits);
Bounce exact_ball_step(ExactBall *ball);
const MpVec *exact_ball_position(const ExactBall *ball);
const MpVec *exact_ball_velocity(const ExactBall *ball); /* of length 1 */
mpfr_srcptr exact_ball_speed(const ExactBall *ball);
/* The good bits are the working precision minus an estimate of the bits lost to rounding errors. A
 * tie is a decision, such as a hit on a corner, that took two values as equal because they agreed
 * to the good bits. The weakest is the fewest good bits at any tie so far. */
double exact_ball_good_bits(const ExactBall *ball);
double exact_ball_weakest_tie(const ExactBall *ball); /* infinity if there was no tie */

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
    Bounce end;            /* the last of those points */
    Ending *ending;        /* readers fill it in, so only one thread at a time may read an orbit */
    bool too_far_to_print; /* the user's coordinates, as doubles, are coarser than that */
    int64_t exact_bounces; /* these come from MPFR, and the rest from doubles */
    ARRAY(Bounce) kept;    /* the first of those, to spare computing them again */
} Orbit;

/* `balls` is the number that share the budget of PRECISION_AUTO. With PRECISION_DOUBLE,
 * true_bounces is computed only if `check_doubles` is set, and is otherwise 0. */
Orbit *orbit_plan(const Table *table, const Shot *shot, size_t balls, bool check_doubles,
                  const Workers *workers);
/* An estimate of the work of orbit_plan, in the units of Workers, if the ball makes `bounces`. */
double orbit_planning_work(const Table *table, const Shot *shot, size_t balls, double bounces);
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
