/* Tables: the catalogue of shapes, the walls they are built from, and where a ray first hits one.
 *
 * Every wall is a level set H = 0 with its normal along grad H. Segments, arcs and ellipses have
 * their hits in closed form; any other H is solved near where the ray meets its outline.
 *
 * Doubles here are in table coordinates: the user's, less the table's `origin`. That keeps the
 * digits of a table that lies far away. Expressions are in the user's coordinates. */
#ifndef BILLIARDS_TABLE_H
#define BILLIARDS_TABLE_H

#include "billiards/formula.h"

enum {
    MAX_PARAMETERS = 3,
    MAX_VERTICES = 10000,
    MAX_OBSTACLES = 10000,
    MAX_WALL_OPERATIONS = 5000
};
#define SMALLEST_LENGTH 1e-30
#define LARGEST_LENGTH 1e30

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

typedef struct {
    ShapeSpec shape;
    const ShapeSpec *obstacles;
    size_t obstacle_count;
    ExprVec start, heading; /* they choose the region of an implicit table; either may be empty */
    ExprVec pocket;         /* empty if there is none */
    const Expr *pocket_radius; /* NULL for the default */
    Span pocket_place;
} TableSpec;

/* A stretch of the outline, within 1e-9 table sizes of its wall. */
typedef struct Piece {
    Cubic curve;
    double s, length; /* the arc length before it and along it */
    int wall;
    bool straight;
    bool corner, joint;         /* at its start: the tangent jumps; a wall or a loop begins */
    bool hidden;                /* under an obstacle or outside the table; its length is then 0 */
    bool of_hole;               /* the ball is on its right */
    const struct Piece *closes; /* on the last piece of a loop: the first, unless that is hidden */
} Piece;

/* A closed curve, counter-clockwise. */
typedef struct {
    ARRAY(Piece) pieces;
    Box box;
    int shape; /* 0 for the table's own, then the obstacles */
    bool hole; /* the ball is outside it */
} Loop;

typedef struct {
    TableSpec spec;
    Vec2 origin;
    Box box;
    double size, area, perimeter;
    ARRAY(Loop) loops; /* the outer one first */
    bool overlapping;  /* some piece is hidden */
    bool blurred;      /* some wall is too fine for the outline, so the perimeter is not known */
    Vec2 blurred_at;
    Vec2 pocket;
    double pocket_radius; /* 0 if there is none */
    struct Walls *walls;
} Table;

/* NULL if the spec makes no table, with the cause in `messages`. The pool must outlive it. */
Table *table_build(ExprPool *pool, const TableSpec *spec, Messages *messages);
void table_free(Table *table);
ExprVec table_coordinates(ExprPool *pool, const Table *table, ExprVec point);
/* Whether it is a circle or an ellipse with no obstacle. */
bool table_is_conic(const Table *table);
/* H = |M (p - center)|^2 - 1 */
typedef struct {
    Vec2 center, rows[2];
} Conic;

/* Whether one conic, wall 0, is all that a ball can hit. */
bool table_sole_conic(const Table *table, Conic *out);
bool table_has_formula_walls(const Table *table);
/* The cost of a bounce, roughly, as a multiple of that on an ellipse. */
double table_cost(const Table *table);

/* ---- Where things are ---- */

enum { NO_WALL = -1 };

/* The walls that a ball stands on: none, one, or the two of a corner, which may be one
 * level set twice. */
typedef struct {
    int walls[2];
} Contact;

#define NO_CONTACT ((Contact){{NO_WALL, NO_WALL}})

bool table_is_straight_at(const Table *table, Contact contact);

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
double table_arc_length(const Table *table, int wall, Vec2 point, Vec2 *tangent);

/* ---- Hits ---- */

/* At a corner of angle pi / n the order is n, so on a smooth wall it is 1. Any other corner stops
 * the ball, and so does a place where the wall cannot be made out. */
enum { ORDER_LOST = -1, ORDER_STOP = 0, ORDER_SMOOTH = 1 };

typedef struct {
    double t;
    Vec2 point;
    Vec2 normal;      /* unit, out of the table; at a corner, the bisector */
    double curvature; /* positive where the wall focuses, as the inside of a circle does */
    Contact contact;
    int order;
    bool pocket;
} Hit;

/* The first hit of p + t v in doubles, for a unit v. */
void table_hit(const Table *table, Vec2 p, Vec2 v, Contact from, Hit *hit);

/* One thread's means of finding hits in MPFR. */
typedef struct ExactTable ExactTable;

typedef struct {
    Hit rounded;
    MpVec point;
    MpVec normal;             /* of any length */
    const MpVec *unit_normal; /* the same, where a straight wall has it ready; else NULL */
    bool tie;                 /* two things were taken as equal that more bits might tell apart */
} ExactHit;

ExactTable *exact_table_new(const Table *table, mpfr_prec_t bits);
void exact_table_free(ExactTable *exact);
void exact_table_reduce(ExactTable *exact, mpfr_prec_t fewer_bits);
/* As table_hit. Lengths below 2^-good_bits table sizes count as 0. The result lives in `exact`. */
const ExactHit *exact_table_hit(ExactTable *exact, const MpVec *p, const MpVec *v, Contact from,
                                double good_bits);

#endif
