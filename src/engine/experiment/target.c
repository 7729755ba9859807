/* Refines the directions that target_scan found in doubles into shots that hit the target, by the
 * shooting method with secant iteration in MPFR. */
#include "target.h"

enum { AIM_BITS = 320, CONVERGED_BITS = 100 };
/* In table sizes or radians: two lengths or directions closer than this are treated as equal. */
static const double SAME_SOLUTION = 1e-11;

/* A trial shot, in the direction `base` rotated by atan(u), where u is the unknown. */
typedef struct {
    const Table *table;
    Shot shot;
    ExactBall *ball;
    Vec2 base;
    MpVec target, offset;
    double length; /* of the path to the target; NaN if that path is not valid */
} Aim;

typedef struct {
    ExprVec v;
    double angle, length;
    int64_t hits;
} Solution;

static ExprVec direction(ExprPool *pool, Vec2 base, mpfr_srcptr u)
{
    ExprVec v = exprvec_number(pool, base);
    v = exprvec_add(pool, v, exprvec_scale(pool, exprvec_left(pool, v), expr_mpfr(pool, u)));
    /* A smaller component is taken to be 0 by symmetry, and the direction is snapped to the
     * axis. */
    const double residue = 1e-25;
    Vec2 rounded = exprvec_value(v);
    if (lesser(fabs(rounded.x), fabs(rounded.y)) < residue)
        return exprvec_number(pool, vec2(round(rounded.x), round(rounded.y)));
    return exprvec_unit(pool, v);
}

/* Sets `miss` to the signed distance of the target from the line of the last chord, positive on the
 * left. Also sets aim->length. */
static void measure_miss(Aim *aim, mpfr_srcptr u, mpfr_ptr miss)
{
    double same = SAME_SOLUTION * aim->table->size;
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    aim->shot.v = direction(pool, aim->base, u);
    exact_ball_launch(aim->ball, &aim->shot);
    aim->length = 0;
    for (int64_t i = 0; i < aim->shot.bounces && !isnan(aim->length); i++) {
        Bounce bounce = exact_ball_step(aim->ball);
        bool in_corner =
            contact_is_corner(&aim->table->walls, bounce.contact) || bounce.length < same;
        aim->length += bounce.stop || in_corner ? NAN : bounce.length;
    }
    mpvec_sub(&aim->offset, &aim->target, exact_ball_position(aim->ball));
    mpvec_cross(miss, exact_ball_velocity(aim->ball), &aim->offset);
    double ahead = vec2_dot(mpvec_value(exact_ball_velocity(aim->ball)), mpvec_value(&aim->offset));
    aim->length += ahead;
    Bounce next = isnan(aim->length) ? (Bounce){0} : exact_ball_step(aim->ball);
    if (isnan(aim->length) || ahead < same ||
        ahead > flight_reach(aim->table, &aim->shot, &next) + same)
        aim->length = NAN;
    else if (ends_at_target_pocket(aim->table, &aim->shot, &next))
        aim->length += next.length - ahead;
}

/* Solves miss(u) = 0 by the secant method. It also converges, though only linearly, to the multiple
 * root that a target on a caustic gives. */
static bool refine(Aim *aim, mpfr_ptr u)
{
    enum { MOST_STEPS = 300 };
    const double first_step = 1e-15;
    const double farthest = 0.01;
    MPFR_DECL_INIT(step, AIM_BITS);
    MPFR_DECL_INIT(miss, AIM_BITS);
    MPFR_DECL_INIT(before, AIM_BITS);
    mpfr_set_zero(u, 1);
    mpfr_set_d(step, first_step, MPFR_RNDN);
    measure_miss(aim, u, miss);
    for (int i = 0; i < MOST_STEPS && mp_log2(step) > -CONVERGED_BITS && !mpfr_zero_p(miss); i++) {
        mpfr_set(before, miss, MPFR_RNDN);
        mpfr_add(u, u, step, MPFR_RNDN);
        if (!(fabs(mpfr_get_d(u, MPFR_RNDN)) < farthest))
            return false;
        measure_miss(aim, u, miss);
        mpfr_sub(before, before, miss, MPFR_RNDN);
        mpfr_mul(step, step, miss, MPFR_RNDN);
        mpfr_div(step, step, before, MPFR_RNDN);
    }
    return mp_log2(miss) < log2(aim->table->size) - DOUBLE_BITS && !isnan(aim->length);
}

typedef ARRAY(Solution) Solutions;

/* Sorts by length. Lengths that are equal up to rounding are ordered by angle. */
static void sort_solutions(Solutions *solutions, double size)
{
    for (int pass = 0; pass < 2 && solutions->count; pass++) {
        SORT_BY(Solution, angle, solutions->items, solutions->count);
        SORT_BY(Solution, length, solutions->items, solutions->count);
        for (Solution *next = solutions->items + 1; next <= &LAST(*solutions); next++)
            if (next->length - next[-1].length < SAME_SOLUTION * size)
                next->length = next[-1].length;
    }
}

static void add_solution(Solutions *solutions, ExprVec v, double length, int64_t hits)
{
    Vec2 heading = exprvec_value(v);
    EACH (const Solution, other, *solutions)
        if (vec2_distance(exprvec_value(other->v), heading) < SAME_SOLUTION &&
            fabs(other->length - length) < SAME_SOLUTION * length)
            return;
    PUSH(*solutions,
         (Solution){v, atan2(heading.y, heading.x) + (heading.y < 0 ? 2 * PI : 0), length, hits});
}

/* Adds the solutions with the hits of aim->shot. */
static TargetResult solve(ExprPool *pool, Aim *aim, Solutions *solutions, double *soonest)
{
    SCOPED(array_free) Angles angles = {0};
    TargetResult result = target_scan(aim->table, &aim->shot, &angles, soonest);
    MPFR_DECL_INIT(u, AIM_BITS);
    for (size_t i = 0; i < angles.count && result == TARGET_SEARCHED; i++) {
        aim->base = vec2_polar(angles.items[i]);
        if (refine(aim, u))
            add_solution(solutions, direction(pool, aim->base, u), aim->length, aim->shot.bounces);
    }
    return result;
}

/* Tries more and more hits, until no ball can make so many in time. */
static TargetResult solve_within_time(ExprPool *pool, Aim *aim, Solutions *solutions)
{
    enum { MOST_HITS = 100 };
    const double margin = 0.05; /* in table sizes: the scan only samples the directions */
    double time = expr_value(aim->shot.time) + margin * aim->table->size;
    bool is_loop = vec2_distance(exprvec_value(aim->shot.p), exprvec_value(aim->shot.target)) == 0;
    for (aim->shot.bounces = is_loop ? 1 : 0;
         aim->shot.bounces <= MOST_HITS && solutions->count <= MAX_BALLS; aim->shot.bounces++) {
        double soonest = INFINITY;
        TargetResult result = solve(pool, aim, solutions, &soonest);
        if (result != TARGET_SEARCHED || soonest > time)
            return result;
    }
    return TARGET_TOO_FINE;
}

TargetResult target_find(ExprPool *pool, const Table *table, const Shot *shot, bool any_bounces,
                         Shots *shots)
{
    Aim aim = {.table = table,
               .shot = *shot,
               .ball = exact_ball_new(table, AIM_BITS),
               .target = mpvec_new(AIM_BITS),
               .offset = mpvec_new(AIM_BITS)};
    aim.shot.precision = (Precision){PRECISION_FIXED, AIM_BITS};
    mpvec_evaluate(&aim.target, shot->target);
    SCOPED(array_free) Solutions solutions = {0};
    TargetResult result = any_bounces ? solve_within_time(pool, &aim, &solutions)
                                      : solve(pool, &aim, &solutions, &(double){0});
    sort_solutions(&solutions, table->size);
    EACH (const Solution, solution, solutions) {
        PUSH(*shots, *shot);
        LAST(*shots).v = solution->v;
        LAST(*shots).target_length = solution->length;
        LAST(*shots).target_chord = LAST(*shots).bounces = solution->hits + 1;
    }
    mpvec_clear(&aim.target, &aim.offset);
    exact_ball_free(aim.ball);
    return result;
}
