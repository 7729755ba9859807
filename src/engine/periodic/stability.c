/* The stability of a closed orbit, from the trace of its monodromy matrix. The trace comes from
 * finite differences of perturbed orbits in MPFR. That also works for an orbit through a corner,
 * and it detects a return map that is not differentiable. */
#include "period.h"

/* The perturbation is 2^-OFFSET_BITS, reduced further to allow for the orbit's error growth. A
 * second one is NEARER_BITS smaller. A trace with |trace| / 2 within 2^-NEUTRAL_BITS of 1 is
 * neutral. */
enum { OFFSET_BITS = 140, NEARER_BITS = 32, NEUTRAL_BITS = 100 };
/* The working precision, per bit of the perturbation. A perturbed orbit must pass far outside the
 * circle that is used to detect a corner of a level set, whose radius is about 2^-(bits / 6). */
enum { BITS_PER_OFFSET_BIT = 7 };
/* In table sizes per bounce, and in radians: a perturbed orbit returns at least this near the base
 * point and its direction. */
static const double BACK_AT_START = 1e-9;

/* A Poincaré section across the middle of a chord of the orbit. */
typedef struct {
    ReturnMap *map; /* its base point is on the chord */
    double length;  /* of one period */
    /* Where the unperturbed orbit returns. One found by a search misses its start slightly. */
    MpVec return_p, return_v;
} Transversal;

/* Starts a ball sign * 2^-offset_bits to the left, in table sizes or, if `turned`, in radians. */
static void launch_perturbed(Transversal *transversal, long sign, long offset_bits, bool turned)
{
    ReturnMap *map = transversal->map;
    mpfr_set_si_2exp(map->offset.x, turned ? 0 : sign, -offset_bits, MPFR_RNDN);
    mpfr_set_si_2exp(map->offset.y, turned ? sign : 0, -offset_bits, MPFR_RNDN);
    return_map_launch(map);
}

typedef enum { CAME_BACK, STRAYED, STOPPED } Return;

/* Follows the ball for one period, measured by path length and not by bounces: where the orbit hits
 * a corner, a perturbed orbit bounces several times. */
static Return follow_one_period(Transversal *transversal)
{
    enum { MOST_BOUNCES_IN_A_CORNER = 1000 };
    Vec2 start = mpvec_value(&transversal->map->p);
    double near = BACK_AT_START * transversal->map->table->size;
    double flown = 0;
    for (int64_t i = 0; i < MOST_BOUNCES_IN_A_CORNER * transversal->map->period; i++) {
        Bounce bounce = exact_ball_step(transversal->map->ball);
        flown += bounce.length;
        double remaining = transversal->length - flown;
        if (bounce.stop || remaining < 0)
            return bounce.stop ? STOPPED : STRAYED;
        if (vec2_distance(vec2_along(bounce.point, bounce.velocity, remaining), start) <
                near * (double)transversal->map->period &&
            vec2_distance(bounce.velocity, mpvec_value(&transversal->map->v)) < BACK_AT_START)
            return CAME_BACK;
    }
    return STRAYED;
}

/* |trace| / 2 - 1, from perturbations of sign * 2^-offset_bits; infinite if a perturbed orbit
 * strays, and NaN if it stops. Sets *growth to acosh(|trace| / 2). */
static double excess_of_trace(Transversal *transversal, long sign, long offset_bits, double *growth)
{
    SCOPED(mpvec_free) MpVec diagonal = mpvec_new(mpfr_get_prec(transversal->return_p.x));
    launch_perturbed(transversal, sign, offset_bits, false);
    Return first = follow_one_period(transversal);
    mpvec_sub(&diagonal, exact_ball_position(transversal->map->ball), &transversal->return_p);
    mpvec_cross(diagonal.x, exact_ball_velocity(transversal->map->ball), &diagonal);
    mpfr_div_d(diagonal.x, diagonal.x, transversal->map->table->size, MPFR_RNDN);
    launch_perturbed(transversal, sign, offset_bits, true);
    Return second = first == CAME_BACK ? follow_one_period(transversal) : first;
    mpvec_cross(diagonal.y, &transversal->return_v, exact_ball_velocity(transversal->map->ball));
    mpfr_ptr half_trace = diagonal.x;
    mpfr_add(half_trace, diagonal.x, diagonal.y, MPFR_RNDN);
    mpfr_abs(half_trace, half_trace, MPFR_RNDN);
    mpfr_mul_2si(half_trace, half_trace, offset_bits - 1, MPFR_RNDN);
    mpfr_acosh(diagonal.y, half_trace, MPFR_RNDN);
    *growth = mpfr_get_d(diagonal.y, MPFR_RNDN);
    mpfr_sub_ui(half_trace, half_trace, 1, MPFR_RNDN);
    double excess = mpfr_get_d(half_trace, MPFR_RNDN);
    if (second != CAME_BACK)
        excess = *growth = second == STRAYED ? INFINITY : NAN;
    return fabs(excess) < ldexp(1, -NEUTRAL_BITS) ? 0 : excess;
}

/* Whether the excess tends to 0 with the perturbation. At an isolated zero of the curvature it is a
 * small power of the perturbation, so it must shrink geometrically over three sizes. */
static bool shrinks_to_nothing(Transversal *transversal, long offset_bits, double excess,
                               double nearer)
{
    const double largest_ratio = 0.9;
    const double agreement = 0.05;
    double ratio = nearer / excess;
    double unused = 0;
    if (!(ratio >= 0 && ratio < largest_ratio) || isinf(excess))
        return false;
    double nearest = excess_of_trace(transversal, 1, offset_bits + 2L * NEARER_BITS, &unused);
    return fabs(nearest) <= (1 + agreement) * ratio * fabs(nearer);
}

/* Sets the stability, and returns the logarithm of the dominant eigenvalue's modulus, or NaN. It
 * uses a perturbation to the left, one to the right and a smaller one. If the return map is
 * differentiable, all three give the same trace. */
static double judge(Transversal *transversal, long offset_bits, ClosedOrbit *closed)
{
    const double agreement = 1e-9;
    double growths[3];
    double excesses[] = {excess_of_trace(transversal, 1, offset_bits, &growths[0]),
                         excess_of_trace(transversal, -1, offset_bits, &growths[1]),
                         excess_of_trace(transversal, 1, offset_bits + NEARER_BITS, &growths[2])};
    if (shrinks_to_nothing(transversal, offset_bits, excesses[0], excesses[2]))
        excesses[0] = excesses[1] = excesses[2] = 0;
    bool linear = isfinite(excesses[0]);
    bool all_unstable = true;
    for (int i = 0; i < 3; i++) {
        linear = linear && (excesses[i] == excesses[0] ||
                            fabs(excesses[i] - excesses[0]) <= agreement * fabs(excesses[0]));
        all_unstable = all_unstable && excesses[i] > 0;
    }
    if (linear) {
        if (excesses[0] == 0)
            closed->stability = STABILITY_NEUTRAL;
        else
            closed->stability = excesses[0] > 0 ? STABILITY_UNSTABLE : STABILITY_STABLE;
        return excesses[0] > 0 ? growths[0] : 0;
    }
    /* At infinite curvature, smaller perturbations are amplified more, and all may stray. */
    bool unbounded = all_unstable && growths[2] >= growths[0] * (1 + agreement);
    closed->stability = unbounded ? STABILITY_UNSTABLE : STABILITY_UNKNOWN;
    return NAN;
}

/* Follows one period, sums its length, and places the section on its longest chord. Returns whether
 * all the walls that the orbit meets are straight. */
static bool place_section(Transversal *transversal, const Shot *shot)
{
    Shot fixed_precision = *shot;
    fixed_precision.precision.mode = PRECISION_FIXED;
    ExactBall *ball = transversal->map->ball;
    exact_ball_launch(ball, &fixed_precision);
    exact_ball_step(ball);
    SCOPED(mpvec_free) MpVec v = mpvec_new(mpfr_get_prec(transversal->return_p.x));
    MPFR_DECL_INIT(back, DOUBLE_BITS);
    double longest = 0;
    bool straight = true;
    for (int64_t i = 0; i < transversal->map->period; i++) {
        mpvec_set(&v, exact_ball_velocity(ball));
        Bounce bounce = exact_ball_step(ball);
        transversal->length += bounce.length;
        for (int k = 0; k < 2 && bounce.contact.walls[k] != NO_WALL; k++)
            straight &=
                table_wall(transversal->map->table, bounce.contact.walls[k])->kind->straight;
        if (bounce.length > longest) {
            longest = bounce.length;
            mpfr_set_d(back, -longest / 2, MPFR_RNDN);
            mpvec_set(&transversal->map->v, &v);
            mpvec_along(&transversal->map->p, exact_ball_position(ball), &v, back);
        }
    }
    return straight;
}

static void find_return_point(Transversal *transversal)
{
    exact_ball_place(transversal->map->ball, &transversal->map->p, &transversal->map->v);
    follow_one_period(transversal);
    MpVec *back = &transversal->return_p;
    mpvec_set(&transversal->return_v, exact_ball_velocity(transversal->map->ball));
    mpvec_sub(back, &transversal->map->p, exact_ball_position(transversal->map->ball));
    mpfr_t onward;
    mpfr_init2(onward, mpfr_get_prec(back->x));
    mpvec_dot(onward, back, &transversal->return_v);
    mpvec_along(back, exact_ball_position(transversal->map->ball), &transversal->return_v, onward);
    mpfr_clear(onward);
}

ClosedOrbit stability_judge(const Table *table, const Shot *shot, int64_t period,
                            double growth_bits)
{
    /* An orbit of an ellipse with period above 2 belongs to a continuous family (Poncelet), and so
     * does one that meets only straight walls. Both are neutral. */
    ClosedOrbit closed = {.stability = STABILITY_NEUTRAL};
    if (table_is_conic(table) && period > 2)
        return closed;
    long offset_bits = OFFSET_BITS + 2 * (long)growth_bits;
    long bits = BITS_PER_OFFSET_BIT * (OFFSET_BITS + NEARER_BITS) + 4 * (long)growth_bits;
    SCOPED(return_map_free) ReturnMap map = return_map_new(table, period, bits, (Bounce){0});
    Transversal transversal = {&map, .return_p = mpvec_new(bits), .return_v = mpvec_new(bits)};
    if (!place_section(&transversal, shot)) {
        find_return_point(&transversal);
        double growth = judge(&transversal, offset_bits, &closed);
        closed.lyapunov_per_bounce = growth / (double)period;
        closed.lyapunov_per_length = growth / transversal.length;
    }
    mpvec_clear(&transversal.return_p, &transversal.return_v);
    return closed;
}
