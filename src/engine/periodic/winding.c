/* Closes an orbit of an integrable oval, such as an ellipse given as a formula, by a root search in
 * the launch angle. Near the separatrix the Hessian of the length is nearly singular in many
 * directions, so Newton steps solved in doubles fail. But a periodic orbit passes through every
 * point of the wall, and by the twist property the advance along the wall grows with the launch
 * angle. So that angle is the only unknown. */
#include "inscribed.h"
#include "period.h"
#include "root.h"

typedef struct {
    ReturnMap *map;
    double goal;      /* the arc length of the requested turns */
    double travelled; /* the arc length by which the ball has advanced so far */
} Winding;

static void add_advance(void *context, const Bounce *from, const Bounce *to)
{
    Winding *winding = context;
    const Table *table = winding->map->table;
    double advance = to->stop ? 0 : inscribed_vertex(table, to).s - inscribed_vertex(table, from).s;
    winding->travelled += advance + (advance < 0 ? inscribed_circuit(table) : 0);
}

/* In table sizes: the ball's advance along the wall in one period, minus the goal. */
static bool overshoot(void *context, mpfr_ptr out)
{
    /* In table sizes: below this, the closure error in MPFR replaces the outline's arc lengths. */
    const double near = 1e-4;
    Winding *winding = context;
    winding->travelled = 0;
    return_map_launch(winding->map);
    bool runs = return_map_run(winding->map, add_advance, winding);
    double beyond = (winding->travelled - winding->goal) / winding->map->table->size;
    if (fabs(beyond) > near)
        mpfr_set_d(out, beyond, MPFR_RNDN);
    else
        mpfr_set(out, winding->map->miss.x, MPFR_RNDN);
    return runs;
}

bool period_wind(ExprPool *pool, const Table *table, const BoundaryPoint *vertices, Period period,
                 long bits, Shot *shot)
{
    enum { FIRST_STEP_LOG2 = -20, MOST_EVALUATIONS = 300, CLOSED_BITS = 2 * CLOSURE_BITS };
    const double longest_step = 0.01;
    /* The start is this fraction of a chord from the vertex of least curvature, and so well outside
     * the caustic. */
    const double share = 1e-3;
    int first = 0;
    for (int i = 0; i < period.bounces; i++)
        first = vertices[i].curvature < vertices[first].curvature ? i : first;
    Vec2 from = vertices[first].point;
    Vec2 to = vertices[(first + 1) % period.bounces].point;
    Bounce base = {.point = vec2_mix(from, to, share), .velocity = vec2_unit(vec2_sub(to, from))};
    SCOPED(return_map_free) ReturnMap map = return_map_new(table, period.bounces, bits, base);
    Winding winding = {&map, .goal = inscribed_circuit(table) * period.turns};
    RootSearch search = {.evaluate = overshoot,
                         .context = &winding,
                         .x = map.offset.y,
                         .first_step_log2 = FIRST_STEP_LOG2,
                         .longest_step = longest_step,
                         .value_log2 = -CLOSED_BITS,
                         .width_log2 = (double)(CLOSURE_BITS - bits),
                         .most_evaluations = MOST_EVALUATIONS};
    return root_find(&search) && return_map_set_shot(&map, pool, shot);
}
