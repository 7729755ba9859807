/* Collects the periodic orbits of an experiment that are saddles, and explains to the user why the
 * others have no manifolds. */
#include "billiards/engine/experiment.h"

#include <stdlib.h>

/* Whether the search for the ball's periodic orbit finds a saddle when given `p` as a hint. */
static bool leads_to_saddle(const Experiment *experiment, size_t ball, Vec2 p)
{
    const Request *request = experiment_request(experiment, ball);
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    PeriodFinder finder = {.pool = pool, .table = request->table, .energy = request->energy};
    Shot shot = experiment->shots[ball];
    shot.p = exprvec_number(pool, p);
    shot.contact = NO_CONTACT;
    SCOPED(saddle_free) Saddle saddle = {0};
    return table_contains(request->table, p) &&
           period_find(&finder, request->period, &shot) == PERIOD_FOUND &&
           saddle_find(request->table, &shot, &saddle) == SADDLE_FOUND;
}

/* In an island chain, the hits of the unstable orbit lie between those of the stable one
 * (Poincare-Birkhoff). Looks there for a hint *p, with short decimals in the user's coordinates,
 * and returns whether it leads to a saddle. */
static bool find_other_orbit(const Experiment *experiment, size_t ball, const Saddle *stable,
                             Vec2 *p)
{
    /* The first two are in table sizes. The shares are fractions of the arc to the adjacent hit. */
    const double inset = 0.01;
    const double rounding = 0.005;
    const double shares[] = {0.5, 0.25};
    const Table *table = stable->table;
    double first = birkhoff(table, stable->hits.items).x;
    double gap = 1;
    for (size_t i = 1; i < stable->hits.count; i++) {
        double ahead = birkhoff(table, &stable->hits.items[i]).x - first;
        gap = ahead == 0 ? gap : lesser(gap, ahead - floor(ahead));
    }
    double unit = pow(10, floor(log10(rounding * table->size)));
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        BoundaryPoint boundary =
            table_point_at(table, fmod(first + shares[i] * gap, 1) * table->length);
        Vec2 at = vec2_add(table->origin,
                           vec2_along(boundary.point, boundary.normal, -inset * table->size));
        /* Adding 0.0 turns -0 into 0. */
        *p = vec2(round(at.x / unit) * unit + 0.0, round(at.y / unit) * unit + 0.0);
        if (leads_to_saddle(experiment, ball, vec2_sub(*p, table->origin)))
            return true;
    }
    return false;
}

static const char *const CAUSES[] = {
    [SADDLE_STABLE] = "is stable, so it has no manifolds",
    [SADDLE_NEUTRAL] = "is neutral, as one of a family is, so it has no manifolds",
    [SADDLE_REPELS] = "drives all its neighbours away, so it has no curves for manifolds",
    [SADDLE_TOO_WEAK] = "is so weakly unstable that its manifolds would take too long to follow",
    [SADDLE_BROKEN] = "meets a corner or stops, so it has no manifolds"};

static void refuse(const Experiment *experiment, size_t ball, Messages *messages)
{
    const Request *request = experiment_request(experiment, ball);
    SCOPED(saddle_free) Saddle saddle = {0};
    SaddleResult result = saddle_find(request->table, &experiment->shots[ball], &saddle);
    SCOPED(buffer_free) Buffer fix = {0};
    Vec2 p;
    if (result == SADDLE_TOO_WEAK)
        buffer_add(&fix, "try a shorter period, or a table that is less round");
    else if (table_is_conic(saddle.table))
        buffer_add(&fix, "the only unstable orbit of an `ellipse` is its major axis, which "
                         "`period = 2` with no `p` gives, and a circle has none");
    else if (result != SADDLE_BROKEN && find_other_orbit(experiment, ball, &saddle, &p))
        buffer_printf(&fix, "pick the unstable orbit of this period with `p = %.12g, %.12g`", p.x,
                      p.y);
    else
        buffer_add(&fix, "pick another orbit with a `p` near it, or try another `period`");
    report_error(messages, request->period_place, "the orbit of `%s` %s; %s", experiment->name,
                 CAUSES[result], fix.data);
}

static bool is_listed(const Saddles *saddles, const Saddle *saddle)
{
    EACH (const Saddle, other, *saddles)
        EACH (const Bounce, hit, other->hits)
            if (other->table == saddle->table &&
                bounces_coincide(saddle->table, hit, saddle->hits.items))
                return true;
    return false;
}

Saddles saddles_of(const Experiment *experiment)
{
    Saddles saddles = {0};
    for (size_t ball = 0; ball < experiment->shot_count; ball++) {
        Saddle saddle;
        SaddleResult result =
            saddle_find(experiment_table(experiment, ball), &experiment->shots[ball], &saddle);
        saddle.ball = ball;
        if (result == SADDLE_FOUND && !is_listed(&saddles, &saddle))
            PUSH(saddles, saddle);
        else
            saddle_free(&saddle);
    }
    return saddles;
}

void saddles_check(const Experiment *experiment, Messages *messages)
{
    size_t refused = SIZE_MAX;
    bool has_saddle = false;
    for (size_t ball = 0; ball < experiment->shot_count; ball++) {
        SCOPED(saddle_free) Saddle saddle = {0};
        bool found = saddle_find(experiment_table(experiment, ball), &experiment->shots[ball],
                                 &saddle) == SADDLE_FOUND;
        has_saddle |= found;
        if (!found && refused == SIZE_MAX)
            refused = ball;
        if (found && !saddle.headings[MANIFOLD_STABLE].count)
            report(messages, SEVERITY_WARNING, experiment_request(experiment, ball)->period_place,
                   "this orbit cannot be run backwards, so its stable manifold is left out; use a "
                   "`law` that only rises, or only falls, with `theta`");
    }
    if (refused != SIZE_MAX && has_saddle)
        report(messages, SEVERITY_NOTE, experiment_request(experiment, refused)->period_place,
               "the orbit of ball %zu is no saddle, so only its points are drawn", refused + 1);
    else if (refused != SIZE_MAX)
        refuse(experiment, refused, messages);
}

void saddles_free(Saddles *saddles)
{
    EACH (Saddle, saddle, *saddles)
        saddle_free(saddle);
    free(saddles->items);
}
