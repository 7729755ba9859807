/* The same steps as journey.c, in MPFR. */
#include "steps.h"

typedef struct {
    Journey journey;
    const ExactMotion *motion;
    ExactTrajectory path;
    MpVec point, velocity;
    mpfr_t u;
    double good_bits;
    bool tie;
} Traveller;

static void add_cells(const Traveller *traveller, Vec2 cells, MpVec *p)
{
    MPFR_DECL_INIT(count, DOUBLE_BITS);
    for (int i = 0; i < 2; i++) {
        mpfr_set_d(count, i ? cells.y : cells.x, MPFR_RNDN);
        mpvec_along(p, p, &traveller->motion->basis[i], count);
    }
}

static bool runs_in_corridor(Traveller *traveller)
{
    const Journey *journey = &traveller->journey;
    if (!journey_repeats(journey))
        return false;
    mpvec_set_doubles(&traveller->point, vec2(0, 0));
    add_cells(traveller, vec2_sub(journey->cell, journey->from->cell), &traveller->point);
    double shift_log2 = log2(vec2_length(mpvec_value(&traveller->point)));
    bool parallel = true;
    for (int i = 0; i < 2; i++) {
        const MpVec *way = i ? &traveller->path.a : &traveller->path.v;
        mpvec_cross(traveller->u, way, &traveller->point);
        parallel &= mp_log2(traveller->u) <=
                    shift_log2 + greater(mp_log2(way->x), mp_log2(way->y)) - traveller->good_bits;
    }
    traveller->tie |= parallel;
    return parallel;
}

/* Takes the ball to the end of a stage, or returns its hit and leaves the velocity there. */
static const ExactHit *run_stage(Traveller *traveller, Contact contact, const Stop **stop)
{
    const Table *table = traveller->journey.table;
    const Flight *flight = table->spec.flight;
    ExactTrajectory *path = &traveller->path;
    if (flight->bend_exact)
        flight->bend_exact(&traveller->motion->field, path);
    Trajectory rounded = exact_trajectory_value(path);
    Stage stage = journey_stage(&traveller->journey, &rounded);
    ExactWalls *walls = traveller->motion->walls;
    const ExactHit *hit =
        flight->bend_exact
            ? exact_walls_hit_curved(walls, &table->walls, path, contact, stage.search,
                                     traveller->good_bits, traveller->u)
            : exact_walls_hit(walls, &path->p, &path->v, contact, stage.search,
                              traveller->good_bits);
    traveller->tie |= hit->tie;
    sum_add(&traveller->journey.time,
            trajectory_time(&rounded, hit->found ? hit->rounded.t : stage.end));
    if (!hit->found)
        mpfr_set_d(traveller->u, stage.end, MPFR_RNDN);
    if (!hit->found || flight->bend_exact) {
        exact_trajectory_at(path, traveller->u, &traveller->point, &traveller->velocity);
        mpvec_set(&path->p, &traveller->point);
        mpvec_set(&path->v, &traveller->velocity);
    }
    *stop = stage.stop;
    return hit->found ? hit : NULL;
}

static const ExactHit *travel(Traveller *traveller, const Stop **stop)
{
    Journey *journey = &traveller->journey;
    const ExactHit *hit = NULL;
    *stop = journey_refusal(journey->table, journey->from);
    for (Contact contact = journey->from->contact; !hit && !*stop; contact = NO_CONTACT) {
        Vec2 cell = journey_fold(journey, mpvec_value(&traveller->path.p));
        if (cell.x != 0 || cell.y != 0) {
            add_cells(traveller, vec2_scale(cell, -1), &traveller->path.p);
            contact = NO_CONTACT;
            *stop = runs_in_corridor(traveller) ? &STOP_FREE : NULL;
        }
        if (!*stop)
            hit = run_stage(traveller, contact, stop);
    }
    return hit;
}

const ExactHit *journey_to_wall_exact(const Table *table, const Bounce *from, ExactMotion *motion,
                                      double good_bits, Bounce *bounce, bool *tie)
{
    mpfr_prec_t bits = mpfr_get_prec(motion->v.x);
    Traveller traveller = {
        .journey = {.table = table, .from = from, .cell = from->cell},
        .motion = motion,
        .path = {.p = mpvec_new(bits), .v = mpvec_new(bits), .a = mpvec_of(vec2(0, 0), bits)},
        .point = mpvec_new(bits),
        .velocity = mpvec_new(bits),
        .good_bits = good_bits};
    ExactTrajectory *path = &traveller.path;
    mpfr_inits2(bits, path->c, traveller.u, (mpfr_ptr)NULL);
    mpfr_set_zero(path->c, 1);
    mpvec_set(&path->p, &motion->p);
    mpvec_along(&path->v, &path->a, &motion->v, motion->speed);
    const Stop *stop = NULL;
    const ExactHit *hit = travel(&traveller, &stop);
    if (hit) {
        journey_arrive(&traveller.journey, &hit->rounded, mpvec_value(&path->v), bounce);
        if (table->spec.flight->length)
            mpfr_hypot(motion->speed, path->v.x, path->v.y, MPFR_RNDN);
        mpfr_div(motion->v.x, path->v.x, motion->speed, MPFR_RNDN);
        mpfr_div(motion->v.y, path->v.y, motion->speed, MPFR_RNDN);
    } else {
        *bounce = journey_stop(&traveller.journey, stop);
    }
    *tie = traveller.tie;
    mpvec_clear(&path->p, &path->v, &path->a, &traveller.point, &traveller.velocity);
    mpfr_clears(path->c, traveller.u, (mpfr_ptr)NULL);
    return hit;
}
