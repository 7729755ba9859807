#include "elliptic.h"

typedef struct {
    mpfr_t a, b, phi, sine, cosine, top, bottom;
} EllipticRegisters;

/* One step of Landen's transformation: tan(next phi - phi) = (b / a) tan(phi). */
static void landen_step(EllipticRegisters *w)
{
    mpfr_sin_cos(w->sine, w->cosine, w->phi, MPFR_RNDN);
    mpfr_sub(w->top, w->b, w->a, MPFR_RNDN);
    mpfr_mul(w->top, w->top, w->sine, MPFR_RNDN);
    mpfr_mul(w->top, w->top, w->cosine, MPFR_RNDN);
    mpfr_sqr(w->sine, w->sine, MPFR_RNDN);
    mpfr_sqr(w->cosine, w->cosine, MPFR_RNDN);
    mpfr_fmma(w->bottom, w->a, w->cosine, w->b, w->sine, MPFR_RNDN);
    mpfr_atan2(w->top, w->top, w->bottom, MPFR_RNDN);
    mpfr_mul_2ui(w->phi, w->phi, 1, MPFR_RNDN);
    mpfr_add(w->phi, w->phi, w->top, MPFR_RNDN);
    mpfr_mul(w->top, w->a, w->b, MPFR_RNDN);
    mpfr_add(w->a, w->a, w->b, MPFR_RNDN);
    mpfr_div_2ui(w->a, w->a, 1, MPFR_RNDN);
    mpfr_sqrt(w->b, w->top, MPFR_RNDN);
}

void elliptic_share(mpfr_ptr out, mpfr_srcptr phi, mpfr_srcptr complement, int accurate_bits)
{
    EllipticRegisters w;
    mpfr_inits2(mpfr_get_prec(out), w.a, w.b, w.phi, w.sine, w.cosine, w.top, w.bottom,
                (mpfr_ptr)NULL);
    mpfr_set_ui(w.a, 1, MPFR_RNDN);
    mpfr_set(w.b, complement, MPFR_RNDN);
    mpfr_set(w.phi, phi, MPFR_RNDN);
    long steps = 0;
    for (;; steps++) {
        mpfr_sub(w.top, w.a, w.b, MPFR_RNDN);
        if (!(mp_log2(w.top) >= mp_log2(w.a) - accurate_bits))
            break;
        landen_step(&w);
    }
    mpfr_const_pi(w.top, MPFR_RNDN);
    mpfr_div(out, w.phi, w.top, MPFR_RNDN);
    mpfr_mul_2si(out, out, 1 - steps, MPFR_RNDN);
    mpfr_clears(w.a, w.b, w.phi, w.sine, w.cosine, w.top, w.bottom, (mpfr_ptr)NULL);
}
