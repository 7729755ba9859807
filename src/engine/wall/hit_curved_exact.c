/* The first hit of a trajectory in MPFR, by Newton's method: the tangent at u is a straight ray,
 * whose hit gives the next u. In the end that ray goes through the true hit with the true velocity,
 * so corners and ties are judged as for any straight flight, on every kind of wall. */
#include "kinds.h"

Trajectory exact_trajectory_value(const ExactTrajectory *path)
{
    return (Trajectory){mpvec_value(&path->p), mpvec_value(&path->v), mpvec_value(&path->a),
                        mpfr_get_d(path->c, MPFR_RNDN)};
}

/* With w = 1 / (1 + c u^2) and m = v + u a, the point is p + w u m and the velocity 2 w m - v. */
void exact_trajectory_at(const ExactTrajectory *path, mpfr_srcptr u, MpVec *point, MpVec *velocity)
{
    SCOPED(mpvec_free) MpVec mean = mpvec_new(mpfr_get_prec(point->x));
    mpvec_along(&mean, &path->v, &path->a, u);
    if (!mpfr_zero_p(path->c)) {
        LOCAL_MPFR(weight, mpfr_get_prec(point->x));
        mpfr_sqr(weight, u, MPFR_RNDN);
        mpfr_mul(weight, weight, path->c, MPFR_RNDN);
        mpfr_add_ui(weight, weight, 1, MPFR_RNDN);
        mpfr_div(mean.x, mean.x, weight, MPFR_RNDN);
        mpfr_div(mean.y, mean.y, weight, MPFR_RNDN);
    }
    mpvec_along(point, &path->p, &mean, u);
    mpfr_mul_2ui(mean.x, mean.x, 1, MPFR_RNDN);
    mpfr_mul_2ui(mean.y, mean.y, 1, MPFR_RNDN);
    mpvec_sub(velocity, &mean, &path->v);
}

typedef struct {
    ExactWalls *exact;
    const Walls *walls;
    const ExactTrajectory *path;
    Trajectory rounded;
    double good_bits;
    mpfr_ptr u;
    MpVec point, heading;
    mpfr_t speed, step;
    double step_log2; /* of the last step, as a length */
    bool tie;
} Solver;

/* Sets the point, the heading and the speed at u. False if the ball stands still there. */
static bool find_tangent(Solver *solver)
{
    exact_trajectory_at(solver->path, solver->u, &solver->point, &solver->heading);
    /* The speed by u, and not by time. */
    mpfr_hypot(solver->speed, solver->heading.x, solver->heading.y, MPFR_RNDN);
    mpfr_div(solver->heading.x, solver->heading.x, solver->speed, MPFR_RNDN);
    mpfr_div(solver->heading.y, solver->heading.y, solver->speed, MPFR_RNDN);
    mpfr_sqr(solver->step, solver->u, MPFR_RNDN);
    mpfr_mul(solver->step, solver->step, solver->path->c, MPFR_RNDN);
    mpfr_add_ui(solver->step, solver->step, 1, MPFR_RNDN);
    mpfr_div(solver->speed, solver->speed, solver->step, MPFR_RNDN);
    return mpfr_get_d(solver->speed, MPFR_RNDN) > 0;
}

/* Casts the tangent at u over the range from u - before to u + after, and moves u to its hit. */
static ExactHit *cast(Solver *solver, Contact from, double before, double after)
{
    if (!find_tangent(solver))
        return NULL;
    double speed = mpfr_get_d(solver->speed, MPFR_RNDN);
    SCOPED(mpvec_free) MpVec start = mpvec_new(mpfr_get_prec(solver->u));
    mpfr_set_d(solver->step, -before * speed, MPFR_RNDN);
    mpvec_along(&start, &solver->point, &solver->heading, solver->step);
    ExactHit *hit = exact_walls_hit(solver->exact, &start, &solver->heading, from,
                                    (before + after) * speed, solver->good_bits);
    mpvec_sub(&start, &hit->point, &solver->point);
    mpvec_dot(solver->step, &start, &solver->heading);
    solver->step_log2 = mp_log2(solver->step);
    mpfr_div(solver->step, solver->step, solver->speed, MPFR_RNDN);
    mpfr_add(solver->u, solver->u, solver->step, MPFR_RNDN);
    return hit->found ? hit : NULL;
}

/* In u: how far a ray runs to either side of its point. That is well beyond the error of the
 * outline. */
static double run_up(const Solver *solver)
{
    const double in_sizes = 2e-7;
    return in_sizes * solver->walls->size / mpfr_get_d(solver->speed, MPFR_RNDN);
}

static ExactHit *cast_again(Solver *solver)
{
    double u = mpfr_get_d(solver->u, MPFR_RNDN);
    return cast(solver, NO_CONTACT, lesser(run_up(solver), u / 2), run_up(solver));
}

/* Repeats Newton's step until u has all its bits. NULL if the trajectory only grazes the wall. */
static ExactHit *converge(Solver *solver, ExactHit *hit)
{
    /* The next step is about the square of the last, times at most 2^SPARE_BITS. */
    enum { SPARE_BITS = 40, MOST_ROUNDS = 60 };
    /* At a graze each step is half the last, and at a hit it soon is this many bits shorter. */
    enum { SHRINKING_BITS = 4 };
    double before = INFINITY;
    double enough = log2(solver->walls->size) - (double)(mpfr_get_prec(solver->u) + SPARE_BITS) / 2;
    for (int round = 0; round < MOST_ROUNDS && hit; round++) {
        if (solver->step_log2 < lesser(enough, before - SHRINKING_BITS) ||
            hit->rounded.order == ORDER_LOST)
            return hit;
        before = solver->step_log2;
        hit = cast_again(solver);
    }
    solver->tie = true;
    return NULL;
}

/* Only the tangent at a corner goes through it, and the others may all pass outside. So this finds
 * the u nearest to the corner, and casts the tangent there if the trajectory meets the corner. */
static ExactHit *hit_in_corner(Solver *solver, PathWindow window)
{
    enum { MOST_ROUNDS = 24 };
    SCOPED(mpvec_free) MpVec corner = mpvec_new(mpfr_get_prec(solver->u));
    mpvec_evaluate(&corner, window.corner);
    mpfr_set_d(solver->u, (window.low + window.high) / 2, MPFR_RNDN);
    double zero_log2 = log2(solver->walls->size) - solver->good_bits;
    double miss_log2 = INFINITY;
    for (int round = 0; round < MOST_ROUNDS && find_tangent(solver); round++) {
        double before = miss_log2;
        mpvec_sub(&solver->point, &corner, &solver->point);
        miss_log2 = mpvec_log2(&solver->point);
        if (miss_log2 < zero_log2 || miss_log2 >= before)
            break;
        mpvec_dot(solver->step, &solver->point, &solver->heading);
        mpfr_div(solver->step, solver->step, solver->speed, MPFR_RNDN);
        mpfr_add(solver->u, solver->u, solver->step, MPFR_RNDN);
    }
    bool arrives =
        miss_log2 < zero_log2 && mp_log2(solver->u) > zero_log2 / 2 && (mpfr_sgn)(solver->u) > 0;
    return arrives ? cast_again(solver) : NULL;
}

/* Whether, in doubles, the tangent or a ray just beside it meets a wall on this step. */
static bool comes_close(const Solver *solver, Interval step)
{
    Hit hit;
    for (int side = -1; side <= 1; side++)
        if (tangent_hit(solver->walls, &solver->rounded, NO_CONTACT, (step.low + step.high) / 2,
                        side * 10 * ROUNDING * solver->walls->size, step, &hit))
            return true;
    return false;
}

/* A graze makes a long window, nearly all of which can be ruled out in doubles. MPFR is used for
 * STEPS_IN_DOUBT steps from the start of the flight, and from each step that comes close. */
static ExactHit *hit_in_window(Solver *solver, Contact from, PathWindow window, int steps)
{
    /* Steps overlap, so that no wall slips between them. */
    const double overlap = 0.1;
    enum { STEPS_IN_DOUBT = 32 };
    double width = (window.high - window.low) / steps;
    int exact_until = window.low == 0 || steps < STEPS_IN_DOUBT ? STEPS_IN_DOUBT : 0;
    for (int i = 0; i < steps; i++) {
        double low = window.low + i * width;
        double before = low == 0 ? 0 : width / 2;
        if (i >= exact_until && comes_close(solver, (Interval){low, low + width}))
            exact_until = i + STEPS_IN_DOUBT;
        if (i >= exact_until)
            continue;
        mpfr_set_d(solver->u, low + before, MPFR_RNDN);
        ExactHit *hit =
            cast(solver, low == 0 ? from : NO_CONTACT, before, (1 + overlap) * width - before);
        hit = hit ? converge(solver, hit) : NULL;
        if (hit)
            return hit;
    }
    return window.corner.x ? hit_in_corner(solver, window) : NULL;
}

/* For a window in which no ray found a wall: whether the ball is then clearly behind one. */
static bool has_slipped_through(const Solver *solver, Contact from, PathWindow window)
{
    /* Clearly means at more than this angle, and fast enough to go deeper than so many table
     * sizes. */
    const double least_sine = 1e-3;
    const double least_depth = 1e-12;
    Hit hit;
    if (!walls_hit_curved(solver->walls, &solver->rounded, from, window.high, &hit) ||
        hit.t < window.low || hit.order == ORDER_LOST)
        return false;
    const Wall *wall = &solver->walls->all.items[hit.contact.walls[0]];
    int end = nearer_end(wall, hit.point);
    bool passes_reflex_corner =
        hit.order == ORDER_STOP && wall->has_ends && !wall->ends[end].convex;
    Vec2 v = trajectory_velocity(&solver->rounded, hit.t);
    double outwards = vec2_dot(v, hit.normal);
    return !passes_reflex_corner && outwards > least_sine * vec2_length(v) &&
           outwards * outwards >
               4 * vec2_length(solver->rounded.a) * least_depth * solver->walls->size;
}

/* A ball that comes to a corner along one of its walls seems to graze that wall, and no tangent
 * meets the other. But the trajectories just to its left and right are stopped, each by another of
 * the two walls, so it cannot pass. Sets *hit to the later of those hits. */
static bool runs_into_corner(const Solver *solver, Contact from, PathWindow window, Hit *hit)
{
    const double aside = 25 * ROUNDING;
    const double least_angle = 1e-3; /* between the normals of two different walls */
    Vec2 left =
        vec2_left(vec2_unit(trajectory_velocity(&solver->rounded, (window.low + window.high) / 2)));
    Hit hits[2];
    for (int i = 0; i < 2; i++) {
        Trajectory beside = solver->rounded;
        beside.p = vec2_along(trajectory_point(&beside, window.low), left,
                              (i ? aside : -aside) * solver->walls->size);
        beside.v = trajectory_velocity(&solver->rounded, window.low);
        if (beside.c != 0)
            beside.a =
                vec2_scale(vec2_left(beside.v), vec2_cross(solver->rounded.v, solver->rounded.a));
        double time = trajectory_time(&beside, window.low);
        double to = trajectory_parameter(&beside, trajectory_time(&beside, window.high) - time);
        if (!walls_hit_curved(solver->walls, &beside, window.low == 0 ? from : NO_CONTACT, to,
                              &hits[i]))
            return false;
        hits[i].t = trajectory_parameter(&beside, time + trajectory_time(&beside, hits[i].t));
    }
    *hit = hits[1].t > hits[0].t ? hits[1] : hits[0];
    hit->order = ORDER_STOP;
    return vec2_distance(hits[0].normal, hits[1].normal) > least_angle;
}

ExactHit *exact_walls_hit_curved(ExactWalls *exact, const Walls *walls, const ExactTrajectory *path,
                                 Contact from, double to, double good_bits, mpfr_ptr u)
{
    mpfr_prec_t bits = mpfr_get_prec(u);
    Solver solver = {.exact = exact,
                     .walls = walls,
                     .path = path,
                     .rounded = exact_trajectory_value(path),

                     .good_bits = good_bits,
                     .u = u,
                     .point = mpvec_new(bits),
                     .heading = mpvec_new(bits)};
    mpfr_inits2(bits, solver.speed, solver.step, (mpfr_ptr)NULL);
    PathSearch search = {.walls = walls, .path = &solver.rounded, .from = from, .to = to};
    SCOPED(array_free) PathWindows windows = edges_find_windows(&search);
    ExactHit *hit = NULL;
    Hit corner;
    bool cornered = false;
    bool lost = false;
    for (size_t i = 0; i < windows.count && !hit && !cornered && !lost; i++) {
        int steps = window_steps(walls, &solver.rounded, windows.items[i]);
        hit = hit_in_window(&solver, from, windows.items[i], steps);
        cornered = (!hit || hit->rounded.order == ORDER_LOST) &&
                   runs_into_corner(&solver, from, windows.items[i], &corner);
        lost = !hit && (!steps || has_slipped_through(&solver, from, windows.items[i]));
    }
    if (!hit) {
        /* A ray of negative length finds nothing. */
        mpvec_set_doubles(&solver.heading, vec2(1, 0));
        mpfr_set_zero(u, 1);
        hit = exact_walls_hit(exact, &path->p, &solver.heading, from, -walls->size, good_bits);
        hit->found = lost || cornered;
        hit->tie = false;
    }
    if (cornered) {
        hit->rounded = corner;
        mpfr_set_d(u, corner.t, MPFR_RNDN);
    }
    hit->tie |= solver.tie;
    hit->rounded.t = mpfr_get_d(u, MPFR_RNDN);
    mpvec_clear(&solver.point, &solver.heading);
    mpfr_clears(solver.speed, solver.step, (mpfr_ptr)NULL);
    return hit;
}
