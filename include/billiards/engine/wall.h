/* The kinds of wall, and where a ray first hits one.
 *
 * Every wall is a level set H = 0, with H < 0 on the ball's side and its normal along grad H. A
 * wall stops a ray only on its way out, so no epsilon is needed to leave it. A thin mirror, or the
 * rim of a lens, is two such walls back to back. */
#pragma once

#include "billiards/engine/outline.h"

enum { NO_WALL = -1 };

/* In table sizes: a few dozen roundings. Nearer than this to a corner or a graze is on it. */
#define ROUNDING 1e-14
/* The most that a hit is moved when it is projected onto a conic, as a share of the radius. Only a
 * conic smaller than the rounding error could need more. */
#define FARTHEST_SNAP 1e-3

/* The walls that a ball stands on: none, one, or the two of a corner, which may be one level set
 * twice. */
typedef struct {
    int walls[2];
} Contact;

#define NO_CONTACT ((Contact){{NO_WALL, NO_WALL}})

static inline bool contact_has(Contact contact, int wall)
{
    return contact.walls[0] == wall || contact.walls[1] == wall;
}

/* At a corner of angle pi / n the order is n, so on a smooth wall it is 1. Any other corner stops
 * the ball, and so does a place where the wall cannot be made out. */
enum { ORDER_LOST = -1, ORDER_STOP = 0, ORDER_SMOOTH = 1 };

/* The order of a convex corner between walls with these normals. */
int corner_order(Vec2 normal_a, Vec2 normal_b);

typedef struct {
    double t;
    Vec2 point;
    Vec2 normal;      /* unit, out of the table; at a corner, the bisector */
    double curvature; /* positive where the wall focuses, as the inside of a circle does */
    Contact contact;
    int order;
} Hit;

typedef struct {
    Hit rounded;
    MpVec point;
    MpVec normal;             /* of any length */
    const MpVec *unit_normal; /* the same, where a straight wall has it ready; else NULL */
    bool found;               /* if not, the rest is a hit of ORDER_LOST at the start */
    bool tie;                 /* two things were taken as equal that more bits might tell apart */
} ExactHit;

/* ---- One wall ---- */

/* A circle, an ellipse or a circular arc: H = side (|M (p - center)|^2 - 1). */
typedef struct {
    Vec2 center, rows[2]; /* the rows of M */
    double side;          /* 1 if the ball is inside, -1 if outside */
    double sharpness;     /* 1 over the shorter semi-axis */
    bool is_round;
    bool major; /* an arc of more than half a turn */
} Conic;

static inline Vec2 conic_map(const Conic *conic, Vec2 a)
{
    return vec2(vec2_dot(conic->rows[0], a), vec2_dot(conic->rows[1], a));
}

/* An arc of a parametric curve that turns one way only, and by far less than a right angle. */
typedef struct {
    struct Parametric *whole;
    double from, to; /* the parameter at its ends */
    double bulge;    /* it is nowhere farther than this from its chord */
} CurvePart;

/* Segments, arcs and parts of curves run from end 0 to end 1 with the ball on their left. */
typedef struct {
    Vec2 point, tangent;
    int neighbour;
    int order;
    bool convex;
} WallEnd;

/* A wall's numbers as formulas, for MPFR. Those that it does not have are empty. */
typedef struct {
    ExprVec ends[2], tangents[2];
    ExprVec center, rows[2]; /* a segment has one row, its normal: H = row . (p - end) */
    ExprVec range;           /* of a part of a curve: the parameter at its ends */
} WallFormulas;

typedef struct WallKind WallKind;

/* What a wall is made of. */
typedef struct {
    const struct Rule *rule; /* what it does to a ball */
    /* Either may be NULL. `formula` is a reflection law in x = theta and a uniform random number y,
     * or a reflectance in x = theta. `index` is the refractive index of a lens. */
    const Expr *formula, *index;
    bool is_fresnel;
    Tape *tape; /* of the formula and its derivative by theta */
} Material;

/* Of walls that a ball meets at the same time, only those of the highest rank count. */
typedef enum { RANK_LENS = -1, RANK_SOLID, RANK_OPENING } Rank;

typedef struct {
    const WallKind *kind;
    bool has_ends;
    bool is_thin;    /* the wall `back` lies on it and faces the other way */
    bool is_inner;   /* of two such, the one that faces into its shape */
    bool is_open;    /* it only bounds the floor, as a glued side does, and no ball meets it */
    bool is_of_hole; /* arc length grows with the ball on its right */
    Rank rank;
    int back;
    WallEnd ends[2];
    double reach; /* its rounding errors are those of a length this long */
    const Material *material;
    Conic conic;
    CurvePart curve;
    struct LevelWall *level;
    WallFormulas formulas;
} Wall;

/* How far a ray may miss the end of a wall, or pass its side, and still hit it, as a share of the
 * wall's reach. If negative, how far inside it must be. */
typedef struct {
    double ends, graze;
} Slack;

/* How far a point is behind a wall, to first order. */
typedef struct {
    double depth, rounding;
    Vec2 normal;
} Depth;

/* Where a trajectory begins: off a wall, on it, or on its back. */
typedef enum { STANDS_OFF, STANDS_ON, STANDS_BEHIND } Standing;

/* The operations of one kind of wall. A kind whose hit has a closed form has `time`, and any other
 * has `search`. */
struct WallKind {
    /* When p + t v goes out through the wall, or infinity. */
    double (*time)(const Wall *wall, Vec2 p, Vec2 v, bool on_it, Slack slack);
    /* May be NULL. The same for the u of a trajectory. Any result beyond `to` means no hit. */
    double (*curved_time)(const Wall *wall, const Trajectory *path, Standing standing, double to);
    /* Finds the first hit before `to`, and fills in everything except its contact. */
    bool (*search)(const Wall *wall, Vec2 p, Vec2 v, bool from_corner, double to, Hit *hit);
    /* May be NULL. Projects a point that rounding has moved off the wall back onto it. */
    Vec2 (*snap)(const Wall *wall, Vec2 q);
    /* Sets the normal at q and returns the curvature. A kind that searches needs an approximate
     * *normal to start from. */
    double (*normal)(const Wall *wall, Vec2 q, Vec2 *normal);
    Depth (*depth)(const Wall *wall, Vec2 p);
    /* H(p). A kind whose H is not a formula has it only for a constant p, and else gives NULL. */
    const Expr *(*formula)(ExprPool *pool, const Wall *wall, ExprVec p);
    const struct ExactKind *exact; /* the same in MPFR */
    /* Makes a copy of a wall, whose ends have been exchanged, face the other way. */
    void (*reverse)(ExprPool *pool, Wall *copy);
    bool straight;
    /* May be NULL. The cost of a hit, in bounces on an ellipse. An ordinary hit is one that the
     * fast path finds, far from any corner or graze; any other needs the full search. */
    double (*cost)(const Wall *wall, bool is_ordinary);
    void (*release)(Wall *wall); /* may be NULL */
};

Wall segment_wall(ExprPool *pool, ExprVec from, ExprVec to);
/* A whole ellipse; `turn` is the direction of its first semi-axis. */
Wall conic_wall(ExprPool *pool, ExprVec center, ExprVec semi_axes, ExprVec turn, double side);
/* Whether a point of an arc's circle is between its ends. */
bool conic_arc_holds(const Wall *arc, Vec2 q, double slack);
/* Takes ownership of the level and of found->unresolved. */
Wall level_wall(Level level, Tracing *found);
void wall_set_ends(Wall *wall); /* from its formulas */
/* A new wall that lies on this one and faces the other way. Its neighbours are yet to be set. */
Wall wall_reversed(ExprPool *pool, const Wall *wall);

/* A curve whose point is a formula in x. It lasts as long as any wall that is a part of it. */
typedef struct Parametric {
    ExprVec point, velocity;
    Tape *tape; /* of those and the acceleration */
    int users;
} Parametric;

typedef struct {
    Vec2 point, velocity, acceleration;
} CurvePoint;

Parametric *parametric_new(ExprPool *pool, ExprVec point); /* with one user */
void parametric_release(Parametric *curve);
CurvePoint parametric_at(const Parametric *curve, double x);
/* The part between two values of the parameter, with these unit tangents at its ends. */
Wall curve_wall(ExprPool *pool, Parametric *curve, ExprVec range, const ExprVec tangents[2]);

/* ---- All the walls of a table ---- */

/* A piece of the outline, with the ball on its left, as a node of a bounding volume hierarchy. */
typedef struct {
    Cubic curve;
    double blur; /* the wall is within this of it */
    int wall;
    bool is_rough; /* its direction says nothing of the wall's */
    Box box;
    Box subtree; /* bounds this edge and all those below it in the tree */
} Edge;

typedef struct CurveIndex CurveIndex;
typedef struct PathIndex PathIndex;

typedef struct {
    ARRAY(Wall) all;
    ARRAY(int) closed_form, searched;
    Box box;
    double size;
    bool overlapping;    /* walls of different shapes meet */
    Grid grid;           /* of the closed-form walls, if there are many */
    CurveIndex *curves;  /* may be NULL. It finds most hits of the parts of curves */
    ARRAY(int) uncurved; /* the closed-form walls other than parts of curves */
    ARRAY(Edge) edges;   /* only after walls_index_edges */
    PathIndex *paths;    /* may be NULL. It finds most hits of trajectories without the edges */
    bool needs_edges;    /* for trajectories: some wall has no `curved_time`, or there are many */
} Walls;

int walls_add(Walls *walls, Wall wall);
/* Call it once all walls are added, with the box of the table and the loops that outline them. */
void walls_index(Walls *walls, Box box, const Loop *const *loops, size_t count);
void walls_index_edges(Walls *walls, const Loop *const *loops, size_t count); /* for trajectories */
void walls_free(Walls *walls);
bool contact_is_corner(const Walls *walls, Contact contact); /* and not a smooth joint */

/* The first hit of p + t v in doubles, for a unit v and t up to `to`, which may be infinite. If
 * there is none, it is a hit of ORDER_LOST at p. */
bool walls_hit(const Walls *walls, Vec2 p, Vec2 v, Contact from, double to, Hit *hit);
/* The same along a trajectory, for u up to a finite `to`; the hit's t is its u. */
bool walls_hit_curved(const Walls *walls, const Trajectory *path, Contact from, double to,
                      Hit *hit);
/* The first u up to `to` at which a trajectory comes near an edge from either side, or infinity. */
double walls_first_near(const Walls *walls, const Trajectory *path, double to, int *wall);

/* One thread's workspace for finding hits in MPFR. */
typedef struct ExactWalls ExactWalls;

ExactWalls *exact_walls_new(const Walls *walls, mpfr_prec_t bits);
void exact_walls_free(ExactWalls *exact);
void exact_walls_reduce(ExactWalls *exact, mpfr_prec_t fewer_bits);
/* As walls_hit. Lengths below 2^-good_bits table sizes count as 0. The result lives in `exact`. */
ExactHit *exact_walls_hit(ExactWalls *exact, const MpVec *p, const MpVec *v, Contact from,
                          double to, double good_bits);

/* A Trajectory in MPFR. */
typedef struct {
    MpVec p, v, a;
    mpfr_t c;
} ExactTrajectory;

Trajectory exact_trajectory_value(const ExactTrajectory *path);
void exact_trajectory_at(const ExactTrajectory *path, mpfr_srcptr u, MpVec *point, MpVec *velocity);
/* As walls_hit_curved. Sets u, if it finds a hit. */
ExactHit *exact_walls_hit_curved(ExactWalls *exact, const Walls *walls, const ExactTrajectory *path,
                                 Contact from, double to, double good_bits, mpfr_ptr u);
