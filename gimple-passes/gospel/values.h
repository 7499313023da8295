// Gospel's values: numbers, operands, and arithmetic on those.
//
// A value is a tree, or null for `none'.  An integer constant of any type is an exact
// number, and takes a type only when it is put in a statement.  Other arithmetic is
// well typed or gives none, so that every value can become valid GIMPLE.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_VALUES_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_VALUES_H

#include "gcc-support/base/gcc-compat.h"

#include "core/gospel/vocabulary.h"

namespace preplus::gospel {

// None beyond 128 bits.
tree number(const widest_int &value);

inline bool is_number(tree value) { return value && TREE_CODE(value) == INTEGER_CST; }

// Whether VALUE is a number that TYPE can hold.
bool fits(const widest_int &value, tree type);

// VALUE as a TYPE.  Integers convert to each other, as do pointers, and numbers to what
// they fit.
tree converted(tree value, tree type);

// OP is an operator or min, max, abs or log2.  B is ignored if it takes one operand.
tree arithmetic(Op op, tree a, tree b = NULL_TREE);

// The constant that an expression of constants yields, unless it traps or overflows.
tree evaluated(tree value);

bool are_equal(tree a, tree b);

OperandKind kind_of(tree value);

// Calls VISIT with the place of each SSA name in *VALUE.
void for_each_name(tree *value, const std::function<void(tree *)> &visit);

} // namespace preplus::gospel

#endif
