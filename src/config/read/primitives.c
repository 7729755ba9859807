/* Parses the primitive of a `draw` line into a name, arguments and style options, and finds its
 * MarkKind. */
#include "arguments.h"

#include <ctype.h>

/* The text of a primitive, without its style options. */
typedef struct {
    Span whole;
    bool is_unclosed;     /* removing the options also removed the closing bracket */
    Span name, arguments; /* if it is `NAME` or `NAME(ARGUMENTS)` */
} PrimitiveText;

static PrimitiveText take_apart(const Reading *reading, Span whole, Options *options)
{
    PrimitiveText text = {.whole = whole};
    size_t open = span_find(whole, '(');
    Span head = span_trim(span_slice(whole, 0, open));
    text.arguments = inside_brackets(span_from(whole, open));
    if (is_one_name(head))
        text.name = head;
    size_t count = options->count;
    if (text.arguments.start)
        take_options(reading, &text.arguments, true, options);
    text.is_unclosed = options->count > count && text.arguments.length;
    if (text.is_unclosed)
        text.whole.length = (size_t)(text.arguments.start + text.arguments.length - whole.start);
    else if (options->count > count)
        text.whole = head;
    return text;
}

/* ---- Shapes ---- */

const MarkKind *primitive_taking(Arguments arguments)
{
    const MarkKind *const *kind = PRIMITIVE_KINDS;
    while (*kind && (*kind)->arguments != arguments)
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

/* A drawn shape need not be a valid table: a curve may be open, and a polygon may cross itself. */
static bool read_drawn_shape(const Reading *reading, const Shape *shape, const PrimitiveText *text,
                             Mark *mark)
{
    ExprPool *pool = reading->pool;
    TableSpec table = {.material.rule = &RULE_MIRROR, .flight = &FLIGHT_STRAIGHT};
    const ShapeSpec *spec = &table.shape;
    if (shape_is_plane(shape))
        return report_error(
            reading->messages, text->name,
            "the plane has no outline to draw; for a table with no wall, write `table = plane`");
    if (!shape_read(reading, shape, text->name, text->arguments, &table.shape))
        return false;
    if (shape->parameters[0].type == PARAMETER_OF_XY) {
        ExprVec own = exprvec_unrotate(
            pool, exprvec_sub(pool, exprvec_variables(pool), spec->center), spec->turn);
        const Expr *formula = seen_from_view(reading, expr_substitute(pool, spec->values[0], own));
        mark->kind = primitive_taking(ARGUMENTS_LEVEL);
        keep_formulas(reading, &formula, 1, mark);
        return true;
    }
    if (shape->parameters[0].type == PARAMETER_OF_THETA) {
        ExprVec own =
            exprvec_scale(pool, exprvec_polar(pool, expr_leaf(pool, OP_X)), spec->values[0]);
        mark->kind = primitive_taking(ARGUMENTS_CURVE);
        keep_curve(reading, exprvec_add(pool, spec->center, exprvec_rotate(pool, own, spec->turn)),
                   (Interval){0, 2 * PI}, mark);
        return true;
    }
    mark->kind = primitive_taking(ARGUMENTS_SHAPE);
    if (is_plain_polygon(spec)) {
        Operand *operands = new_operands(reading, mark, spec->vertex_count);
        for (size_t i = 0; i < spec->vertex_count; i++) {
            ExprVec turned = exprvec_rotate(pool, spec->vertices[i].at, spec->turn);
            operands[i] =
                operand_of(reading, value_of_point(exprvec_add(pool, spec->center, turned)));
        }
        return true;
    }
    const Scale *scales = reading->plot->scales;
    if (scales[0].is_log || scales[1].is_log)
        return report_error(
            reading->messages, text->name,
            "a log axis would bend this shape; write it as a `curve` or as `implicit`");
    mark->shape = table_keep(reading, &table);
    if (mark->shape)
        mark->point = operand_of(reading, value_of_point(mark->shape->exact_origin)).point;
    return mark->shape != NULL;
}

/* ---- The whole primitive ---- */

/* Reads a text that names no primitive or shape as a formula for a line. A call of an unknown
 * function is reported as a misspelled primitive. */
static bool read_line(const Reading *reading, const PrimitiveText *text, Suggestion *suggestion,
                      Mark *mark)
{
    Value value;
    if (text->arguments.start && text->name.length && !names_find(reading, text->name) &&
        !formula_knows(text->name)) {
        report_error(reading->messages, text->name, "unknown shape `%.*s`", SPAN_ARGS(text->name));
        report_suggestion(reading->messages, suggestion);
        report_fix(reading->messages, "draw a segment, arrow, measure, angle, region, locus, "
                                      "envelope, curve, a shape, or a line such as `tangent 1`");
        return false;
    }
    mark->kind = primitive_taking(ARGUMENTS_LINE);
    if (!read_by(reading, text->is_unclosed ? formula_parse_unclosed : formula_parse, text->whole,
                 &value))
        return false;
    if (value.y && !value.along.x)
        return report_error(
            reading->messages, text->whole,
            "this is a point, which `draw` does not take; write `point = ...` for a dot");
    return expect_operand(reading, mark, text->whole, value, new_operands(reading, mark, 1));
}

bool begins_with_part(const Reading *reading, Span text, OrbitPart part)
{
    Span name = leading_name(text);
    Span rest = span_trim(span_from(text, name.length));
    OrbitPart found;
    /* A user's constant of that name cannot be followed by a number or a name other than `of`. */
    bool has_number = rest.length && (isalnum((unsigned char)*rest.start) || *rest.start == '(' ||
                                      *rest.start & 0x80);
    return orbit_part_find(name, &found) && found == part && has_number &&
           !(names_find(reading, name) && span_is(leading_name(rest), "of"));
}

bool table_part_read(const Reading *reading, Span text, Mark *mark)
{
    Reading of_subject = *reading;
    of_subject.subject = mark;
    mark->copy = IN_PLACE;
    mark->kind = primitive_taking(begins_with_part(reading, text, ORBIT_SIDE) ? ARGUMENTS_SIDE
                                                                              : ARGUMENTS_COPY);
    Value value;
    return read_value(&of_subject, text, &value);
}

bool primitive_read(const Reading *reading, Options *options, Mark *mark)
{
    if (begins_with_part(reading, mark->place, ORBIT_SIDE) ||
        begins_with_part(reading, mark->place, ORBIT_COPY))
        return table_part_read(reading, mark->place, mark);
    PrimitiveText text = take_apart(reading, mark->place, options);
    if (text.name.length && !text.arguments.start && text.name.length < text.whole.length &&
        !formula_knows(text.name))
        return report_error(
            reading->messages, text.whole,
            "this does not end with the `)` of its first `(`; match the brackets, and "
            "put a `:` before any text, and quotes round a `legend` with a comma");
    Suggestion suggestion = {.typed = text.name};
    bool is_constant = !text.arguments.start && names_find(reading, text.name);
    for (const MarkKind *const *kind = PRIMITIVE_KINDS; *kind && !is_constant; kind++) {
        mark->kind = *kind;
        if ((*kind)->name && span_is(text.name, (*kind)->name))
            return arguments_read(reading, text.name, text.arguments, mark);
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
