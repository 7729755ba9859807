/* A circle, an ellipse or a circular arc: H = side (|M (p - center)|^2 - 1). */
#include "kinds.h"

bool conic_arc_holds(const Wall *arc, Vec2 q, double slack)
{
    bool after = vec2_dot(vec2_sub(q, arc->ends[0].point), arc->ends[0].tangent) >= -slack;
    bool before = vec2_dot(vec2_sub(q, arc->ends[1].point), arc->ends[1].tangent) <= slack;
    if (arc->conic.major || !(after && before))
        return arc->conic.major && (after || before);
    /* The two tests alone would also pass the point opposite the end of a very short arc. */
    Vec2 chord = vec2_sub(arc->ends[1].point, arc->ends[0].point);
    double bulge = arc->conic.side * vec2_cross(vec2_sub(q, arc->conic.center), chord);
    return bulge >= -2 * fabs(slack) * arc->reach;
}

/* The time at which a ray that misses or grazes an arc meets a corner at its end, or infinity. */
static double arc_corner_time(const Wall *wall, Vec2 p, Vec2 v, double slack)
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
static double conic_time(const Wall *wall, Vec2 p, Vec2 v, bool on_it, Slack allowed)
{
    double slack = allowed.ends * wall->reach;
    Vec2 d = conic_map(&wall->conic, vec2_sub(p, wall->conic.center));
    Vec2 w = conic_map(&wall->conic, v);
    double a = vec2_dot(w, w);
    double b = vec2_dot(d, w);
    double t = -2 * b / a; /* the other root, when one is 0 */
    if (on_it && (wall->conic.side < 0 || t < -slack))
        return INFINITY;
    if (!on_it) {
        double miss = vec2_cross(d, w);
        double discriminant = a - miss * miss;
        double graze = wall->conic.side < 0 ? allowed.graze : allowed.ends;
        double radius = greater(0, 1 + graze * wall->reach * wall->conic.sharpness);
        if (miss * miss > a * radius * radius)
            return arc_corner_time(wall, p, v, slack);
        t = (wall->conic.side * sqrt(greater(discriminant, 0)) - b) / a;
        double scaled_slack = slack * wall->conic.sharpness;
        /* Rounding may leave a ball just behind the wall, which must then stop it at once. */
        bool just_outside = wall->conic.side * b > 0 && slack > 0 &&
                            fabs(vec2_dot(d, d) - 1) <= scaled_slack * (2 + scaled_slack);
        if (t < -slack && !just_outside)
            return INFINITY;
    }
    t = greater(t, 0);
    if (wall->has_ends && !conic_arc_holds(wall, vec2_along(p, v, t), slack))
        return on_it ? INFINITY : arc_corner_time(wall, p, v, slack);
    return t;
}

/* Along a trajectory, H (1 + c u^2)^2 is a quartic. Where both are circles, H (1 + c u^2) is a
 * quadratic. Returns the degree. */
static int along_trajectory(const Conic *conic, const Trajectory *path, bool on_it, double h[5])
{
    Vec2 d = conic_map(conic, vec2_sub(path->p, conic->center));
    Vec2 w = conic_map(conic, path->v);
    Vec2 b = conic_map(conic, path->a);
    double c = path->c;
    h[0] = on_it ? 0 : vec2_dot(d, d) - 1;
    h[1] = 2 * vec2_dot(d, w);
    h[2] = vec2_dot(w, w) + 2 * vec2_dot(d, b) + c * h[0];
    h[3] = h[4] = 0;
    bool quadratic = conic->is_round && c > 0;
    if (!quadratic) {
        h[2] += c * h[0];
        h[3] = 2 * vec2_dot(w, b) + c * h[1];
        h[4] = vec2_dot(b, b) + c * (2 * vec2_dot(d, b) + c * h[0]);
    }
    for (int i = 0; i < 5; i++)
        h[i] *= conic->side;
    return quadratic ? 2 : 4;
}

static double conic_curved_time(const Wall *wall, const Trajectory *path, Standing standing,
                                double to)
{
    double slack = ROUNDING * wall->reach;
    double h[5];
    int degree = along_trajectory(&wall->conic, path, standing != STANDS_OFF, h);
    if (standing != STANDS_OFF)
        h[1] = standing == STANDS_ON ? -fabs(h[1]) : fabs(h[1]);
    /* Rounding may leave a ball just behind the wall, which must then stop it at once. */
    bool just_outside = h[0] > 0 && h[1] > 0 && h[0] <= 2 * slack * wall->conic.sharpness;
    if (just_outside && !wall->is_thin &&
        (!wall->has_ends || conic_arc_holds(wall, path->p, slack)))
        return 0;
    double roots[3];
    int count = 0;
    if (degree == 2) {
        roots[0] = rising_root(h[2], h[1], h[0]);
        count = roots[0] > 0 && roots[0] <= to ? 1 : 0;
    } else {
        /* The root at 0 is divided out. */
        const double deflated[] = {h[1], h[2], h[3], h[4], 0};
        count = quartic_rising_roots(standing == STANDS_OFF ? h : deflated, to, roots);
    }
    for (int i = 0; i < count; i++)
        if (!wall->has_ends || conic_arc_holds(wall, trajectory_point(path, roots[i]), slack))
            return roots[i];
    return INFINITY;
}

/* One step of Newton's method onto the conic. A chord from a conic is taken to begin exactly on it,
 * so rounding errors must not add up from hit to hit. */
static Vec2 conic_snap(const Wall *wall, Vec2 q)
{
    Vec2 offset = vec2_sub(q, wall->conic.center);
    Vec2 d = conic_map(&wall->conic, offset);
    return vec2_along(q, offset, clamp((1 - vec2_dot(d, d)) / 2, -FARTHEST_SNAP, FARTHEST_SNAP));
}

/* With g = M' M (q - center), which is half of grad H, the curvature is det(M)^2 / |g|^3. */
static double conic_normal(const Wall *wall, Vec2 q, Vec2 *normal)
{
    const Conic *conic = &wall->conic;
    Vec2 d = conic_map(conic, vec2_sub(q, conic->center));
    Vec2 gradient = vec2_along(vec2_scale(conic->rows[0], d.x), conic->rows[1], d.y);
    double shrink = conic->side / vec2_length(gradient);
    double determinant = vec2_cross(conic->rows[0], conic->rows[1]) * shrink;
    *normal = vec2_scale(gradient, shrink);
    return determinant * determinant * shrink;
}

static Depth conic_depth(const Wall *wall, Vec2 p)
{
    Depth result = {0};
    Vec2 d = conic_map(&wall->conic, vec2_sub(p, wall->conic.center));
    conic_normal(wall, p, &result.normal);
    result.depth = (vec2_dot(d, d) - 1) / (2 * vec2_dot(d, conic_map(&wall->conic, result.normal)));
    return result;
}

static const Expr *conic_formula(ExprPool *pool, const Wall *wall, ExprVec p)
{
    const WallFormulas *formulas = &wall->formulas;
    ExprVec offset = exprvec_sub(pool, p, formulas->center);
    ExprVec d = {exprvec_dot(pool, formulas->rows[0], offset),
                 exprvec_dot(pool, formulas->rows[1], offset)};
    return expr_times(pool, wall->conic.side,
                      expr_sub(pool, exprvec_dot(pool, d, d), expr_number(pool, 1)));
}

static void map_to_circle(MpVec *out, const ExactWall *numbers, const MpVec *a)
{
    mpvec_dot(out->x, &numbers->rows[0], a);
    mpvec_dot(out->y, &numbers->rows[1], a);
}

/* As conic_time, for the whole conic. */
static bool exact_root(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool on_it, mpfr_ptr t)
{
    mpvec_sub(&ray->w, ray->p, &numbers->center);
    map_to_circle(&ray->d, numbers, &ray->w);
    map_to_circle(&ray->w, numbers, ray->v);
    mpvec_dot(ray->a, &ray->w, &ray->w);
    mpvec_dot(ray->b, &ray->d, &ray->w);
    if (on_it) {
        mpfr_neg(ray->c, ray->b, MPFR_RNDN);
    } else {
        mpvec_cross(ray->c, &ray->d, &ray->w);
        mpfr_sqr(ray->c, ray->c, MPFR_RNDN);
        mpfr_sub(ray->c, ray->a, ray->c, MPFR_RNDN);
        /* How deep the ray cuts into the conic. One that only grazes it goes straight on. */
        double depth = mp_log2(ray->c) - mp_log2(ray->a) - log2(wall->conic.sharpness);
        ray->tie |= depth < ray->zero_log2;
        if (depth < ray->zero_log2 || (mpfr_sgn)(ray->c) < 0)
            return false;
        mpfr_sqrt(ray->c, ray->c, MPFR_RNDN);
        mpfr_setsign(ray->c, ray->c, wall->conic.side < 0, MPFR_RNDN);
    }
    mpfr_sub(t, ray->c, ray->b, MPFR_RNDN);
    mpfr_div(t, t, ray->a, MPFR_RNDN);
    return true;
}

static void exact_normal(ExactRay *ray, const Wall *wall, const ExactWall *numbers, const MpVec *q,
                         MpVec *normal)
{
    const MpVec *rows = numbers->rows;
    bool inside = wall->conic.side > 0;
    mpvec_sub(&ray->w, inside ? q : &numbers->center, inside ? &numbers->center : q);
    map_to_circle(&ray->d, numbers, &ray->w);
    mpfr_fmma(normal->x, rows[0].x, ray->d.x, rows[1].x, ray->d.y, MPFR_RNDN);
    mpfr_fmma(normal->y, rows[0].y, ray->d.x, rows[1].y, ray->d.y, MPFR_RNDN);
}

static void conic_reverse(ExprPool *pool, Wall *copy)
{
    (void)pool;
    copy->conic.side = -copy->conic.side;
}

static const WallKind CONIC_WALL = {.time = conic_time,
                                    .curved_time = conic_curved_time,
                                    .reverse = conic_reverse,
                                    .snap = conic_snap,
                                    .normal = conic_normal,
                                    .depth = conic_depth,
                                    .formula = conic_formula,
                                    .exact = &(const ExactKind){exact_root, exact_normal, NULL}};

Wall conic_wall(ExprPool *pool, ExprVec center, ExprVec semi_axes, ExprVec turn, double side)
{
    const Expr *one = expr_number(pool, 1);
    ExprVec rows[] = {
        exprvec_scale(pool, turn, expr_div(pool, one, semi_axes.x)),
        exprvec_scale(pool, exprvec_left(pool, turn), expr_div(pool, one, semi_axes.y))};
    Vec2 axes = exprvec_value(semi_axes);
    return (Wall){.kind = &CONIC_WALL,
                  .reach = greater(axes.x, axes.y),
                  .conic = {.center = exprvec_value(center),
                            .rows = {exprvec_value(rows[0]), exprvec_value(rows[1])},
                            .side = side,
                            .sharpness = 1 / lesser(axes.x, axes.y),
                            .is_round = axes.x == axes.y},
                  .formulas = {.center = center, .rows = {rows[0], rows[1]}}};
}
