/* The area and the perimeter of the table. */
#include "accumulator.h"

static void finish(void *state, const MeasuredBall *measured, Facts *facts)
{
    (void)state;
    const Table *table = measured->orbit->table;
    facts_set_number(facts, "area", table->is_plane ? NAN : table->area);
    facts_set_number(facts, "perimeter", table->is_incomplete ? NAN : table->perimeter);
}

static void note(const Experiment *experiment, const Facts *facts, size_t count, Messages *messages)
{
    (void)facts;
    size_t ball = 0;
    while (ball + 1 < count && !experiment_table(experiment, ball)->is_incomplete)
        ball++;
    const Table *table = experiment_table(experiment, ball);
    if (!table->is_incomplete)
        return;
    Vec2 at = table_point_for_printing(table, table->incomplete_at);
    report(messages, SEVERITY_NOTE, experiment->place,
           "the perimeter is not known: near (%.4g, %.4g) the wall has a cusp or a slit too fine "
           "to measure",
           at.x, at.y);
    report_fix(messages, "where parts of H should meet, let them overlap");
}

const Accumulator ACCUMULATOR_TABLE = {.finish = finish, .report = note};
