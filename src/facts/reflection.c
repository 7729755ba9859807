/* The vectors of the first reflection. */
#include "meter.h"

Reflection first_reflection(const Orbit *orbit)
{
    OrbitReader reader = orbit_reader(orbit);
    Bounce first = reader.last;
    if (!orbit_read(&reader, &first, 1))
        ball_run(orbit->table, first, &first, 1);
    orbit_reader_close(&reader);
    if (first.stop)
        return (Reflection){{NAN, NAN}, {NAN, NAN}, {NAN, NAN}};
    Vec2 v = exprvec_value(orbit->shot->v);
    /* In a corner, or where the rule is no mirror's, the normal part is all that changes. */
    bool mirrored = vec2_distance(reflect(v, first.normal), first.velocity) < TRUE_TOLERANCE;
    return (Reflection){first.point, v,
                        mirrored ? first.normal : vec2_unit(vec2_sub(v, first.velocity))};
}

static void finish(void *state, const Subject *subject, Facts *facts)
{
    (void)state;
    Reflection first = first_reflection(subject->orbit);
    Vec2 v_normal = vec2_scale(first.normal, vec2_dot(first.v, first.normal));
    facts_set_vector(facts, "first_hit", vec2_add(subject->orbit->table->origin, first.hit));
    facts_set_vector(facts, "v", first.v);
    facts_set_vector(facts, "v_N", v_normal);
    facts_set_vector(facts, "v_T", vec2_sub(first.v, v_normal));
    facts_set_vector(facts, "v_refl", reflect(first.v, first.normal));
}

const Meter METER_REFLECTION = {.finish = finish};
