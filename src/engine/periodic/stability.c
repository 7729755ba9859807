/* The stability of a closed orbit, from the trace of its monodromy matrix. The matrix comes from
 * following true neighbours in MPFR, so it is right through a corner as well, and where the orbit's
 * neighbours have no one linear map that shows. */
#include "period.h"

/* A neighbour starts 2^-OFFSET_BITS away, besides what the orbit's own growth takes, and a second
 * one NEARER_BITS nearer. A trace within 2^-NEUTRAL_BITS of 2 counts as 2. */
enum { OFFSET_BITS = 140, NEARER_BITS = 32, NEUTRAL_BITS = 100 };
/* A neighbour that passes a corner of a level set must be far outside the circle that looks for it,
 * whose radius has a sixth of the bits. */
enum { BITS_PER_OFFSET_BIT = 7 };
/* In table sizes: a neighbour passes its own start at least this near. */
static const double BACK_AT_START = 1e-9;

/* The middle of a chord of the orbit. */
typedef struct {
    ReturnMap *map; /* its base is on the chord */
    double length;  /* of one period */
    /* Where the orbit itself comes back. One that was made to close misses by a little. */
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

/* Where the orbit hits a corner its neighbours bounce several times, so they are followed by
 * length. */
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

/* |trace| / 2 - 1, from neighbours at sign * 2^-offset_bits. Infinite if one strays, and NaN if one
 * stops. */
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

/* Where the curvature only just comes to 0, the excess is a small power of the offset. */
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

/* Sets the stability, and returns the logarithm of the larger eigenvalue or NaN. The neighbours are
 * to the left, to the right, and nearer; for a linear map all three give the same trace. */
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
    /* A wall whose curvature is infinite spreads nearer neighbours more, and may lose them all. */
    bool unbounded = all_unstable && growths[2] >= growths[0] * (1 + agreement);
    closed->stability = unbounded ? STABILITY_UNSTABLE : STABILITY_UNKNOWN;
    return NAN;
}

/* Goes once round the orbit, and leaves the section on its longest chord. Returns whether all the
 * walls that it meets are straight. */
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
    /* Every orbit of Poncelet's is one of a family, and so is every one between straight walls. */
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
