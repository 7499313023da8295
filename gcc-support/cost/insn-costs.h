// What an insn on pseudos will cost once registers are allocated.

#ifndef PREPLUS_GCC_SUPPORT_COST_INSN_COSTS_H
#define PREPLUS_GCC_SUPPORT_COST_INSN_COSTS_H

#include "gcc-support/cost/cost-model.h"

namespace preplus {

// Whether USER must overwrite the register in which it finds the pseudo REG.
bool overwrites_input(rtx_insn *user, const_rtx reg);

// Of INSN itself.  A copy between pseudos will most likely vanish.
int pseudo_insn_cost(rtx_insn *insn);

// The same, with the copy that it needs first if it overwrites an operand and all live
// on.  Requires up-to-date liveness.
int cost_with_copy(rtx_insn *insn);

} // namespace preplus

#endif
