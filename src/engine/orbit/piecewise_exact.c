/* The same steps as piecewise.c, in MPFR. */
#include "steps.h"

typedef struct {
    PiecewiseFlight piecewise;
    const ExactMotion *motion;
    ExactTrajectory path;
    MpVec point, velocity;
    mpfr_t u;
    double good_bits;
    bool tie;
} ExactFlight;

static void add_cells(const ExactFlight *exact, Vec2 cells, MpVec *p)
{
    MPFR_DECL_INIT(count, DOUBLE_BITS);
    for (int i = 0; i < 2; i++) {
        mpfr_set_d(count, i ? cells.y : cells.x, MPFR_RNDN);
        mpvec_along(p, p, &exact->motion->basis[i], count);
    }
}

static bool runs_in_corridor(ExactFlight *exact)
{
    const PiecewiseFlight *piecewise = &exact->piecewise;
    if (!piecewise_repeats(piecewise))
        return false;
    mpvec_set_doubles(&exact->point, vec2(0, 0));
    add_cells(exact, vec2_sub(piecewise->cell, piecewise->from->cell), &exact->point);
    double shift_log2 = log2(vec2_length(mpvec_value(&exact->point)));
    bool parallel = true;
    for (int i = 0; i < 2; i++) {
        const MpVec *direction = i ? &exact->path.a : &exact->path.v;
        mpvec_cross(exact->u, direction, &exact->point);
        parallel &= mp_log2(exact->u) <= shift_log2 + mpvec_log2(direction) - exact->good_bits;
    }
    exact->tie |= parallel;
    return parallel;
}

/* Takes the ball to the end of a leg, or returns its hit and leaves the arriving velocity in the
 * path. */
static const ExactHit *run_leg(ExactFlight *exact, Contact contact, const Stop **stop)
{
    const Table *table = exact->piecewise.table;
    const Flight *flight = table->flight;
    ExactTrajectory *path = &exact->path;
    if (flight->methods->bend_exact)
        flight->methods->bend_exact(&exact->motion->field, path);
    Trajectory rounded = exact_trajectory_value(path);
    LegLimit leg = piecewise_next_leg(&exact->piecewise, &rounded);
    ExactWalls *walls = exact->motion->walls;
    const ExactHit *hit =
        flight->methods->bend_exact
            ? exact_walls_hit_curved(walls, &table->walls, path, contact, leg.search,
                                     exact->good_bits, exact->u)
            : exact_walls_hit(walls, &path->p, &path->v, contact, leg.search, exact->good_bits);
    exact->tie |= hit->tie;
    sum_add(&exact->piecewise.time,
            trajectory_time(&rounded, hit->found ? hit->rounded.t : leg.end));
    if (!hit->found)
        mpfr_set_d(exact->u, leg.end, MPFR_RNDN);
    if (!hit->found || flight->methods->bend_exact) {
        exact_trajectory_at(path, exact->u, &exact->point, &exact->velocity);
        mpvec_set(&path->p, &exact->point);
        mpvec_set(&path->v, &exact->velocity);
    }
    *stop = leg.stop;
    return hit->found ? hit : NULL;
}

static const ExactHit *travel(ExactFlight *exact, const Stop **stop)
{
    PiecewiseFlight *piecewise = &exact->piecewise;
    const ExactHit *hit = NULL;
    *stop = piecewise_immediate_stop(piecewise->table, piecewise->from);
    for (Contact contact = piecewise->from->contact; !hit && !*stop; contact = NO_CONTACT) {
        Vec2 cell = piecewise_fold(piecewise, mpvec_value(&exact->path.p));
        if (cell.x != 0 || cell.y != 0) {
            add_cells(exact, vec2_scale(cell, -1), &exact->path.p);
            contact = NO_CONTACT;
            *stop = runs_in_corridor(exact) ? &STOP_FREE : NULL;
        }
        if (!*stop)
            hit = run_leg(exact, contact, stop);
    }
    return hit;
}

const ExactHit *piecewise_to_wall_exact(const Table *table, const Bounce *from, ExactMotion *motion,
                                        double good_bits, Bounce *bounce, bool *tie)
{
    mpfr_prec_t bits = mpfr_get_prec(motion->v.x);
    ExactFlight exact = {
        .piecewise = {.table = table, .from = from, .cell = from->cell},
        .motion = motion,
        .path = {.p = mpvec_new(bits), .v = mpvec_new(bits), .a = mpvec_of(vec2(0, 0), bits)},
        .point = mpvec_new(bits),
        .velocity = mpvec_new(bits),
        .good_bits = good_bits};
    ExactTrajectory *path = &exact.path;
    mpfr_inits2(bits, path->c, exact.u, (mpfr_ptr)NULL);
    mpfr_set_zero(path->c, 1);
    mpvec_set(&path->p, &motion->p);
    mpvec_along(&path->v, &path->a, &motion->v, motion->speed);
    const Stop *stop = NULL;
    const ExactHit *hit = travel(&exact, &stop);
    if (hit) {
        piecewise_arrive(&exact.piecewise, &hit->rounded, mpvec_value(&path->v), bounce);
        if (table->flight->changes_speed)
            mpfr_hypot(motion->speed, path->v.x, path->v.y, MPFR_RNDN);
        mpfr_div(motion->v.x, path->v.x, motion->speed, MPFR_RNDN);
        mpfr_div(motion->v.y, path->v.y, motion->speed, MPFR_RNDN);
    } else {
        *bounce = piecewise_stop(&exact.piecewise, stop);
    }
    *tie = exact.tie;
    mpvec_clear(&path->p, &path->v, &path->a, &exact.point, &exact.velocity);
    mpfr_clears(path->c, exact.u, (mpfr_ptr)NULL);
    return hit;
}
