/* The kinds of wall, and where a ray first hits one.
 *
 * Every wall is a level set H = 0, with H < 0 on the ball's side and its normal along grad H. A
 * wall stops a ray only on its way out, so no epsilon is needed to leave it. */
#pragma once

#include "billiards/outline.h"

enum { NO_WALL = -1 };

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
    bool tie;                 /* two things were taken as equal that more bits might tell apart */
} ExactHit;

/* ---- One wall ---- */

/* A circle, an ellipse or a circular arc: H = side (|M (p - center)|^2 - 1). */
typedef struct {
    Vec2 center, rows[2]; /* the rows of M */
    double side;          /* 1 if the ball is inside, -1 if outside */
    double sharpness;     /* 1 over the shorter semi-axis */
    bool major;           /* an arc of more than half a turn */
} Conic;

static inline Vec2 conic_map(const Conic *conic, Vec2 a)
{
    return vec2(vec2_dot(conic->rows[0], a), vec2_dot(conic->rows[1], a));
}

/* Segments and arcs run from end 0 to end 1 with the ball on their left. */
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
} WallFormulas;

typedef struct WallKind WallKind;

typedef struct {
    const WallKind *kind;
    const struct Rule *rule; /* what it does to a ball */
    bool is_fitting;         /* it bounds no floor, and comes before any wall that it ties with */
    bool has_ends;
    WallEnd ends[2];
    double reach; /* its rounding errors are those of a length this long */
    Conic conic;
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

/* A row for each kind. One in closed form has `time`, and any other has `search`. */
struct WallKind {
    /* When p + t v goes out through the wall, or infinity. */
    double (*time)(const Wall *wall, Vec2 p, Vec2 v, bool on_it, Slack slack);
    /* Finds all of the first hit before `to` but its contact. */
    bool (*search)(const Wall *wall, Vec2 p, Vec2 v, bool from_corner, double to, Hit *hit);
    /* May be NULL. Takes the rounding out of a point of the wall. */
    Vec2 (*snap)(const Wall *wall, Vec2 q);
    /* Returns the curvature at q. A kind that searches needs a rough *normal to start from. */
    double (*normal)(const Wall *wall, Vec2 q, Vec2 *normal);
    Depth (*depth)(const Wall *wall, Vec2 p);
    const Expr *(*formula)(ExprPool *pool, const Wall *wall, ExprVec p); /* H(p) */
    const struct ExactKind *exact;                                       /* the same in MPFR */
    bool straight;
    double (*cost)(const Wall *wall); /* of a search, in bounces on an ellipse */
    void (*release)(Wall *wall);      /* may be NULL */
};

Wall segment_wall(ExprPool *pool, ExprVec from, ExprVec to);
/* A whole ellipse; `turn` is the direction of its first semi-axis. */
Wall conic_wall(ExprPool *pool, ExprVec center, ExprVec semi_axes, ExprVec turn, double side);
/* Whether a point of an arc's circle is between its ends. */
bool arc_holds(const Wall *arc, Vec2 q, double slack);
/* Takes the level, and the doubts of what was traced. */
Wall level_wall(Level level, Tracing *found);
void wall_set_ends(Wall *wall); /* from its formulas */

/* ---- All the walls of a table ---- */

typedef struct {
    ARRAY(Wall) all;
    ARRAY(int) closed_form, searched;
    double size;
    bool overlapping; /* walls of different shapes meet */
    Grid grid;        /* of the closed-form walls, if there are many */
} Walls;

int walls_add(Walls *walls, Wall wall);
/* Once all are added, with loops that outline them and the box of the table. */
void walls_index(Walls *walls, Box box, const Loop *const *loops, size_t count);
void walls_free(Walls *walls);
/* The first hit of p + t v in doubles, for a unit v. */
void walls_hit(const Walls *walls, Vec2 p, Vec2 v, Contact from, Hit *hit);

/* One thread's means of finding hits in MPFR. */
typedef struct ExactWalls ExactWalls;

ExactWalls *exact_walls_new(const Walls *walls, mpfr_prec_t bits);
void exact_walls_free(ExactWalls *exact);
void exact_walls_reduce(ExactWalls *exact, mpfr_prec_t fewer_bits);
/* As walls_hit. Lengths below 2^-good_bits table sizes count as 0. The result lives in `exact`. */
const ExactHit *exact_walls_hit(ExactWalls *exact, const MpVec *p, const MpVec *v, Contact from,
                                double good_bits);
