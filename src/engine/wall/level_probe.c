/* Tells what a rough point of H = 0 is, from the signs of H on a small circle round it: a corner,
 * a cusp, smooth wall, or no wall at all. */
#include "level_wall.h"

#include <float.h>

/* The two walls that bound the sector in which the ball arrives: left and right of the way back. */
typedef struct {
    ExactLevel *exact;
    const MpVec *center;
    MpVec edges[2];   /* from the centre to a point of each */
    double tolerance; /* in radians: curved sides make the angle differ from that at the centre */
} Probe;

/* Evaluates with twice the bits, since the slope of a square root loses up to half of them near its
 * kink. */
static bool gradient_fits(const Probe *probe, const MpVec *at, const MpVec *normal, MpVec *gradient)
{
    mptape_run(probe->exact->tape, at, 2 * probe->exact->bits, WITH_GRADIENT);
    exact_level_gradient(probe->exact, gradient);
    return vec2_distance(mpvec_direction(gradient), mpvec_direction(normal)) < probe->tolerance;
}

/* Replaces an edge by the unit normal of its wall at the centre. The branch of min or max that
 * holds beside the edge gives that exactly. At any other kink, the gradient very near the centre is
 * used. If neither fits, the normal of the edge itself is used, and the result is false. */
static bool turn_to_normal(Probe *probe, int index)
{
    /* In radians: far above the error of an edge, and far below the angle of a corner. */
    const double inward = 1e-9;
    /* Very near is this share of the bits: short of the half that a square root loses to noise. */
    const double near_share = 5.0 / 12;
    ExactLevel *exact = probe->exact;
    MpVec *edge = &probe->edges[index];
    SCOPED(mpvec_free) MpVec normal = mpvec_new(exact->bits);
    SCOPED(mpvec_free) MpVec beside = mpvec_new(exact->bits);
    SCOPED(mpvec_free) MpVec near = mpvec_new(exact->bits);
    mpfr_mul_si(normal.x, edge->y, index ? 1 : -1, MPFR_RNDN);
    mpfr_mul_si(normal.y, edge->x, index ? -1 : 1, MPFR_RNDN);
    MPFR_DECL_INIT(share, DBL_MANT_DIG);
    mpfr_set_d(share, -inward, MPFR_RNDN);
    mpvec_along(&beside, edge, &normal, share);
    mpfr_set_ui(share, 1, MPFR_RNDN);
    mpvec_along(&beside, probe->center, &beside, share);
    double near_log2 = exact->size_log2 + near_share * (exact->zero_log2 - exact->size_log2);
    mpfr_set_ui_2exp(share, 1, (mpfr_exp_t)lesser(near_log2 - exact->radius_log2, 0), MPFR_RNDN);
    mpvec_along(&near, probe->center, edge, share);
    mptape_hold_branches(exact->tape, &beside, exact->bits, WITH_GRADIENT);
    bool fits = gradient_fits(probe, probe->center, &normal, edge) ||
                gradient_fits(probe, &near, &normal, edge);
    if (!fits)
        mpvec_set(edge, &normal);
    mptape_release_branches(exact->tape);
    mpvec_normalize(edge);
    return fits;
}

static Sector classify_sector(Probe *probe, double angle, ExactHit *hit)
{
    /* A sharper corner cannot be told from a cusp at the radius that doubles allow. */
    enum { HIGHEST_ORDER = 64 };
    int order = (int)clamp(round(PI / angle), 1, HIGHEST_ORDER);
    if (!(fabs(angle - PI / order) < probe->tolerance))
        order = ORDER_STOP;
    Vec2 chord = vec2_sub(mpvec_direction(&probe->edges[0]), mpvec_direction(&probe->edges[1]));
    Vec2 across = vec2_unit(vec2_left(chord));
    hit->rounded.order = order;
    if (order == ORDER_SMOOTH &&
        vec2_distance(across, mpvec_direction(&hit->normal)) < probe->tolerance)
        return SECTOR_REGULAR;
    bool precise = true;
    for (int i = 0; i < 2; i++)
        precise &= turn_to_normal(probe, i);
    /* With an inexact bisector, a ball that should come back to this corner would miss it. */
    if (!precise && order > ORDER_SMOOTH && order % 2)
        hit->rounded.order = ORDER_LOST;
    mpfr_add(hit->normal.x, probe->edges[0].x, probe->edges[1].x, MPFR_RNDN);
    mpfr_add(hit->normal.y, probe->edges[0].y, probe->edges[1].y, MPFR_RNDN);
    return order == ORDER_SMOOTH ? SECTOR_FLAT : SECTOR_CORNER;
}

Sector probe_sector(ExactLevel *exact, const MpVec *v, ExactHit *hit)
{
    double radius_log2 = exact->radius_log2;
    /* In radians: how well doubles measure an angle, and how much a wall may bend in a size. */
    const double angle_rounding = 1e-13;
    const double bend = 1e3;
    Probe probe = {.exact = exact, .center = &hit->point};
    probe.tolerance = angle_rounding + bend * exp2(radius_log2 - exact->size_log2);
    MPFR_DECL_INIT(back, 2);
    mpfr_set_si_2exp(back, -1, (mpfr_exp_t)radius_log2, MPFR_RNDN);
    if (line_look(&(LevelLine){exact, &hit->point, v}, back).place == PLACE_OUTSIDE)
        return SECTOR_UNKNOWN;
    double angle = 0;
    for (int i = 0; i < 2; i++) {
        probe.edges[i] = mpvec_new(exact->bits);
        mpfr_mul(probe.edges[i].x, v->x, back, MPFR_RNDN);
        mpfr_mul(probe.edges[i].y, v->y, back, MPFR_RNDN);
        if (!isnan(angle))
            angle += probe_sweep(exact, &hit->point, &probe.edges[i], i ? -1 : 1);
    }
    Sector sector = isnan(angle) ? SECTOR_NO_WALL : classify_sector(&probe, angle, hit);
    mpvec_clear(&probe.edges[0], &probe.edges[1]);
    return sector;
}

bool probe_is_smooth(ExactLevel *exact, const ExactHit *hit)
{
    /* The flanks are at least this many bits farther than the errors of the ray reach. */
    enum { MARGIN_BITS = 6 };
    /* How far inside they are, for their distance; and in radians, the least turn of a corner. */
    const double depth = 0.25;
    const double least_turn = 1e-9;
    /* A third of the bits is clear of the noise in a root such as sqrt(1 - cos(x)^2). */
    double distance_log2 =
        greater(exact->zero_log2 + MARGIN_BITS, 2 * exact->radius_log2 - exact->size_log2);
    /* Where the curvature is infinite, the normal turns by a root of the distance. */
    double tolerance = least_turn + exp2((distance_log2 - exact->size_log2) / 4);
    Vec2 normal = mpvec_direction(&hit->normal);
    MPFR_DECL_INIT(distance, 2);
    mpfr_set_si_2exp(distance, 1, (mpfr_exp_t)distance_log2, MPFR_RNDN);
    SCOPED(mpvec_free) MpVec direction = mpvec_new(64);
    bool smooth = vec2_is_finite(normal);
    for (int i = 0; i < 4 && smooth; i++) {
        bool inside = i < 2;
        Vec2 along = i % 2 ? vec2_left(normal) : vec2_right(normal);
        mpvec_set_doubles(&direction, vec2_along(along, normal, inside ? -depth : depth));
        Place place = line_look(&(LevelLine){exact, &hit->point, &direction}, distance).place;
        exact_level_gradient(exact, &direction);
        smooth = inside ? place == PLACE_INSIDE &&
                              vec2_distance(mpvec_direction(&direction), normal) < tolerance
                        : place == PLACE_OUTSIDE;
    }
    return smooth;
}
