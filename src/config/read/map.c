/* Reads the keys specific to `plot = map`: `quantity`, and `balls` as the number of cells. */
#include "keys.h"

typedef struct {
    Span text;
    Value value;
    bool is_default; /* the text is the built-in default, which the user's names must not shadow */
} QuantityText;

static bool read_quantity(const Reading *reading, void *context, Formulas *formulas)
{
    QuantityText *quantity = context;
    if (quantity->is_default)
        quantity->value.x = expr_input(reading->pool, quantity_find(quantity->text), 0, false);
    else if (!read_with_inputs(reading, VARIABLES_FACTS, quantity->text, &quantity->value))
        return false;
    InputSet inputs = expr_inputs(quantity->value.x);
    if (!inputs || (inputs & input_bit(INPUT_SURVIVAL)))
        return report_error(
            reading->messages, quantity->text,
            "this is not a quantity of a whole orbit; write a field of `billiards info` such as "
            "`lyapunov_per_bounce` or `time`, or `exit` or `itinerary`");
    PUSH(*formulas, quantity->value.x);
    return true;
}

static bool check_kind(const Reading *reading, const Plot *plot)
{
    const Table *table = plot->experiment.table;
    const char *fault = NULL;
    if (plot->map.kind == MAP_OF_EXITS && !table->openings.count)
        fault = "this table has no exit; add a `door` or a `pocket`, or choose another quantity";
    if (plot->map.kind == MAP_OF_ITINERARIES && table->side_count < 2 && !table->lattice.pairs)
        fault = "this table has one wall with no corner, so all itineraries are alike; choose "
                "another quantity, such as `length`";
    if (fault)
        report_error(reading->messages, plot->map.place, "%s", fault);
    return !fault;
}

/* A Lyapunov exponent needs some hundreds of bounces to converge. Itineraries need few, because
 * after more they differ in every cell. */
static int64_t default_bounces(const Plot *plot)
{
    enum { FOR_EXPONENT = 600, FOR_ITINERARY = 4 };
    if (plot->map.kind == MAP_OF_ITINERARIES)
        return FOR_ITINERARY;
    return plot->map.quantity.inputs & quantities_of_chaos() ? FOR_EXPONENT
                                                             : plot->kind->usual_bounces;
}

static bool read_cells(const Reading *reading, Plot *plot)
{
    const Entry *entry = find_given(reading, "balls");
    int64_t cells = 0;
    Span text;
    bool valid = !entry || (entry_value(reading, entry, &text) &&
                            read_whole(reading, text, 1, MAX_CELLS, &cells));
    plot->map.cells = (size_t)cells;
    return valid;
}

static bool check_coordinates(const Reading *reading, Plot *plot)
{
    MapSpec spec = plot_map_spec(plot);
    Box whole;
    const char *fault = map_check_coordinates(&spec, &whole);
    if (fault)
        return report_error(reading->messages, plot->coordinates_place, "%s", fault);
    Interval ranges[2] = {{whole.min.x, whole.max.x}, {whole.min.y, whole.max.y}};
    for (int i = 0; i < 2; i++)
        if (!(plot->scales[i].range.high > plot->scales[i].range.low))
            plot->scales[i].range = ranges[i];
    return true;
}

bool map_read(const Reading *reading)
{
    Plot *plot = reading->plot;
    const Entry *entry = find_if_it_applies(
        reading, "quantity", plot_has_cells(plot) || plot->kind->source == SOURCE_VALUES,
        "is what a map or a histogram shows; add `plot = map` or `plot = histogram`, or remove it");
    QuantityText quantity = {.text = span_of("lyapunov_per_bounce"), .is_default = !entry};
    if (!plot_has_cells(plot))
        return true;
    if (entry && !entry_value(reading, entry, &quantity.text))
        return false;
    plot->map.place = entry ? quantity.text : reading->section->place;
    plot->map.kind = span_is(quantity.text, "exit")        ? MAP_OF_EXITS
                     : span_is(quantity.text, "itinerary") ? MAP_OF_ITINERARIES
                                                           : MAP_OF_NUMBERS;
    if (plot->map.kind == MAP_OF_NUMBERS) {
        Reading line = reading_at(reading, entry);
        if (!ball_formulas_read(&line, read_quantity, &quantity, &plot->map.quantity))
            return false;
        plot->map.scale = inputs_scale(reading, VARIABLES_FACTS, quantity.text, quantity.value);
    }
    if (!entries_find(&reading->entries, "bounces"))
        plot->experiment.portrait.shot.bounces = default_bounces(plot);
    const Table *table = plot->experiment.table;
    bool valid = read_cells(reading, plot);
    /* A missing or unsuitable table is reported elsewhere. */
    if (!table || plot->kind->refusal(table))
        return true;
    return valid && check_kind(reading, plot) &&
           (!plot->coordinates.tape_count || check_coordinates(reading, plot));
}
