// States the candidates of the current function as a core problem.

#ifndef PREPLUS_RTL_PASSES_PRE_PROBLEM_H
#define PREPLUS_RTL_PASSES_PRE_PROBLEM_H

#include "rtl-passes/pre/candidates.h"

namespace preplus {

// Also marks the occurrences that are upward exposed.  Requires up-to-date liveness
// and an AliasAnalysis.
Problem collect_pre_problem(const FunctionGraph &graph, CandidateTable &candidates);

} // namespace preplus

#endif
