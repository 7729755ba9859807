/* The attributes that an expression derives from its operands: its depth, the inputs that it uses,
 * and its unit, by dimensional analysis in radians. */
#include "expr.h"

/* In a product with a variable, a constant such as pi can cancel radians but not introduce them:
 * phi / pi is a pure number, and so is pi * x. */
static int radians_of_factor(const Expr *product, const Expr *factor, int sign)
{
    int power = sign * factor->radians;
    return factor->constant && !product->constant && power > 0 ? 0 : power;
}

static int radians_of(const Expr *e)
{
    enum { HIGHEST_POWER = 8 }; /* so that no formula can overflow the count */
    const Expr *a = e->a;
    const Expr *b = e->b;
    switch (e->op) {
    case OP_INPUT:
        return e->exponent & INPUT_IS_ANGLE ? 1 : 0;
    case OP_PI:
    case OP_ASIN:
    case OP_ACOS:
    case OP_ATAN:
    case OP_ZIGZAG:
    case OP_ATAN2:
    case OP_ANGLE:
        return 1;
    case OP_NEG:
    case OP_ABS:
        return a->radians;
    case OP_ADD:
    case OP_SUB:
    case OP_MIN:
    case OP_MAX:
        if (a->constant != b->constant)
            return a->constant ? b->radians : a->radians;
        return a->radians == b->radians ? a->radians : 0;
    case OP_MUL:
    case OP_DIV:
        return (int)clamp(radians_of_factor(e, a, 1) +
                              radians_of_factor(e, b, e->op == OP_MUL ? 1 : -1),
                          -HIGHEST_POWER, HIGHEST_POWER);
    default:
        return 0;
    }
}

void expr_infer_attributes(Expr *e)
{
    const Expr *const operands[] = {e->a, e->b, e->c};
    e->inputs = e->op == OP_INPUT ? input_bit(e->exponent / INPUT_STRIDE) : 0;
    e->radians = radians_of(e);
    for (size_t i = 0; i < COUNT_OF(operands) && operands[i]; i++) {
        e->inputs |= operands[i]->inputs;
        e->depth = (int)greater(e->depth, operands[i]->depth + 1);
    }
}

InputSet expr_inputs(const Expr *e)
{
    return e->inputs;
}

int expr_bare_input(const Expr *e)
{
    return e->op == OP_INPUT ? e->exponent / INPUT_STRIDE : -1;
}

bool expr_is_angle(const Expr *e)
{
    return e->radians == 1;
}
