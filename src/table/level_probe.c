/* Tells what a rough point of H = 0 is: a corner, a cusp, or smooth wall with no gradient. */
#include "level_exact.h"

typedef struct {
    ExactLevel *exact;
    const MpVec *center;
    mpfr_t radius;
    int bisections;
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

/* Narrows `edge`, which is inside, towards `outside`. */
static void bisect(const Probe *probe, MpVec *edge, MpVec *outside)
{
    MpVec middle;
    mpvec_init(&middle, probe->exact->bits);
    for (int i = 0; i < probe->bisections; i++) {
        mpfr_add(middle.x, edge->x, outside->x, MPFR_RNDN);
        mpfr_add(middle.y, edge->y, outside->y, MPFR_RNDN);
        mpfr_div_2ui(middle.x, middle.x, 1, MPFR_RNDN);
        mpfr_div_2ui(middle.y, middle.y, 1, MPFR_RNDN);
        mpvec_set(is_inside(probe, &middle) ? edge : outside, &middle);
    }
    mpvec_clear(&middle);
    mpvec_normalize(edge);
}

/* Sweeps to the left (side 1) or right (-1) until H changes sign. Returns the angle, or NaN. The
 * first steps are tiny, for the sake of a cusp. */
static double find_edge(const Probe *probe, const MpVec *v, double side, MpVec *edge)
{
    const double widest_step = 0.02;
    MpVec next;
    mpvec_init(&next, probe->exact->bits);
    turn_back(edge, v, 0);
    double found = NAN;
    double angle = 0;
    for (bool inside = is_inside(probe, edge); inside && angle < 2 * PI;) {
        double step = clamp(3 * angle, 1e-14, widest_step);
        turn_back(&next, v, side * (angle + step));
        inside = is_inside(probe, &next);
        if (inside) {
            mpvec_set(edge, &next);
            angle += step;
        } else {
            Vec2 before = mpvec_value(edge);
            bisect(probe, edge, &next);
            found = angle + fabs(vec2_angle(before, mpvec_value(edge)));
        }
    }
    mpvec_clear(&next);
    return found;
}

Sector probe_sector(ExactLevel *exact, const MpVec *v, double radius_log2, ExactHit *hit)
{
    /* A sharper corner cannot be told from a cusp at the radius that doubles allow. */
    enum { HIGHEST_ORDER = 64 };
    Probe probe = {.exact = exact, .center = &hit->point, .bisections = 16 - 3 * (int)radius_log2};
    mpfr_init2(probe.radius, 2);
    mpfr_set_ui_2exp(probe.radius, 1, (mpfr_exp_t)(radius_log2 + ceil(log2(exact->size))),
                     MPFR_RNDN);
    MpVec left;
    MpVec right;
    mpvec_init(&left, exact->bits);
    mpvec_init(&right, exact->bits);
    double angle = find_edge(&probe, v, 1, &left) + find_edge(&probe, v, -1, &right);
    Sector sector = SECTOR_UNSEEN;
    if (!isnan(angle)) {
        /* Curved sides make the angle at this radius differ from that at the point. */
        double tolerance = 1e-13 + 1e3 * exp2(radius_log2);
        double order = clamp(round(PI / angle), 1, HIGHEST_ORDER);
        hit->rounded.order = fabs(angle - PI / order) < tolerance ? (int)order : ORDER_STOP;
        sector = hit->rounded.order == ORDER_SMOOTH ? SECTOR_FLAT : SECTOR_CORNER;
        /* The bisector is at right angles to the chord between the two edges. */
        mpfr_sub(hit->normal.x, right.y, left.y, MPFR_RNDN);
        mpfr_sub(hit->normal.y, left.x, right.x, MPFR_RNDN);
    }
    mpvec_clear(&left);
    mpvec_clear(&right);
    mpfr_clear(probe.radius);
    return sector;
}

void level_examine(const Level *level, Vec2 v, double size, Hit *hit)
{
    /* Half the digits of a double: the rounding of the point and the bend of the wall then spoil
     * the angle equally little. */
    enum { BITS = 128, RADIUS_LOG2 = -27 };
    ExactLevel *exact = exact_level_new(level, size, BITS);
    ExactHit found = {.tie = false};
    MpVec heading;
    MpVec *vectors[] = {&found.point, &found.normal, &heading};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_init(vectors[i], BITS);
    mpvec_set_doubles(&found.point, hit->point);
    mpvec_set_doubles(&heading, v);
    if (probe_sector(exact, &heading, RADIUS_LOG2, &found) != SECTOR_UNSEEN) {
        hit->order = found.rounded.order;
        hit->normal = mpvec_direction(&found.normal);
        hit->curvature = 0;
    }
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_clear(vectors[i]);
    exact_level_free(exact);
}
