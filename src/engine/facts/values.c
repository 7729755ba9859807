/* Finds and sets the fields of a ball's facts. */
#include "accumulator.h"

#include <assert.h>
#include <string.h>

const Field *facts_find(const Facts *facts, Span name)
{
    for (size_t i = 0; i < MOST_QUANTITIES && facts->fields[i].name; i++)
        if (span_equals(name, facts->fields[i].name))
            return &facts->fields[i];
    return NULL;
}

/* A map asks this some twenty times for each cell, so most names are told by their first letter. */
static size_t index_of(const Facts *facts, const char *name)
{
    const Field *field = facts->fields;
    while (field->name && (field->name[0] != name[0] || strcmp(field->name, name) != 0))
        field++;
    assert(field->name && "every quantity has a row in QUANTITIES");
    return (size_t)(field - facts->fields);
}

static Field *field_named(Facts *facts, const char *name)
{
    return &facts->fields[index_of(facts, name)];
}

Field *facts_set_number(Facts *facts, const char *name, double value)
{
    Field *field = field_named(facts, name);
    field->type = isfinite(value) ? FIELD_NUMBER : FIELD_NULL;
    field->number = isfinite(value) ? value : NAN;
    return field;
}

void facts_set_whole(Facts *facts, const char *name, int64_t value)
{
    facts_set_number(facts, name, (double)value)->type = FIELD_WHOLE;
}

Field *facts_set_word(Facts *facts, const char *name, const char *word)
{
    Field *field = field_named(facts, name);
    field->type = word ? FIELD_WORD : FIELD_NULL;
    field->word = word;
    return field;
}

void facts_set_vector(Facts *facts, const char *name, Vec2 value)
{
    Field *field = field_named(facts, name);
    field->type = vec2_is_finite(value) ? FIELD_VECTOR : FIELD_NULL;
    field->vector = value;
}

double facts_number(const Facts *facts, const char *name)
{
    return facts->fields[index_of(facts, name)].number;
}

void facts_set_exponent(Facts *facts, Exponent exponent)
{
    facts_set_number(facts, "lyapunov_per_bounce", exponent.per_bounce);
    facts_set_number(facts, "lyapunov_per_length", exponent.per_length);
    facts_set_number(facts, "lyapunov_per_bounce_error", exponent.per_bounce_error);
    facts_set_number(facts, "lyapunov_per_length_error", exponent.per_length_error);
}
