/* The kinds of wall, and when a ray meets those that have a closed form. */
#ifndef TABLE_WALL_H
#define TABLE_WALL_H

#include "level_exact.h"

/* A conic is a circle, an ellipse or a circular arc: H = |M (p - center)|^2 - 1, times `side`. */
typedef enum { WALL_SEGMENT, WALL_CONIC, WALL_LEVEL } WallKind;

/* Segments and arcs run from end 0 to end 1 with the ball on their left. */
typedef struct {
    Vec2 point, tangent;
    int neighbour;
    int order;
    bool convex;
} WallEnd;

/* The same numbers as formulas, in table coordinates. */
typedef struct {
    ExprVec ends[2], tangents[2];
    ExprVec center, rows[2]; /* a segment has one row, its normal: H = row . (p - end) */
} WallFormulas;

typedef struct {
    WallKind kind;
    bool has_ends, major, pocket; /* `major`: an arc of more than half a turn */
    WallEnd ends[2];
    Vec2 center, rows[2]; /* the rows of M */
    double side;          /* 1 if the ball is inside the conic, -1 if outside */
    double sharpness;     /* 1 over the shorter semi-axis */
    double reach;         /* its rounding errors are those of a length this long */
    LevelWall *level;
    WallFormulas formulas;
} Wall;

typedef struct Walls {
    ARRAY(Wall) all;
    ARRAY(int) closed_form, levels;
    ExprVec origin;
    Grid grid; /* of the closed-form walls, if there are many */
    Grid piece_grid;
    ARRAY(const Piece *) pieces; /* those not hidden, in order of s */
} Walls;

static inline bool contact_has(Contact contact, int wall)
{
    return contact.walls[0] == wall || contact.walls[1] == wall;
}

static inline bool contact_is_corner_of(Contact contact, int wall)
{
    return contact.walls[0] == wall && contact.walls[1] == wall;
}

/* How far a ray may miss a wall and still hit it, as a share of the wall's reach. If negative, how
 * far inside it must be. */
typedef struct {
    double ends, graze;
} Lenience;

static inline double segment_time(const Wall *wall, Vec2 p, Vec2 v, double slack)
{
    Vec2 a = vec2_sub(wall->ends[0].point, p);
    Vec2 b = vec2_sub(wall->ends[1].point, p);
    /* The ball goes out through the wall if end 0 is on its right and end 1 on its left. */
    double side_a = vec2_cross(v, a);
    double side_b = vec2_cross(v, b);
    if (side_a > slack || side_b < -slack)
        return INFINITY;
    double time_a = vec2_dot(v, a);
    double time_b = vec2_dot(v, b);
    if (side_b - side_a <= 2 * slack) /* it runs along the wall */
        return greater(time_a, time_b) < -slack ? INFINITY : greater(0, lesser(time_a, time_b));
    double t = time_a + (time_b - time_a) * clamp(side_a / (side_a - side_b), 0, 1);
    if (t >= -slack)
        return greater(t, 0);
    bool just_outside = vec2_cross(a, wall->ends[0].tangent) >= -slack && slack > 0;
    return just_outside && greater(time_a, time_b) > 0 ? 0 : INFINITY;
}

static inline Vec2 conic_map(const Wall *wall, Vec2 a)
{
    return vec2(vec2_dot(wall->rows[0], a), vec2_dot(wall->rows[1], a));
}

static inline bool arc_holds(const Wall *wall, Vec2 q, double slack)
{
    bool after = vec2_dot(vec2_sub(q, wall->ends[0].point), wall->ends[0].tangent) >= -slack;
    bool before = vec2_dot(vec2_sub(q, wall->ends[1].point), wall->ends[1].tangent) <= slack;
    if (wall->major || !(after && before))
        return wall->major && (after || before);
    /* The two tests alone would also pass the point opposite the end of a very short arc. */
    Vec2 chord = vec2_sub(wall->ends[1].point, wall->ends[0].point);
    double bulge = wall->side * vec2_cross(vec2_sub(q, wall->center), chord);
    return bulge >= -2 * fabs(slack) * wall->reach;
}

/* When a ray that only grazes an arc comes to a corner at its end. */
static inline double arc_tip_time(const Wall *wall, Vec2 p, Vec2 v, double slack)
{
    double t = INFINITY;
    for (int i = 0; i < 2 && wall->has_ends; i++) {
        Vec2 to_end = vec2_sub(wall->ends[i].point, p);
        if (wall->ends[i].order != ORDER_SMOOTH && fabs(vec2_cross(v, to_end)) <= slack &&
            vec2_dot(v, to_end) > -slack)
            t = lesser(t, greater(0, vec2_dot(v, to_end)));
    }
    return t;
}

/* M takes the conic to the unit circle and the ray to d + t w, so that a t^2 + 2 b t + c = 0. */
static inline double conic_time(const Wall *wall, Vec2 p, Vec2 v, bool on_it, Lenience lenience)
{
    double slack = lenience.ends * wall->reach;
    Vec2 d = conic_map(wall, vec2_sub(p, wall->center));
    Vec2 w = conic_map(wall, v);
    double a = vec2_dot(w, w);
    double b = vec2_dot(d, w);
    double t = -2 * b / a; /* the other root, when one is 0 */
    if (on_it && (wall->side < 0 || t < -slack))
        return INFINITY;
    if (!on_it) {
        double miss = vec2_cross(d, w);
        double discriminant = a - miss * miss;
        double graze = wall->side < 0 ? lenience.graze : lenience.ends;
        double radius = greater(0, 1 + graze * wall->reach * wall->sharpness);
        if (miss * miss > a * radius * radius)
            return arc_tip_time(wall, p, v, slack);
        t = (wall->side * sqrt(greater(discriminant, 0)) - b) / a;
        double scaled_slack = slack * wall->sharpness;
        bool just_outside = wall->side * b > 0 && slack > 0 &&
                            fabs(vec2_dot(d, d) - 1) <= scaled_slack * (2 + scaled_slack);
        if (t < -slack && !just_outside)
            return INFINITY;
    }
    t = greater(t, 0);
    if (wall->has_ends && !arc_holds(wall, vec2_along(p, v, t), slack))
        return on_it ? INFINITY : arc_tip_time(wall, p, v, slack);
    return t;
}

/* When p + t v goes out through a closed-form wall, or infinity. */
static inline double wall_time(const Wall *wall, Vec2 p, Vec2 v, bool on_it, Lenience lenience)
{
    if (wall->kind == WALL_CONIC)
        return conic_time(wall, p, v, on_it, lenience);
    return on_it ? INFINITY : segment_time(wall, p, v, lenience.ends * wall->reach);
}

/* Returns the curvature at a point of a closed-form wall. */
static inline double wall_normal(const Wall *wall, Vec2 q, Vec2 *normal)
{
    if (wall->kind == WALL_SEGMENT) {
        *normal = vec2_right(wall->ends[0].tangent);
        return 0;
    }
    Vec2 d = conic_map(wall, vec2_sub(q, wall->center));
    Vec2 gradient = vec2_along(vec2_scale(wall->rows[0], d.x), wall->rows[1], d.y);
    double shrink = wall->side / vec2_length(gradient);
    double determinant = vec2_cross(wall->rows[0], wall->rows[1]) * shrink;
    *normal = vec2_scale(gradient, shrink);
    return determinant * determinant * shrink;
}

/* Gives the closed-form walls that a ray may meet, some of them more than once. */
typedef struct {
    GridWalk walk;
    const int *next, *end;
} WallSearch;

static inline WallSearch wall_search(const Walls *walls, Vec2 p, Vec2 v)
{
    if (walls->grid.cells)
        return (WallSearch){.walk = grid_walk(&walls->grid, p, v)};
    const int *ids = walls->closed_form.items;
    return (WallSearch){.next = ids, .end = ids ? ids + walls->closed_form.count : NULL};
}

/* NO_WALL when all that could be met before `to` have been given. */
static inline int wall_search_next(WallSearch *search, double to)
{
    if (search->next == search->end) {
        const Cell *cell = search->walk.grid ? grid_next(&search->walk, to) : NULL;
        if (!cell)
            return NO_WALL;
        search->next = search->walk.grid->ids + cell->first;
        search->end = search->next + cell->count;
    }
    return *search->next++;
}

/* The order of a convex corner between walls with these normals. */
int corner_order(Vec2 normal_a, Vec2 normal_b);

#endif
