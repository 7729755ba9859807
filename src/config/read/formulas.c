/* Reads formulas that are evaluated later: inequalities, and functions of a ball's state or facts.
 * Formulas that may differ between balls are compiled to tapes, which consecutive balls share if
 * their formulas are equal. */
#include "keys.h"

#include <stdlib.h>
#include <string.h>

/* Finds the first `<` or `>`, in any spelling. Sets *sign to -1 for `<` and to 1 for `>`. */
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

bool has_comparison(Span text)
{
    int sign = 0;
    return find_comparison(text, &sign).length > 0;
}

bool read_condition(const Reading *reading, Variables variables, Span text, Formulas *formulas)
{
    int sign = 0;
    const Expr *left = NULL;
    for (bool more = true; more;) {
        int before = sign;
        Span comparison = find_comparison(text, &sign);
        size_t length = (size_t)(comparison.start - text.start);
        const Expr *right = NULL;
        if (!read_formula(reading, variables, span_trim(span_slice(text, 0, length)), &right))
            return false;
        ExprPool *pool = reading->pool;
        if (left)
            PUSH(*formulas, expr_times(pool, -before, expr_sub(pool, left, right)));
        left = right;
        more = comparison.length > 0;
        text = span_from(text, length + comparison.length);
    }
    return true;
}

bool read_with_inputs(const Reading *reading, Variables variables, Span text, Value *out)
{
    Reading formula = reading_with(reading, variables);
    const Expr *number = NULL;
    return read_value(&formula, text, out) && expect_number(&formula, text, *out, &number);
}

const Expr *on_scale(ExprPool *pool, const Scale *scale, const Expr *value)
{
    if (!scale->is_log)
        return value;
    return expr_div(pool, expr_unary(pool, OP_LOG, value),
                    expr_unary(pool, OP_LOG, expr_number(pool, 10)));
}

bool expect_on_scales(const Reading *reading, Span text, Vec2 point)
{
    const Scale *scales = reading->plot->scales;
    return ((!scales[0].is_log || isfinite(point.x)) && (!scales[1].is_log || isfinite(point.y))) ||
           report_error(
               reading->messages, text,
               "a log axis has no place for 0 or less; write a positive value, such as 1e-3");
}

static bool are_same(const Formulas *a, const Formulas *b)
{
    return a->count == b->count && a->count &&
           memcmp(a->items, b->items, a->count * sizeof(const Expr *)) == 0;
}

bool ball_formulas_read(const Reading *reading, FormulaReader *read, void *context,
                        BallFormulas *out)
{
    const Experiment *experiment = &reading->plot->experiment;
    size_t balls = experiment->shot_count;
    size_t written = balls ? experiment->shots[balls - 1].written + 1 : 1;
    const Tape **tapes = arena_allocate(reading->arena, written, sizeof(const Tape *));
    SCOPED(array_free) Formulas before = {0};
    BallFormulas kept = {.tapes = tapes, .tape_count = 1};
    bool valid = true;
    for (size_t ball = 0; valid && (ball == 0 || ball < balls); ball++) {
        size_t index = balls ? experiment->shots[ball].written : 0;
        if (tapes[index])
            continue;
        Formulas formulas = {0};
        Reading of_ball = reading_in(reading, reading->phase, ball);
        valid = read(&of_ball, context, &formulas);
        if (valid && !are_same(&formulas, &before)) {
            PUSH(reading->store->tapes, tape_new(formulas.items, formulas.count));
            kept.tape_count = ball ? written : 1;
        }
        tapes[index] = valid ? LAST(reading->store->tapes) : NULL;
        if (ball == 0)
            tapes[0] = tapes[index];
        kept.outputs = formulas.count;
        for (size_t i = 0; i < formulas.count; i++)
            kept.inputs |= expr_inputs(formulas.items[i]);
        free(before.items);
        before = formulas;
    }
    *out = valid ? kept : (BallFormulas){0};
    return valid;
}
