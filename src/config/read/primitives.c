/* Parses the primitive of a `draw` line into a name, arguments and style options, and finds its
 * MarkKind. */
#include "arguments.h"

/* The text of a primitive, without its style options. */
typedef struct {
    Span whole;
    bool is_unclosed;     /* removing the options also removed the closing bracket */
    Span name, arguments; /* if it is `NAME` or `NAME(ARGUMENTS)` */
} PrimitiveText;

/* Reads the style options at the end of a list into `look`, and removes them from the list. */
static bool take_options(const Reading *reading, Span *list, Look *look, bool *any)
{
    SCOPED(array_free) Spans parts = split_list(*list);
    bool valid = true;
    Entry option;
    size_t first = parts.count;
    while (first > 0 && entry_parse(reading->vocabulary, parts.items[first - 1], &option) &&
           property_find(option.name))
        first--;
    for (size_t i = first; i < parts.count; i++) {
        entry_parse(reading->vocabulary, parts.items[i], &option);
        const Property *property = property_find(option.name);
        valid &= property->read(reading, unquoted(option.value), (char *)look + property->offset);
    }
    *any = first < parts.count;
    if (*any) {
        Span kept = first ? parts.items[first - 1] : span_slice(*list, 0, 0);
        list->length = (size_t)(kept.start + kept.length - list->start);
    }
    return valid;
}

static bool take_apart(const Reading *reading, Mark *mark, PrimitiveText *text)
{
    bool any = false;
    *text = (PrimitiveText){.whole = mark->place};
    bool valid = take_options(reading, &text->whole, &mark->look, &any);
    size_t open = span_find(text->whole, '(');
    Span head = span_trim(span_slice(text->whole, 0, open));
    text->arguments = inside_brackets(span_from(text->whole, open));
    if (is_one_name(head))
        text->name = head;
    if (!text->arguments.start)
        return valid;
    valid &= take_options(reading, &text->arguments, &mark->look, &any);
    text->is_unclosed = any && text->arguments.length;
    if (text->is_unclosed)
        text->whole.length =
            (size_t)(text->arguments.start + text->arguments.length - text->whole.start);
    else if (any)
        text->whole = head;
    return valid;
}

/* ---- Shapes ---- */

static const MarkKind *primitive_taking(Arguments arguments)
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
        report_error(reading->messages, text->name, "unknown thing `%.*s`", SPAN_ARGS(text->name));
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

bool primitive_read(const Reading *reading, Mark *mark)
{
    PrimitiveText text;
    if (!take_apart(reading, mark, &text))
        return false;
    if (text.name.length && !text.arguments.start && text.name.length < text.whole.length &&
        !formula_knows(text.name))
        return report_error(
            reading->messages, text.whole,
            "this does not end with the `)` of its first `(`; match the brackets, and "
            "put a `:` before any text");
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
