/* The fast path for a circle or a parabola among walls that have no closed form. The trajectory is
 * the zero set of a quadratic F, which is positive on its left, so a strip tree can be searched as
 * it is for a ray. The tangent at the crossing then finds the wall itself. */
#include "level_wall.h"

#include <stdlib.h>

struct PathIndex {
    ARRAY(Cubic) edges;
    ARRAY(int) solved; /* the walls that have a `curved_time` */
    Strips strips;
};

PathIndex *path_index_new(const Walls *walls, size_t most_solved)
{
    PathIndex *index = allocate(1, sizeof *index);
    double size = walls->size;
    EACH (const Edge, edge, walls->edges) {
        const Wall *wall = &walls->all.items[edge->wall];
        if (wall->kind->curved_time)
            continue;
        PUSH(index->edges, edge->curve);
        size = greater(size, wall->level ? wall->level->size : wall->reach);
    }
    EACH (const Wall, wall, walls->all)
        if (wall->kind->curved_time && !wall->is_open)
            PUSH(index->solved, (int)(wall - walls->all.items));
    index->strips = strips_make(index->edges.items, index->edges.count, size);
    if (index->strips.runs.count && index->solved.count <= most_solved)
        return index;
    path_index_free(index);
    return NULL;
}

void path_index_free(PathIndex *index)
{
    if (!index)
        return;
    strips_free(&index->strips);
    free(index->edges.items);
    free(index->solved.items);
    free(index);
}

/* With d = q - p, F(q) = v x d + d . M d, for a symmetric matrix M. */
typedef struct {
    const Strips *strips;
    const Trajectory *path;
    Vec2 rows[2];    /* of M */
    double bending;  /* a bound on the second derivatives of F */
    double u, error; /* of the first exit so far */
    bool is_doubtful;
} PathWalk;

/* Returns F, and sets its gradient. */
static inline double level_at(const PathWalk *walk, Vec2 q, Vec2 *gradient)
{
    Vec2 d = vec2_sub(q, walk->path->p);
    Vec2 bent = vec2(vec2_dot(walk->rows[0], d), vec2_dot(walk->rows[1], d));
    Vec2 across = vec2_left(walk->path->v);
    *gradient = vec2_along(across, bent, 2);
    return vec2_dot(vec2_add(across, bent), d);
}

/* The u of a point of the trajectory, and in *rate the length that a unit of u covers there. */
static double parameter_of(const Trajectory *path, Vec2 q, Vec2 gradient, double *rate)
{
    Vec2 d = vec2_sub(q, path->p);
    *rate = path->c > 0 ? 1 - vec2_dot(d, path->a) : vec2_length(gradient);
    return path->c > 0 ? vec2_dot(d, path->v) / *rate
                       : vec2_cross(d, path->a) / vec2_cross(path->v, path->a);
}

/* F rises through 0 along this strip. Finds the edge by bisection and the point by Newton's method.
 */
static void cross_strip(PathWalk *walk, const Strip *strip)
{
    enum { MOST_ROUNDS = 8 };
    const double tolerance = 1e-5; /* on the edge's parameter, whose next step is far smaller */
    Vec2 gradient;
    int first = strip->first;
    for (int count = strip->count; count > 1; count -= count / 2)
        first +=
            level_at(walk, walk->strips->starts[first + count / 2], &gradient) <= 0 ? count / 2 : 0;
    const Cubic *edge = &walk->strips->edges[first];
    double before = level_at(walk, edge->p[0], &gradient);
    double x = before / (before - level_at(walk, edge->p[3], &gradient));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Vec2 q = cubic_point(edge, x);
        Vec2 tangent = cubic_velocity(edge, x);
        double value = level_at(walk, q, &gradient);
        double slope = vec2_dot(gradient, tangent);
        x -= value / slope;
        if (!(fabs(value) < tolerance * slope))
            continue;
        double rate;
        double u =
            parameter_of(walk->path, vec2_along(q, tangent, -value / slope), gradient, &rate);
        double cosecant = vec2_length(gradient) * vec2_length(tangent) / slope;
        double error = 2 * EDGE_BLUR * walk->strips->size * cosecant / fabs(rate);
        walk->is_doubtful |= !(fabs(u) > error && fabs(u - walk->u) > error + walk->error);
        if (u > 0 && u < walk->u) {
            walk->u = u;
            walk->error = error;
        }
        return;
    }
    walk->is_doubtful = true;
}

static void try_strip(PathWalk *walk, const Strip *strip)
{
    Vec2 gradient;
    Vec2 half = strip->half;
    double middle = level_at(walk, strip->middle, &gradient);
    double rise = vec2_dot(gradient, half);
    double sag = vec2_dot(half, vec2(vec2_dot(walk->rows[0], half), vec2_dot(walk->rows[1], half)));
    /* The gradient changes by at most `change` within the strip. */
    double change = walk->bending * strip->radius;
    double steepest = vec2_length(gradient) + change;
    if (fabs(middle) > fabs(rise) + fabs(sag) + steepest * strip->width)
        return;
    double least_rise = steepest * strip->steep + change * strip->radius;
    double blur = steepest * EDGE_BLUR * walk->strips->size;
    double miss = fabs(middle + sag) - rise;
    if (rise < -least_rise || (rise > least_rise && miss > blur))
        return;
    if (rise > least_rise && miss < -blur) {
        cross_strip(walk, strip);
    } else if (strip->count > 1) {
        try_strip(walk, &walk->strips->parts.items[strip->halves]);
        try_strip(walk, &walk->strips->parts.items[strip->halves + 1]);
    } else {
        walk->is_doubtful = true;
    }
}

static PathWalk find_exit(const Strips *strips, const Trajectory *path)
{
    /* On a narrower parabola, relative to the table, a point does not tell its u well enough. */
    const double narrowest = 1e-4;
    PathWalk walk = {.strips = strips, .path = path, .u = INFINITY};
    Vec2 across = vec2_left(path->a);
    double turn = vec2_cross(path->v, path->a);
    double square = vec2_dot(across, across);
    walk.rows[0] = path->c > 0 ? vec2(-turn, 0) : vec2_scale(across, -across.x / turn);
    walk.rows[1] = path->c > 0 ? vec2(0, -turn) : vec2_scale(across, -across.y / turn);
    walk.bending = 2 * (path->c > 0 ? fabs(turn) : square / fabs(turn));
    walk.is_doubtful =
        path->c == 0 &&
        !(turn * turn >
          narrowest * square * (vec2_dot(path->v, path->v) + sqrt(square) * strips->size));
    for (size_t i = 0; i < strips->runs.count && !walk.is_doubtful; i++)
        try_strip(&walk, &strips->runs.items[i]);
    return walk;
}

/* Whether the whole circle or parabola comes near a box in which the outline is not resolved. */
static bool passes_doubt(const Walls *walls, const PathWalk *walk)
{
    EACH (const int, id, walls->searched) {
        EACH (const Box, doubt, walls->all.items[*id].level->unresolved) {
            Vec2 gradient;
            double radius = 2 * box_size(*doubt) + EDGE_BLUR * walk->strips->size;
            double level = level_at(walk, box_center(*doubt), &gradient);
            if (fabs(level) <= (vec2_length(gradient) + walk->bending * radius) * radius)
                return true;
        }
    }
    return false;
}

CrossingKind path_ordinary_exit(PathSearch *search, Interval *around)
{
    const Walls *walls = search->walls;
    EACH (const int, id, walls->paths->solved)
        path_try_wall(search, *id);
    PathWalk walk = find_exit(&walls->paths->strips, search->path);
    if (walk.is_doubtful || passes_doubt(walls, &walk))
        return CROSSING_DOUBTFUL;
    *around = (Interval){walk.u - walk.error, walk.u + walk.error};
    return around->low > search->to ? CROSSING_NONE : CROSSING_SURE;
}
