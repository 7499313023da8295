// The assignments to pseudo registers that may sink.

#ifndef PREPLUS_RTL_PASSES_RESOURCE_CANDIDATES_H
#define PREPLUS_RTL_PASSES_RESOURCE_CANDIDATES_H

#include "rtl-passes/common/assignments.h"

namespace preplus {

struct SinkingCandidates {
  // Those that no register keeps from the end of their block.
  AssignmentSet assignments;
  // The counts of all that were considered, even if they cannot leave their block.
  Weight evaluations = 0;
};

// If FOCUS is given, it considers only assignments to the registers in it.
SinkingCandidates find_sinking_candidates(const FunctionGraph &graph,
                                          const_bitmap focus);

} // namespace preplus

#endif
