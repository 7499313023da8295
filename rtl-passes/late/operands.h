// Turns a load with one use into that use's memory operand.
//
// GCC's combiner does so before allocation.  But the allocator adds reloads, the
// peephole pass splits comparisons, and motion leaves a load with fewer uses.

#ifndef PREPLUS_RTL_PASSES_LATE_OPERANDS_H
#define PREPLUS_RTL_PASSES_LATE_OPERANDS_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// It belongs after the peephole pass, and before the last scheduling.
std::unique_ptr<Pass> make_operands_pass();

} // namespace preplus

#endif
