// Which operands of an insn share a register with its result.

#ifndef PREPLUS_RTL_PASSES_OPERAND_TIES_H
#define PREPLUS_RTL_PASSES_OPERAND_TIES_H

#include "gcc-support/gcc-compat.h"

namespace preplus {

// Whether READER must overwrite the register in which it finds the pseudo REG.
bool overwrites_input(rtx_insn *reader, const_rtx reg);

} // namespace preplus

#endif
