/* Shared by the kinds of wall and by the searches for the first hit, in doubles and in MPFR. */
#pragma once

#include "billiards/engine/wall.h"

/* In table sizes: a wall that is no farther than this behind a lens is hit before the lens. */
#define FLUSH 1e-11

/* No wall is farther from p than this. */
static inline double horizon(const Walls *walls, Vec2 p)
{
    return 4 * walls->size + fabs(p.x - walls->box.min.x) + fabs(p.y - walls->box.min.y);
}

static inline bool stands_behind(const Wall *wall, Contact contact)
{
    return wall->is_thin && contact_has(contact, wall->back);
}

/* A ray that grazes one face of a thin level set seems to touch the other, from behind. */
static inline bool is_graze_from_behind(const Wall *wall, Vec2 p, Vec2 v, Vec2 normal, bool on_it)
{
    const double grazing = 1e-5; /* in radians: the wall is within rounding of the ray that far */
    return wall->is_thin && !on_it && !(fabs(vec2_dot(v, normal)) > grazing) &&
           !(wall->kind->depth(wall, p).depth < -OUTLINE_TOLERANCE * wall->reach);
}

/* The time by which a hit on a thin wall is ordered among others. A hit at once does not count: the
 * ball stands on the back of that wall, where two thin walls join or lie on each other. */
static inline double thin_wall_time(const Wall *wall, double time, double speed)
{
    if (time * speed <= 8 * ROUNDING * wall->reach)
        return INFINITY;
    return time + (wall->rank == RANK_LENS ? FLUSH * wall->reach / speed : 0);
}

static inline int nearer_end(const Wall *wall, Vec2 q)
{
    return vec2_distance(q, wall->ends[1].point) < vec2_distance(q, wall->ends[0].point) ? 1 : 0;
}

static inline bool contact_is_corner_of(Contact contact, int wall)
{
    return contact.walls[0] == wall && contact.walls[1] == wall;
}

/* An iterator over the closed-form walls that a ray may meet. Some come more than once. */
typedef struct {
    GridWalk walk;
    const int *next, *end;
} WallSearch;

static inline WallSearch wall_search_among(const int *ids, size_t count)
{
    return (WallSearch){.next = ids, .end = ids ? ids + count : NULL};
}

static inline WallSearch wall_search(const Walls *walls, Vec2 p, Vec2 v)
{
    if (walls->grid.cells) {
        WallSearch search = {.walk = grid_walk(&walls->grid, p, v)};
        if (!box_contains(walls->box, p))
            grid_enter(&search.walk);
        return search;
    }
    return wall_search_among(walls->closed_form.items, walls->closed_form.count);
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

/* hit.c: completes a hit of which the wall and an approximate point are known. Returns false at a
 * corner that can be resolved only by a search among all the walls through that point. */
bool hit_complete(const Walls *walls, Hit *hit);

/* ---- fast_curves.c ---- */

/* NULL if no wall is a part of a curve, if such a wall is thin or open, or if there would be too
 * many strips. */
CurveIndex *curve_index_new(const Walls *walls, const Loop *const *loops, size_t count);
void curve_index_free(CurveIndex *index);
/* The first hit of any part of a curve before `to`, unless that is in doubt. */
CrossingKind curves_ordinary_hit(const Walls *walls, Vec2 p, Vec2 v, double to, Hit *hit);

/* ---- edges.c: where a trajectory comes near the outline ---- */

/* A window is a range of u on which a trajectory is so near the outline that it may hit a wall. */
typedef struct {
    double low, high; /* of u */
    int wall;         /* the first that it comes near */
    ExprVec corner;   /* one that it passes very near, if that is known exactly; or empty */
} PathWindow;

typedef ARRAY(PathWindow) PathWindows;

/* The search for the first hit of a trajectory, for u up to `to`. */
typedef struct {
    const Walls *walls;
    const Trajectory *path;
    Contact from;
    double to;
    bool solves_closed_forms; /* walls with a `curved_time` are solved, and get no windows */
    bool from_either_side;    /* there are windows also where it comes in through a wall */
    int wall;                 /* of the first hit solved so far, which has lowered `to` */
    double u;                 /* of that hit */
    PathWindows windows;      /* while edges_find_windows collects them */
} PathSearch;

/* Solves for the hit of a wall that has a `curved_time`, and keeps it if it is the first so far. */
static inline void path_try_wall(PathSearch *search, int id)
{
    const Wall *wall = &search->walls->all.items[id];
    Standing standing = contact_has(search->from, id)       ? STANDS_ON
                        : stands_behind(wall, search->from) ? STANDS_BEHIND
                                                            : STANDS_OFF;
    double u = wall->kind->curved_time(wall, search->path, standing, search->to);
    double order = u;
    if (wall->is_thin && u < search->to)
        order = thin_wall_time(wall, u, vec2_length(trajectory_velocity(search->path, u)));
    if (order < search->to) {
        search->to = order;
        search->wall = id;
        search->u = u;
    }
}

/* The windows in which the trajectory may go out through a wall, merged and in order. The caller
 * frees them. */
PathWindows edges_find_windows(PathSearch *search);
/* Into how many steps to cut a window, so that on each the trajectory differs from its tangent only
 * by rounding. 0 if that would be too many. */
int window_steps(const Walls *walls, const Trajectory *path, PathWindow window);
/* hit_curved.c: the hit of the tangent at u, moved `aside` to the left, within one step of a
 * window. */
bool tangent_hit(const Walls *walls, const Trajectory *path, Contact from, double u, double aside,
                 Interval step, Hit *hit);

/* ---- fast_trajectory.c ---- */

/* Call it while Walls.edges are in the order of the outline. NULL if it would be of no use, or if
 * more than `most_solved` walls have a `curved_time`. */
PathIndex *path_index_new(const Walls *walls, size_t most_solved);
void path_index_free(PathIndex *index);
/* Tries the walls that have a `curved_time` as path_try_wall does. If the trajectory surely
 * goes out through another wall before those, sets a narrow range of u in which it does. */
CrossingKind path_ordinary_exit(PathSearch *search, Interval *around);

/* ---- In MPFR ---- */

/* A wall's numbers at the precision in use. */
typedef struct {
    MpVec ends[2], tangents[2], center, rows[2], range;
    ExactLevel *level; /* of a kind that searches, once it has */
    MpTape *curve;     /* of a part of a curve, once it has been run; it holds the last root */
    MpVec normal;      /* where it was last met */
} ExactWall;

/* The ray p + t v, and registers for finding its hits. */
typedef struct {
    const MpVec *p, *v;
    mpfr_prec_t bits;
    double good_bits, zero_log2; /* a length below 2^zero_log2 is 0 */
    bool tie;                    /* as in ExactHit */
    mpfr_t a, b, c;
    MpVec d, w;
} ExactRay;

typedef struct ExactKind {
    /* For a kind in closed form: when the ray goes out through the wall, ignoring its ends; and the
     * normal at a point. */
    bool (*root)(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool on_it, mpfr_ptr t);
    void (*normal)(ExactRay *ray, const Wall *wall, const ExactWall *numbers, const MpVec *q,
                   MpVec *normal);
    /* For any other kind: sets t, and the point, normal, order and tie of the first hit before
     * `to`. */
    bool (*search)(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool from_corner, double to,
                   mpfr_ptr t, ExactHit *hit);
} ExactKind;
