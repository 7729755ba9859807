/* Reads the keys specific to `plot = histogram`: `quantity` and `bins`. */
#include "keys.h"

typedef struct {
    Span text; /* .start is NULL for the default, which the user's names must not shadow */
    Variables variables;
    Value value;
} CountedText;

/* A name such as `length` may be both a fact and a size of the table. It is the fact wherever the
 * whole formula can be read in facts. */
static Variables variables_of(const Reading *reading, Span text)
{
    Reading trial = reading_with(reading, VARIABLES_FACTS);
    Value value;
    bool is_of_facts = text.start && try_value(&trial, text, &value) && expr_inputs(value.x);
    return is_of_facts ? VARIABLES_FACTS : VARIABLES_STATE;
}

static bool read_counted(const Reading *reading, void *context, Formulas *formulas)
{
    CountedText *counted = context;
    Value *value = &counted->value;
    if (!counted->text.start)
        value->x = expr_input(reading->pool, STATE_FLIGHT, 0, false);
    else if (!read_with_inputs(reading, counted->variables, counted->text, value))
        return false;
    if (expr_is_constant(value->x) && is_user_defined(names_find(reading, counted->text)))
        return report_error(reading->messages, counted->text,
                            "this is your own constant or varied name, which hides any field of "
                            "that name; give yours another name");
    if (expr_is_constant(value->x) || (expr_inputs(value->x) & input_bit(INPUT_SURVIVAL)))
        return report_error(reading->messages, counted->text,
                            "this has no distribution; write a formula in the state at a hit, such "
                            "as `flight` or `theta`, or in the fields of `billiards info`, such as "
                            "`time`");
    /* It serves as both coordinates of a graph, which is how the balls are measured. */
    for (int axis = 0; axis < 2; axis++)
        PUSH(*formulas, on_scale(reading->pool, &reading->plot->scales[0], value->x));
    return true;
}

bool histogram_read(const Reading *reading)
{
    Plot *plot = reading->plot;
    bool applies = plot->kind->source == SOURCE_VALUES;
    const Entry *bins = find_if_it_applies(
        reading, "bins", applies, "is for a histogram; add `plot = histogram`, or remove it");
    if (!applies)
        return true;
    const Entry *entry = find_given(reading, "quantity");
    Reading line = reading_at(reading, entry);
    CountedText counted = {0};
    Span text;
    if ((bins &&
         !(entry_value(reading, bins, &text) &&
           (span_is(text, "auto") || read_whole(reading, text, 1, MAX_BINS, &plot->bins)))) ||
        (entry && !entry_value(reading, entry, &counted.text)))
        return false;
    counted.variables = variables_of(&line, counted.text);
    if (!ball_formulas_read(&line, read_counted, &counted, &plot->coordinates))
        return false;
    Scale scale =
        entry ? inputs_scale(reading, counted.variables, counted.text, counted.value) : (Scale){0};
    plot->counts_hits = counted.variables == VARIABLES_STATE;
    if (plot->counts_hits && expr_bare_input(counted.value.x) == STATE_FLIGHT)
        scale = (Scale){.name = "free path", .is_words = true};
    plot->counts_whole_numbers = scale.unit == UNIT_WHOLE;
    if (plot->scales[0].is_log)
        scale = (Scale){scale.name, scale.is_words, scale.is_sum, .is_log = true};
    plot->scales[0] = scale;
    plot->axis_inputs[0] = plot->coordinates.inputs;
    plot->coordinates_place = entry ? counted.text : reading->section->place;
    return !plot->counts_hits || !reading->table->spec.flight->stays_outside ||
           report_error(
               reading->messages, plot->coordinates_place,
               "outer billiards has no hits to count; `billiards orbit` prints its points");
}
