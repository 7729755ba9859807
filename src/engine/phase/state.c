/* Defines and evaluates the state variables that formulas for a portrait's coordinates and for its
 * cut can use. */
#include "billiards/engine/phase.h"

const StateVariable STATE_VARIABLES[STATE_COUNT] = {
    [STATE_S] = {.name = "s", .tex = "s/L", .range = {0, 1}},
    [STATE_SIN_THETA] = {.name = "sin_theta", .tex = "\\sin\\theta ", .range = {-1, 1}},
    [STATE_THETA] = {.name = "theta",
                     .tex = "\\theta ",
                     .range = {-PI / 2, PI / 2},
                     .is_angle = true},
    [STATE_PHI] = {.name = "phi", .tex = "\\varphi ", .range = {0, 2 * PI}, .is_angle = true},
    [STATE_VX] = {.name = "vx", .tex = "v_x"},
    [STATE_VY] = {.name = "vy", .tex = "v_y"},
    [STATE_T] = {.name = "t", .tex = "t"},
    [STATE_BOUNCE] = {.name = "bounce", .tex = "\\text{bounce}", .is_whole = true},
    [STATE_FLIGHT] = {.name = "flight", .tex = "\\text{free path}"}};

/* The polar angle of the ball's position about the table's centre, from 0 to 2 pi. */
static double polar_angle(const Table *table, const Bounce *at)
{
    /* A negative angle this small is rounding error, and gives 0 rather than 2 pi. */
    const double rounding = 1e-13;
    ExprVec center = table->spec.shape.center;
    Vec2 shift = vec2_sub(table->origin, center.x ? exprvec_value(center) : vec2(0, 0));
    Vec2 point =
        vec2_add(table->lattice.pairs ? bounce_folded(table, *at).point : at->point, shift);
    double angle = atan2(point.y, point.x);
    return angle < -rounding ? angle + 2 * PI : greater(angle, 0);
}

/* The Birkhoff coordinates. Away from a wall the arc length is NaN, and the angle is measured from
 * the normal of the cut. */
static Vec2 arc_and_sine(const Table *table, const Bounce *at)
{
    if (bounce_is_at_wall(table, at))
        return birkhoff(table, at);
    return vec2(NAN, clamp(vec2_dot(at->velocity, vec2_left(at->normal)), -1, 1));
}

void state_evaluate(const State *state, const BallFormulas *formulas, double *out, size_t count)
{
    const InputSet of_wall =
        input_bit(STATE_S) | input_bit(STATE_SIN_THETA) | input_bit(STATE_THETA);
    const Table *table = state->table;
    const Bounce *at = &state->at;
    Vec2 phase = formulas->inputs & of_wall ? arc_and_sine(table, at) : vec2(0, 0);
    Vec2 inputs[STATE_COUNT] = {[STATE_S].x = phase.x,
                                [STATE_SIN_THETA].x = phase.y,
                                [STATE_VX].x = at->velocity.x * at->speed,
                                [STATE_VY].x = at->velocity.y * at->speed,
                                [STATE_T].x = state->clock.time,
                                [STATE_BOUNCE].x = (double)state->clock.bounces,
                                [STATE_FLIGHT].x = state->clock.bounces ? at->length : NAN};
    if (formulas->inputs & input_bit(STATE_THETA))
        inputs[STATE_THETA].x = asin(phase.y);
    if (formulas->inputs & input_bit(STATE_PHI))
        inputs[STATE_PHI].x = polar_angle(table, at);
    tape_inputs(formulas_of_shot(formulas, state->shot),
                vec2_add(table->origin, bounce_position(table, at)), inputs, out, count);
}
