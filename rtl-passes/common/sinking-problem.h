// States the sinking of assignments as a core problem, before or after allocation.

#ifndef PREPLUS_RTL_PASSES_COMMON_SINKING_PROBLEM_H
#define PREPLUS_RTL_PASSES_COMMON_SINKING_PROBLEM_H

#include "rtl-passes/common/assignments.h"

namespace preplus {

// Edges that need a predicate are not barred.  Requires up-to-date liveness.
AssignmentProblem sinking_problem(const FunctionGraph &graph,
                                  const AssignmentSet &assignments);

} // namespace preplus

#endif
