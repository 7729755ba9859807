/* Reads the axes of a portrait, a map or a graph: `coordinates`, `cut`, `xscale` and `yscale`. */
#include "keys.h"

const Entry *find_if_it_applies(const Reading *reading, const char *key, bool applies,
                                const char *message)
{
    const Entry *entry = find_given(reading, key);
    if (entry && !applies && is_own(reading, entry))
        report_error(reading->messages, entry->name, "`%s` %s", key, message);
    return applies ? entry : NULL;
}

/* ---- The cut (Poincaré section) ---- */

typedef struct {
    Span text;
    ExprVec gradient; /* for the first ball */
    InputSet inputs;  /* of its equation */
} CutText;

static bool report_cut(const Reading *reading, Span place, const char *cause)
{
    return report_error(reading->messages, place,
                        "%s; write an equation, and perhaps a condition, as in `y = 0, vy > 0`",
                        cause);
}

static bool read_cut_of_ball(const Reading *reading, void *context, Formulas *formulas)
{
    CutText *cut = context;
    ExprPool *pool = reading->pool;
    SCOPED(array_free) Spans parts = split_list(cut->text);
    Value level;
    if (has_comparison(parts.items[0]))
        return report_cut(reading, parts.items[0], "a cut begins with its curve");
    if (!read_with_inputs(reading, VARIABLES_STATE, parts.items[0], &level))
        return false;
    if (expr_is_constant(level.x))
        return report_cut(reading, parts.items[0], "nothing in this changes as the ball flies");
    ExprVec gradient = {expr_derivative(pool, level.x, OP_X), expr_derivative(pool, level.x, OP_Y)};
    PUSH(*formulas, level.x);
    PUSH(*formulas, gradient.x);
    PUSH(*formulas, gradient.y);
    if (!cut->gradient.x)
        *cut = (CutText){cut->text, gradient, expr_inputs(level.x)};
    for (size_t i = 1; i < parts.count; i++) {
        if (!has_comparison(parts.items[i]))
            return report_cut(reading, parts.items[i], "this has no `<` or `>`");
        if (!read_condition(reading, VARIABLES_STATE, parts.items[i], formulas))
            return false;
    }
    return formulas->count <= MOST_CUT_FORMULAS ||
           report_cut(reading, cut->text, "these are too many conditions");
}

static bool read_cut(const Reading *reading, const Entry *entry, CutText *cut)
{
    const InputSet of_wall = input_bit(STATE_S) | input_bit(STATE_SIN_THETA) |
                             input_bit(STATE_THETA) | input_bit(STATE_FLIGHT);
    Plot *plot = reading->plot;
    Reading line = reading_at(reading, entry);
    if (!entry_value(reading, entry, &cut->text) ||
        !ball_formulas_read(&line, read_cut_of_ball, cut, &plot->cut))
        return false;
    plot->cut_place = plot->coordinates_place = cut->text;
    if (plot->cut.inputs & of_wall)
        return report_cut(reading, cut->text,
                          "`s`, `theta`, `sin_theta` and `flight` have no value between two hits");
    return true;
}

/* ---- The axes ---- */

typedef struct {
    Variables variables;
    Span texts[2];
    Value firsts[2]; /* for the first ball */
    bool varies[2];  /* whether the formula differs from ball to ball */
    bool is_mean[2]; /* the text stood in `mean(...)` */
    bool is_default; /* the texts are built-in defaults, which the user's names must not shadow */
} AxesText;

static Value built_in_value(const Reading *reading, Span name)
{
    ExprPool *pool = reading->pool;
    for (int i = 0; i < STATE_COUNT; i++)
        if (span_equals(name, STATE_VARIABLES[i].name))
            return (Value){.x = expr_input(pool, i, 0, STATE_VARIABLES[i].is_angle)};
    return (Value){.x = expr_leaf(pool, span_equals(name, "x") ? OP_X : OP_Y)};
}

/* The default axes, separated by a comma. With no cut they are the Birkhoff coordinates. On a
 * straight cut they are a position and a velocity component along it, and on a curved cut those of
 * a circular wall. If the cut depends on more than the position, they are x and y. */
static const char *default_axes(const CutText *cut)
{
    ExprVec gradient = cut->gradient;
    if (!gradient.x)
        return "s,sin_theta";
    if (cut->inputs)
        return "x,y";
    if (!expr_is_constant(gradient.x) || !expr_is_constant(gradient.y))
        return "phi,sin_theta";
    return fabs(expr_value(gradient.y)) >= fabs(expr_value(gradient.x)) ? "x,vx" : "y,vy";
}

static bool read_axes_of_ball(const Reading *reading, void *context, Formulas *formulas)
{
    AxesText *axes = context;
    const Plot *plot = reading->plot;
    bool valid = true;
    for (int i = 0; i < 2; i++) {
        Value value = built_in_value(reading, axes->texts[i]);
        if (!axes->is_default &&
            !read_with_inputs(reading, axes->variables, axes->texts[i], &value)) {
            valid = false;
            continue;
        }
        axes->firsts[i] = axes->firsts[i].x ? axes->firsts[i] : value;
        axes->varies[i] |= value.x != axes->firsts[i].x;
        PUSH(*formulas,
             plot->has_means ? value.x : on_scale(reading->pool, &plot->scales[i], value.x));
    }
    return valid;
}

static bool split_axes(const Reading *reading, const Entry *entry, AxesText *axes)
{
    Plot *plot = reading->plot;
    if (!entry_value(reading, entry, &plot->coordinates_place))
        return false;
    Span inside = inside_brackets(plot->coordinates_place);
    SCOPED(array_free) Spans parts = split_list(inside.start ? inside : plot->coordinates_place);
    if (parts.count != 2 || !parts.items[0].length || !parts.items[1].length)
        return report_error(reading->messages, plot->coordinates_place,
                            "the coordinates are two formulas, X and Y; write them as in `%s`",
                            axes->variables == VARIABLES_FACTS ? "time, survival"
                                                               : "phi, sin_theta");
    for (int i = 0; i < 2; i++) {
        Span name = leading_name(parts.items[i]);
        Span argument = inside_brackets(span_trim(span_from(parts.items[i], name.length)));
        axes->is_mean[i] = axes->variables == VARIABLES_FACTS && span_equals(name, "mean") &&
                           argument.start && !names_find(reading, name);
        axes->texts[i] = axes->is_mean[i] ? span_trim(argument) : parts.items[i];
        plot->has_means |= axes->is_mean[i];
    }
    return true;
}

static bool read_scale(const Reading *reading, const char *key, Scale *scale)
{
    static const char *const kinds[] = {"linear", "log", NULL};
    Plot *plot = reading->plot;
    const Entry *entry = find_if_it_applies(
        reading, key, plot->kind->source != SOURCE_PATHS,
        "is for `plot = graph`, `phase` or `map`, and a table is drawn to scale; remove this line");
    Span text;
    if (!entry)
        return true;
    const char *const *kind =
        entry_value(reading, entry, &text)
            ? read_choice(reading->messages, text, "scale", kinds, sizeof *kinds)
            : NULL;
    scale->is_log = kind == &kinds[1];
    if (scale->is_log)
        plot->coordinates_place = text;
    return kind != NULL;
}

/* Why a formula cannot be an axis, or NULL. */
static const char *find_fault(const Reading *reading, const AxesText *axes, int index)
{
    const Plot *plot = reading->plot;
    InputSet inputs = expr_inputs(axes->firsts[index].x);
    if (expr_is_constant(axes->firsts[index].x) && !axes->varies[index] &&
        !(axes->variables == VARIABLES_FACTS && reading->varied->bindings.count))
        return axes->variables == VARIABLES_FACTS
                   ? "this is the same for every ball; use a varied name or a field of "
                     "`billiards info`"
                   : "this is a constant; use s, sin_theta, theta, phi, x, y, vx, vy, t or bounce, "
                     "and give no `let` one of those names";
    if (axes->variables == VARIABLES_FACTS && !index && (inputs & input_bit(INPUT_SURVIVAL)))
        return "`survival` is the share of the balls whose X is larger, so it can only be Y; write "
               "it as in `time, survival`";
    if (plot->has_means && (inputs & input_bit(INPUT_SURVIVAL)))
        return "`survival` is already a share of all balls; remove `mean`";
    if (plot->has_means && !reading->varied->bindings.count)
        return index ? NULL
                     : "a mean is taken for each varied value, and nothing is varied; add a `vary` "
                       "line, or use `plot = histogram`";
    if (plot->has_means && inputs && !axes->is_mean[index])
        return "this differs between the balls of one mean; use a varied name, or put it in "
               "`mean(...)` too";
    if (plot->cut.tape_count && (inputs & (input_bit(STATE_S) | input_bit(STATE_FLIGHT))))
        return "`s` and `flight` belong to a hit on the wall, and these points lie on the cut; use "
               "`x`, `y` or `phi`";
    return NULL;
}

static Scale scale_of_mean(const Reading *reading, Scale scale)
{
    SCOPED(buffer_free) Buffer name = {0};
    if (begins_with(span_of(scale.name), "mean "))
        return scale;
    buffer_printf(&name, scale.is_words ? "mean %s" : "\\langle %s\\rangle ", scale.name);
    scale.name = arena_string(reading->arena, name.data, name.length);
    scale.unit = scale.unit == UNIT_WHOLE ? UNIT_PLAIN : scale.unit;
    scale.is_sum = false;
    return scale;
}

static void set_scales(const Reading *reading, const AxesText *axes)
{
    Plot *plot = reading->plot;
    for (int i = 0; i < 2; i++) {
        Scale scale = inputs_scale(reading, axes->variables, axes->texts[i], axes->firsts[i]);
        if (plot->scales[i].is_log)
            scale = (Scale){scale.name, scale.is_words, scale.is_sum, .is_log = true};
        plot->scales[i] = axes->is_mean[i] ? scale_of_mean(reading, scale) : scale;
        plot->axis_inputs[i] = expr_inputs(axes->firsts[i].x);
    }
    bool is_place = span_equals(axes->texts[0], "x") && span_equals(axes->texts[1], "y");
    bool is_velocity = span_equals(axes->texts[0], "vx") && span_equals(axes->texts[1], "vy");
    plot->has_one_scale =
        (is_place || is_velocity) && !plot->scales[0].is_log && !plot->scales[1].is_log;
}

bool coordinates_read(const Reading *reading)
{
    Plot *plot = reading->plot;
    DataSource kind = plot->kind->source;
    AxesText axes = {.variables = kind == SOURCE_BALLS ? VARIABLES_FACTS : VARIABLES_STATE};
    CutText cut = {0};
    plot->scales[0] = plot->kind->space->scales[0];
    plot->scales[1] = plot->kind->space->scales[1];
    bool valid = read_scale(reading, "xscale", &plot->scales[0]);
    valid &= read_scale(reading, "yscale", &plot->scales[1]);
    const Entry *entry =
        find_if_it_applies(reading, "cut", kind == SOURCE_HITS,
                           "chooses the points of a portrait; add `plot = phase`, or remove it");
    if (entry && !read_cut(reading, entry, &cut))
        return false;
    entry = find_if_it_applies(
        reading, "coordinates", kind != SOURCE_PATHS && kind != SOURCE_VALUES,
        kind == SOURCE_VALUES
            ? "is not for a histogram, which has one formula; write it as `quantity`"
            : "gives the axes of a portrait, a map or a graph; add `plot = phase`, or remove it");
    if (kind == SOURCE_VALUES)
        return valid;
    if (!entry && kind == SOURCE_BALLS) {
        report_missing(reading, "coordinates",
                       "`coordinates = a, lyapunov_per_bounce`, with `vary a`, or "
                       "`coordinates = time, survival`");
        return false;
    }
    if (!entry && !cut.gradient.x && !plot->scales[0].is_log && !plot->scales[1].is_log)
        return valid;
    if (!entry) {
        Span pair = span_of(default_axes(&cut));
        axes.texts[0] = take_until(&pair, ',');
        axes.texts[1] = pair;
        axes.is_default = true;
    }
    Reading line = reading_at(reading, entry);
    if ((entry && !split_axes(reading, entry, &axes)) ||
        !ball_formulas_read(&line, read_axes_of_ball, &axes, &plot->coordinates))
        return false;
    for (int i = 0; i < 2 && entry && plot->experiment.table; i++) {
        const char *fault = find_fault(reading, &axes, i);
        if (fault)
            valid = report_error(reading->messages, axes.texts[i], "%s", fault);
    }
    set_scales(reading, &axes);
    return valid;
}
