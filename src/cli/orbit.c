/* `billiards orbit`: the bounces as CSV. */
#include "cli.h"

enum { WORK_PER_ROW = 6 }; /* in the units of Workers */

#include <inttypes.h>
#include <string.h>

typedef struct {
    Console *console;
    Buffer out;
    Buffer name;
    Sum time;
} Csv;

/* Only a figure named after its file can hold a comma, or look like a spreadsheet formula. */
static void set_name(Csv *csv, const char *name)
{
    bool quoted = strpbrk(name, ",\"") != NULL;
    csv->name.length = 0;
    buffer_add(&csv->name, quoted ? "\"" : "");
    buffer_add(&csv->name, strchr("=+-@", name[0]) ? "'" : "");
    buffer_add_escaped(&csv->name, span_of(name), "\"", '"');
    buffer_add(&csv->name, quoted ? "\"" : "");
}

/* Adding 0 turns -0 into 0. */
static void add_row(Csv *csv, const Table *table, size_t ball, int64_t index, const Bounce *bounce)
{
    if (!bounce_has_row(bounce))
        return;
    Vec2 point = vec2_add(table->origin, bounce_position(table, bounce));
    Vec2 v = vec2_scale(bounce->velocity, bounce->speed);
    buffer_printf(&csv->out, "%s,%zu,%" PRId64 ",%.17g,%.17g,", csv->name.data, ball + 1, index,
                  point.x + 0.0, point.y + 0.0);
    if (table->flight->stays_outside)
        buffer_add(&csv->out, ",,");
    else
        buffer_printf(&csv->out, "%.17g,%.17g,", v.x + 0.0, v.y + 0.0);
    Vec2 phase = bounce_is_at_wall(table, bounce) ? birkhoff(table, bounce) : vec2(NAN, NAN);
    if (isnan(phase.x))
        buffer_add(&csv->out, ",");
    else if (bounce->stop)
        buffer_printf(&csv->out, "%.17g,", phase.x);
    else
        buffer_printf(&csv->out, "%.17g,%.17g", phase.x, phase.y + 0.0);
    sum_add(&csv->time, bounce->time);
    buffer_printf(&csv->out, ",%.17g\n", sum_value(csv->time));
}

static bool flush(Csv *csv)
{
    bool written = console_write(csv->console, csv->out.data, csv->out.length);
    csv->out.length = 0;
    return written;
}

static bool print_orbit(Csv *csv, const Orbit *orbit, size_t ball, const Workers *workers)
{
    enum { ROWS_PER_WRITE = 256 };
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    csv->time = (Sum){0};
    add_row(csv, orbit->table, ball, 0, &reader.last);
    bool can_write = true;
    Bounce batch[ROWS_PER_WRITE];
    for (size_t got; can_write && (got = orbit_read(&reader, batch, ROWS_PER_WRITE)) > 0;) {
        for (size_t i = 0; i < got; i++)
            add_row(csv, orbit->table, ball, reader.done - (int64_t)(got - 1 - i), &batch[i]);
        can_write = flush(csv);
        workers_advance(workers, WORK_PER_ROW * (double)got);
    }
    return can_write;
}

static bool print_ensemble(void *context, const Plot *plot, const Ensemble *ensemble,
                           const Workers *workers)
{
    Csv *csv = context;
    set_name(csv, plot->experiment.name);
    workers_expect(workers, WORK_PER_ROW * plot->experiment.work.bounces * (double)ensemble->count);
    bool can_write = true;
    for (size_t ball = 0; ball < ensemble->count && can_write; ball++)
        can_write = print_orbit(csv, ensemble->orbits[ball], ball, workers);
    return flush(csv) && can_write;
}

/* Each cell is a ball. A whole map would be gigabytes, so a large one gives only its starts. */
static bool print_map(void *context, const Plot *plot, const Workers *workers)
{
    enum { MAX_MAP_ROWS = 1000000 };
    Csv *csv = context;
    const Experiment *experiment = &plot->experiment;
    MapSpec spec = plot_map_spec(plot);
    MapGrid grid = map_grid(&spec, map_cell_count(&spec));
    size_t cells = grid.counts[0] * grid.counts[1];
    bool only_starts = (double)cells * (double)experiment->portrait.shot.bounces > MAX_MAP_ROWS;
    set_name(csv, experiment->name);
    workers_expect(workers,
                   only_starts ? 0 : WORK_PER_ROW * experiment->work.bounces * (double)cells);
    bool can_write = true;
    for (size_t cell = 0; cell < cells && can_write; cell++) {
        SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
        Shot shot;
        if (map_shot(&grid, cell, pool, &shot) > 0) {
            if (only_starts)
                shot.bounces = 0;
            Orbit *orbit = orbit_plan(experiment->table, &shot, cells, false, workers);
            can_write = print_orbit(csv, orbit, cell, workers) && flush(csv);
            orbit_free(orbit);
        }
    }
    map_grid_free(&grid);
    Messages messages = {0};
    if (only_starts)
        report(&messages, SEVERITY_NOTE, experiment->place,
               "of this map only the starts are printed; for whole orbits, lower `balls` or "
               "`bounces` to a million rows");
    console_report(csv->console, &messages);
    return can_write;
}

int command_orbit(const Options *options, Console *console)
{
    Csv csv = {.console = console};
    buffer_add(&csv.out, "name,ball,bounce,x,y,vx,vy,s,sin_theta,t\n");
    int status =
        visit_ensembles(options, console, false, (Visitor){print_ensemble, print_map, &csv});
    buffer_free(&csv.out);
    buffer_free(&csv.name);
    return status;
}
