// States the hoisting and the sinking of assignments as core problems.

#ifndef PREPLUS_RTL_PASSES_POST_RA_HOISTING_PROBLEM_H
#define PREPLUS_RTL_PASSES_POST_RA_HOISTING_PROBLEM_H

#include "rtl-passes/common/assignments.h"

namespace preplus {

struct AssignmentProblem {
  Problem problem;
  // For each ANTLOC bit, the insn that a deletion removes.  In a table without
  // destinations, every occurrence is here.
  std::map<std::pair<ExprId, BlockId>, rtx_insn *> exposed;
};

// Both require up-to-date liveness.
AssignmentProblem hoisting_problem(const FunctionGraph &graph,
                                   const AssignmentTable &table);
AssignmentProblem sinking_problem(const FunctionGraph &graph,
                                  const AssignmentTable &table);

} // namespace preplus

#endif
