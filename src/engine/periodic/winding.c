/* Closes an orbit of an integrable oval, such as an ellipse typed as a formula. Near the separatrix
 * such a polygon gives way in many places at once, and doubles cannot tell where its vertices
 * belong. But an orbit closes from every point, and the steeper the ball sets out, the farther
 * round it gets. So the search is for one angle. */
#include "inscribed.h"
#include "period.h"
#include "root.h"

typedef struct {
    ReturnMap *map;
    double goal;      /* the arc length of the turns that are asked for */
    double travelled; /* that which the ball has gone round so far */
} Winding;

static void add_advance(void *context, const Bounce *from, const Bounce *to)
{
    Winding *winding = context;
    const Table *table = winding->map->table;
    double advance = to->stop ? 0 : inscribed_vertex(table, to).s - inscribed_vertex(table, from).s;
    winding->travelled += advance + (advance < 0 ? inscribed_circuit(table) : 0);
}

/* In table sizes: how much farther than its turns the ball goes round in one period. */
static bool overshoot(void *context, mpfr_ptr out)
{
    /* In table sizes: below this, the lengths of the outline give way to MPFR. */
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
    /* It starts this share of a chord from the flattest vertex, and so well outside the caustic. */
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
