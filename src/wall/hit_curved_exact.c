/* The first hit of a trajectory in MPFR, by Newton's method: the tangent at u is a straight ray,
 * whose hit gives the next u. In the end that ray goes through the true hit with the true velocity,
 * so corners and ties are judged as for any straight flight, on every kind of wall. */
#include "kinds.h"

#include <stdlib.h>

Trajectory exact_trajectory_value(const ExactTrajectory *path)
{
    return (Trajectory){mpvec_value(&path->p), mpvec_value(&path->v), mpvec_value(&path->a),
                        mpfr_get_d(path->c, MPFR_RNDN)};
}

/* With w = 1 / (1 + c u^2) and m = v + u a, the point is p + w u m and the velocity 2 w m - v. */
void exact_trajectory_at(const ExactTrajectory *path, mpfr_srcptr u, MpVec *point, MpVec *velocity)
{
    MpVec mean = mpvec_new(mpfr_get_prec(point->x));
    mpvec_along(&mean, &path->v, &path->a, u);
    if (!mpfr_zero_p(path->c)) {
        mpfr_t weight;
        mpfr_init2(weight, mpfr_get_prec(point->x));
        mpfr_sqr(weight, u, MPFR_RNDN);
        mpfr_mul(weight, weight, path->c, MPFR_RNDN);
        mpfr_add_ui(weight, weight, 1, MPFR_RNDN);
        mpfr_div(mean.x, mean.x, weight, MPFR_RNDN);
        mpfr_div(mean.y, mean.y, weight, MPFR_RNDN);
        mpfr_clear(weight);
    }
    mpvec_along(point, &path->p, &mean, u);
    mpfr_mul_2ui(mean.x, mean.x, 1, MPFR_RNDN);
    mpfr_mul_2ui(mean.y, mean.y, 1, MPFR_RNDN);
    mpvec_sub(velocity, &mean, &path->v);
    mpvec_clear(&mean);
}

typedef struct {
    ExactWalls *exact;
    const ExactTrajectory *path;
    Trajectory rounded;
    double size, good_bits;
    mpfr_ptr u;
    MpVec point, heading;
    mpfr_t speed, step;
    double step_log2; /* of the last step, as a length */
    bool tie;
} Solver;

/* Casts the tangent at u over the range from u - before to u + after, and moves u to its hit. */
static ExactHit *cast(Solver *solver, Contact from, double before, double after)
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
    double speed = mpfr_get_d(solver->speed, MPFR_RNDN);
    if (!(speed > 0))
        return NULL;
    MpVec start = mpvec_new(mpfr_get_prec(solver->u));
    mpfr_set_d(solver->step, -before * speed, MPFR_RNDN);
    mpvec_along(&start, &solver->point, &solver->heading, solver->step);
    ExactHit *hit = exact_walls_hit(solver->exact, &start, &solver->heading, from,
                                    (before + after) * speed, solver->good_bits);
    mpvec_sub(&start, &hit->point, &solver->point);
    mpvec_dot(solver->step, &start, &solver->heading);
    mpvec_clear(&start);
    solver->step_log2 = mp_log2(solver->step);
    mpfr_div(solver->step, solver->step, solver->speed, MPFR_RNDN);
    mpfr_add(solver->u, solver->u, solver->step, MPFR_RNDN);
    return hit->found ? hit : NULL;
}

/* NULL if the trajectory only grazes the wall, and goes on. */
static ExactHit *converge(Solver *solver, ExactHit *hit)
{
    /* In table sizes: each ray runs this far to either side, well past the blur of the outline. */
    const double run_up = 2e-7;
    /* The next step is about the square of the last, times at most 2^SPARE_BITS. */
    enum { SPARE_BITS = 40, MOST_ROUNDS = 60 };
    double enough = log2(solver->size) - (double)(mpfr_get_prec(solver->u) + SPARE_BITS) / 2;
    for (int round = 0; round < MOST_ROUNDS && hit; round++) {
        if (solver->step_log2 < enough || hit->rounded.order == ORDER_LOST)
            return hit;
        double u = mpfr_get_d(solver->u, MPFR_RNDN);
        double width = run_up * solver->size / mpfr_get_d(solver->speed, MPFR_RNDN);
        hit = cast(solver, NO_CONTACT, lesser(width, u / 2), width);
    }
    solver->tie = true;
    return NULL;
}

static ExactHit *hit_in_window(Solver *solver, Contact from, Interval window, int steps)
{
    /* Steps overlap, so that no wall slips between them. */
    const double overlap = 0.1;
    double width = (window.high - window.low) / steps;
    ExactHit *hit = NULL;
    for (int i = 0; i < steps && !hit; i++) {
        double low = window.low + i * width;
        double before = low == 0 ? 0 : width / 2;
        mpfr_set_d(solver->u, low + before, MPFR_RNDN);
        hit = cast(solver, low == 0 ? from : NO_CONTACT, before, (1 + overlap) * width - before);
        hit = hit ? converge(solver, hit) : NULL;
    }
    return hit;
}

ExactHit *exact_walls_hit_curved(ExactWalls *exact, const Walls *walls, const ExactTrajectory *path,
                                 Contact from, double to, double good_bits, mpfr_ptr u)
{
    mpfr_prec_t bits = mpfr_get_prec(u);
    Solver solver = {.exact = exact,
                     .path = path,
                     .rounded = exact_trajectory_value(path),
                     .size = walls->size,
                     .good_bits = good_bits,
                     .u = u,
                     .point = mpvec_new(bits),
                     .heading = mpvec_new(bits)};
    mpfr_inits2(bits, solver.speed, solver.step, (mpfr_ptr)NULL);
    Windows windows =
        edges_find_windows(&(EdgeSearch){walls, &solver.rounded, from, to, NULL, NULL});
    ExactHit *hit = NULL;
    int steps = 1;
    for (size_t i = 0; i < windows.count && !hit && steps; i++) {
        steps = window_steps(walls, &solver.rounded, windows.items[i]);
        hit = hit_in_window(&solver, from, windows.items[i], steps);
    }
    if (!hit) {
        /* A ray of negative length finds nothing. */
        mpvec_set_doubles(&solver.heading, vec2(1, 0));
        mpfr_set_zero(u, 1);
        hit = exact_walls_hit(exact, &path->p, &solver.heading, from, -walls->size, good_bits);
        hit->found = steps == 0;
        hit->tie = false;
    }
    hit->tie |= solver.tie;
    hit->rounded.t = mpfr_get_d(u, MPFR_RNDN);
    free(windows.items);
    mpvec_clear(&solver.point, &solver.heading);
    mpfr_clears(solver.speed, solver.step, (mpfr_ptr)NULL);
    return hit;
}
