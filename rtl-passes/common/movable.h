// The one test of whether an insn may move, before or after register allocation.

#ifndef PREPLUS_RTL_PASSES_COMMON_MOVABLE_H
#define PREPLUS_RTL_PASSES_COMMON_MOVABLE_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

inline bool is_pseudo(const_rtx x) { return REG_P(x) && !HARD_REGISTER_P(x); }

// Why INSN, which computes or stores VALUE, may not be deleted or copied; or null.
const char *immovable_because(rtx_insn *insn, const_rtx value);

// The rest is for after allocation.

// Why no assignment of the current function may move, or null.
const char *assignments_immovable_because();

// Whether hard register REG is one that the allocator hands out, and so one whose
// every use the RTL shows.
bool is_allocatable(const_rtx reg);

// The SET of INSN, if INSN is an assignment to such a register or to a spill slot, and
// may move.
rtx movable_set(rtx_insn *insn);

} // namespace preplus

#endif
