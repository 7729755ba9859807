/* Outlines: closed loops of cubic pieces that approximate the walls. They are drawn and measured,
 * and tell inside from outside. Also here: tracing an outline from a formula, the geometry of
 * curved trajectories, and a uniform grid that finds the pieces near a point or along a ray. */
#pragma once

#include "billiards/engine/level.h"

/* In table sizes: how far an outline may be from its wall. */
#define OUTLINE_TOLERANCE 1e-9
#define SMALLEST_LENGTH 1e-30
#define LARGEST_LENGTH 1e30

/* ---- Loops ---- */

/* One cubic of an outline, within OUTLINE_TOLERANCE of its wall. */
typedef struct Piece {
    Cubic curve;
    double s, length; /* the arc length before it and along it */
    int wall;
    int side;  /* counted from 1 along the arc length; 0 if no ball can hit it */
    Vec2 cell; /* in a lattice: how many cells its shape is away from the first copy of that */
    bool straight;
    bool corner, joint;         /* at its start: the tangent jumps; a wall or a loop begins */
    bool hidden;                /* under an obstacle or outside the table; its length is then 0 */
    bool is_glued;              /* to the opposite side of a cell; its length is then 0 */
    bool of_hole;               /* the ball is on its right */
    const struct Piece *closes; /* on the last piece of a loop: the first, unless that is hidden */
} Piece;

/* A closed curve, counter-clockwise. */
typedef struct {
    ARRAY(Piece) pieces;
    Box box;
    int shape;    /* 0 for the table's own, then the obstacles */
    int original; /* the same, but shared by the copies of a shape in a lattice */
    Interval arc; /* the arc lengths that it covers, together with those copies */
    bool hole;    /* the ball is outside it */
    bool is_open; /* it is the face of a mirror that does not close */
} Loop;

Piece piece_straight(Vec2 a, Vec2 b, int wall);
double piece_share_at(const Piece *piece, double s); /* the u of its cubic at an arc length */
void loop_measure(Loop *loop);                       /* sets its box */
double loop_signed_area(const Loop *loop);
void loop_reverse(Loop *loop);
/* Makes the loop begin at its last crossing with the ray, if it has one. */
void loop_begin_on_ray(Loop *loop, Vec2 from, Vec2 direction);
bool loop_encloses(const Loop *loop, Vec2 p);
bool loop_crosses_itself(const Loop *loop, Vec2 *where); /* or touches; judged by its chords */
/* The nearest piece within *distance of p, which is then lowered; or NULL. */
const Piece *loops_nearest(const Loop *loops, size_t count, Vec2 p, double *distance);
/* Whether p is on the ball's side of the loops of one shape, of which the first is an outermost. */
bool loops_bound_point(const Loop *loops, size_t count, Vec2 p);

/* ---- Tracing ---- */

typedef ARRAY(Box) Boxes;

typedef enum { TRACE_DONE, TRACE_OPEN, TRACE_UNDEFINED, TRACE_LOST, TRACE_TOO_LONG } TraceResult;

/* The result of tracing a wall. */
typedef struct {
    ARRAY(Loop) loops;
    Boxes unresolved;   /* boxes in which there may be wall that the loops miss */
    bool is_incomplete; /* one of those may hide enough wall to change the perimeter */
    Vec2 incomplete_at;
    Vec2 trouble;           /* where tracing failed */
    ARRAY(Interval) ranges; /* of a parametric curve: the parameter along each piece */
} Tracing;

typedef struct {
    const Level *level;
    const Level *negated; /* -H, for finding the way out of a hole */
    Tracing found;
    double work, cost; /* in steps of the tape: so far, and for one evaluation */
} Tracer;

/* The distance to the wall along the farthest of a fan of rays from p; infinity if one escapes. */
double trace_reach(const Level *level, Vec2 p);
/* Adds the outer wall of the region that p is in or, for a hole, of the part at p where H > 0. */
TraceResult trace_around(Tracer *tracer, Vec2 p, bool hole);
/* Adds the holes in a box, leaving out those that the loops found so far shut the ball out of. */
TraceResult trace_holes(Tracer *tracer, Box box);
/* Adds the curve that `point`, a formula in x, runs along as x goes from 0 to 1. */
TraceResult trace_curve(ExprPool *pool, ExprVec point, double size, Tracing *found);
void tracing_free(Tracing *found);

/* ---- Trajectories ---- */

/* The curve p + (u v + u^2 a) / (1 + c u^2). With c = 0 it is a line or a parabola, and u is the
 * time. With a at right angles to v and c = |a|^2 / |v|^2 it is a circle, half of which is u > 0,
 * and the time is atan(sqrt(c) u) / sqrt(c). So the straight line is no special case, and where a
 * trajectory meets a line or a conic is a root of a polynomial. */
typedef struct {
    Vec2 p, v, a;
    double c;
} Trajectory;

static inline Vec2 trajectory_point(const Trajectory *path, double u)
{
    return vec2_along(path->p, vec2_along(path->v, path->a, u), u / (1 + path->c * u * u));
}

/* The derivative by time, not by u. */
static inline Vec2 trajectory_velocity(const Trajectory *path, double u)
{
    double square = path->c * u * u;
    return vec2_scale(vec2_along(vec2_scale(path->v, 1 - square), path->a, 2 * u),
                      1 / (1 + square));
}

double trajectory_time(const Trajectory *path, double u);
double trajectory_parameter(const Trajectory *path, double time);
/* The parts of a finite range of u >= 0 on which across . point is in the band, in order. */
int trajectory_in_band(const Trajectory *path, Vec2 across, Interval band, Interval range,
                       Interval parts[2]);
int trajectory_in_box(const Trajectory *path, Box box, Interval range, Interval parts[4]);
Box trajectory_box(const Trajectory *path, Interval range);

/* ---- The grid ---- */

typedef struct {
    int first, count; /* in `ids` */
    int clearance;    /* this many rings of cells around it are empty too */
} Cell;

typedef struct {
    int cell, id;
} GridEntry;

/* Square cells that list the curves within `pad` of them. Build it with grid_begin, grid_add for
 * each curve, and grid_finish. */
typedef struct {
    Vec2 corner;
    double cell_size, pad;
    int columns, rows;
    Cell *cells;
    int *ids;
    ARRAY(GridEntry) entries; /* until grid_finish */
} Grid;

void grid_begin(Grid *grid, Box box, double cells_on_longer_side, double pad);
/* Curves with the same id must be added one after another. */
void grid_add(Grid *grid, const Cubic *curve, int id);
void grid_finish(Grid *grid);
void grid_free(Grid *grid);
const Cell *grid_cell_at(const Grid *grid, Vec2 p);

/* A cursor that steps through the cells along a ray. Its lengths are in cells. */
typedef struct {
    const Grid *grid;
    Vec2 p, v, inverse;
    double t;
} GridWalk;

static inline GridWalk grid_walk(const Grid *grid, Vec2 p, Vec2 v)
{
    /* Adding 0 turns -0 into 0, whose inverse is the infinity that no step reaches. */
    return (GridWalk){grid, vec2_scale(vec2_sub(p, grid->corner), 1 / grid->cell_size), v,
                      vec2(1 / (v.x + 0.0), 1 / (v.y + 0.0)), 0};
}

/* Moves a walk that begins outside the grid on to where it comes in, if it does. */
void grid_enter(GridWalk *walk);

/* The next cell that holds anything, or NULL once the ray has left the grid or passed `to`. */
static inline const Cell *grid_next(GridWalk *walk, double to)
{
    /* In cells: enough to get over an edge, and far less than the padding of what was added. */
    const double nudge = 1e-9;
    const Grid *grid = walk->grid;
    while (walk->t * grid->cell_size <= to) {
        Vec2 at = vec2_along(walk->p, walk->v, walk->t);
        if (!(at.x >= 0 && at.y >= 0 && at.x < grid->columns && at.y < grid->rows))
            break;
        int column = (int)at.x;
        int row = (int)at.y;
        const Cell *cell = &grid->cells[row * grid->columns + column];
        double exit_x =
            walk->v.x < 0 ? column - cell->clearance - nudge : column + 1 + cell->clearance + nudge;
        double exit_y =
            walk->v.y < 0 ? row - cell->clearance - nudge : row + 1 + cell->clearance + nudge;
        walk->t =
            lesser((exit_x - walk->p.x) * walk->inverse.x, (exit_y - walk->p.y) * walk->inverse.y);
        if (cell->count)
            return cell;
    }
    return NULL;
}
