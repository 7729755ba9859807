/* The interface between the files that build a table. The build function of a shape works in the
 * shape's own coordinates. The builder moves and rotates the result, and makes the walls of an
 * obstacle face outwards. */
#pragma once

#include "billiards/engine/table.h"

struct Builder {
    ExprPool *pool;
    Messages *messages;
    Table *table;
    const ShapeSpec *spec;
    int shape;     /* as in Loop */
    bool obstacle; /* the ball is outside it, or it is a two-sided wall */
    const Material *material;
};

/* In table sizes: a safe bound on how far the outline, its corners and its arc length are from
 * those of the true wall. Anything closer than this must be decided by the wall's own equation. */
static const double OUTLINE_MARGIN = 1e-7;

#define REFUSE(builder, place, ...) report_error((builder)->messages, place, __VA_ARGS__)

/* Each returns false after reporting why there is no such shape. */
bool build_ellipse(Builder *builder, const Expr *a, const Expr *b);
bool build_polygon(Builder *builder, const Vertex *vertices, size_t count);
bool build_implicit(Builder *builder);
bool build_polar(Builder *builder, const Expr *radius);
bool build_parametric(Builder *builder);
bool build_plane(Builder *builder);
/* For a curve round the origin that is known both implicitly and parametrically: `formula` is
 * negative just inside it, and `point` runs along it counter-clockwise as x goes from 0 to 1. */
bool build_star_shaped(Builder *builder, const Expr *formula, ExprVec point, double size);
const Expr *full_turn(ExprPool *pool);                                    /* 2 pi x */
bool builder_allows_formula(const Builder *builder, const Expr *formula); /* it is short enough */

/* Moves the origin of table coordinates to a point of the table's own shape, if that is far from
 * (0, 0) compared with its rough size. Call it before placing anything. Later shapes leave it
 * alone. */
void builder_choose_origin(Builder *builder, ExprVec own_point, double size);
ExprVec builder_place(const Builder *builder, ExprVec own_point); /* in table coordinates */
int builder_add_wall(Builder *builder, Wall wall);
void builder_choose_material(Builder *builder, const Material *material);
void builder_open_outer_wall(Builder *builder); /* so that no ball meets it */
/* The bounding box of an obstacle, found by building it on a scratch table. An implicit shape is
 * searched for in `region`. Empty if the shape cannot be built. */
Box builder_shape_box(const Builder *builder, const ShapeSpec *spec, Box region);
/* Takes a counter-clockwise loop and makes it begin on the shape's positive x axis, unless it
 * begins at a vertex that the user wrote, or at the first angle of a triangle. */
void builder_add_loop(Builder *builder, Loop loop);
/* Appends an arc of a conic, starting at `from`. `sweep` is its angle once the conic is mapped to
 * the unit circle. */
void conic_outline(const Conic *conic, int id, Vec2 from, double sweep, Loop *loop);

typedef struct {
    Wall wall;
    Span place; /* of the vertex that it starts from */
} Side;

/* The later of two sides that meet anywhere but at a vertex they share, or NULL. */
const Side *sides_find_crossing(const Side *sides, size_t count, Vec2 *where);

/* chain.c: classifies the corners after the walls from `first` on, whose neighbours are set. */
void chain_join(Builder *builder, int first);
/* Makes the walls and the faces from these indices on two-sided, by adding a reversed copy of each.
 */
void chain_add_backs(Builder *builder, int first_wall, size_t first_face);

/* curve_joints.c: where one part of a parametric curve ends and the next begins. */
typedef struct {
    const Expr *x;
    ExprVec in, out; /* the unit tangents before and after it */
} Joint;

ExprVec substitute_parameter(ExprPool *pool, ExprVec formula, const Expr *x);
Joint joint_smooth(ExprPool *pool, const Parametric *curve, double x);
Joint joint_at_ends(ExprPool *pool, const Parametric *curve); /* `in` is at 1, and `out` at 0 */
/* The corner in a short range, with roughly these tangents to each side. */
Joint joint_at_corner(ExprPool *pool, const Parametric *curve, Interval range, Vec2 in, Vec2 out);

/* lattice.c */
bool lattice_glue(Builder *builder);
typedef ARRAY(ShapeSpec) ShapeSpecs;
/* Adds those copies of a shape that reach into the cell, unless they are there already. */
bool lattice_add_copies(const Builder *builder, const ShapeSpec *spec, ShapeSpecs *copies);
typedef ARRAY(Vec2) Cells;
Cells lattice_cells_reaching(const Table *table, Box box); /* that move the box onto the table */

/* openings.c: call it once the outline is measured. */
bool openings_add(Builder *builder);
/* nearest.c: the foot of a point is the nearest point of the wall. If there is no wall, its loop is
 * NULL. */
typedef struct {
    const Loop *loop;
    int wall;
    double s, distance;
    Vec2 point;
} WallFoot;

WallFoot foot_of(const Table *table, Vec2 from);
/* A foot at which an obstacle meets another wall lies on both loops. Assigns the two feet to a
 * common loop, and returns false if there is none. */
bool feet_share_loop(const Table *table, WallFoot feet[2]);
/* Whether another point of the wall is as near, as far as the outline can tell. */
bool foot_is_ambiguous(const Table *table, Vec2 from, const WallFoot *foot, Vec2 *second);
/* doors.c */
bool door_add(Builder *builder, const OpeningSpec *spec, int number);
bool door_holds(const Table *table, const Opening *door, Contact contact, Vec2 point);
/* lenses.c */
bool lenses_meet(const Table *table);

/* ---- The outline of the whole table, once its shapes are built ---- */

/* The number of loops from this one on that belong to its shape. */
size_t shape_loop_count(const Table *table, const Loop *first);
/* overlap.c: hides the pieces that other shapes cover. */
void outline_hide_overlaps(Table *table);
/* sides.c: then measures the remaining pieces in order, and numbers the sides. */
void outline_measure(Table *table);
