/* Formats examples of keys, shapes and shape parameters, for hints and for `billiards keys`. */
#include "billiards/config/help.h"

void add_examples(const Key *key, bool all, Buffer *out)
{
    Span rest = span_of(key->examples);
    do {
        Span value = take_until(&rest, '|');
        buffer_printf(out, "`%s = %.*s`%s", key->name, (int)value.length, value.start,
                      all && rest.length ? " or " : "");
    } while (all && rest.length);
}

void add_shape_example(const Shape *shape, Buffer *out)
{
    buffer_add(out, shape->name);
    if (shape->example[0])
        buffer_printf(out, "(%s)", shape->example);
}

const char *parameter_example(const Parameter *parameter)
{
    static const char *const examples[] = {[PARAMETER_POSITIVE] = "2",
                                           [PARAMETER_NOT_NEGATIVE] = "2",
                                           [PARAMETER_SIDES] = "5",
                                           [PARAMETER_OF_XY] = "x^2 + y^4 - 1",
                                           [PARAMETER_OF_THETA] = "1 + 0.3*cos(theta)",
                                           [PARAMETER_VERTICES] = "(0, 0), (2, 0), (0, 1)",
                                           [PARAMETER_OF_T] = "cos(t)",
                                           [PARAMETER_NUMBER] = "1",
                                           [PARAMETER_ANGLE] = "60deg"};
    return examples[parameter->type];
}
