/* Reads `draw = THING`: takes it apart into a name, arguments and options, and works the arguments
 * out as the row of that thing asks. */
#include "keys.h"

#include <stdlib.h>
#include <string.h>

/* A thing as it is written, without its options. */
typedef struct {
    Span whole;
    bool lacks_closer;    /* options were cut off inside its brackets */
    Span name, arguments; /* if it is `NAME` or `NAME(ARGUMENTS)` */
} ThingText;

/* Takes the options off the end of a list. */
static bool take_options(Reading *reading, Span *list, Look *look, bool *any)
{
    Spans parts = split_list(*list);
    bool valid = true;
    Entry option;
    size_t first = parts.count;
    while (first > 0 && entry_parse(reading->vocabulary, parts.items[first - 1], &option) &&
           property_is_known(option.name))
        first--;
    for (size_t i = first; i < parts.count; i++) {
        entry_parse(reading->vocabulary, parts.items[i], &option);
        valid &= property_read(reading, option.name, option.value, look);
    }
    *any = first < parts.count;
    if (*any) {
        Span kept = first ? parts.items[first - 1] : span_slice(*list, 0, 0);
        list->length = (size_t)(kept.start + kept.length - list->start);
    }
    free(parts.items);
    return valid;
}

static bool take_apart(Reading *reading, Mark *mark, ThingText *text)
{
    bool any = false;
    *text = (ThingText){.whole = mark->place};
    bool valid = take_options(reading, &text->whole, &mark->look, &any);
    size_t open = span_find(text->whole, '(');
    Span head = span_trim(span_slice(text->whole, 0, open));
    Span rest = head;
    text->arguments = inside_brackets(span_from(text->whole, open));
    if (formula_next_name(&rest).start == head.start && !rest.length)
        text->name = head;
    if (!text->arguments.start)
        return valid;
    valid &= take_options(reading, &text->arguments, &mark->look, &any);
    text->lacks_closer = any && text->arguments.length;
    if (text->lacks_closer)
        text->whole.length =
            (size_t)(text->arguments.start + text->arguments.length - text->whole.start);
    else if (any)
        text->whole = head;
    return valid;
}

/* ---- Points and lines ---- */

static ExprVec view_origin(const Reading *reading)
{
    const Plot *plot = &reading->settings->plot;
    return plot->kind->space->is_table && plot->experiment.table
               ? plot->experiment.table->exact_origin
               : exprvec_number(reading->names.scope.pool, vec2(0, 0));
}

static Operand operand_of(const Reading *reading, Value value)
{
    ExprVec point =
        exprvec_sub(reading->names.scope.pool, (ExprVec){value.x, value.y}, view_origin(reading));
    return (Operand){.point = exprvec_value(point),
                     .along = value.along.x ? exprvec_value(value.along) : vec2(0, 0),
                     .is_line = value.along.x != NULL,
                     .is_piece = value.is_piece};
}

static bool report_form(const Reading *reading, const Mark *mark, Span place, const char *cause)
{
    report_error(reading->messages, place, "%s; write it as in `%s`", cause, mark->kind->help);
    return false;
}

static bool expect_operand(Reading *reading, const Mark *mark, Span text, Value value, Operand *out)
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
    return expect_constant(reading, text, value);
}

static bool is_no_option(const Reading *reading, Span text)
{
    Entry option;
    if (!entry_parse(reading->vocabulary, text, &option))
        return true;
    Suggestion suggestion = {.typed = option.name};
    property_offer_names(&suggestion);
    if (property_is_known(option.name)) {
        report_error(reading->messages, text, "an option is out of place; put the options last");
        return false;
    }
    report_error(reading->messages, option.name, "unknown option `%.*s`", SPAN_ARGS(option.name));
    report_suggestion(reading->messages, &suggestion);
    report_fix(reading->messages, "use color, fill, opacity, line_width or dash");
    return false;
}

static Operand *new_operands(const Reading *reading, Mark *mark, size_t count)
{
    Operand *operands = arena_allocate(reading->arena, count, sizeof *operands);
    mark->operands = operands;
    mark->operand_count = count;
    return operands;
}

static bool read_operands(Reading *reading, const Spans *parts, Mark *mark)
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

/* A ball that has no such point or line leaves a gap. If none has, the first says why. */
static bool read_for_each_ball(Reading *reading, Span text, Mark *mark)
{
    size_t count = reading->varied.ball_count;
    if (count < 2) {
        report_error(reading->messages, mark->place,
                     "`%s` needs a family of balls; make one with a line such as "
                     "`vary angle = linspace(0deg, 360deg, 200)`",
                     mark->kind->name);
        return false;
    }
    Operand *operands = new_operands(reading, mark, count);
    bool valid = true;
    bool any = false;
    Value value;
    for (size_t ball = 0; ball < count && valid; ball++) {
        names_switch(reading, VARIABLES_NONE, true, ball);
        operands[ball].point = vec2(NAN, NAN);
        bool found = try_value(reading, text, &value);
        valid = !found || expect_operand(reading, mark, text, value, &operands[ball]);
        any |= found;
    }
    names_switch(reading, VARIABLES_NONE, true, 0);
    if (!any)
        read_value(reading, text, &value);
    return any && valid;
}

/* ---- Formulas ---- */

static bool read_formula(Reading *reading, Variables variables, Span text, const Expr **out)
{
    names_switch(reading, variables, true, 0);
    bool valid = read_number(reading, text, out);
    names_switch(reading, VARIABLES_NONE, true, 0);
    return valid;
}

/* The same formula, in the coordinates of the view. */
static const Expr *seen_from_view(const Reading *reading, const Expr *formula)
{
    ExprPool *pool = reading->names.scope.pool;
    return expr_substitute(pool, formula,
                           exprvec_add(pool, exprvec_variables(pool), view_origin(reading)));
}

/* Where the first `<` or `>` is, in any spelling; *sign is -1 for `<`. */
static Span find_comparison(Span text, int *sign)
{
    static const char *const signs[] = {"<=", "≤", "<", ">=", "≥", ">"};
    for (size_t at = 0; at < text.length; at++) {
        for (size_t i = 0; i < COUNT_OF(signs); i++) {
            Span here = span_slice(text, at, at + strlen(signs[i]));
            *sign = i < COUNT_OF(signs) / 2 ? -1 : 1;
            if (span_equals(here, signs[i]))
                return here;
        }
    }
    return span_from(text, text.length);
}

typedef ARRAY(const Expr *) Formulas;

/* `a < b < c` gives a - b and b - c, which are negative where it holds. */
static bool read_condition(Reading *reading, const Mark *mark, Span text, Formulas *formulas)
{
    int sign = 0;
    const Expr *left = NULL;
    if (!find_comparison(text, &sign).length)
        return report_form(reading, mark, text, "this has no `<` or `>`");
    for (bool more = true; more;) {
        int before = sign;
        Span comparison = find_comparison(text, &sign);
        size_t length = (size_t)(comparison.start - text.start);
        const Expr *right = NULL;
        if (!read_formula(reading, VARIABLES_XY, span_trim(span_slice(text, 0, length)), &right))
            return false;
        ExprPool *pool = reading->names.scope.pool;
        if (left)
            PUSH(*formulas,
                 seen_from_view(reading, expr_times(pool, -before, expr_sub(pool, left, right))));
        left = right;
        more = comparison.length > 0;
        text = span_from(text, length + comparison.length);
    }
    return true;
}

static void keep_formulas(const Reading *reading, const Expr *const *formulas, size_t count,
                          Mark *mark)
{
    mark->formulas = arena_copy(reading->arena, formulas, count, sizeof(const Expr *));
    mark->formula_count = count;
}

static bool read_conditions(Reading *reading, const Spans *parts, Mark *mark)
{
    Formulas formulas = {0};
    bool valid = true;
    EACH (const Span, part, *parts)
        valid &= read_condition(reading, mark, *part, &formulas);
    keep_formulas(reading, formulas.items, formulas.count, mark);
    free(formulas.items);
    return valid;
}

static bool read_curve(Reading *reading, const Spans *parts, Mark *mark)
{
    static const char *const keys[] = {"x", "y", "from", "to", NULL};
    ExprPool *pool = reading->names.scope.pool;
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
    ExprVec point = exprvec_sub(pool, (ExprVec){values[0], values[1]}, view_origin(reading));
    keep_formulas(reading, (const Expr *[]){point.x, point.y}, 2, mark);
    mark->range = (Interval){expr_value(values[2]), expr_value(values[3])};
    return true;
}

/* ---- Shapes ---- */

static const MarkKind *thing_taking(Arguments arguments)
{
    const MarkKind *const *kind = THING_KINDS;
    while ((*kind)->arguments != arguments)
        kind++;
    return *kind;
}

static bool is_plain_polygon(const ShapeSpec *spec)
{
    for (size_t i = 0; i < spec->vertex_count; i++)
        if (spec->vertices[i].via)
            return false;
    return spec->vertex_count > 2;
}

/* A drawn shape need not make a table: a level set may be open, and a polygon may cross itself. */
static bool read_drawn_shape(Reading *reading, const Shape *shape, const ThingText *text,
                             Mark *mark)
{
    ExprPool *pool = reading->names.scope.pool;
    TableSpec table = {.rule = &RULE_MIRROR, .flight = &FLIGHT_STRAIGHT};
    const ShapeSpec *spec = &table.shape;
    if (!shape_read(reading, shape, text->name, text->arguments, &table.shape))
        return false;
    if (shape->parameters[0].type == PARAMETER_OF_XY) {
        ExprVec own = exprvec_unrotate(
            pool, exprvec_sub(pool, exprvec_variables(pool), spec->center), spec->turn);
        const Expr *formula = seen_from_view(reading, expr_substitute(pool, spec->values[0], own));
        mark->kind = thing_taking(ARGUMENTS_LEVEL);
        keep_formulas(reading, &formula, 1, mark);
        return true;
    }
    mark->kind = thing_taking(ARGUMENTS_SHAPE);
    if (is_plain_polygon(spec)) {
        Operand *operands = new_operands(reading, mark, spec->vertex_count);
        for (size_t i = 0; i < spec->vertex_count; i++) {
            ExprVec turned = exprvec_rotate(pool, spec->vertices[i].at, spec->turn);
            operands[i] =
                operand_of(reading, value_of_point(exprvec_add(pool, spec->center, turned)));
        }
        return true;
    }
    mark->shape = table_keep(reading, &table);
    if (mark->shape)
        mark->point = operand_of(reading, value_of_point(mark->shape->exact_origin)).point;
    return mark->shape != NULL;
}

/* ---- The thing as a whole ---- */

static bool read_arguments(Reading *reading, const ThingText *text, Mark *mark)
{
    const MarkKind *kind = mark->kind;
    Spans parts = split_list(text->arguments);
    bool valid = true;
    for (size_t i = 0; i < parts.count && kind->arguments < ARGUMENTS_CONDITIONS; i++)
        valid &= is_no_option(reading, parts.items[i]);
    size_t count = span_trim(text->arguments).length ? parts.count : 0;
    if (valid && (count < kind->least_arguments || count > kind->most_arguments))
        valid = report_form(reading, mark, text->name,
                            count < kind->least_arguments ? "this has too few arguments"
                                                          : "this has too many arguments");
    if (valid && kind->arguments == ARGUMENTS_CONDITIONS)
        valid = read_conditions(reading, &parts, mark);
    else if (valid && kind->arguments == ARGUMENTS_CURVE)
        valid = read_curve(reading, &parts, mark);
    else if (valid && (kind->arguments == ARGUMENTS_POINT_OF_EACH_BALL ||
                       kind->arguments == ARGUMENTS_LINE_OF_EACH_BALL))
        valid = read_for_each_ball(reading, parts.items[0], mark);
    else if (valid)
        valid = read_operands(reading, &parts, mark);
    free(parts.items);
    return valid;
}

/* Anything else is a formula for a line, unless it is a slip for the name of a thing. */
static bool read_line(Reading *reading, const ThingText *text, Suggestion *suggestion, Mark *mark)
{
    Value value;
    if (text->arguments.start && text->name.length && !names_find(reading, text->name) &&
        !formula_knows(text->name)) {
        report_error(reading->messages, text->name, "unknown thing `%.*s`", SPAN_ARGS(text->name));
        report_suggestion(reading->messages, suggestion);
        report_fix(reading->messages, "draw a segment, arrow, measure, angle, region, locus, "
                                      "envelope, curve, a shape, or a line such as `tangent 1`");
        return false;
    }
    mark->kind = thing_taking(ARGUMENTS_LINE);
    if (text->lacks_closer ? !formula_parse_unclosed(&reading->names.scope, text->whole, &value)
                           : !read_value(reading, text->whole, &value))
        return false;
    if (value.y && !value.along.x) {
        report_error(reading->messages, text->whole,
                     "this is a point, which `draw` does not take; write `point = ...` for a dot");
        return false;
    }
    return expect_operand(reading, mark, text->whole, value, new_operands(reading, mark, 1));
}

bool drawing_read(Reading *reading, Mark *mark)
{
    ThingText text;
    if (!take_apart(reading, mark, &text))
        return false;
    if (text.name.length && !text.arguments.start && text.name.length < text.whole.length &&
        !formula_knows(text.name)) {
        report_error(reading->messages, text.whole,
                     "this does not end with the `)` of its first `(`; match the brackets, and "
                     "put a `:` before any text");
        return false;
    }
    Suggestion suggestion = {.typed = text.name};
    bool is_constant = !text.arguments.start && names_find(reading, text.name);
    for (const MarkKind *const *kind = THING_KINDS; *kind && !is_constant; kind++) {
        mark->kind = *kind;
        if ((*kind)->name && span_is(text.name, (*kind)->name))
            return read_arguments(reading, &text, mark);
        if ((*kind)->name)
            suggestion_offer(&suggestion, span_of((*kind)->name));
    }
    for (const Shape *shape = SHAPES; shape->name && !is_constant; shape++) {
        if (span_is(text.name, shape->name))
            return read_drawn_shape(reading, shape, &text, mark);
        suggestion_offer(&suggestion, span_of(shape->name));
    }
    return read_line(reading, &text, &suggestion, mark);
}
