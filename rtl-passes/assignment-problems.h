// States the hoisting and the sinking of assignments as core problems.
//
// Sinking is PRE on the reversed graph, with these meanings:
//
//   the temporary is live    the assignment is overdue
//   ANTLOC                   the block ends with the assignment, and nothing needs it
//   AVLOC                    the destination is dead on entry to the block
//   KILL                     the destination is read or written, or an operand written
//
// An insertion also runs for the paths that owe nothing, so it is barred from an edge
// unless the assignment holds there in the original program.

#ifndef PREPLUS_RTL_PASSES_ASSIGNMENT_PROBLEMS_H
#define PREPLUS_RTL_PASSES_ASSIGNMENT_PROBLEMS_H

#include "rtl-passes/assignments.h"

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
