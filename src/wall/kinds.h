/* What the kinds of wall and the two searches for the first hit share. */
#pragma once

#include "billiards/wall.h"

/* In table sizes: a few dozen roundings. Nearer than this to a corner or a graze is on it. */
#define ROUNDING 1e-14
/* In table sizes: no ray on the table is as long as this. */
#define HORIZON 4

static inline bool contact_is_corner_of(Contact contact, int wall)
{
    return contact.walls[0] == wall && contact.walls[1] == wall;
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

/* ---- In MPFR ---- */

/* A wall's numbers at the precision in use. */
typedef struct {
    MpVec ends[2], tangents[2], center, rows[2];
    ExactLevel *level; /* of a kind that searches, once it has */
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
    /* In closed form: when the ray goes out through the wall, whatever its ends; and the normal. */
    bool (*root)(ExactRay *ray, const Wall *wall, const ExactWall *numbers, bool on_it, mpfr_ptr t);
    void (*normal)(ExactRay *ray, const Wall *wall, const ExactWall *numbers, const MpVec *q,
                   MpVec *normal);
    /* Otherwise: sets t, and the point, normal, order and tie of the first hit before `to`. */
    bool (*search)(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool from_corner, double to,
                   mpfr_ptr t, ExactHit *hit);
} ExactKind;
