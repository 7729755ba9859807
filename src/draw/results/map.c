/* Runs a ball from each cell of a map, and reports cells that have no value. */
#include "billiards/draw/results.h"

MapSpec plot_map_spec(const Plot *plot)
{
    return (MapSpec){.experiment = &plot->experiment,
                     .coordinates = &plot->coordinates,
                     .quantity = &plot->map.quantity,
                     .kind = plot->map.kind,
                     .view = plot->has_view ? plot->view : plot_whole(plot),
                     .cells = plot->map.cells};
}

bool plot_run_map(const Plot *plot, const Workers *workers, Messages *messages, PhaseMap *out)
{
    MapSpec spec = plot_map_spec(plot);
    *out = map_run(&spec, workers);
    if (out->too_short)
        report(messages, SEVERITY_NOTE, plot->map.place,
               "%zu of the %zu cells are blank, since their balls stop too soon to give a Lyapunov "
               "exponent, which takes %d bounces; make the openings smaller, or choose a "
               "`quantity` such as `time`",
               out->too_short, out->grid.counts[0] * out->grid.counts[1],
               (int)lesser(BOUNCES_TO_TELL, (double)plot->experiment.portrait.shot.bounces));
    if (!out->found)
        report_error(messages, plot->experiment.place, "no ball can start in this map; %s",
                     plot->has_view ? "choose a `view` within the portrait"
                                    : "give the balls more `speed`");
    else if (!facts_report_lacking(plot->map.quantity.inputs, out->found, plot->map.place,
                                   messages))
        return true;
    map_free_cells(out);
    return false;
}
