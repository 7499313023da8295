// What the current function's RTL costs under its profile.

#ifndef PREPLUS_GCC_SUPPORT_COST_CODE_COST_H
#define PREPLUS_GCC_SUPPORT_COST_CODE_COST_H

#include "gcc-support/base/gcc-compat.h"

#include "core/base/basics.h"

namespace preplus {

struct CodeCost {
  // Instructions executed.
  Weight instructions = 0;
  // Of those, the calls and block moves, whose real cost is unknown.
  Weight opaque = 0;
  // The cycles that they take to issue, if the code is in bundles.
  Weight cycles = 0;
  // Time and size, in the cost model's currency.
  Weight price = 0;
};

// Requires allocated registers.  Jumps are right only once the blocks are in order.
CodeCost measure_code();

// The cost once last_costly_pass has run.
CodeCost measure_final_code();

// The least size of INSN.  Markers, such as uses and barriers, have none.
int bytes_of(rtx_insn *insn);

} // namespace preplus

#endif
