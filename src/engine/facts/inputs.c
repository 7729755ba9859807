/* Converts the facts of a ball into the inputs of a formula, and reports those that are missing. */
#include "accumulator.h"

InputSet facts_as_inputs(const Facts *facts, Vec2 *inputs)
{
    InputSet found = 0;
    for (int i = 0; QUANTITIES[i].name; i++) {
        const Fact *field = &facts->fields[i];
        inputs[i] = field->type == FACT_VECTOR ? field->vector : vec2(field->number, NAN);
        found |= field->type == FACT_NULL ? 0 : input_bit(i);
    }
    return found;
}

bool facts_report_lacking(InputSet used, InputSet found, Span place, Messages *messages)
{
    for (int i = 0; QUANTITIES[i].name; i++) {
        const Quantity *quantity = &QUANTITIES[i];
        if (!(used & ~found & input_bit(i)))
            continue;
        report_error(messages, place, "no ball here has a value of `%s`, which is for %s",
                     quantity->name,
                     quantity->only_for ? quantity->only_for : "a ball that meets a wall");
        report_fix(messages, "change the table or `bounces` to suit it, or choose another field "
                             "of `billiards info`");
        return true;
    }
    return false;
}
