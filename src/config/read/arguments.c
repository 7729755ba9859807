/* Reads the arguments of a `draw` primitive, in the form that its MarkKind requires, and converts
 * them to view coordinates. */
#include "arguments.h"

/* ---- Points and lines ---- */

static ExprVec view_origin(const Reading *reading)
{
    const Plot *plot = reading->plot;
    return plot->kind->space->is_table && plot->experiment.table
               ? plot->experiment.table->exact_origin
               : exprvec_number(reading->pool, vec2(0, 0));
}

static ExprVec in_view(const Reading *reading, ExprVec point)
{
    ExprPool *pool = reading->pool;
    const Scale *scales = reading->plot->scales;
    point = exprvec_sub(pool, point, view_origin(reading));
    return (ExprVec){on_scale(pool, &scales[0], point.x), on_scale(pool, &scales[1], point.y)};
}

bool read_plot_point(const Reading *reading, Span text, Vec2 *out)
{
    ExprVec point;
    if (!read_point(reading, text, &point))
        return false;
    *out = exprvec_value(in_view(reading, point));
    return expect_on_scales(reading, text, *out);
}

Operand operand_of(const Reading *reading, Value value)
{
    ExprPool *pool = reading->pool;
    const Scale *scales = reading->plot->scales;
    ExprVec given = {value.x, value.y};
    ExprVec point = in_view(reading, given);
    /* On log axes a line is straight on the page, through its two points. */
    if (value.along.x && (scales[0].is_log || scales[1].is_log))
        value.along =
            exprvec_sub(pool, in_view(reading, exprvec_add(pool, given, value.along)), point);
    return (Operand){.point = exprvec_value(point),
                     .along = value.along.x ? exprvec_value(value.along) : vec2(0, 0),
                     .is_line = value.along.x != NULL,
                     .is_piece = value.is_piece};
}

static bool report_form(const Reading *reading, const Mark *mark, Span place, const char *cause)
{
    return report_error(reading->messages, place, "%s; write it as in `%s`", cause,
                        mark->kind->help);
}

bool expect_operand(const Reading *reading, const Mark *mark, Span text, Value value, Operand *out)
{
    Arguments wanted = mark->kind->arguments;
    bool wants_line = wanted == ARGUMENTS_LINE || wanted == ARGUMENTS_LINE_OF_EACH_BALL;
    if (!value.y)
        return report_form(reading, mark, text, "this is one number, not a point or a line");
    if (wanted != ARGUMENTS_POINTS_OR_LINES && wants_line != (value.along.x != NULL))
        return report_form(reading, mark, text,
                           wants_line ? "this is a point, and a line is needed"
                                      : "this is a line, and a point is needed");
    *out = operand_of(reading, value);
    return expect_constant(reading, text, value) &&
           expect_on_scales(reading, text, vec2_add(out->point, out->along));
}

/* Returns false, after an error, if the text is `NAME=VALUE`. */
static bool is_no_option(const Reading *reading, const Mark *mark, Span text)
{
    Entry option;
    if (!entry_parse(reading->vocabulary, text, &option))
        return true;
    if (is_option_name(option.name))
        return report_error(reading->messages, text,
                            "an option is out of place; put the options last");
    return report_unknown_option(reading, mark->kind, option.name);
}

Operand *new_operands(const Reading *reading, Mark *mark, size_t count)
{
    Operand *operands = arena_allocate(reading->arena, count, sizeof *operands);
    mark->operands = operands;
    mark->operand_count = count;
    return operands;
}

static bool read_operands(const Reading *reading, const Spans *parts, Mark *mark)
{
    Operand *operands = new_operands(reading, mark, parts->count);
    bool valid = true;
    for (size_t i = 0; i < parts->count; i++) {
        Value value;
        valid &= read_value(reading, parts->items[i], &value) &&
                 expect_operand(reading, mark, parts->items[i], value, &operands[i]);
    }
    return valid;
}

/* Evaluates the text for each ball. A ball for which that fails gets NaN, which leaves a gap. If it
 * fails for all, it is evaluated once more to report the error. */
static bool read_for_each_ball(const Reading *reading, Span text, Mark *mark)
{
    size_t count = reading->varied->ball_count;
    if (count < 2)
        return report_error(reading->messages, mark->place,
                            "`%s` needs a family of balls; make one with a line such as "
                            "`vary angle = linspace(0deg, 360deg, 200)`",
                            mark->kind->name);
    Operand *operands = new_operands(reading, mark, count);
    bool any = false;
    Value value;
    for (size_t ball = 0; ball < count; ball++) {
        Reading of_ball = reading_in(reading, reading->phase, ball);
        operands[ball].point = vec2(NAN, NAN);
        bool found = try_value(&of_ball, text, &value);
        if (found && !expect_operand(reading, mark, text, value, &operands[ball]))
            return false;
        any |= found;
    }
    if (!any)
        read_value(reading, text, &value);
    return any;
}

/* ---- Formulas ---- */

const Expr *seen_from_view(const Reading *reading, const Expr *formula)
{
    ExprPool *pool = reading->pool;
    const Scale *scales = reading->plot->scales;
    const Expr *ten = expr_number(pool, 10);
    ExprVec point = exprvec_add(pool, exprvec_variables(pool), view_origin(reading));
    point.x = scales[0].is_log ? expr_binary(pool, OP_POW, ten, point.x) : point.x;
    point.y = scales[1].is_log ? expr_binary(pool, OP_POW, ten, point.y) : point.y;
    return expr_substitute(pool, formula, point);
}

void keep_formulas(const Reading *reading, const Expr *const *formulas, size_t count, Mark *mark)
{
    mark->formulas = arena_copy(reading->arena, formulas, count, sizeof(const Expr *));
    mark->formula_count = count;
}

static bool read_conditions(const Reading *reading, const Spans *parts, Mark *mark)
{
    SCOPED(array_free) Formulas formulas = {0};
    bool valid = true;
    EACH (const Span, part, *parts)
        valid &= has_comparison(*part)
                     ? read_condition(reading, VARIABLES_XY, *part, &formulas)
                     : report_form(reading, mark, *part, "this has no `<` or `>`");
    for (size_t i = 0; i < formulas.count; i++)
        formulas.items[i] = seen_from_view(reading, formulas.items[i]);
    keep_formulas(reading, formulas.items, formulas.count, mark);
    return valid;
}

void keep_curve(const Reading *reading, ExprVec point, Interval range, Mark *mark)
{
    point = in_view(reading, point);
    keep_formulas(reading, (const Expr *[]){point.x, point.y}, 2, mark);
    mark->range = range;
}

static bool read_curve(const Reading *reading, const Spans *parts, Mark *mark)
{
    static const char *const keys[] = {"x", "y", "from", "to", NULL};
    ExprPool *pool = reading->pool;
    const Expr *values[] = {NULL, NULL, expr_number(pool, 0),
                            expr_times(pool, 2, expr_leaf(pool, OP_PI))};
    EACH (const Span, part, *parts) {
        Entry argument;
        if (!entry_parse(reading->vocabulary, *part, &argument))
            return report_form(reading, mark, *part, "a value in brackets needs its key");
        const char *const *key =
            read_choice(reading->messages, argument.name, "key of a curve", keys, sizeof *keys);
        if (!key || !read_formula(reading, key - keys < 2 ? VARIABLES_T : VARIABLES_NONE,
                                  argument.value, &values[key - keys]))
            return false;
    }
    if (!values[0] || !values[1])
        return report_form(reading, mark, mark->place, "a curve needs both `x` and `y`");
    keep_curve(reading, (ExprVec){values[0], values[1]},
               (Interval){expr_value(values[2]), expr_value(values[3])}, mark);
    return true;
}

/* ---- Dispatch on the kind of arguments ---- */

bool arguments_read(const Reading *reading, Span name, Span arguments, Mark *mark)
{
    const MarkKind *kind = mark->kind;
    SCOPED(array_free) Spans parts = split_list(arguments);
    bool valid = true;
    for (size_t i = 0; i < parts.count && kind->arguments < ARGUMENTS_CONDITIONS; i++)
        valid &= is_no_option(reading, mark, parts.items[i]);
    if (!valid)
        return false;
    size_t count = span_trim(arguments).length ? parts.count : 0;
    if (count < kind->least_arguments)
        return report_form(reading, mark, name, "this has too few arguments");
    if (count > kind->most_arguments)
        return report_form(reading, mark, name, "this has too many arguments");
    if (kind->arguments == ARGUMENTS_CONDITIONS)
        return read_conditions(reading, &parts, mark);
    if (kind->arguments == ARGUMENTS_CURVE)
        return read_curve(reading, &parts, mark);
    if (kind->arguments == ARGUMENTS_POINT_OF_EACH_BALL ||
        kind->arguments == ARGUMENTS_LINE_OF_EACH_BALL)
        return read_for_each_ball(reading, parts.items[0], mark);
    return read_operands(reading, &parts, mark);
}
