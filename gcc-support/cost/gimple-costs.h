// What a statement will cost as machine code, in the units of cost-model.h.

#ifndef PREPLUS_GCC_SUPPORT_COST_GIMPLE_COSTS_H
#define PREPLUS_GCC_SUPPORT_COST_GIMPLE_COSTS_H

#include "gcc-support/cost/cost-model.h"

namespace preplus {

inline int memory_cost() { return operation_cost(OpClass::load); }

// Of arithmetic that stands alone.
int arithmetic_cost(tree_code code, tree result_type, tree operand_type,
                    bool second_is_constant);

// Of a movable statement where it is, given that it may fold into an address, a load or
// the instruction that reads it.
int cost_in_place(gimple *stmt);

// Of the copy that NAME's uses need if its register must outlive them.
int copy_cost(tree name);

} // namespace preplus

#endif
