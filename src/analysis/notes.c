/* Tells the user what the orbits of a game do not deliver. */
#include "billiards/analysis.h"

#include <inttypes.h>

/* In the user's coordinates, and 0 where that is all but rounding. */
static Vec2 for_printing(const Table *table, Vec2 point)
{
    double zero = 1e-12 * table->size;
    Vec2 at = vec2_add(table->origin, point);
    return vec2(fabs(at.x) < zero ? 0 : at.x, fabs(at.y) < zero ? 0 : at.y);
}

static void note_stop(const Game *game, Stop stop, Messages *messages)
{
    const Ending *first = NULL;
    size_t ball = 0;
    size_t stopped = 0;
    for (size_t i = game->count; i-- > 0;) {
        if (game->balls[i].orbit->ending->at.stop == stop) {
            first = game->balls[i].orbit->ending;
            ball = i + 1;
            stopped++;
        }
    }
    if (!first)
        return;
    Vec2 at = for_printing(game->experiment->table, first->at.point);
    bool lost = stop == STOP_LOST;
    report(messages, SEVERITY_NOTE, game->experiment->place,
           "ball %zu stops at bounce %" PRId64 " %s (%.9g, %.9g), where %s%s", ball, first->bounce,
           lost ? "near" : "in the corner at", at.x, at.y,
           lost ? "the program cannot be sure of the wall" : "no reflection is defined",
           stopped > 1 ? ", and other balls stop too" : "");
    report_fix(messages, "aim a little to one side to go on");
}

static void note_departure(const Game *game, bool only_if_visible, Messages *messages)
{
    const Orbit *worst = NULL;
    for (size_t i = 0; i < game->count; i++) {
        const Orbit *orbit = game->balls[i].orbit;
        if (!orbit->wholly_true && orbit->shot->precision.mode != PRECISION_DOUBLE &&
            (!worst || orbit->true_bounces < worst->true_bounces) &&
            (!only_if_visible || orbit_strays_visibly(orbit)))
            worst = orbit;
    }
    if (!worst)
        return;
    PrecisionMode mode = worst->shot->precision.mode;
    report(messages, SEVERITY_NOTE, game->experiment->place,
           "`%s` is the exact orbit up to bounce %" PRId64 "; from bounce %" PRId64
           " on it is computed %s and may differ",
           game->experiment->name, worst->true_bounces, worst->true_bounces + 1,
           mode == PRECISION_FIXED ? "with too few bits" : "in doubles");
    if (mode == PRECISION_EXACT)
        report_fix(messages, "more bits did not settle it, so move the start a little");
    report_fix(messages,
               "set `precision = exact` for all of it, or `precision = double` to accept this");
}

void game_report(const Game *game, bool only_if_visible, Messages *messages)
{
    if (only_if_visible && !game->experiment->shot_count)
        return;
    note_stop(game, STOP_CORNER, messages);
    note_stop(game, STOP_LOST, messages);
    note_departure(game, only_if_visible, messages);
    if (!only_if_visible && game->count && game->balls[0].orbit->too_far_to_print)
        report(messages, SEVERITY_NOTE, game->experiment->place,
               "the table is so far from the origin that, from bounce 1 on, 17 digits cannot place "
               "a point within 1e-9 table sizes; move it nearer");
}

void facts_report(const Game *game, const Facts *facts, size_t count, Messages *messages)
{
    const Table *table = game->experiment->table;
    Span place = game->experiment->place;
    if (table->blurred && count) {
        Vec2 at = for_printing(table, table->blurred_at);
        report(messages, SEVERITY_NOTE, place,
               "the perimeter is not known: near (%.4g, %.4g) the wall has a cusp or a slit too "
               "fine to measure",
               at.x, at.y);
        report_fix(messages, "where parts of H should meet, let them overlap");
    }
    for (size_t i = 0; i < count; i++) {
        if (!facts[i].period || !isnan(facts[i].lyapunov_per_bounce))
            continue;
        if (facts[i].stability == STABILITY_UNSTABLE)
            report(
                messages, SEVERITY_NOTE, place,
                "ball %zu has no finite Lyapunov exponent: it hits a point of infinite curvature",
                i + 1);
        else
            report(messages, SEVERITY_NOTE, place,
                   "the stability of ball %zu is not known: its neighbours follow no one linear "
                   "map, as at a graze or where the curvature jumps",
                   i + 1);
        return;
    }
}
