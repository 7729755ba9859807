/* Finds and runs the experiments that `orbit` and `info` are asked about. */
#include "cli.h"

static bool visit_plot(const Plot *plot, Console *console, const Workers *workers,
                       bool check_doubles, Visitor visitor)
{
    if (plot->is_frame_only)
        return true;
    const Experiment *experiment = &plot->experiment;
    console_end_progress(console);
    console_add_estimate(console, experiment->shot_count
                                      ? (double)experiment->shot_count *
                                            (experiment->work.to_plan + experiment->work.to_run)
                                      : plot->work);
    if (plot_has_cells(plot))
        return visitor.map(visitor.context, plot, workers);
    Messages messages = {0};
    Ensemble *ensemble = ensemble_plan(&plot->experiment, check_doubles, workers);
    bool good = visitor.balls(visitor.context, plot, ensemble, workers);
    ensemble_report(ensemble, FOR_NUMBERS, &messages);
    console_report(console, &messages);
    ensemble_free(ensemble);
    return good;
}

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
    bool is_found = false;
    EACH (const Figure, figure, config->figures)
        is_found |= name && figure_is_called(figure, name, &suggestion);
    if (name && !is_found && !messages.errors) {
        report_error(&messages, (Span){0}, "%s has no experiment `%s`", path, name);
        report_suggestion(&messages, &suggestion);
        report_fix(&messages, "give the name of a complete section, or none for all of them");
    }
    bool good = !messages.errors;
    console_report(console, &messages);
    EACH (const Figure, figure, config->figures) {
        bool asked = name ? figure_is_called(figure, name, &suggestion) : !figure->has_panels;
        /* Without a name, each layer is printed as the section that it is. */
        for (size_t i = 0; i < figure->plot_count && asked; i++)
            for (size_t k = name ? 0 : figure->plots[i]->layer_count;
                 k <= figure->plots[i]->layer_count; k++)
                good = good && visit_plot(plot_layer(figure->plots[i], k), console, &workers,
                                          check_doubles, visitor);
    }
    config_free(config);
    return good ? STATUS_DONE : STATUS_FAILED;
}
