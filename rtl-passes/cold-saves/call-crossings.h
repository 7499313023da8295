// Chooses the pseudo registers that are better saved around each call that they
// cross than kept in a call-saved register.

#ifndef PREPLUS_RTL_PASSES_COLD_SAVES_CALL_CROSSINGS_H
#define PREPLUS_RTL_PASSES_COLD_SAVES_CALL_CROSSINGS_H

#include "gcc-support/profile/function-graph.h"

namespace preplus {

struct Crosser {
  rtx reg;
  // The calls that it is live across, and the sum of their counts.
  std::vector<rtx_insn *> calls;
  Weight count = 0;
  // False if some call has no place after it for a reload.
  bool can_be_saved = true;
};

// Returns nothing unless the function would then need fewer call-saved registers.
// Requires up-to-date liveness.
std::vector<Crosser> cheap_call_crossers(const FunctionGraph &graph);

} // namespace preplus

#endif
