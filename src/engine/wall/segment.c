/* A straight wall: H = normal . (p - end). */
#include "kinds.h"

static double segment_time(const Wall *wall, Vec2 p, Vec2 v, bool on_it, Slack allowed)
{
    if (on_it)
        return INFINITY;
    double slack = allowed.ends * wall->reach;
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
    /* Rounding may leave a ball just behind the wall, which must then stop it at once. */
    bool just_outside = vec2_cross(a, wall->ends[0].tangent) >= -slack && slack > 0;
    return just_outside && greater(time_a, time_b) > 0 ? 0 : INFINITY;
}

/* Along a trajectory, H (1 + c u^2) is a quadratic. */
static double segment_curved_time(const Wall *wall, const Trajectory *path, Standing standing,
                                  double to)
{
    const WallEnd *ends = wall->ends;
    double slack = ROUNDING * wall->reach;
    Vec2 normal = vec2_right(ends[0].tangent);
    double depth = standing == STANDS_OFF ? vec2_dot(normal, vec2_sub(path->p, ends[0].point)) : 0;
    double slope = vec2_dot(normal, path->v);
    double bend = vec2_dot(normal, path->a) + path->c * depth;
    slope = standing == STANDS_ON ? -fabs(slope) : slope;
    if (standing == STANDS_BEHIND || (slope <= 0 && bend <= 0))
        return INFINITY;
    /* Rounding may leave a ball just behind the wall, which must then stop it at once. */
    double u = depth > 0 && depth <= slack && slope > 0 ? 0 : rising_root(bend, slope, depth);
    if (!(u >= 0 && u <= to))
        return INFINITY;
    Vec2 q = trajectory_point(path, u);
    bool after_start = vec2_dot(vec2_sub(q, ends[0].point), ends[0].tangent) >= -slack;
    bool before_end = vec2_dot(vec2_sub(q, ends[1].point), ends[0].tangent) <= slack;
    return after_start && before_end ? u : INFINITY;
}

static double segment_normal(const Wall *wall, Vec2 q, Vec2 *normal)
{
    (void)q;
    *normal = vec2_right(wall->ends[0].tangent);
    return 0;
}

static Depth segment_depth(const Wall *wall, Vec2 p)
{
    Vec2 normal = vec2_right(wall->ends[0].tangent);
    return (Depth){vec2_dot(vec2_sub(p, wall->ends[0].point), normal), 0, normal};
}

static const Expr *segment_formula(ExprPool *pool, const Wall *wall, ExprVec p)
{
    return exprvec_cross(pool, exprvec_sub(pool, p, wall->formulas.ends[0]),
                         wall->formulas.tangents[0]);
}

static bool exact_root(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool on_it, mpfr_ptr t)
{
    (void)wall;
    (void)on_it;
    mpvec_sub(&ray->d, &numbers->ends[0], ray->p);
    mpvec_dot(ray->a, ray->v, &numbers->rows[0]);
    mpvec_dot(ray->b, &ray->d, &numbers->rows[0]);
    mpfr_div(t, ray->b, ray->a, MPFR_RNDN);
    return mp_log2(ray->a) > -ray->good_bits && (mpfr_sgn)(ray->a) > 0;
}

static void exact_normal(ExactRay *ray, const Wall *wall, const ExactWall *numbers, const MpVec *q,
                         MpVec *normal)
{
    (void)ray;
    (void)wall;
    (void)q;
    mpvec_set(normal, &numbers->rows[0]);
}

static void segment_reverse(ExprPool *pool, Wall *copy)
{
    copy->formulas.rows[0] = exprvec_scale(pool, copy->formulas.rows[0], expr_number(pool, -1));
}

static const WallKind SEGMENT_WALL = {.time = segment_time,
                                      .curved_time = segment_curved_time,
                                      .reverse = segment_reverse,
                                      .normal = segment_normal,
                                      .depth = segment_depth,
                                      .formula = segment_formula,
                                      .exact = &(const ExactKind){exact_root, exact_normal, NULL},
                                      .straight = true};

Wall segment_wall(ExprPool *pool, ExprVec from, ExprVec to)
{
    ExprVec tangent = exprvec_unit(pool, exprvec_sub(pool, to, from));
    ExprVec normal = exprvec_scale(pool, exprvec_left(pool, tangent), expr_number(pool, -1));
    Wall wall = {
        .kind = &SEGMENT_WALL,
        .formulas = {.ends = {from, to}, .tangents = {tangent, tangent}, .rows = {normal}}};
    wall_set_ends(&wall);
    return wall;
}
