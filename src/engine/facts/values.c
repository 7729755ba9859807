/* Finds and sets the fields of a ball's facts. */
#include "accumulator.h"

#include <assert.h>
#include <string.h>

const Fact *facts_find(const Facts *facts, Span name)
{
    for (size_t i = 0; i < MOST_QUANTITIES && facts->fields[i].name; i++)
        if (span_equals(name, facts->fields[i].name))
            return &facts->fields[i];
    return NULL;
}

/* A map calls this about twenty times per cell, so it compares first letters before strcmp. */
static Fact *field_named(Facts *facts, const char *name)
{
    Fact *field = facts->fields;
    while (field->name && (field->name[0] != name[0] || strcmp(field->name, name) != 0))
        field++;
    assert(field->name && "every quantity has a row in QUANTITIES");
    return field;
}

Fact *facts_set_number(Facts *facts, const char *name, double value)
{
    Fact *field = field_named(facts, name);
    field->type = isfinite(value) ? FACT_NUMBER : FACT_NULL;
    field->number = isfinite(value) ? value : NAN;
    return field;
}

void facts_set_whole(Facts *facts, const char *name, int64_t value)
{
    facts_set_number(facts, name, (double)value)->type = FACT_WHOLE;
}

Fact *facts_set_word(Facts *facts, const char *name, const char *word)
{
    Fact *field = field_named(facts, name);
    field->type = word ? FACT_WORD : FACT_NULL;
    field->word = word;
    return field;
}

void facts_set_vector(Facts *facts, const char *name, Vec2 value)
{
    Fact *field = field_named(facts, name);
    field->type = vec2_is_finite(value) ? FACT_VECTOR : FACT_NULL;
    field->vector = value;
}

double facts_number(const Facts *facts, const char *name)
{
    return facts_find(facts, span_of(name))->number;
}

void facts_set_exponent(Facts *facts, Exponent exponent)
{
    facts_set_number(facts, "lyapunov_per_bounce", exponent.per_bounce);
    facts_set_number(facts, "lyapunov_per_length", exponent.per_length);
    facts_set_number(facts, "lyapunov_per_bounce_error", exponent.per_bounce_error);
    facts_set_number(facts, "lyapunov_per_length_error", exponent.per_length_error);
}
