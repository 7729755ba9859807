/* Adds a fix to an error about a value, with examples of the forms that its key accepts. */
#include "keys.h"

#include <ctype.h>
#include <string.h>

static const Entry *entry_at(const Reading *reading, Span place)
{
    for (size_t i = 0; i < reading->entries.count && place.source; i++) {
        Span value = reading->entries.items[i]->value;
        if (value.source == place.source && place.start >= value.start &&
            place.start < value.start + value.length)
            return reading->entries.items[i];
    }
    return NULL;
}

/* Whether the value has any of these characters, not counting a comment or the text of a mark. */
static bool has_any(const Entry *entry, const char *signs)
{
    Span value = value_without_comment(entry->value, false);
    value = span_slice(value, 0, span_find(value, ':'));
    for (; *signs; signs++)
        if (span_find(value, *signs) < value.length)
            return true;
    return false;
}

/* The key whose value contains `place`: the name before the nearest `=` to its left, which is a key
 * in brackets, or else the key of the line. */
static Span name_before(const Entry *entry, Span place)
{
    Span before = span_slice(entry->value, 0, (size_t)(place.start - entry->value.start));
    while (before.length && before.start[before.length - 1] != '=')
        before.length--;
    Span name = entry->name;
    for (Span next; (next = formula_next_name(&before)).length;)
        name = next;
    return name;
}

static const Parameter *parameter_named(const Shape *shape, Span name)
{
    for (const Parameter *parameter = shape->parameters; parameter->name; parameter++)
        if (span_is(name, parameter->name))
            return parameter;
    return NULL;
}

static void give_forms(const Reading *reading, const Entry *entry, Span place, const char *lead)
{
    Span name = name_before(entry, place);
    const Shape *own = reading->store->uses[reading->section->index].shape;
    const Parameter *parameter = own ? parameter_named(own, name) : NULL;
    for (const Shape *shape = SHAPES; shape->name && !parameter; shape++)
        parameter = parameter_named(shape, name);
    SCOPED(buffer_free) Buffer forms = {0};
    if (parameter)
        buffer_printf(&forms, "`%s = %s`", parameter->name, parameter_example(parameter));
    else if (entry->key && name.start == entry->name.start)
        add_examples(entry->key, true, &forms);
    if (forms.length)
        report_fix(reading->messages, "%swrite it as in %s", lead, forms.data);
    else if (*lead)
        report_fix(reading->messages, "%sleave it out", lead);
}

/* Whether a name looks like a mathematical symbol (`k`, `x0`, `v_1`) rather than a word (`yes`). */
static bool looks_like_symbol(Span name)
{
    enum { LONGEST_SYMBOL = 2 };
    return value_answer(name) == ANSWER_OTHER && !span_is(name, "up") &&
           (name.length <= LONGEST_SYMBOL || isdigit((unsigned char)name.start[name.length - 1]) ||
            span_find(name, '_') < name.length);
}

void forms_for_value(const Reading *reading, Span place)
{
    const Entry *entry = entry_at(reading, place);
    if (entry && entry->kind == ENTRY_KEY && !has_any(entry, "+*/^("))
        give_forms(reading, entry, place, "");
}

void forms_advise(void *context, Span word, bool is_unknown)
{
    const Reading *reading = context;
    const Entry *entry = entry_at(reading, word);
    if (entry && is_unknown && words_have("np numpy math Math", word))
        report_fix(reading->messages,
                   "leave out the module, as in `pi/4` or `sqrt(2)`; a point is `0.5, 0`");
    if (entry && entry->key && entry->key->varies && is_unknown && words_have("random rand", word))
        report_fix(reading->messages,
                   "`balls = 1`, in place of the start and the direction, chooses "
                   "them at random, and `seed` gives others");
    if (entry && !is_unknown && strchr("<>", word.start[0]) &&
        span_equals(name_before(entry, word), "H"))
        report_fix(
            reading->messages,
            "H is negative inside the shape, so write `a < b` as `a - b`, and join conditions with "
            "`max`: `x^2 - 1 < y < 1 - x^2` is `H = max(x^2 - 1 - y, y - 1 + x^2)`");
    if (!entry || has_any(entry, "+*/^"))
        return;
    if (is_unknown && word.start > entry->value.start && isdigit((unsigned char)word.start[-1]))
        give_forms(reading, entry, word, "a number here takes no unit or suffix, so ");
    else if (!is_unknown || !looks_like_symbol(word))
        forms_for_value(reading, word);
}
