// States the hoisting of assignments as a core problem.

#ifndef PREPLUS_RTL_PASSES_POST_RA_HOISTING_PROBLEM_H
#define PREPLUS_RTL_PASSES_POST_RA_HOISTING_PROBLEM_H

#include "rtl-passes/common/assignments.h"

namespace preplus {

// Requires up-to-date liveness.
AssignmentProblem hoisting_problem(const FunctionGraph &graph,
                                   const AssignmentSet &assignments);

} // namespace preplus

#endif
