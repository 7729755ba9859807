/* The law of reflection: v - 2 v_N. */
#include "steps.h"

const Stop STOP_CORNER = {.word = "corner",
                          .is_bounce = true,
                          .place = "in the corner at",
                          .cause = "no reflection is defined"};

/* In a corner of angle pi / n a ball's neighbours bounce n times. An even number of reflections
 * sends them straight back; an odd number acts as one wall across the bisector. */
static bool sends_straight_back(const Hit *hit)
{
    return hit->order % 2 == 0;
}

static void apply(const Table *table, const Hit *hit, Bounce *bounce)
{
    Vec2 v = bounce->velocity;
    double cosine = vec2_dot(v, hit->normal);
    if (hit->order == ORDER_STOP)
        bounce->stop = &STOP_CORNER;
    else if (sends_straight_back(hit))
        bounce->velocity = vec2_scale(v, -1);
    else if (cosine > 0) /* or else rounding has already turned a grazing ball inwards */
        bounce->velocity = vec2_scale(reflect(v, hit->normal), speed_correction(v));
    bounce->jacobian = jacobian_then(
        bounce->jacobian, focus(hit->curvature * table->size, greater(cosine, LEAST_COSINE)));
}

/* v - 2 v_N, with v_N = n (v . n) / (n . n). Returns the cosine of the angle to the normal, which
 * doubles could not find for a grazing ball. */
static double reflect_exactly(const ExactArrival *arrival)
{
    const double least_square = 1e-280;
    const ExactHit *hit = arrival->hit;
    const MpVec *normal = hit->unit_normal ? hit->unit_normal : &hit->normal;
    mpfr_ptr across = arrival->scratch[0];
    mpfr_ptr factor = arrival->scratch[1];
    mpvec_dot(across, arrival->v, normal);
    if (hit->unit_normal) {
        mpfr_set(factor, across, MPFR_RNDN);
    } else {
        mpvec_dot(factor, normal, normal);
        mpfr_div(factor, across, factor, MPFR_RNDN);
    }
    MPFR_DECL_INIT(cosine_squared, DOUBLE_BITS);
    mpfr_mul(cosine_squared, factor, across, MPFR_RNDN);
    mpfr_mul_si(factor, factor, -2, MPFR_RNDN);
    mpvec_along(arrival->v, arrival->v, normal, factor);
    return sqrt(greater(mpfr_get_d(cosine_squared, MPFR_RNDN), least_square));
}

static void apply_exact(const Table *table, const ExactArrival *arrival, Bounce *bounce)
{
    const Hit *hit = &arrival->hit->rounded;
    double cosine = 1;
    if (hit->order == ORDER_STOP) {
        bounce->stop = &STOP_CORNER;
    } else if (sends_straight_back(hit)) {
        mpfr_neg(arrival->v->x, arrival->v->x, MPFR_RNDN);
        mpfr_neg(arrival->v->y, arrival->v->y, MPFR_RNDN);
    } else {
        cosine = reflect_exactly(arrival);
    }
    bounce->jacobian = jacobian_then(bounce->jacobian, focus(hit->curvature * table->size, cosine));
}

const Rule RULE_MIRROR = {.apply = apply, .apply_exact = apply_exact};
