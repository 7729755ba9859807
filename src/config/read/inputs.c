/* Resolves the variables of `coordinates`, `cut` and `quantity`, which are a ball's state or the
 * facts of its orbit, and derives axis titles and tick units from such formulas. */
#include "reading.h"

static int find_state_variable(Span name)
{
    for (int i = 0; i < STATE_COUNT; i++)
        if (span_equals(name, STATE_VARIABLES[i].name))
            return i;
    return -1;
}

Binding *inputs_varied_key(const Reading *reading, Span name)
{
    for (EACH_POINTER(Binding, binding, reading->varied->bindings))
        if (binding->entry->key &&
            (span_same(binding->name, name) || span_equals(name, binding->entry->key->name)))
            return binding;
    return NULL;
}

static NameResult look_up_state(const Reading *reading, Span name, Value *out,
                                Suggestion *suggestion)
{
    int index = find_state_variable(name);
    if (index >= 0) {
        *out = (Value){.x = expr_input(reading->pool, index, 0, STATE_VARIABLES[index].is_angle)};
        return NAME_FOUND;
    }
    if (reading->plot->kind->source == SOURCE_VALUES &&
        (quantity_find(name) >= 0 || span_equals(name, "itinerary"))) {
        report_error(
            reading->messages, name,
            "a histogram counts either numbers at each hit, such as `flight`, or numbers of whole "
            "orbits, such as `time`; `%.*s` does not fit this formula",
            SPAN_ARGS(name));
        return NAME_FAILED;
    }
    if (quantity_find(name) >= 0 && QUANTITIES[quantity_find(name)].title) {
        report_error(
            reading->messages, name,
            "`%.*s` is a quantity of a whole orbit, not of one hit; use it in `plot = graph`, "
            "or as the `quantity` of a map or a histogram",
            SPAN_ARGS(name));
        return NAME_FAILED;
    }
    for (int i = 0; i < STATE_COUNT; i++)
        suggestion_offer(suggestion, span_of(STATE_VARIABLES[i].name));
    return NAME_UNKNOWN;
}

static NameResult look_up_fact(const Reading *reading, Span name, Value *out,
                               Suggestion *suggestion)
{
    ExprPool *pool = reading->pool;
    int index = span_equals(name, "survival") ? INPUT_SURVIVAL : quantity_find(name);
    const Quantity *quantity = index >= 0 && index != INPUT_SURVIVAL ? &QUANTITIES[index] : NULL;
    if (quantity && !quantity->title && quantity->type != FACT_VECTOR) {
        report_error(reading->messages, name,
                     "`%s` is not a number, so it has no scale; choose a field of `billiards info` "
                     "that is, such as `%s`",
                     quantity->name,
                     quantity->type == FACT_CAUSTIC ? "caustic_a" : "lyapunov_per_bounce");
        return NAME_FAILED;
    }
    if (index >= 0) {
        *out = (Value){.x = expr_input(pool, index, 0, quantity && quantity->is_angle)};
        if (quantity && quantity->type == FACT_VECTOR)
            out->y = expr_input(pool, index, 1, false);
        return NAME_FOUND;
    }
    if (span_equals(name, "mean")) {
        report_error(reading->messages, name,
                     "`mean` takes a whole coordinate of a graph; write it as in `coordinates = a, "
                     "mean(2*time)`");
        return NAME_FAILED;
    }
    if (find_state_variable(name) >= 0 || span_equals(name, "x") || span_equals(name, "y")) {
        report_error(
            reading->messages, name,
            "`%.*s` belongs to one hit, and here each ball has one value; use a varied "
            "name or a field of `billiards info`, such as `time`, or `plot = phase` or `histogram`",
            SPAN_ARGS(name));
        return NAME_FAILED;
    }
    for (quantity = QUANTITIES; quantity->name; quantity++)
        suggestion_offer(suggestion, span_of(quantity->name));
    suggestion_offer(suggestion, span_of("survival"));
    if (begins_with(name, "lyap") || span_is(name, "lambda"))
        suggestion->best = span_of(span_is(name, "lyapunov_error") ? "lyapunov_per_bounce_error"
                                                                   : "lyapunov_per_bounce");
    return NAME_UNKNOWN;
}

NameResult inputs_lookup(const Reading *reading, Span name, Value *out, Suggestion *suggestion)
{
    return reading->variables == VARIABLES_STATE ? look_up_state(reading, name, out, suggestion)
                                                 : look_up_fact(reading, name, out, suggestion);
}

/* ---- Titles ---- */

typedef struct {
    const Reading *reading;
    Variables variables;
} Speller;

/* Whether the name is user-defined or a varied key. This must agree with names_lookup. */
static bool is_bound(const Speller *speller, Span name)
{
    return inputs_varied_key(speller->reading, name) ||
           is_user_defined(names_find(speller->reading, name));
}

static const char *words_for(const Speller *speller, Span name)
{
    if (is_bound(speller, name) || speller->variables != VARIABLES_FACTS)
        return NULL;
    if (span_equals(name, "survival"))
        return "survival";
    return quantity_find(name) < 0 ? NULL : QUANTITIES[quantity_find(name)].title;
}

static bool spell(void *context, Span name, Buffer *out)
{
    const Speller *speller = context;
    const char *words = words_for(speller, name);
    int index = speller->variables == VARIABLES_STATE && !is_bound(speller, name)
                    ? find_state_variable(name)
                    : -1;
    if (words)
        buffer_printf(out, "\\text{%s}", words);
    else if (index >= 0)
        buffer_add(out, STATE_VARIABLES[index].tex);
    return words || index >= 0;
}

static TickUnit unit_of(Variables variables, Value value)
{
    int input = expr_bare_input(value.x);
    if (expr_is_constant(value.x))
        return value.in_degrees ? UNIT_DEGREES : value.shows_unit ? UNIT_PI : UNIT_PLAIN;
    if (expr_is_angle(value.x))
        return UNIT_PI;
    if (input < 0 || input == INPUT_SURVIVAL)
        return UNIT_PLAIN;
    bool is_whole = variables == VARIABLES_STATE ? STATE_VARIABLES[input].is_whole
                                                 : QUANTITIES[input].type == FACT_WHOLE;
    return is_whole ? UNIT_WHOLE : UNIT_PLAIN;
}

Scale inputs_scale(const Reading *reading, Variables variables, Span text, Value value)
{
    Speller speller = {reading, variables};
    bool is_name = is_one_name(text);
    int input = expr_bare_input(value.x);
    Scale scale = {.name = is_name ? words_for(&speller, text) : NULL,
                   .unit = unit_of(variables, value),
                   .is_sum = find_outside(span_from(text, 1), '+') + 1 < text.length ||
                             find_outside(span_from(text, 1), '-') + 1 < text.length};
    scale.is_words = scale.name != NULL;
    if (!is_name && expr_is_constant(value.x))
        scale.unit = UNIT_PLAIN;
    if (variables == VARIABLES_STATE && input >= 0) {
        scale.range = STATE_VARIABLES[input].range;
        scale.is_arc_length = input == STATE_S;
    }
    SCOPED(buffer_free) Buffer tex = {0};
    formula_in_tex(text, spell, &speller, &tex);
    if (!scale.name)
        scale.name = arena_string(reading->arena, buffer_string(&tex), tex.length);
    return scale;
}
