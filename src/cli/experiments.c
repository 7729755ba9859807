/* Finds and runs the experiments that `orbit` and `info` are asked about. */
#include "cli.h"

int visit_ensembles(const Options *options, Console *console, bool check_doubles, Visitor visitor)
{
    Workers workers = console_workers(console, options->threads);
    Messages messages = {0};
    const char *path = options->operands.items[0];
    const char *name = options->operands.count > 1 ? options->operands.items[1] : NULL;
    Overrides overrides = options->overrides;
    overrides.draws_nothing = true;
    Config *config = config_load(path, &overrides, &messages);
    Suggestion suggestion = {.typed = span_of(name ? name : "")};
    const Figure *chosen = name ? config_find(config, name, &suggestion) : NULL;
    if (name && !chosen && !messages.errors) {
        report_error(&messages, (Span){0}, "%s has no experiment `%s`", path, name);
        report_suggestion(&messages, &suggestion);
        report_fix(&messages, "give the name of a complete section, or none for all of them");
    }
    bool good = !messages.errors;
    console_report(console, &messages);
    EACH (const Figure, figure, config->figures) {
        bool asked = chosen ? figure == chosen : !figure->has_panels;
        for (size_t i = 0; i < figure->plot_count && asked && good; i++) {
            if (plot_has_cells(figure->plots[i])) {
                good = visitor.map(visitor.context, figure->plots[i], &workers);
                continue;
            }
            Ensemble *ensemble =
                ensemble_plan(&figure->plots[i]->experiment, check_doubles, &workers);
            good = visitor.balls(visitor.context, ensemble, &workers);
            ensemble_report(ensemble, false, &messages);
            console_report(console, &messages);
            ensemble_free(ensemble);
        }
    }
    config_free(config);
    return good ? STATUS_DONE : STATUS_FAILED;
}
