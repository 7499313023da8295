// Which operands of an insn share a register with its result.

#ifndef PREPLUS_GCC_SUPPORT_COST_OPERAND_TIES_H
#define PREPLUS_GCC_SUPPORT_COST_OPERAND_TIES_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether USER must overwrite the register in which it finds the pseudo REG.
bool overwrites_input(rtx_insn *user, const_rtx reg);

} // namespace preplus

#endif
