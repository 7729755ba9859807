/* The curve that an orbit of a circle or an ellipse touches. */
#include "accumulator.h"

static void finish(void *state, const Subject *subject, Facts *facts)
{
    static const char *const kinds[] = {
        [KIND_ANNULAR] = "annular", [KIND_HYPERBOLIC] = "hyperbolic", [KIND_FOCAL] = "focal"};
    (void)state;
    Caustic caustic = caustic_of(subject->orbit->table, subject->orbit->shot);
    facts_set_word(facts, "kind", kinds[caustic.kind]);
    facts_set_number(facts, "caustic_a", caustic.semi_axes.x);
    facts_set_number(facts, "caustic_b", caustic.semi_axes.y);
    if (caustic.kind != KIND_ANNULAR && caustic.kind != KIND_HYPERBOLIC)
        return;
    Field *field =
        facts_set_word(facts, "caustic", caustic.kind == KIND_ANNULAR ? "ellipse" : "hyperbola");
    field->type = FIELD_CAUSTIC;
    field->vector = caustic.semi_axes;
}

const Meter METER_CAUSTIC = {.finish = finish};
