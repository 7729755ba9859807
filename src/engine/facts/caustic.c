/* The caustic of an orbit in a circle or an ellipse: the confocal conic to which all its chords are
 * tangent. */
#include "accumulator.h"

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    static const char *const kinds[] = {[CAUSTIC_ANNULAR] = "annular",
                                        [CAUSTIC_HYPERBOLIC] = "hyperbolic",
                                        [CAUSTIC_FOCAL] = "focal"};
    (void)state;
    Caustic caustic = caustic_of(measured->orbit->table, measured->orbit->shot);
    facts_set_word(facts, "kind", kinds[caustic.kind]);
    facts_set_number(facts, "caustic_a", caustic.semi_axes.x);
    facts_set_number(facts, "caustic_b", caustic.semi_axes.y);
    if (caustic.kind != CAUSTIC_ANNULAR && caustic.kind != CAUSTIC_HYPERBOLIC)
        return;
    Fact *field =
        facts_set_word(facts, "caustic", caustic.kind == CAUSTIC_ANNULAR ? "ellipse" : "hyperbola");
    field->type = FACT_CAUSTIC;
    field->vector = caustic.semi_axes;
}

const Accumulator ACCUMULATOR_CAUSTIC = {.finish = finish};
