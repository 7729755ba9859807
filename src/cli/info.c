/* `billiards info`: the facts of each orbit, for a person or as JSON. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Console *console;
    bool json;
    size_t printed;
} Info;

static void add_json_string(Buffer *out, const char *text)
{
    buffer_add(out, "\"");
    buffer_add_escaped(out, span_of(text), "\"\\", '\\');
    buffer_add(out, "\"");
}

static void add_json(Buffer *out, const Fact *field)
{
    Vec2 v = vec2_add(field->vector, vec2(0, 0));
    add_json_string(out, field->name);
    buffer_add(out, ": ");
    if (field->type == FACT_NULL)
        buffer_add(out, "null");
    else if (field->type == FACT_LIST)
        buffer_printf(out, "[%s]", field->word);
    else if (field->type == FACT_WORD)
        add_json_string(out, field->word);
    else if (field->type == FACT_VECTOR)
        buffer_printf(out, "[%.17g, %.17g]", v.x, v.y);
    else if (field->type == FACT_CAUSTIC)
        buffer_printf(out, "{\"type\": \"%s\", \"a\": %.17g, \"b\": %.17g}", field->word, v.x, v.y);
    else
        buffer_printf(out, "%.17g", field->number);
}

/* In the plain output, a component of a vector that is only rounding error is shown as 0. */
static double without_noise(double part, Vec2 vector)
{
    const double relative_noise = 1e-14;
    const double least_scale = 0.1;
    double length = vec2_length(vector);
    return length > 0 && fabs(part) < relative_noise * greater(length, least_scale) ? 0
                                                                                    : part + 0.0;
}

static void add_plain(Buffer *out, const char *prefix, const Fact *field)
{
    enum { NAME_WIDTH = 26, LONGEST_LIST = 60 }; /* in bytes; the JSON has all of a list */
    Vec2 v = field->vector;
    if (field->type == FACT_NULL || (field->word && !field->word[0]))
        return;
    buffer_printf(out, "  %s%-*s ", prefix, NAME_WIDTH - (int)strlen(prefix), field->name);
    if (field->word && field->type == FACT_LIST && strlen(field->word) > LONGEST_LIST)
        buffer_printf(out, "%.*s, ...\n",
                      LONGEST_LIST + (int)strcspn(field->word + LONGEST_LIST, ","), field->word);
    else if (field->type == FACT_WORD || field->type == FACT_LIST)
        buffer_printf(out, "%s\n", field->word);
    else if (field->type == FACT_VECTOR)
        buffer_printf(out, "(%.10g, %.10g)\n", without_noise(v.x, v), without_noise(v.y, v));
    else if (field->type == FACT_CAUSTIC)
        buffer_printf(out, "%s with semi-axes a = %.10g, b = %.10g\n", field->word, v.x, v.y);
    else
        buffer_printf(out, field->type == FACT_WHOLE ? "%.0f\n" : "%.10g\n", field->number);
}

typedef struct {
    const Ensemble *ensemble;
    const Workers *workers;
    Facts *facts;
    Buffer *itineraries;
} MeasureTask;

static void measure_ball(void *context, size_t ball)
{
    const MeasureTask *task = context;
    task->facts[ball] = facts_of(task->ensemble, ball, task->workers);
    facts_add_itinerary(&task->facts[ball], task->ensemble->orbits[ball], &task->itineraries[ball]);
}

static void add_varied(const Info *info, const Plot *plot, size_t written, Buffer *out)
{
    buffer_add(out, info->json ? ",\n    \"varied\": {" : "");
    for (size_t i = 0; i < plot->varied_count; i++) {
        const Fact *value = &plot->varied[written * plot->varied_count + i];
        buffer_add(out, info->json && i ? ", " : "");
        if (info->json)
            add_json(out, value);
        else
            add_plain(out, "varied.", value);
    }
    buffer_add(out, info->json ? "}" : "");
}

static void add_facts(Info *info, const Plot *plot, const Facts *facts, size_t written, Buffer *out)
{
    bool of_map = plot_has_cells(plot);
    /* The first two fields, the name and the ball, make the heading. */
    enum { NAME, BALL, HEADING_FIELDS };
    if (info->json)
        buffer_add(out, info->printed ? ",\n  {\n" : "[\n  {\n");
    else if (of_map)
        buffer_printf(out, "%s%s, map\n", info->printed ? "\n" : "", facts->fields[NAME].word);
    else
        buffer_printf(out, "%s%s, ball %.0f\n", info->printed ? "\n" : "", facts->fields[NAME].word,
                      facts->fields[BALL].number);
    for (size_t i = info->json ? 0 : HEADING_FIELDS; QUANTITIES[i].name; i++) {
        if (QUANTITIES[i].only_in_texts ||
            (!QUANTITIES[i].accumulator && QUANTITIES[i].type < FACT_LIST && !of_map))
            continue;
        if (info->json) {
            buffer_add(out, i ? ",\n    " : "    ");
            add_json(out, &facts->fields[i]);
        } else {
            add_plain(out, "", &facts->fields[i]);
        }
    }
    add_varied(info, plot, written, out);
    buffer_add(out, info->json ? "\n  }" : "");
    info->printed++;
}

static bool print_map(void *context, const Plot *plot, const Workers *workers)
{
    Info *info = context;
    Messages messages = {0};
    PhaseMap map;
    bool valid = plot_run_map(plot, workers, &messages, &map);
    console_report(info->console, &messages);
    if (!valid)
        return false;
    SCOPED(buffer_free) Buffer out = {0};
    add_facts(info, plot, &map.facts, 0, &out);
    map_free_cells(&map);
    return console_write(info->console, out.data, out.length);
}

static bool print_ensemble(void *context, const Plot *plot, const Ensemble *ensemble,
                           const Workers *workers)
{
    Info *info = context;
    MeasureTask task = {ensemble, workers, allocate(ensemble->count, sizeof(Facts)),
                        allocate(ensemble->count, sizeof(Buffer))};
    parallel_for(workers->threads, ensemble->count, measure_ball, &task);
    SCOPED(buffer_free) Buffer out = {0};
    for (size_t ball = 0; ball < ensemble->count; ball++)
        add_facts(info, plot, &task.facts[ball], ensemble->orbits[ball]->shot->written, &out);
    bool written = console_write(info->console, out.data, out.length);
    Messages messages = {0};
    facts_report(ensemble, task.facts, ensemble->count, &messages);
    console_report(info->console, &messages);
    for (size_t ball = 0; ball < ensemble->count; ball++)
        buffer_free(&task.itineraries[ball]);
    free(task.itineraries);
    free(task.facts);
    return written;
}

int command_info(const Options *options, Console *console)
{
    Info info = {console, options->json, 0};
    int status =
        visit_ensembles(options, console, true, (Visitor){print_ensemble, print_map, &info});
    if (info.json && status == STATUS_DONE)
        console_write(console, info.printed ? "\n]\n" : "[]\n", 3);
    return status;
}
