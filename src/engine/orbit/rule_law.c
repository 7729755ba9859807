/* A user-defined reflection law: the leaving angle is a formula in the specular angle and a random
 * number. Angles are from the normal, and positive towards growing arc length. */
#include "steps.h"

static const Stop STOP_LAW = {.word = "law",
                              .is_bounce = true,
                              .place = "at",
                              .cause = "`law` gives no angle between -90deg and 90deg",
                              .fix = "make it do so for every `theta`, as with min() and max()"};

enum { ANGLE, SLOPE, OUTPUTS };

static const Wall *wall_of(const Table *table, const Hit *hit)
{
    return table_wall(table, hit->contact.walls[0]);
}

/* Stops the ball and returns false in a corner, or if the law gives no valid angle. */
static bool update_tangent_map(const Table *table, const Hit *hit, const double law[OUTPUTS],
                               Bounce *bounce)
{
    double cosine = greater(vec2_dot(bounce->velocity, hit->normal), LEAST_COSINE);
    if (hit->order != ORDER_SMOOTH)
        bounce->stop = &STOP_CORNER;
    else if (!(fabs(law[ANGLE]) < PI / 2))
        bounce->stop = &STOP_LAW;
    else
        bounce->jacobian =
            jacobian_then(bounce->jacobian, deflection(hit->curvature * table->size, cosine,
                                                       -cos(law[ANGLE]), -law[SLOPE]));
    return !bounce->stop;
}

static void apply(const Table *table, const Hit *hit, Bounce *bounce)
{
    const Wall *wall = wall_of(table, hit);
    Vec2 tangent = wall->is_of_hole ? vec2_right(hit->normal) : vec2_left(hit->normal);
    double theta =
        atan2(vec2_dot(bounce->velocity, tangent), fabs(vec2_dot(bounce->velocity, hit->normal)));
    double law[OUTPUTS];
    tape_doubles(wall->material->tape, vec2(theta, random_next(&bounce->rng)), law, OUTPUTS);
    if (update_tangent_map(table, hit, law, bounce))
        bounce->velocity =
            vec2_along(vec2_scale(tangent, sin(law[ANGLE])), hit->normal, -cos(law[ANGLE]));
}

static void apply_exact(const Table *table, const ExactArrival *arrival, Bounce *bounce)
{
    const Wall *wall = wall_of(table, &arrival->hit->rounded);
    long orientation = wall->is_of_hole ? -1 : 1;
    MpVec *v = arrival->v;
    mpfr_prec_t bits = mpfr_get_prec(v->x);
    SCOPED(mpvec_free) MpVec normal = mpvec_new(bits);
    SCOPED(mpvec_free) MpVec at = mpvec_new(bits);
    mpvec_set(&normal, &arrival->hit->normal);
    mpvec_normalize(&normal);
    /* `at` becomes the arguments of the law: the arriving angle and a random number. */
    mpvec_cross(at.x, &normal, v);
    mpvec_dot(at.y, &normal, v);
    mpfr_atan2(at.x, at.x, at.y, MPFR_RNDN);
    mpfr_mul_si(at.x, at.x, orientation, MPFR_RNDN);
    mpfr_set_d(at.y, random_next(&bounce->rng), MPFR_RNDN);
    MpTape *tape = mptape_new(wall->material->tape, bits);
    mptape_run(tape, &at, bits, OUTPUTS);
    double law[] = {mpfr_get_d(mptape_output(tape, ANGLE), MPFR_RNDN),
                    mpfr_get_d(mptape_output(tape, SLOPE), MPFR_RNDN)};
    if (update_tangent_map(table, &arrival->hit->rounded, law, bounce)) {
        /* `at` is reused for (-cos, sin) of the leaving angle. Rotating the normal by it gives v.
         */
        mpfr_sin_cos(at.y, at.x, mptape_output(tape, ANGLE), MPFR_RNDN);
        mpfr_neg(at.x, at.x, MPFR_RNDN);
        mpfr_mul_si(at.y, at.y, orientation, MPFR_RNDN);
        mpfr_fmms(v->x, normal.x, at.x, normal.y, at.y, MPFR_RNDN);
        mpfr_fmma(v->y, normal.x, at.y, normal.y, at.x, MPFR_RNDN);
    }
    mptape_free(tape);
}

static double law_at(const Wall *wall, double theta)
{
    double angle;
    tape_doubles(wall->material->tape, vec2(theta, 0), &angle, 1);
    return angle;
}

/* Finds the arriving angle by bisection, which works if the law is monotone. */
static void undo(const Table *table, const Hit *hit, Bounce *bounce)
{
    const double agreement = 1e-9; /* in radians */
    const Wall *wall = wall_of(table, hit);
    Vec2 tangent = wall->is_of_hole ? vec2_right(hit->normal) : vec2_left(hit->normal);
    double angle =
        atan2(vec2_dot(bounce->velocity, tangent), -vec2_dot(bounce->velocity, hit->normal));
    bool rises = law_at(wall, PI / 4) > law_at(wall, -PI / 4);
    Bisection theta = bisection_of(-PI / 2, PI / 2, FULL_BISECTION);
    while (theta.steps_left)
        bisection_step(&theta, (law_at(wall, theta.middle) < angle) == rises);
    bounce->velocity =
        vec2_along(vec2_scale(tangent, -sin(theta.middle)), hit->normal, -cos(theta.middle));
    bounce->stop = fabs(law_at(wall, theta.middle) - angle) < agreement ? NULL : &STOP_LOST;
}

const Rule RULE_LAW = {apply, apply_exact, undo};
