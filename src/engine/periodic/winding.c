/* Closes an orbit of an integrable oval, such as an ellipse typed as a formula. Near the separatrix
 * such a polygon gives way in many places at once, and doubles cannot tell where its vertices
 * belong. But an orbit closes from every point, and the steeper the ball sets out, the farther
 * round it gets. So the search is for one angle. */
#include "inscribed.h"
#include "period.h"
#include "root.h"

typedef struct {
    const Table *table;
    Period period;
    ExactBall *ball;
    Vec2 start, direction;
    mpfr_t turn;
    MpVec p, v;
    Bounce last;
} Winder;

/* In table sizes: how much farther than its turns the ball goes round in one period. */
static bool overshoot(void *context, mpfr_ptr out)
{
    /* In table sizes: below this, the lengths of the outline give way to MPFR. */
    const double near = 1e-4;
    Winder *winder = context;
    const Table *table = winder->table;
    mpvec_set_doubles(&winder->p, vec2_left(winder->direction));
    mpvec_set_doubles(&winder->v, winder->direction);
    mpvec_along(&winder->v, &winder->v, &winder->p, winder->turn);
    mpvec_normalize(&winder->v);
    mpvec_set_doubles(&winder->p, winder->start);
    exact_ball_place(winder->ball, &winder->p, &winder->v);
    double circuit = inscribed_circuit(table);
    double beyond = -circuit * winder->period.turns;
    BoundaryPoint vertex = {0};
    for (int i = 0; i <= winder->period.bounces; i++) {
        winder->last = exact_ball_step(winder->ball);
        if (winder->last.stop)
            return false;
        double before = vertex.s;
        vertex = inscribed_vertex(table, &winder->last);
        if (i == 0)
            mpvec_set(&winder->p, exact_ball_position(winder->ball));
        else
            beyond += vertex.s - before + (vertex.s < before ? circuit : 0);
    }
    mpvec_sub(&winder->p, exact_ball_position(winder->ball), &winder->p);
    mpvec_set_doubles(&winder->v, vec2_scale(vertex.tangent, 1 / table->size));
    mpvec_dot(out, &winder->p, &winder->v);
    if (fabs(beyond) > near * table->size)
        mpfr_set_d(out, beyond / table->size, MPFR_RNDN);
    return true;
}

bool period_wind(ExactBall *ball, long bits, const Table *table, const BoundaryPoint *vertices,
                 Period period, Bounce *last)
{
    enum { FIRST_STEP_LOG2 = -20, MOST_VALUES = 300, CLOSED_BITS = 2 * MADE_BITS };
    const double longest_step = 0.01;
    /* It starts this share of a chord from the flattest vertex, and so well outside the caustic. */
    const double share = 1e-3;
    int first = 0;
    for (int i = 0; i < period.bounces; i++)
        first = vertices[i].curvature < vertices[first].curvature ? i : first;
    Vec2 from = vertices[first].point;
    Vec2 to = vertices[(first + 1) % period.bounces].point;
    Winder winder = {.table = table,
                     .period = period,
                     .ball = ball,
                     .start = vec2_mix(from, to, share),
                     .direction = vec2_unit(vec2_sub(to, from)),
                     .p = mpvec_new(bits),
                     .v = mpvec_new(bits)};
    mpfr_init2(winder.turn, bits);
    mpfr_set_zero(winder.turn, 1);
    bool closed = root_find(&(RootSearch){.evaluate = overshoot,
                                          .context = &winder,
                                          .x = winder.turn,
                                          .first_step_log2 = FIRST_STEP_LOG2,
                                          .longest_step = longest_step,
                                          .value_log2 = -CLOSED_BITS,
                                          .width_log2 = (double)(MADE_BITS - bits),
                                          .most_values = MOST_VALUES});
    *last = winder.last;
    mpvec_clear(&winder.p, &winder.v);
    mpfr_clear(winder.turn);
    return closed;
}
