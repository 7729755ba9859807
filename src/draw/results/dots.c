/* Where the hits of a ball, or its crossings of a cut, lie in a portrait. */
#include "billiards/draw/results.h"

Vec2 plot_place(const Plot *plot, const State *state)
{
    if (!plot->coordinates.tape_count)
        return birkhoff(state->table, &state->at);
    double values[2];
    state_evaluate(state, &plot->coordinates, values, 2);
    Vec2 place = vec2(values[0], values[1]);
    return vec2_is_finite(place) ? place : vec2(NAN, NAN);
}

bool plot_counts_laps(const Plot *plot)
{
    InputSet inputs = plot->coordinates.inputs | plot->cut.inputs;
    bool drifts = plot->coordinates.tape_count && plot->experiment.table->lattice.pairs;
    return plot_is_statistical(plot) || drifts ||
           (inputs & (input_bit(STATE_T) | input_bit(STATE_BOUNCE) | input_bit(STATE_FLIGHT)));
}

typedef struct {
    const Plot *plot;
    Points *dots;
} DotCollector;

static void add_dot(void *context, const State *state)
{
    const DotCollector *collector = context;
    Vec2 place = plot_place(collector->plot, state);
    if (vec2_is_finite(place))
        PUSH(*collector->dots, place);
}

void dots_add(const Plot *plot, State *state, const Bounce *bounces, size_t count, Points *dots)
{
    DotCollector collector = {plot, dots};
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++) {
        if (plot->cut.tape_count)
            cut_flight(&plot->cut, state, bounce, add_dot, &collector);
        state->at = *bounce;
        state->clock = clock_after(state->clock, bounce);
        if (plot->kind->space->is_table && bounce_has_row(bounce))
            PUSH(*dots, bounce->point);
        else if (!plot->cut.tape_count && bounce_has_dot(state->table, bounce))
            add_dot(&collector, state);
    }
}

Box box_of_points(const Points *points)
{
    Box box = BOX_EMPTY;
    EACH (const Vec2, point, *points)
        box = vec2_is_finite(*point) ? box_include(box, *point) : box;
    return box;
}

Box plot_whole(const Plot *plot)
{
    if (plot->kind->space->is_table)
        return plot->experiment.table->box;
    Interval across = plot->scales[0].range;
    Interval up = plot->scales[1].range;
    return (Box){{across.low, up.low}, {across.high, up.high}};
}

Box plot_window(const Plot *plot)
{
    enum { SAMPLES = 256 };
    const Box whole = {{0, -1}, {1, 1}};
    if (!plot->coordinates.tape_count)
        return plot->view;
    if (plot->cut.tape_count || plot_counts_laps(plot))
        return whole;
    const Experiment *experiment = &plot->experiment;
    State state = {.table = experiment->table, .shot = &experiment->portrait.shot};
    Vec2 cell = vec2_scale(box_extent(whole), 1.0 / SAMPLES);
    Box window = BOX_EMPTY;
    for (int column = 0; column < SAMPLES; column++) {
        for (int row = 0; row < SAMPLES; row++) {
            Vec2 phase = vec2_add(whole.min, vec2((column + 0.5) * cell.x, (row + 0.5) * cell.y));
            state.at = birkhoff_start(state.table, phase, experiment->portrait.energy);
            if (box_contains(plot->view, plot_place(plot, &state)))
                window = box_union(window, box_around(phase, vec2_scale(cell, 2)));
        }
    }
    return box_size(window) > 0 ? window : whole;
}
