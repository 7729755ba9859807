/* Tells what a rough point of H = 0 is: a corner, a cusp, or smooth wall with no gradient. */
#include "level_exact.h"

typedef struct {
    ExactLevel *exact;
    const MpVec *center;
    mpfr_t radius;
} Probe;

static bool is_inside(const Probe *probe, const MpVec *direction)
{
    ExactLevel *exact = probe->exact;
    mpvec_along(&exact->at, probe->center, direction, probe->radius);
    mptape_run(exact->tape, &exact->at, exact->bits, WITH_VALUE);
    mpfr_srcptr h = mptape_output(exact->tape, LEVEL_H);
    return mpfr_regular_p(h) && (mpfr_sgn)(h) < 0;
}

/* The way the ball came from, turned by an angle. */
static void turn_back(MpVec *out, const MpVec *v, double angle)
{
    mpvec_set_doubles(out, vec2_rotate(vec2_scale(mpvec_value(v), -1), vec2_polar(angle)));
    if (angle == 0) {
        mpfr_neg(out->x, v->x, MPFR_RNDN);
        mpfr_neg(out->y, v->y, MPFR_RNDN);
    }
}

/* Two directions with the wall between them. */
typedef struct {
    MpVec inside, outside;
} Edge;

static void narrow(const Probe *probe, Edge *edge, int bisections)
{
    MpVec middle;
    mpvec_init(&middle, probe->exact->bits);
    for (int i = 0; i < bisections; i++) {
        mpfr_add(middle.x, edge->inside.x, edge->outside.x, MPFR_RNDN);
        mpfr_add(middle.y, edge->inside.y, edge->outside.y, MPFR_RNDN);
        mpfr_div_2ui(middle.x, middle.x, 1, MPFR_RNDN);
        mpfr_div_2ui(middle.y, middle.y, 1, MPFR_RNDN);
        mpvec_set(is_inside(probe, &middle) ? &edge->inside : &edge->outside, &middle);
    }
    mpvec_clear(&middle);
}

/* Sweeps to the left (side 1) or right (-1) until H changes sign. Returns the angle, or NaN. The
 * first steps are tiny, for the sake of a cusp. */
static double find_edge(const Probe *probe, const MpVec *v, double side, Edge *edge)
{
    enum { TO_A_DOUBLE = 48 };
    const double widest_step = 0.05;
    turn_back(&edge->inside, v, 0);
    if (!is_inside(probe, &edge->inside))
        return NAN;
    for (double angle = 0; angle < 2 * PI;) {
        double step = clamp(100 * angle, 1e-14, widest_step);
        turn_back(&edge->outside, v, side * (angle + step));
        if (!is_inside(probe, &edge->outside)) {
            Vec2 before = mpvec_value(&edge->inside);
            narrow(probe, edge, TO_A_DOUBLE);
            return angle + fabs(vec2_angle(before, mpvec_value(&edge->inside)));
        }
        mpvec_set(&edge->inside, &edge->outside);
        angle += step;
    }
    return NAN;
}

static Sector judge(const Probe *probe, Edge edges[2], double angle, double radius_log2,
                    const Vec2 *gradient, ExactHit *hit)
{
    /* A sharper corner cannot be told from a cusp at the radius that doubles allow. */
    enum { HIGHEST_ORDER = 64 };
    /* Curved sides make the angle at this radius differ from that at the point. */
    double tolerance = 1e-13 + 1e3 * exp2(radius_log2);
    int order = (int)clamp(round(PI / angle), 1, HIGHEST_ORDER);
    order = hit->rounded.order = fabs(angle - PI / order) < tolerance ? order : ORDER_STOP;
    /* The bisector is at right angles to the chord between the two edges. */
    Vec2 chord = vec2_sub(mpvec_direction(&edges[0].inside), mpvec_direction(&edges[1].inside));
    if (order == ORDER_SMOOTH && gradient &&
        vec2_distance(vec2_unit(vec2_left(chord)), *gradient) < tolerance)
        return SECTOR_REGULAR;
    for (int i = 0; i < 2; i++) {
        if (order % 2 && (gradient || order != ORDER_SMOOTH))
            narrow(probe, &edges[i], -3 * (int)radius_log2);
        mpvec_normalize(&edges[i].inside);
    }
    mpfr_sub(hit->normal.x, edges[1].inside.y, edges[0].inside.y, MPFR_RNDN);
    mpfr_sub(hit->normal.y, edges[0].inside.x, edges[1].inside.x, MPFR_RNDN);
    return order == ORDER_SMOOTH ? SECTOR_FLAT : SECTOR_CORNER;
}

Sector probe_sector(ExactLevel *exact, const MpVec *v, double radius_log2, const Vec2 *gradient,
                    ExactHit *hit)
{
    Probe probe = {.exact = exact, .center = &hit->point};
    mpfr_init2(probe.radius, 2);
    mpfr_set_ui_2exp(probe.radius, 1, (mpfr_exp_t)(radius_log2 + ceil(log2(exact->size))),
                     MPFR_RNDN);
    Edge edges[2];
    double angle = 0;
    for (int i = 0; i < 2; i++) {
        mpvec_init(&edges[i].inside, exact->bits);
        mpvec_init(&edges[i].outside, exact->bits);
        angle += find_edge(&probe, v, i ? -1 : 1, &edges[i]);
    }
    Sector sector =
        isnan(angle) ? SECTOR_UNSEEN : judge(&probe, edges, angle, radius_log2, gradient, hit);
    for (int i = 0; i < 2; i++) {
        mpvec_clear(&edges[i].inside);
        mpvec_clear(&edges[i].outside);
    }
    mpfr_clear(probe.radius);
    return sector;
}
