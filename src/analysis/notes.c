/* Tells the user what the orbits of a game do not deliver. */
#include "billiards/analysis.h"

#include <inttypes.h>

static void note_corner(const Game *game, Messages *messages)
{
    const Experiment *experiment = game->experiment;
    const Orbit *first = NULL;
    size_t ball = 0;
    size_t stopped = 0;
    for (size_t i = game->count; i-- > 0;) {
        if (game->balls[i].orbit->stop.stop == STOP_CORNER) {
            first = game->balls[i].orbit;
            ball = i + 1;
            stopped++;
        }
    }
    if (!first)
        return;
    Vec2 at = vec2_add(experiment->table->origin, first->stop.point);
    double zero = 1e-12 * experiment->table->size;
    report(messages, SEVERITY_NOTE, experiment->place,
           "ball %zu stops at bounce %" PRId64 " in the corner at (%.9g, %.9g), where no "
           "reflection is defined%s",
           ball, first->stop_bounce, fabs(at.x) < zero ? 0 : at.x, fabs(at.y) < zero ? 0 : at.y,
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
    note_corner(game, messages);
    note_departure(game, only_if_visible, messages);
    if (!only_if_visible && game->count && game->balls[0].orbit->too_far_to_print)
        report(messages, SEVERITY_NOTE, game->experiment->place,
               "the table is so far from the origin that, from bounce 1 on, 17 digits cannot place "
               "a point within 1e-9 table sizes; move it nearer");
}
