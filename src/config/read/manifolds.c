/* Checks that `manifolds` applies to the plot, and explains why if it does not. */
#include "keys.h"

/* The reason why manifolds cannot be drawn in this plot, or NULL. */
static const char *refusal(const Reading *reading, const Plot *plot)
{
    const Table *table = plot->experiment.table;
    if (!plot->kind->chooses_starts || plot->kind->source != SOURCE_HITS)
        return "manifolds are curves of a phase portrait; add `plot = phase`, or remove this line";
    if (plot->cut.tape_count)
        return "manifolds are drawn at the hits, not on a cut; remove `cut`, or this line";
    if (plot->coordinates.inputs & (input_bit(STATE_T) | input_bit(STATE_BOUNCE)))
        return "a point of a manifold has no `t` and no `bounce`; take them out of `coordinates`, "
               "or remove this line";
    if (table && table->is_random)
        return "on a table with random walls no orbit has manifolds; take `random` out of `law` "
               "and "
               "`reflectance` out of each lens, or remove this line";
    if (find_given(reading, "period") ||
        (find_given(reading, "itinerary") && !find_given(reading, "target")))
        return NULL;
    return plot->experiment.shot_count
               ? "manifolds belong to a closed orbit; put a `period`, such as `period = 2`, in "
                 "place of the direction"
               : "manifolds belong to a closed orbit; add a `period`, such as `period = 2`";
}

void manifolds_check_key(const Reading *reading, Plot *plot)
{
    const char *message = plot->manifolds == TOGGLE_YES ? refusal(reading, plot) : NULL;
    if (!message)
        return;
    plot->manifolds = TOGGLE_NO;
    refuse_if_own(reading, "manifolds", message);
}
