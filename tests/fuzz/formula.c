/* Any bytes, as a formula, which is then differentiated and evaluated in every way. */
#include "billiards/formula.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static NameResult x_and_y(void *pool, Span name, Value *out, Suggestion *suggestion)
{
    suggestion_offer(suggestion, span_of("x"));
    *out = (Value){.x = expr_leaf(pool, span_equals(name, "x") ? OP_X : OP_Y)};
    return span_equals(name, "x") || span_equals(name, "y") ? NAME_FOUND : NAME_UNKNOWN;
}

static void evaluate(ExprPool *pool, const Expr *formula)
{
    enum { BITS = 1500 };
    const Vec2 at = {0.3, -0.7};
    const Expr *outputs[] = {formula, expr_derivative(pool, formula, OP_X)};
    Tape *tape = tape_new(outputs, 2);
    double values[2];
    Interval ranges[2];
    tape_doubles(tape, at, values, 2);
    tape_intervals(tape, box_pad((Box){at, at}, 0.5), ranges, 2);
    MpTape *mp = mptape_new(tape, BITS);
    MpVec point = mpvec_new(BITS);
    mpvec_set_doubles(&point, at);
    mptape_run(mp, &point, BITS, 2);
    /* A division by a number that has underflowed to 0 gives an infinity of either sign. */
    if (isfinite(values[0]) && (values[0] < ranges[0].low || values[0] > ranges[0].high))
        abort();
    mpvec_clear(&point);
    mptape_free(mp);
    tape_free(tape);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Messages messages = {0};
    ExprPool *pool = expr_pool_new();
    Value value;
    if (formula_parse(
            &(Scope){.pool = pool, .messages = &messages, .lookup = x_and_y, .context = pool},
            (Span){NULL, (const char *)data, size}, &value))
        evaluate(pool, value.x);
    messages_free(&messages);
    expr_pool_free(pool);
    return 0;
}
