/* Tables: the catalogue of shapes, the walls and the outline that they are built into, and their
 * measures.
 *
 * Doubles here are in table coordinates: the user's, less the table's `origin`. That keeps the
 * digits of a table that lies far away. Expressions are in the user's coordinates. */
#pragma once

#include "billiards/wall.h"

enum {
    MAX_PARAMETERS = 3,
    MAX_VERTICES = 10000,
    MAX_OBSTACLES = 10000,
    MAX_WALL_OPERATIONS = 5000
};

/* ---- Shapes ---- */

typedef enum {
    PARAMETER_POSITIVE,
    PARAMETER_NOT_NEGATIVE,
    PARAMETER_SIDES,
    PARAMETER_OF_XY,    /* a formula in x and y */
    PARAMETER_OF_THETA, /* a formula in theta, which is kept as x */
    PARAMETER_VERTICES
} ParameterType;

typedef struct {
    const char *name;
    ParameterType type;
    const char *fallback; /* its default, or NULL if it must be given */
} Parameter;

typedef struct Builder Builder;

typedef struct {
    const char *name;
    Parameter parameters[MAX_PARAMETERS + 1]; /* ends at a NULL name */
    const char *help;
    bool (*build)(Builder *);
} Shape;

extern const Shape SHAPES[]; /* ends at a NULL name */

typedef struct {
    ExprVec at;
    bool via; /* not a vertex, but a point on the arc between its neighbours */
    Span place;
} Vertex;

/* A shape with values for its parameters, each already in the range of its type. */
typedef struct {
    const Shape *shape;
    Span place;
    const Expr *values[MAX_PARAMETERS];
    Span places[MAX_PARAMETERS];
    const Vertex *vertices;
    size_t vertex_count;
    ExprVec center;
    ExprVec turn; /* the cosine and sine of its rotation */
} ShapeSpec;

/* The semi-axes along the shape's own x and y, if it is a circle or an ellipse. */
bool shape_semi_axes(const ShapeSpec *spec, ExprVec *out);
bool shape_foci(ExprPool *pool, const ShapeSpec *spec, ExprVec out[2]);
ExprVec shape_center(ExprPool *pool, const ShapeSpec *spec);

/* ---- Tables ---- */

/* A disc on the table that is no part of its outline, and whose rim has a rule of its own. */
typedef struct {
    const struct Rule *rule;
    const char *name; /* for messages */
    ExprVec center;
    const Expr *radius; /* NULL for a fiftieth of the table's size */
    Span place;
} FittingSpec;

typedef struct {
    ShapeSpec shape;
    const ShapeSpec *obstacles;
    size_t obstacle_count;
    const FittingSpec *fittings;
    size_t fitting_count;
    const struct Rule *rule; /* of the shape and the obstacles */
    const struct Flight *flight;
    ExprVec start, heading; /* they choose the region of an implicit table; either may be empty */
} TableSpec;

typedef struct {
    const struct Rule *rule;
    Vec2 center;
    double radius;
    Loop rim;
} Fitting;

typedef struct {
    TableSpec spec;
    Vec2 origin;
    ExprVec exact_origin;
    Box box;
    double size, area, perimeter;
    bool blurred; /* some wall is too fine for the outline, so the perimeter is not known */
    Vec2 blurred_at;
    Walls walls;
    ARRAY(Loop) loops; /* the outer one first */
    ARRAY(Fitting) fittings;
    ARRAY(const Piece *) pieces; /* those not hidden, in order of arc length */
    Grid piece_grid;
} Table;

/* NULL if the spec makes no table, with the cause in `messages`. The pool must outlive it. */
Table *table_build(ExprPool *pool, const TableSpec *spec, Messages *messages);
void table_free(Table *table);
ExprVec table_coordinates(ExprPool *pool, const Table *table, ExprVec point);
/* In the user's coordinates, with 0 for what is only rounding. */
Vec2 table_point_for_printing(const Table *table, Vec2 point);
/* Whether it is a circle or an ellipse with no obstacle. */
bool table_is_conic(const Table *table);
/* The ellipse, wall 0, that is all a ball can hit; or NULL. */
const Conic *table_sole_conic(const Table *table);
/* The cost of a bounce, roughly, as a multiple of that on an ellipse. */
double table_cost(const Table *table);

/* ---- Where things are ---- */

typedef enum { START_FINE, START_OUTSIDE, START_IN_OBSTACLE, START_POINTS_OUT } StartCheck;

/* Decided exactly. `v` may be empty, to check the point alone. */
StartCheck table_check_start(ExprPool *pool, const Table *table, ExprVec p, ExprVec v,
                             Contact *contact);
bool table_contains(const Table *table, Vec2 p); /* by the outline, so to 1e-9 table sizes */

/* A point on the outline. */
typedef struct {
    Vec2 point;
    Vec2 tangent; /* towards growing s */
    Vec2 normal;  /* out of the table */
    double s, curvature;
    int wall;
} Spot;

Spot table_spot_at(const Table *table, double s);
/* For a point of the wall at arc length s; in a corner, the bisector. */
Vec2 table_normal_at(const Table *table, double s, Vec2 point);
double table_arc_length(const Table *table, int wall, Vec2 point, Vec2 *tangent);
