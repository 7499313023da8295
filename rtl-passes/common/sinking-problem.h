// The assignments to pseudo registers that may sink, as a core problem.

#ifndef PREPLUS_RTL_PASSES_COMMON_SINKING_PROBLEM_H
#define PREPLUS_RTL_PASSES_COMMON_SINKING_PROBLEM_H

#include "gcc-support/profile/function-graph.h"
#include "rtl-passes/common/effects.h"

namespace preplus {

struct Sinkable {
  // Of the first occurrence.
  rtx set;
  Risk risk;
  // At most one to a block.
  std::vector<rtx_insn *> occurrences;

  rtx dest() const { return SET_DEST(set); }
  rtx source() const { return SET_SRC(set); }
  rtx_insn *model() const { return occurrences.front(); }
  // Null if BLOCK has none.
  rtx_insn *occurrence_in(BlockId block) const;
};

struct SinkingProblem {
  std::vector<Sinkable> assignments;
  // Empty if there are none.
  Problem problem;
  // The counts of all assignments that were considered, even if they cannot leave their
  // block.
  Weight evaluations = 0;
};

// If FOCUS is given, it considers only assignments to the registers in it.  Requires
// up-to-date liveness.
SinkingProblem collect_sinking_problem(const FunctionGraph &graph, const_bitmap focus);

} // namespace preplus

#endif
