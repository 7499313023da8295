// Keeps debug binds true while code moves.

#ifndef PREPLUS_RTL_PASSES_COMMON_DEBUG_BINDS_H
#define PREPLUS_RTL_PASSES_COMMON_DEBUG_BINDS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether X reads any part of LOCATION, which is a register or a spill slot.
bool mentions(const_rtx x, const_rtx location);

// LOCATION no longer holds what INSN expects there.  If INSN is a debug bind that
// mentions it, it reads VALUE instead; or gives up, if VALUE is null or does not fit.
void rebind(rtx_insn *insn, const_rtx location, rtx value = NULL_RTX);

// The same for each insn from FIRST to LAST.
void rebind(rtx_insn *first, rtx_insn *last, const_rtx location, rtx value);

// The debug binds that read the pseudo REG.
std::vector<rtx_insn *> debug_uses_of(const_rtx reg);

// INSN, which has SET, is about to go.  Gives the binds that only it reaches a debug
// temporary with its value.  The destination must be a pseudo.
void keep_for_debugger(rtx_insn *insn, const_rtx set);

} // namespace preplus

#endif
