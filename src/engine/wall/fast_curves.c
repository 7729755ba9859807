/* The fast path for hits on parametric curves. The strips find the edge that the ray crosses.
 * Interpolation along that edge gives the parameter so nearly that one step of Newton's method is
 * usually enough. */
#include "curve.h"
#include "strips.h"

#include <stdlib.h>

/* The wall that an edge approximates, and the curve's parameter along the edge. */
typedef struct {
    int wall;
    double terms[4]; /* of Newton's interpolating polynomial through u = 0, 1/3, 2/3 and 1 */
} EdgeSource;

struct CurveIndex {
    ARRAY(Cubic) edges;
    ARRAY(EdgeSource) sources;
    Strips strips;
};

static void add_edge(CurveIndex *index, const Wall *wall, int id, Cubic edge)
{
    EdgeSource source = {.wall = id};
    double *x = source.terms;
    for (int i = 0; i < 4; i++) {
        CurvePoint foot;
        x[i] = curve_foot(wall, cubic_point(&edge, i / 3.0), &foot);
    }
    for (int order = 1; order < 4; order++)
        for (int i = 3; i >= order; i--)
            x[i] = (x[i] - x[i - 1]) / order;
    PUSH(index->edges, edge);
    PUSH(index->sources, source);
}

static double parameter_at(const EdgeSource *source, double u)
{
    const double *x = source->terms;
    double thirds = 3 * u;
    return x[0] + thirds * (x[1] + (thirds - 1) * (x[2] + (thirds - 2) * x[3]));
}

CurveIndex *curve_index_new(const Walls *walls, const Loop *const *loops, size_t count)
{
    /* A ball that leaves a thin wall starts on its back, so the strips could never be sure. */
    EACH (const Wall, wall, walls->all)
        if (wall->curve.whole && (wall->is_thin || wall->is_open))
            return NULL;
    CurveIndex *index = allocate(1, sizeof *index);
    double size = walls->size;
    for (size_t i = 0; i < count; i++) {
        const Loop *loop = loops[i];
        for (size_t k = 0; k < loop->pieces.count; k++) {
            Piece piece = loop_edge(loop, k);
            const Wall *wall = &walls->all.items[piece.wall];
            if (!wall->curve.whole)
                continue;
            add_edge(index, wall, piece.wall, piece.curve);
            size = greater(size, greater(box_size(loop->box), wall->reach));
        }
    }
    index->strips = strips_make(index->edges.items, index->edges.count, size);
    if (index->strips.runs.count)
        return index;
    curve_index_free(index);
    return NULL;
}

void curve_index_free(CurveIndex *index)
{
    if (!index)
        return;
    strips_free(&index->strips);
    free(index->edges.items);
    free(index->sources.items);
    free(index);
}

/* Moves *x to where the curve crosses the ray, by Newton's method. False if that is in doubt. */
static bool refine_parameter(const CurvePart *part, const EdgeSource *source, Vec2 p, Vec2 v,
                             double *x, CurvePoint *at)
{
    enum { MOST_ROUNDS = 4 };
    double edge_range = 3 * source->terms[1];
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Jet c[WITH_POINT];
        double steepness = tape_jets(part->whole->tape, vec2(*x, 0), c, WITH_POINT);
        *at = (CurvePoint){{c[0].value, c[1].value}, {c[0].x, c[1].x}, {c[0].xx, c[1].xx}};
        double inverse = 1 / vec2_cross(v, at->velocity);
        double step = vec2_cross(vec2_sub(at->point, p), v) * inverse;
        double bend = (fabs(c[0].xx) + fabs(c[1].xx)) * inverse;
        steepness += bend * bend;
        *x += step;
        /* The parameter of a whole curve runs from 0 to 1. */
        if (!((*x - part->from) * (part->to - *x) > 0) || !is_far_from_kinks(steepness, 1))
            return false;
        if (is_last_step(step, steepness + 1 / (edge_range * edge_range))) {
            at->point = vec2_along(at->point, at->velocity, step);
            at->velocity = vec2_along(at->velocity, at->acceleration, step);
            return true;
        }
    }
    return false;
}

CrossingKind curves_ordinary_hit(const Walls *walls, Vec2 p, Vec2 v, double to, Hit *hit)
{
    const CurveIndex *index = walls->curves;
    EdgeCrossing crossing;
    CrossingKind kind = strips_exit(&index->strips, p, v, to, &crossing);
    if (kind != CROSSING_SURE)
        return kind;
    const EdgeSource *source = &index->sources.items[crossing.edge];
    const Wall *wall = &walls->all.items[source->wall];
    double x = parameter_at(source, crossing.u);
    CurvePoint at;
    if (!refine_parameter(&wall->curve, source, p, v, &x, &at))
        return CROSSING_DOUBTFUL;
    double t = vec2_dot(v, vec2_sub(at.point, p));
    *hit = (Hit){.t = t,
                 .point = vec2_along(p, v, t),
                 .contact = {{source->wall, NO_WALL}},
                 .order = ORDER_SMOOTH};
    hit->curvature = curve_normal_at(wall, &at, &hit->normal);
    bool is_sure = fabs(t - crossing.t) < crossing.t_error / 2 && vec2_dot(v, hit->normal) > 0;
    for (int i = 0; i < 2; i++) {
        Vec2 offset = vec2_sub(at.point, wall->ends[i].point);
        is_sure &= fabs(offset.x) + fabs(offset.y) > crossing.t_error;
    }
    return is_sure ? CROSSING_SURE : CROSSING_DOUBTFUL;
}
