/* Tables: the catalogue of shapes, the walls and the outline that are built from them, and queries
 * about positions on a table.
 *
 * Doubles here are in table coordinates: the user's coordinates minus the table's `origin`, so that
 * a table far from (0, 0) loses no digits. Expressions are in the user's coordinates. Tolerances
 * are given in "table sizes", that is, as multiples of the longer side of the table's box. */
#pragma once

#include "billiards/engine/wall.h"

enum {
    MAX_PARAMETERS = 4,
    MAX_VERTICES = 10000,
    MAX_OBSTACLES = 10000,
    MAX_OPENINGS = 1000,
    MAX_WALL_OPERATIONS = 5000
};

/* ---- Shapes ---- */

typedef enum {
    PARAMETER_POSITIVE,
    PARAMETER_NOT_NEGATIVE,
    PARAMETER_SIDES,
    PARAMETER_OF_XY,    /* a formula in x and y */
    PARAMETER_OF_THETA, /* a formula in theta, which is kept as x */
    PARAMETER_VERTICES,
    PARAMETER_OF_T, /* a formula in t, which is kept as x */
    PARAMETER_NUMBER,
    PARAMETER_ANGLE
} ParameterType;

typedef struct {
    const char *name;
    ParameterType type;
    const char *fallback; /* its default, or NULL if it must be given */
    const char *words;    /* synonyms, separated by blanks; for error hints */
} Parameter;

typedef struct Builder Builder;

typedef struct {
    const char *name;
    Parameter parameters[MAX_PARAMETERS + 1]; /* ends at a NULL name */
    const char *help;
    bool (*build)(Builder *);
    const char *example; /* of its arguments, such as "a=2, b=1" */
    const char *words;   /* as in Parameter */
} Shape;

extern const Shape SHAPES[]; /* ends at a NULL name */

typedef struct {
    ExprVec at;
    bool via; /* not a vertex, but a point on the arc between its neighbours */
    Span place;
} Vertex;

/* The part that a shape plays on the table. Mirrors and lenses are two-sided walls: the ball can be
 * on either side, so they do not reduce the area. */
typedef enum { ROLE_SOLID, ROLE_MIRROR, ROLE_LENS } Role;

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
    Role role;
    bool is_chain; /* its vertices are those of a mirror, and the last is not joined to the first */
    Material material; /* the table's, if it has no rule */
    int original;      /* as in Loop; the table sets it */
} ShapeSpec;

/* The semi-axes along the shape's own x and y, if it is a circle or an ellipse. */
bool shape_semi_axes(const ShapeSpec *spec, ExprVec *out);
bool shape_foci(ExprPool *pool, const ShapeSpec *spec, ExprVec out[2]);
ExprVec shape_center(ExprPool *pool, const ShapeSpec *spec);
bool shape_is_plane(const Shape *shape);

/* ---- Tables ---- */

/* An opening is a pocket or a door. It is not part of the outline, and has a rule of its own, which
 * applies on the rim of a disc, at each corner of the table, or along a gap in the wall. */
typedef enum { OPENING_DISC, OPENING_CORNER, OPENING_DOOR } OpeningKind;

typedef struct {
    OpeningKind kind;
    const struct Rule *rule;
    const char *name;   /* for messages */
    ExprVec points[2];  /* the centre of a disc, or points near the two ends of a gap */
    const Expr *radius; /* NULL for a fiftieth of the table's size, or for the corner itself */
    Span place;
} OpeningSpec;

/* How a ball moves between walls. Code outside the flight's own file tests these properties, and
 * never asks which flight it is. */
typedef struct {
    bool is_curved;     /* its path bends in the table's field */
    bool is_circular;   /* it comes back to its start if it meets no wall */
    bool changes_speed; /* the field is then an acceleration, and |v|^2 / 2 - field . p is kept */
    bool stays_outside; /* outer billiards: the ball jumps round the table */
    const struct FlightMethods *methods;
} Flight;

typedef struct {
    ShapeSpec shape;
    const ShapeSpec *obstacles; /* with the mirrors and the lenses */
    size_t obstacle_count;
    const OpeningSpec *openings;
    size_t opening_count;
    Material material;
    const Flight *flight;
    ExprVec field; /* that bends the flight, or empty. A magnetic one has its strength in x */
    bool wraps;
    Span wrap_place;
    ExprVec start, heading; /* they choose the region of an implicit table; either may be empty */
} TableSpec;

typedef struct {
    const OpeningSpec *spec;
    OpeningKind kind;
    int number; /* from 1, in the order of the specs; each corner has its own */
    Vec2 center;
    double radius; /* of a disc */
    int wall;      /* its rim */
    Loop rim;      /* of a disc; or the part of the wall that a door replaces */
    /* Only for a door. `range` is its arc lengths, with high < low if it spans the start of its
     * loop, and `loop` is those of that whole loop. `inwards` is the unit tangent that points into
     * the door from each of its `ends`, or zero if that end is in a corner. */
    Interval range, loop;
    Vec2 ends[2], inwards[2];
} Opening;

/* The unit cell of a table whose opposite sides are glued (periodic boundary conditions). A cell is
 * identified by its two integer coordinates in the basis. */
typedef struct {
    int pairs; /* of sides; 0 if the table is not glued */
    Vec2 normals[3];
    Interval bands[3]; /* the cell is where each normal . point is in its band */
    Vec2 steps[3];     /* to the cell beyond the top of each band */
    Vec2 center, basis[2];
    ExprVec exact_basis[2];
} Lattice;

typedef struct {
    TableSpec spec;
    Vec2 origin;
    ExprVec exact_origin;
    const Flight *flight; /* that of the spec */
    Vec2 field;
    Vec2 acceleration; /* the field, if the flight changes the speed; else 0 */
    Box box;           /* on the plane: the box round all the obstacles */
    double size, area, perimeter;
    double length;      /* the range of arc length: the perimeter, and both faces of each lens */
    bool is_incomplete; /* some wall is too fine for the outline, so the perimeter is not known */
    Vec2 incomplete_at;
    bool is_plane;
    bool is_polygon; /* every wall is straight */
    bool is_plain; /* the ball flies straight, and every wall is a mirror that stays in its place */
    bool is_random; /* a law or a reflectance uses random numbers */
    bool has_doors; /* some opening is a door or a corner, not a disc */
    bool lenses_meet;
    double cost, full_cost; /* see table_cost; the second is without fast paths, as in MPFR */
    Lattice lattice;
    Walls walls;
    ARRAY(Loop) loops; /* the outer one first, which on the plane is only the box */
    ARRAY(Loop) faces; /* the faces of mirrors and lenses; of each shape, the outer ones first */
    ARRAY(Material *) materials;
    ARRAY(Opening) openings;
    ARRAY(const Piece *) pieces; /* those that a ball can hit, in order of arc length */
    int side_count;
    int first_obstacle; /* the `original` of the loops of the first obstacle in the spec */
    Grid piece_grid;
} Table;

/* Indexes `loops` and then `faces` as one list. */
static inline const Loop *table_loop(const Table *table, size_t index)
{
    return index < table->loops.count ? &table->loops.items[index]
                                      : &table->faces.items[index - table->loops.count];
}

static inline const Wall *table_wall(const Table *table, int id)
{
    return &table->walls.all.items[id];
}

/* NULL if the spec makes no table, with the cause in `messages`. The pool must outlive it. */
Table *table_build(ExprPool *pool, const TableSpec *spec, Messages *messages);
void table_free(Table *table);
ExprVec table_coordinates(ExprPool *pool, const Table *table, ExprVec point);
/* In the user's coordinates, with 0 for what is only rounding. */
Vec2 table_point_for_printing(const Table *table, Vec2 point);
/* Whether it is a plain circle or ellipse with no obstacle. */
bool table_is_conic(const Table *table);
/* The ellipse, wall 0, that is all a ball can hit; or NULL. */
const Conic *table_sole_conic(const Table *table);
/* The cost of a bounce, roughly, as a multiple of that on an ellipse. */
double table_cost(const Table *table);

/* Whether it is one convex shape with nothing in it. */
bool table_is_convex(const Table *table);
bool table_has_door(const Table *table); /* a gap in a wall; an open corner does not count */

/* The speed at p of a ball with this energy, which is 1/2 unless the flight changes the speed. NaN
 * if the ball cannot get there. */
static inline double table_speed_at(const Table *table, double energy, Vec2 p)
{
    return table->flight->changes_speed ? sqrt(2 * (energy + vec2_dot(table->acceleration, p))) : 1;
}

/* ---- Where things are ---- */

static inline Vec2 lattice_shift(const Lattice *lattice, Vec2 cell)
{
    return vec2_along(vec2_scale(lattice->basis[0], cell.x), lattice->basis[1], cell.y);
}

/* The cell that p is in. A point within `slack` of the table's own cell is in that. */
Vec2 lattice_cell(const Lattice *lattice, Vec2 p, double slack);
ExprVec lattice_move(ExprPool *pool, const Lattice *lattice, ExprVec p, Vec2 cell);

/* The opening that contains a hit, or NULL. The ends of a door belong to it. */
const Opening *table_opening_at(const Table *table, Contact contact, Vec2 point);
const Opening *table_pocket_around(const Table *table, Vec2 point); /* strictly; or NULL */
bool opening_ends_at(const Table *table, const Opening *door, Vec2 point);
/* Refractive indices, where NULL stands for 1. The first gives the index on the ball's side of a
 * point of the outline; the second gives those before and beyond a hit on a lens. */
const Expr *table_index_beside(const Table *table, Vec2 point, Vec2 normal);
void table_indices_at(const Table *table, const Hit *hit, const Expr *indices[2]);

typedef enum { START_FINE, START_OUTSIDE, START_IN_OBSTACLE, START_POINTS_OUT } StartCheck;

/* Decided exactly. `v` may be empty, to check the point alone. On a mirror or a lens, the contact
 * is the face that v leaves. */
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
} BoundaryPoint;

const Piece *table_piece_at(const Table *table, double s);
BoundaryPoint table_point_at(const Table *table, double s);
/* The outward normal at a point of the wall whose arc length is s; in a corner, the bisector. */
Vec2 table_normal_at(const Table *table, double s, Vec2 point);
/* The arc length of a point on this wall, and the unit tangent there. NaN if there is no wall. */
double table_arc_length(const Table *table, int wall, Vec2 point, Vec2 *tangent);

/* The pieces of side N, from 1, in order from where it begins. The caller frees them. */
Loop table_side(const Table *table, int number);
/* Where a side begins (end 0) or ends (end 1), in the user's coordinates. Returns false if that is
 * known only from the outline, as where two shapes overlap, and not from a formula. */
bool side_end(ExprPool *pool, const Table *table, const Loop *side, int end, ExprVec *out);
