/* Refraction at the rim of a lens. By Snell's law the tangential part of v is multiplied by the
 * ratio of the indices. The ball reflects instead beyond the critical angle, or at random with the
 * probability given by the reflectance. */
#include "steps.h"

/* The cosines of the angles to the normal, and the index before the rim over that beyond. */
typedef struct {
    double arriving, leaving, ratio;
} Refraction;

/* The Fresnel reflectance, averaged over both polarisations. */
static double fresnel(Refraction r)
{
    double s = (r.ratio * r.arriving - r.leaving) / (r.ratio * r.arriving + r.leaving);
    double p = (r.ratio * r.leaving - r.arriving) / (r.ratio * r.leaving + r.arriving);
    return (s * s + p * p) / 2;
}

/* Returns false if the ball reflects. Otherwise moves its contact to the other face, and updates
 * the tangent map. */
static bool try_refraction(const Table *table, const Hit *hit, Refraction refraction,
                           Bounce *bounce)
{
    const Material *material = table_wall(table, hit->contact.walls[0])->material;
    double reflectance = material->is_fresnel ? fresnel(refraction) : 0;
    if (material->tape)
        tape_doubles(material->tape, vec2(acos(lesser(refraction.arriving, 1)), 0), &reflectance,
                     1);
    if (random_next(&bounce->rng) < reflectance || !(refraction.leaving > 0))
        return false;
    for (int i = 0; i < 2 && hit->contact.walls[i] != NO_WALL; i++)
        bounce->contact.walls[i] = table_wall(table, hit->contact.walls[i])->back;
    bounce->jacobian = jacobian_then(
        bounce->jacobian,
        deflection(hit->curvature * table->size, refraction.arriving, refraction.leaving,
                   refraction.ratio * refraction.arriving / refraction.leaving));
    return true;
}

static void apply(const Table *table, const Hit *hit, Bounce *bounce)
{
    if (hit->order != ORDER_SMOOTH) {
        bounce->stop = &STOP_CORNER;
        return;
    }
    const Expr *indices[2];
    table_indices_at(table, hit, indices);
    double ratio =
        (indices[0] ? expr_value(indices[0]) : 1) / (indices[1] ? expr_value(indices[1]) : 1);
    double sine = ratio * vec2_cross(hit->normal, bounce->velocity);
    Refraction refraction = {greater(vec2_dot(bounce->velocity, hit->normal), LEAST_COSINE),
                             sqrt(greater((1 - sine) * (1 + sine), 0)), ratio};
    if (try_refraction(table, hit, refraction, bounce))
        bounce->velocity = vec2_rotate(hit->normal, vec2(refraction.leaving, sine));
    else
        RULE_MIRROR.apply(table, hit, bounce);
}

static void set_ratio(const Table *table, const ExactArrival *arrival)
{
    const Expr *indices[2];
    table_indices_at(table, &arrival->hit->rounded, indices);
    for (int i = 0; i < 2; i++) {
        mpfr_set_ui(arrival->scratch[i], 1, MPFR_RNDN);
        if (indices[i])
            expr_evaluate(arrival->scratch[i], indices[i]);
    }
    mpfr_div(arrival->scratch[0], arrival->scratch[0], arrival->scratch[1], MPFR_RNDN);
}

static void apply_exact(const Table *table, const ExactArrival *arrival, Bounce *bounce)
{
    const Hit *hit = &arrival->hit->rounded;
    if (hit->order != ORDER_SMOOTH) {
        bounce->stop = &STOP_CORNER;
        return;
    }
    MpVec *v = arrival->v;
    SCOPED(mpvec_free) MpVec normal = mpvec_new(mpfr_get_prec(v->x));
    SCOPED(mpvec_free)
    MpVec turn = mpvec_new(mpfr_get_prec(v->x)); /* the cosine and the sine of the leaving angle */
    mpvec_set(&normal, &arrival->hit->normal);
    mpvec_normalize(&normal);
    set_ratio(table, arrival);
    mpvec_cross(turn.y, &normal, v);
    mpfr_mul(turn.y, turn.y, arrival->scratch[0], MPFR_RNDN);
    mpfr_sqr(turn.x, turn.y, MPFR_RNDN);
    mpfr_ui_sub(turn.x, 1, turn.x, MPFR_RNDN);
    /* At the critical angle itself, it reflects. */
    if ((mpfr_sgn)(turn.x) < 0 || mp_log2(turn.x) < -arrival->good_bits)
        mpfr_set_zero(turn.x, 1);
    mpfr_sqrt(turn.x, turn.x, MPFR_RNDN);
    Refraction refraction = {greater(vec2_dot(bounce->velocity, hit->normal), LEAST_COSINE),
                             mpfr_get_d(turn.x, MPFR_RNDN),
                             mpfr_get_d(arrival->scratch[0], MPFR_RNDN)};
    if (try_refraction(table, hit, refraction, bounce)) {
        mpfr_fmms(v->x, normal.x, turn.x, normal.y, turn.y, MPFR_RNDN);
        mpfr_fmma(v->y, normal.x, turn.y, normal.y, turn.x, MPFR_RNDN);
    } else {
        RULE_MIRROR.apply_exact(table, arrival, bounce);
    }
}

const Rule RULE_LENS = {.apply = apply, .apply_exact = apply_exact};
