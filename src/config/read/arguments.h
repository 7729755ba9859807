/* Reads the arguments of the primitives of `draw`. Each function that can fail reports why. */
#pragma once

#include "keys.h"

/* Set the mark's kind first. */
bool arguments_read(const Reading *reading, Span name, Span arguments, Mark *mark);

/* These convert values and formulas to view coordinates, in which a Mark stores them. */
Operand operand_of(const Reading *reading, Value value);
bool expect_operand(const Reading *reading, const Mark *mark, Span text, Value value, Operand *out);
const Expr *seen_from_view(const Reading *reading, const Expr *formula);

Operand *new_operands(const Reading *reading, Mark *mark, size_t count);
void keep_formulas(const Reading *reading, const Expr *const *formulas, size_t count, Mark *mark);
void keep_curve(const Reading *reading, ExprVec point, Interval range, Mark *mark);
