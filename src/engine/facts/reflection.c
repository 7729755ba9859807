/* The vectors of the first reflection: the incoming velocity, its normal and tangential components,
 * and the outgoing velocity. */
#include "accumulator.h"

Reflection first_reflection(const Orbit *orbit)
{
    const Table *table = orbit->table;
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    Bounce start = reader.last;
    Bounce first;
    if (!orbit_read(&reader, &first, 1))
        ball_run(table, start, &first, 1);
    if (first.stop || table->flight->stays_outside)
        return (Reflection){{NAN, NAN}, {NAN, NAN}, {NAN, NAN}, {NAN, NAN}, NAN};
    Vec2 v = vec2_scale(flight_after(table, &start, first.time).velocity, first.speed);
    Reflection reflection = {bounce_position(table, &first), v, first.normal,
                             vec2_scale(first.velocity, first.speed), first.time};
    /* At a corner, the effective normal is the direction in which the velocity changes. */
    if (contact_is_corner(&table->walls, first.contact) &&
        vec2_distance(reflect(v, first.normal), reflection.leaving) > TRUE_TOLERANCE * first.speed)
        reflection.normal = vec2_unit(vec2_sub(v, reflection.leaving));
    return reflection;
}

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    (void)state;
    Reflection first = first_reflection(measured->orbit);
    Vec2 v_normal = vec2_scale(first.normal, vec2_dot(first.v, first.normal));
    facts_set_vector(facts, "first_hit", vec2_add(measured->orbit->table->origin, first.hit));
    facts_set_vector(facts, "v", first.v);
    facts_set_vector(facts, "v_N", v_normal);
    facts_set_vector(facts, "v_T", vec2_sub(first.v, v_normal));
    facts_set_vector(facts, "v_refl", first.leaving);
}

const Accumulator ACCUMULATOR_REFLECTION = {.finish = finish};
